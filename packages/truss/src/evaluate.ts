// Judges a design from first principles. It shares no analysis with the search or the formulation.
import type { Evaluation } from "@discreta/solver";
import { frameOf } from "./analysis/frame.js";
import { judgeLoadCase, type LoadCaseState, mostUsed, type TrussCheck } from "./analysis/load-case.js";
import { drivenMotion, mechanismModes, responses } from "./analysis/response.js";
import { type ChosenSection, type GivenSection, resolveDesign } from "./design.js";
import { groupOf, LIMIT_TOLERANCE, type Member, type TrussProblem } from "./problem.js";
import { describeMotion, factoriseGeometry, type Mechanism } from "./stability.js";
import { validate } from "./validate.js";

export interface EvaluateOptions {
  /** Accept a mechanism that no load drives. Its displacements are the least that fit the members' elongations. */
  readonly allowMechanisms?: boolean;
  /** Accept areas that are not in the catalogue, as a continuous design has. */
  readonly anyArea?: boolean;
}

export interface GroupState {
  readonly group: string;
  readonly section: string;
  readonly area: number;
  readonly members: number;
  readonly weight: number;
  /** The most used limit of its members; null if they are removed or cannot be analysed. */
  readonly governing: TrussCheck | null;
}

export interface TrussDetails {
  readonly groups: readonly GroupState[];
  /** The cases that the truss can carry. */
  readonly cases: readonly LoadCaseState[];
  readonly removed: readonly string[];
  readonly mechanism: Mechanism | null;
}

export interface TrussEvaluation extends Evaluation<TrussDetails> {
  readonly checks: readonly TrussCheck[];
}

export function evaluate(
  problem: TrussProblem,
  design: readonly GivenSection[],
  options: EvaluateOptions = {},
): TrussEvaluation {
  validate(problem);
  const chosen = resolveDesign(problem, design);
  const sectionOf = (member: Member) => chosen.get(groupOf(member)) as ChosenSection;
  const kept = problem.members.filter((member) => sectionOf(member).area > 0);
  const removed = problem.members.filter((member) => sectionOf(member).area === 0).map((member) => member.name);
  const { cases, checks, mechanism, collapses, lengths } = analyse(problem, kept, kept.map(sectionOf));

  const failures = [...collapses];
  if (mechanism && collapses.length === 0 && !options.allowMechanisms) {
    failures.push(`The truss is a mechanism: ${mechanism.description}.`);
  }
  for (const [group, { standard, area }] of chosen) {
    if (!standard && !options.anyArea) failures.push(`Group ${group} has area ${area}, which is not in its catalogue.`);
  }
  for (const { name, value, limit, utilisation } of checks) {
    if (utilisation <= 1 + LIMIT_TOLERANCE) continue;
    const [shown, allowed, excess] = [
      value.toPrecision(6),
      limit.toPrecision(6),
      (100 * utilisation - 100).toPrecision(3),
    ];
    failures.push(`The ${name}, is ${Number(shown)}: ${Number(excess)}% over its limit of ${Number(allowed)}.`);
  }

  const groups = summariseGroups(problem, chosen, lengths, checks);
  const objective = groups.reduce((total, group) => total + group.weight, 0);
  return {
    feasible: failures.length === 0,
    objective,
    checks,
    failures,
    details: { groups, cases, removed, mechanism },
  };
}

function analyse(problem: TrussProblem, members: readonly Member[], sections: readonly ChosenSection[]) {
  const frame = frameOf(problem, members);
  const geometry = factoriseGeometry(frame);
  const modes = mechanismModes(geometry);

  const collapses: string[] = [];
  const carried = new Map<string, Float64Array>();
  for (const [name, net] of frame.loads) {
    const load = Float64Array.from(frame.freedoms, ({ node, axis }) => net[node * frame.axes.length + axis]);
    const motion = drivenMotion(modes, load);
    if (!motion) carried.set(name, load);
    else collapses.push(`The truss cannot carry case ${name}: ${describeMotion(problem, frame, motion).description}.`);
  }

  const areas = sections.map((section) => section.area);
  const solved = responses(frame, areas, [...carried.values()], { held: new Set(geometry.dependentColumns()), modes });
  const judged = [...carried.keys()].map((name, c) => judgeLoadCase(problem, frame, sections, name, solved[c]));
  return {
    cases: judged.map(({ state }) => state),
    checks: judged.flatMap(({ checks }) => checks),
    mechanism: modes.length > 0 ? describeMotion(problem, frame, modes[0]) : null,
    collapses,
    lengths: new Map(frame.bars.map((bar) => [bar.member, bar.length])),
  };
}

function summariseGroups(
  problem: TrussProblem,
  chosen: ReadonlyMap<string, ChosenSection>,
  lengths: ReadonlyMap<Member, number>,
  checks: readonly TrussCheck[],
): GroupState[] {
  const worst = new Map<string | undefined, TrussCheck>();
  for (const check of checks) worst.set(check.member, mostUsed([worst.get(check.member) ?? check, check]));

  const groups = new Map<string, GroupState>();
  for (const member of problem.members) {
    const group = groupOf(member);
    const { name: section, area } = chosen.get(group) as ChosenSection;
    const before = groups.get(group);
    const limits = [before?.governing, worst.get(member.name)].flatMap((check) => check ?? []);
    groups.set(group, {
      group,
      section,
      area,
      members: (before?.members ?? 0) + 1,
      weight: (before?.weight ?? 0) + member.density * area * (lengths.get(member) ?? 0),
      governing: limits.length > 0 ? mostUsed(limits) : null,
    });
  }
  return [...groups.values()];
}

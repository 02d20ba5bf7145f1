// A response in the engineer's terms, and each limit that applies to it.
import type { Check } from "@discreta/solver";
import type { Axis, Section, TrussProblem } from "../problem.js";
import type { Bar, Frame } from "./frame.js";
import type { Response } from "./response.js";

export interface TrussCheck extends Check {
  readonly kind: "tension" | "compression" | "buckling" | "displacement";
  readonly case: string;
  readonly member?: string;
  readonly node?: string;
  readonly axis?: Axis;
}

export interface MemberState {
  readonly member: string;
  /** Positive in tension, like the stress. */
  readonly force: number;
  readonly stress: number;
  /** Of its most used limit, which `governedBy` names. */
  readonly utilisation: number;
  readonly governedBy: TrussCheck["kind"];
}

export interface LoadCaseState {
  readonly case: string;
  readonly members: readonly MemberState[];
  /** Vectors have one component per axis. */
  readonly displacements: readonly { readonly node: string; readonly displacement: readonly number[] }[];
  readonly reactions: readonly { readonly node: string; readonly force: readonly number[] }[];
}

export function mostUsed<T extends { readonly utilisation: number }>(items: readonly T[]): T {
  return items.reduce((most, item) => (item.utilisation > most.utilisation ? item : most));
}

function memberChecks(bar: Bar, section: Section, force: number, loadCase: string, safety: number): TrussCheck[] {
  const { member, length } = bar;
  const check = (kind: TrussCheck["kind"], value: number, limit: number): TrussCheck => {
    const name = `${kind} in member ${member.name}, case ${loadCase}`;
    return { name, value, limit, utilisation: value / limit, kind, case: loadCase, member: member.name };
  };
  if (force >= 0) return [check("tension", force / section.area, member.maxTension)];
  const crushing = check("compression", -force / section.area, member.maxCompression);
  if (section.inertia === undefined) return [crushing];
  const eulerLoad = (Math.PI ** 2 * member.modulus * section.inertia) / length ** 2;
  return [crushing, check("buckling", -force, eulerLoad / safety)];
}

/** What the supports add to the loads and member forces to balance each node. */
function reactionsOf(problem: TrussProblem, frame: Frame, loadCase: string, forces: Float64Array) {
  const { axes } = frame;
  const imbalance = Float64Array.from(frame.loads.get(loadCase) ?? []);
  frame.bars.forEach(({ ends: [from, to], direction }, i) => {
    direction.forEach((cosine, a) => {
      imbalance[from * axes.length + a] += forces[i] * cosine;
      imbalance[to * axes.length + a] -= forces[i] * cosine;
    });
  });
  return problem.nodes.flatMap(({ name, fixed = [] }, n) => {
    const force = axes.map((axis, a) => (fixed.includes(axis) ? 0 - imbalance[n * axes.length + a] : 0));
    return fixed.length > 0 ? [{ node: name, force }] : [];
  });
}

export function judgeLoadCase(
  problem: TrussProblem,
  frame: Frame,
  sections: readonly Section[],
  loadCase: string,
  response: Response,
): { state: LoadCaseState; checks: TrussCheck[] } {
  const { axes } = frame;
  const checks: TrussCheck[] = [];

  const members = frame.bars.map((bar, i): MemberState => {
    const force = response.forces[i];
    const own = memberChecks(bar, sections[i], force, loadCase, problem.bucklingSafety ?? 1);
    checks.push(...own);
    const { utilisation, kind } = mostUsed(own);
    return { member: bar.member.name, force, stress: force / sections[i].area, utilisation, governedBy: kind };
  });

  const displacements = problem.nodes.flatMap((node, n) => {
    if (!frame.present[n]) return [];
    const { maxDisplacement: limit, displacementAxes = axes } = node;
    const displacement = axes.map((axis, a) => {
      const j = frame.freedomAt[n * axes.length + a];
      if (j < 0) return 0;
      if (limit !== undefined && displacementAxes.includes(axis)) {
        const value = Math.abs(response.displacements[j]);
        const name = `displacement of node ${node.name} along ${axis}, case ${loadCase}`;
        const where = { kind: "displacement", case: loadCase, node: node.name, axis } as const;
        checks.push({ name, value, limit, utilisation: value / limit, ...where });
      }
      return response.displacements[j];
    });
    return [{ node: node.name, displacement }];
  });

  const reactions = reactionsOf(problem, frame, loadCase, response.forces);
  return { state: { case: loadCase, members, displacements, reactions }, checks };
}

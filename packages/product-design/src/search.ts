// The model lets a strict test hold at its threshold too, so its optimum is a valid bound. Usually a formulation lies
// just beside that optimum. Where none does, the branches taken may meet only on a threshold: that is proven, by
// maximising the room in the strict tests, and then they are ruled out and the search goes on.
import {
  type Budget,
  closesGap,
  type DisjunctiveModel,
  irreducible,
  type ModelResult,
  not,
  or,
  type Reformulation,
  type Stopped,
  solveDisjunctive,
  type Variable,
} from "@discreta/solver";
import { judge } from "./evaluate.js";
import type { Formulation } from "./formulation.js";
import { repair } from "./repair.js";

export interface Searched {
  readonly fractions?: readonly number[];
  /** In the problem's own sense; infinite on the worse side if no formulation exists. */
  readonly bound: number;
  readonly stopped: Stopped;
  readonly nodes: number;
  readonly nlps: number;
}

type Setting = readonly [boolean: Variable, value: number];

/** Less room than this in a strict test is none. */
const NO_ROOM = 1e-8;
const MOST_UNREPAIRED = 20;

function withRoom({ thresholds }: Formulation, gdp: DisjunctiveModel, settings: readonly Setting[]): DisjunctiveModel {
  const copy = gdp.copy();
  const room = copy.model.continuous(copy.model.freshName("room"), { lower: 0, upper: 1e-4 });
  const terms = new Map(copy.disjunctions.flatMap((one) => one.terms.map((term) => [term.indicator, term])));
  for (const { indicator, relation, strict } of thresholds)
    if (strict) terms.get(indicator)?.relations.push(relation.body.plus(room).le(0));
  for (const [boolean, value] of settings) copy.model.update(boolean, { lower: value, upper: value });
  copy.model.maximize(room);
  return copy;
}

export async function search(
  formulation: Formulation,
  reformulation: Reformulation,
  budget: Budget,
): Promise<Searched> {
  const { problem, program } = formulation;
  const gdp = formulation.gdp.copy();
  const sign = problem.maximize === undefined ? 1 : -1;
  const count = { nodes: 0, nlps: 0 };
  const run = async (model: DisjunctiveModel, options: object): Promise<ModelResult> => {
    const result = await solveDisjunctive(model, { ...budget.options(options), reformulation, allowUnbounded: true });
    count.nodes += result.stats.nodes;
    count.nlps += result.stats.nlps ?? 0;
    return result;
  };
  const roomWith = (settings: readonly Setting[]) =>
    run(withRoom(formulation, gdp, settings), { gap: 0.5, timeLimit: budget.remaining / 10 });
  const hasNoRoom = ({ status, bound }: ModelResult) => status === "infeasible" || (bound ?? Infinity) <= NO_ROOM;
  let best: { fractions?: number[]; value: number } = { value: Infinity };
  const tryNear = async (point: Float64Array) => {
    const fractions = await repair(formulation, point, budget.gap);
    const value = fractions ? sign * judge(problem, program, fractions).objective : Infinity;
    if (value < best.value) best = { fractions, value };
  };

  /** The least bound of the branches that were set aside without a proof. */
  let floor = Infinity;
  let [proven, unrepaired] = [-Infinity, 0];
  for (;;) {
    const onProgress = ({
      objective,
      bound,
      nodes,
    }: {
      objective: number | null;
      bound: number | null;
      nodes: number;
    }) => budget.report(objective, bound, count.nodes + nodes);
    const result = await run(gdp, { gap: budget.gap / 2, onProgress });
    proven = Math.max(proven, result.status === "infeasible" ? Infinity : sign * (result.bound ?? -sign * Infinity));
    if (result.objective !== null) await tryNear(result.point);
    if (result.status !== "optimal" || closesGap(best.value, proven, budget.gap) || unrepaired >= MOST_UNREPAIRED) {
      const bound = Math.min(floor, proven, best.value);
      const open = result.stopped === "finished" ? "numerical-trouble" : result.stopped;
      return {
        fractions: best.fractions,
        bound: sign * bound,
        stopped: closesGap(best.value, bound, budget.gap) ? "finished" : open,
        ...count,
      };
    }
    const { point } = result;
    const booleans = [
      ...formulation.thresholds.map(({ indicator }) => indicator).filter(({ index }) => point[index] === 1),
      ...formulation.used.filter((flag) => flag !== undefined),
    ];
    let settings = booleans.map((boolean): Setting => [boolean, point[boolean.index]]);
    const roomiest = await roomWith(settings);
    if (hasNoRoom(roomiest))
      settings = await irreducible(settings, async (part) => !budget.stopped() && hasNoRoom(await roomWith(part)));
    else {
      if (roomiest.objective !== null) await tryNear(roomiest.point.subarray(0, point.length));
      floor = Math.min(floor, proven);
      unrepaired++;
    }
    gdp.require(or(...settings.map(([boolean, value]) => (value === 1 ? not(boolean) : boolean))));
  }
}

// From the solver's point to numbers that pass when the text is run on them. The solver leans on thresholds from the
// wrong side and on targets within its tolerance. So find a nearby point that is well inside all of them, and take the
// shortest step towards it that the interpreter accepts.
import {
  activeModel,
  Budget,
  decompose,
  evaluate,
  log,
  type Model,
  ModelProblem,
  solveNlp,
  sum,
} from "@discreta/solver";
import { judge } from "./evaluate.js";
import type { Formulation } from "./formulation.js";
import { LIMIT_TOLERANCE } from "./problem.js";

/** How far the fractions may move, and the room that is sought, relative to each limit. */
const [REACH, ROOM] = [1e-2, 1e-3];
/** A fraction this near one of its limits is at it. */
const SNAP = 1e-7;
const STEPS = [0, ...Array.from({ length: 21 }, (_, k) => 10 ** (k / 2 - 10))];
const DECIMALS = [4, 6, 8, 10, 12, 17];
/** It must also run when the search has been stopped. */
const SECONDS = 2;

/** Each fraction's range, given which ingredients are used. */
function rangesAt({ problem, used }: Formulation, point: Float64Array): number[][] {
  return problem.ingredients.map(({ min = 0, max = 1, minIfUsed = 0 }, i) => {
    const flag = used[i];
    return flag && point[flag.index] === 0 ? [0, 0] : [Math.max(min, Math.min(minIfUsed, max)), max];
  });
}

function snapped(value: number, range: readonly number[]): number {
  return range.find((end) => Math.abs(value - end) < SNAP) ?? Math.min(Math.max(value, range[0]), range[1]);
}

/** The branches and the ingredients of the point, as an NLP. `hold` keeps the fractions that are at a limit there. */
function around(formulation: Formulation, point: Float64Array, hold: boolean): Model {
  const model = activeModel(formulation.gdp, point);
  for (const { variable, integer } of model.columns)
    if (integer) model.update(variable, { lower: point[variable.index], upper: point[variable.index] });
  for (const [i, range] of rangesAt(formulation, point).entries()) {
    const at = snapped(point[i], range);
    const reach = hold && range.includes(at) ? 0 : REACH;
    model.update(formulation.fractions[i], {
      lower: Math.max(range[0], at - reach),
      upper: Math.min(range[1], at + reach),
    });
  }
  return model;
}

function seekRoom(model: Model, { problem, thresholds, quantity }: Formulation, point: Float64Array): Model {
  const tests = thresholds.filter(({ indicator }) => point[indicator.index] === 1).map(({ relation }) => relation.body);
  const limits = problem.targets.flatMap(({ property, min, max }) => [
    ...(min === undefined ? [] : [quantity(property).neg().plus(min)]),
    ...(max === undefined ? [] : [quantity(property).minus(max)]),
  ]);
  const rooms = [...tests, ...limits].flatMap((body) => {
    const sought = ROOM * Math.max(0.1, Math.abs(decompose(body).offset));
    if (evaluate(body, point) < -sought) return [];
    // Slightly negative room keeps the NLP regular where two limits pinch.
    const room = model.continuous(model.freshName("room"), { lower: -1e-7, upper: 1 });
    model.require(body.plus(room.times(sought)).le(0));
    return log(room.plus(1e-2));
  });
  model.maximize(sum(rooms));
  return model;
}

/** Fractions that pass, if any are near. Among those within a share of `gap` of the best, the shortest are taken. */
export async function repair(
  formulation: Formulation,
  point: Float64Array,
  gap: number,
): Promise<number[] | undefined> {
  const { problem, program } = formulation;
  const budget = new Budget({ timeLimit: SECONDS });
  const ranges = rangesAt(formulation, point);
  const fractionsOf = (found: Float64Array) => ranges.map((range, i) => snapped(found[i], range));
  const local = async (model: Model) =>
    fractionsOf(
      (await solveNlp(new ModelProblem(model), budget, { start: point, tolerance: 1e-10, maxIterations: 200 })).point,
    );
  const sign = problem.maximize === undefined ? 1 : -1;

  for (const hold of [true, false]) {
    const inside = await local(seekRoom(around(formulation, point, hold), formulation, point));
    const starts = [await local(around(formulation, point, hold)), fractionsOf(point)];
    const steps = starts.flatMap((from) =>
      STEPS.map((step) => from.map((value, i) => value + step * (inside[i] - value))),
    );
    const tried = DECIMALS.flatMap((decimals) =>
      steps.map((step) => step.map((value) => Number(value.toFixed(decimals)))),
    );
    const whole = [...new Map(tried.map((one) => [one.join(), one])).values()].filter(
      (one) => Math.abs(one.reduce((a, b) => a + b) - 1) <= LIMIT_TOLERANCE / 10,
    );
    const passing = [0, LIMIT_TOLERANCE].flatMap((tolerance) =>
      whole.flatMap((fractions) => {
        const { feasible, objective } = judge(problem, program, fractions, tolerance);
        return feasible ? { fractions, value: sign * objective } : [];
      }),
    );
    const least = Math.min(...passing.map(({ value }) => value));
    const best = passing.find(({ value }) => value <= least + Math.min(gap / 4, 1e-7) * Math.abs(least));
    if (best) return best.fractions;
  }
  return undefined;
}

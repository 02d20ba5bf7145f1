// Bounds from the relaxation itself: each argument of an operation is minimised and maximised over it, among points
// that beat the target. A bound that some solution already touches cannot move, and is skipped (Gleixner and others, 2017).
import type { LinearRow } from "../../milp/linear-program.js";
import type { Budget } from "../../model/budget.js";
import type { MutableBox } from "../../model/interval/range.js";
import { argumentsOf, type LiftedModel } from "../../presolve/propagation/lifted.js";
import type { Relaxation } from "./relaxation.js";

/** Of the time that is left. */
const MOST_TIME = 0.1;

/** Narrows the box in place, and returns the number of LPs that it took. */
export async function optimiseBounds(
  relaxation: Relaxation,
  { objective }: LiftedModel,
  box: MutableBox,
  target: number,
  budget: Budget,
): Promise<number> {
  const { lp, operations, cost } = relaxation;
  const { lower, upper } = box;
  const cutoff: LinearRow = {
    ...objective,
    lower: -Infinity,
    upper: target - objective.offset + 1e-9 * Math.abs(target),
  };
  const columns = new Set(operations.flatMap(({ definition }) => argumentsOf(definition)));
  let open = [...columns]
    .filter((j) => upper[j] - lower[j] > 1e-6 * Math.min(Math.abs(upper[j]), 1e6))
    .flatMap((j) => [
      [j, 1],
      [j, -1],
    ]);
  const stop = budget.remaining * (1 - MOST_TIME);
  const unit = new Float64Array(cost.length);
  let runs = 0;
  lp.addRows([cutoff]);
  for (let next = open.pop(); next && budget.remaining > stop && !budget.stopped(); next = open.pop()) {
    const [j, sign] = next;
    lp.setCost(unit.with(j, sign));
    const solved = lp.solve(budget.remaining);
    runs++;
    if (solved.status === "infeasible") break;
    if (solved.status !== "optimal") continue;
    const bound = solved.bound - 1e-11 * (1 + Math.abs(solved.bound));
    if (sign > 0) lower[j] = Math.min(Math.max(lower[j], bound), upper[j]);
    else upper[j] = Math.max(Math.min(upper[j], -bound), lower[j]);
    const { point } = solved;
    open = open.filter(
      ([k, side]) =>
        !((side > 0 ? point[k] - lower[k] : upper[k] - point[k]) < 1e-3 * Math.min(upper[k] - lower[k], 1e6)),
    );
    if (budget.pauseDue) await budget.pause();
  }
  lp.deleteRows((row) => row === cutoff);
  lp.setCost(cost, objective.offset);
  return runs;
}

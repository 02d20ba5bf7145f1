// Bounds from the relaxation itself: each argument of an operation is minimised and maximised over it, among points
// that beat the best solution. A bound that some point already touches cannot move, and is skipped (Gleixner and
// others, 2017).
import type { LinearRow } from "../../milp/linear-program.js";
import type { NodeLp } from "../../milp/tree/node-lp.js";
import type { MutableBox } from "../../model/interval/range.js";

/** A point this near a bound, as a share of the range, touches it. */
const TOUCHING = 0.002;
/** A range this narrow, against its ends, is not worth a solve. */
const NARROW = 1e-6;
/** Covers the rounding in a proven bound. */
const ROUNDING = 1e-11;

/** A bound to move: sign·column is minimised. */
interface Goal {
  readonly column: number;
  readonly sign: number;
}

function canMove({ column, sign }: Goal, point: Float64Array, { lower, upper }: MutableBox): boolean {
  const range = upper[column] - lower[column];
  const distance = sign > 0 ? point[column] - lower[column] : upper[column] - point[column];
  if (range === Infinity) return distance > TOUCHING * Math.abs(point[column]);
  return range > NARROW * Math.abs(upper[column]) && distance > TOUCHING * range;
}

function objectiveRow({ program: { cost, offset }, limit }: NodeLp): LinearRow {
  const indices = [...cost.keys()].filter((j) => cost[j] !== 0);
  const upper = limit - offset + ROUNDING * (Math.abs(limit) + Math.abs(offset));
  return { indices, values: indices.map((j) => cost[j]), lower: -Infinity, upper };
}

/**
 * Narrows the domain, from the LP's optimum at `from`, until the LP's work reaches `lastWork`. The columns come in the
 * order of their importance. False if no point is left.
 */
export async function optimiseBounds(
  relaxation: NodeLp,
  columns: readonly number[],
  from: Float64Array,
  lastWork: number,
): Promise<boolean> {
  const { lp, domain, pool, program, budget } = relaxation;
  const basis = pool.basis();
  const cutoff = objectiveRow(relaxation);
  const cost = new Float64Array(program.cost.length);
  let goals = columns.flatMap((column) => [1, -1].map((sign) => ({ column, sign })));
  goals = goals.filter((goal) => canMove(goal, from, domain)).reverse();
  let feasible = true;
  pool.add([cutoff], "kept");
  while (feasible && goals.length > 0 && lp.work < lastWork && !budget.stopped()) {
    const { column, sign } = goals.pop() as Goal;
    cost[column] = sign;
    lp.setCost(cost);
    cost[column] = 0;
    const solved = relaxation.solveWithAllRows();
    feasible = solved.status !== "infeasible";
    if (solved.status !== "optimal") continue;
    pool.noteTight();
    const bound = solved.bound - ROUNDING * Math.max(Math.abs(solved.bound), lp.simplex.units[column]);
    feasible = sign > 0 ? domain.narrow(column, bound, Infinity) : domain.narrow(column, -Infinity, -bound);
    feasible &&= domain.propagate();
    goals = goals.filter((goal) => canMove(goal, solved.point, domain));
    if (budget.pauseDue) await budget.pause();
  }
  pool.drop(cutoff);
  lp.setCost(program.cost, program.offset);
  pool.restore(basis);
  return feasible;
}

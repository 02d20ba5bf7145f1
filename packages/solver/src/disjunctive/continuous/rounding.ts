// A descent can stall with its Booleans unsettled, and rounding each alone then breaks the logic. This rounds the
// surest first, and lets bound propagation settle what follows from it.
import { boxOf, type MutableBox } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { Propagator } from "../../presolve/propagation/tighten.js";

/** Propagations for each Boolean, which leaves room for a little backtracking. */
const EFFORT = 3;

/** `exact` is a mixed-integer form of the model whose first `count` columns are those of the points to round. */
export function propagatedRounding(exact: Model, count: number): (reached: Float64Array) => Float64Array | undefined {
  const propagator = new Propagator(exact);
  const booleans = exact.columns.flatMap(({ integer }, j) => (integer && j < count ? j : []));
  return (reached) => {
    const sureness = (j: number) => Math.abs(Math.min(reached[j], 1) - 0.5);
    const order = booleans.toSorted((a, b) => sureness(b) - sureness(a));
    const open: MutableBox[] = [boxOf(exact)];
    for (let left = EFFORT * order.length + 1; left > 0 && open.length > 0; left--) {
      const box = open.pop() as MutableBox;
      if (!propagator.tighten(box)) continue;
      const { lower, upper } = box;
      const j = order.find((own) => lower[own] < upper[own]);
      if (j === undefined)
        return reached.slice(0, count).map((value, k) => Math.min(Math.max(value, lower[k]), upper[k]));
      const nearer = Number(reached[j] > 0.5);
      for (const value of [1 - nearer, nearer]) open.push({ lower: lower.with(j, value), upper: upper.with(j, value) });
    }
    return undefined;
  };
}

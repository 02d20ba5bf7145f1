// R1 (Grossmann, Voudouris and Ghattas, 1991, Case 1). Dividing α·x·v ≤ β by x leaves a function of the size alone:
//   v ≤ Σₛ β/(α·dₛ) · yₛ                                                                                      (10)
// It needs no new variables, and no bounds unless a size (such as 0) leaves the state free.
import { weightedSum } from "../model/expression.js";
import type { Model } from "../model/model.js";
import type { Limit, Side, StateRanges } from "./ranges.js";

export function addR1Rows(model: Model, known: StateRanges, limit: Limit, name: string): void {
  const { choice, state } = limit;
  const ranges = known.bySize(choice, state);
  const sides = (["lower", "upper"] as const).filter((side) => limit.ranges.some((one) => Number.isFinite(one[side])));
  const excess = (side: Side) => {
    known.requireFinite(choice, state, ranges, side);
    const weights = [...state.coefficients, ...ranges.map((range) => -range[side])];
    return weightedSum(weights, [...state.variables, ...choice.binaries]);
  };
  if (sides.length === 2 && ranges.every(({ lower, upper }) => lower === upper)) {
    model.require(excess("lower").eq(0), name);
    return;
  }
  for (const side of sides) {
    const relation = side === "lower" ? excess(side).ge(0) : excess(side).le(0);
    model.require(relation, sides.length === 1 ? name : `${name} (${side})`);
  }
}

// r + n/d ≤ b is (r − b)·d + n ≤ 0 where d > 0, and the reverse where d < 0. Where d can be 0, the product would admit
// points that the quotient does not, so the row stays.
import { type Curvatures, sumOf } from "../../model/curvature/curvature.js";
import type { Relation } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import type { Model } from "../../model/model.js";
import { bySides, rewriteRows, type Step } from "./step.js";

/** For a row with one quotient among its terms. */
export function multipliedOut(row: Relation, { range }: Curvatures): Relation[] | undefined {
  const { offset, linear, nonlinear } = decompose(row.body);
  const [first, ...others] = [...nonlinear].filter(([term]) => term.kind === "quotient");
  if (first?.[0].kind !== "quotient" || others.length > 0) return undefined;
  const [{ numerator, denominator }, weight] = first;
  const { lower, upper } = range(denominator);
  if (!(lower > 0 || upper < 0)) return undefined;
  const rest = sumOf(
    [...linear, ...nonlinear].filter(([term]) => term !== first[0]),
    offset,
  );
  // A small denominator would shrink the row, and so widen its tolerance.
  const factor = Math.sign(lower) / Math.min(1, Math.max(Math.min(Math.abs(lower), Math.abs(upper)), 1e-3));
  return bySides(row, (limit) => rest.minus(limit).times(denominator).plus(numerator.times(weight)).times(factor));
}

export const removeDivisions = (model: Model): Step =>
  rewriteRows(model, "multiplied by its denominator", multipliedOut);

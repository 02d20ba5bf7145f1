// A row that limits a single term also limits what is inside it: √g ≤ c is g ≤ c², and Π fᵢ^aᵢ ≥ c is Σ aᵢ·log fᵢ ≥ log c.
// The inside is often convex where the term is not, and it separates.
import { type Curvatures, sumOf, unaryOf } from "../../model/curvature/curvature.js";
import { monomialOf } from "../../model/curvature/monomial.js";
import { CONCAVE, CONVEX } from "../../model/curvature/shape.js";
import { log, type Relation } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import { asCone } from "./cones.js";

/** A relation that every point of the given one meets. */
export function peeled(row: Relation, curvatures: Curvatures): Relation {
  const cone = asCone(row, curvatures);
  if (cone) return cone;
  const { offset, linear, nonlinear } = decompose(row.body);
  if (linear.size > 0 || nonlinear.size !== 1) return row;
  const [[term, weight]] = nonlinear;
  const limits = (a: number, b: number, map: (value: number) => number) => [
    Math.min(map(a), map(b)),
    Math.max(map(a), map(b)),
  ];
  const [least, most] = limits(row.lower, row.upper, (limit) => (limit - offset) / weight);
  const isUsable = ({ body, lower, upper }: Relation) =>
    lower < Infinity &&
    upper > -Infinity &&
    curvatures.bend(body) & ((upper < Infinity ? CONVEX : 0) | (lower > -Infinity ? CONCAVE : 0));

  const outer = unaryOf(term);
  if (outer?.unary === 0.5 && most >= 0) {
    const squared = outer.argument.between(least > 0 ? least ** 2 : -Infinity, most ** 2);
    if (isUsable(squared)) return squared;
  }
  const { coefficient, powers } = monomialOf(term, curvatures.range);
  const positive = [...powers.keys()].every((factor) => curvatures.range(factor).lower >= 0);
  if (powers.size < 2 || !positive || !Number.isFinite(1 / coefficient)) return row;
  const [lower, upper] = limits(least, most, (limit) => Math.log(Math.max(limit / coefficient, 0)));
  // A factor of 0 has no logarithm, so the row must rule that out.
  const nonzero = [...powers].every(
    ([factor, power]) => power < 0 || lower > -Infinity || curvatures.range(factor).lower > 0,
  );
  const logarithmic = sumOf([...powers].map(([factor, power]) => [log(factor), power])).between(lower, upper);
  return nonzero && isUsable(logarithmic) ? logarithmic : row;
}

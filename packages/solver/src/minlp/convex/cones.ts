// Second-order cones. Σ aᵢ² ≤ t² and Σ aᵢ² ≤ u·v are differences of convex functions as written, but where t, u and v
// keep their signs they describe convex sets: ‖a‖ ≤ t, and ‖(2a, u − v)‖ ≤ u + v (Lobo and others, 1998).
import { Curvatures, sumOf } from "../../model/curvature/curvature.js";
import { affineForm, factorsOf, isSquare, type Term } from "../../model/curvature/quadratic.js";
import { type Expression, type Relation, sqrt } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";

/** The term as a multiple of the square of an affine expression, if it is one. */
function asSquare([term, weight]: Term): Term | undefined {
  if (isSquare(term)) return affineForm(term.base) && [term, weight];
  const isRepeated = term.kind === "product" && term.left === term.right && affineForm(term.left);
  return isRepeated ? [term.left.pow(2), weight] : undefined;
}

/** The factor or its negative, whichever is never below 0, and that sign. */
function madePositive(factor: Expression, { range }: Curvatures): Term | undefined {
  const { lower, upper } = range(factor);
  if (lower >= 0) return [factor, 1];
  return upper <= 0 ? [factor.neg(), -1] : undefined;
}

/** Σ squares + constant ≤ weight·term, as a norm. */
function underTerm(
  squares: readonly Term[],
  constant: number,
  [term, weight]: Term,
  curvatures: Curvatures,
): Relation | undefined {
  const inside = (factor: number) =>
    sumOf(
      squares.map(([square, own]) => [square, factor * own]),
      factor * constant,
    );
  const square = asSquare([term, weight])?.[0];
  if (square && isSquare(square)) {
    const t = madePositive(square.base, curvatures);
    return t && weight > 0 ? sqrt(inside(1 / weight)).le(t[0]) : undefined;
  }
  if (term.kind !== "product" || !factorsOf(term)) return undefined;
  const u = madePositive(term.left, curvatures);
  const v = madePositive(term.right, curvatures);
  if (!u || !v || !(weight * u[1] * v[1] > 0)) return undefined;
  return sqrt(inside(4 / Math.abs(weight)).plus(u[0].minus(v[0]).pow(2))).le(u[0].plus(v[0]));
}

/** A limit on a norm that the same points of the box meet as the row. Nothing if the row is no cone. */
export function asCone({ body, lower, upper }: Relation, curvatures: Curvatures): Relation | undefined {
  if (lower > -Infinity === upper < Infinity) return undefined;
  const sign = upper < Infinity ? 1 : -1;
  const { offset, linear, nonlinear } = decompose(body);
  const constant = sign * (offset - (sign > 0 ? upper : lower));
  if (linear.size > 0 || nonlinear.size < 2 || constant < 0) return undefined;
  const squares: Term[] = [];
  const others: Term[] = [];
  for (const [term, weight] of nonlinear) {
    const square = sign * weight > 0 ? asSquare([term, sign * weight]) : undefined;
    if (square) squares.push(square);
    else others.push([term, -sign * weight]);
  }
  return others.length === 1 ? underTerm(squares, constant, others[0], curvatures) : undefined;
}

/** The same model, with each cone stated a second time as a norm. */
export function withCones(model: Model): Model {
  const curvatures = new Curvatures(boxOf(model));
  const copy = model.copy();
  for (const row of model.constraints) {
    const cone = asCone(row, curvatures);
    if (cone) copy.require(cone, row.name);
  }
  return copy;
}

// Approximate continuous variables (Stein, Oldenburg and Marquardt, 2004, section 4). A binary y and its negation
// z = 1 − y are held near the ends of their segment by a row with a parameter, which a sequence of NLPs drives to 0.
import { abs, type Expression, type Relation, sqrt } from "../../model/expression.js";

export type NcpFunction = "fischer-burmeister" | "natural-residual";

/** 0 exactly where y ≥ 0, z ≥ 0 and y·z = 0. */
export function ncp(kind: NcpFunction, y: Expression, z: Expression): Expression {
  const total = y.plus(z);
  return kind === "natural-residual"
    ? total.minus(abs(y.minus(z))).over(2)
    : total.minus(sqrt(y.pow(2).plus(z.pow(2))));
}

export type ApproximateForm = "complementarity" | "ncp" | "circle";

/** y·z ≤ μ; φ(y, z) ≤ μ; or (y − ½)² + (z − ½)² ≥ (1/√2 − ν)², whose other side the bounds imply. */
export function approximateRow(
  form: ApproximateForm,
  kind: NcpFunction,
  y: Expression,
  parameter: Expression,
): Relation {
  const z = y.neg().plus(1);
  if (form === "complementarity") return y.times(z).le(parameter);
  if (form === "ncp") return ncp(kind, y, z).le(parameter);
  return y.minus(0.5).pow(2).plus(z.minus(0.5).pow(2)).ge(parameter.neg().plus(Math.SQRT1_2).pow(2));
}

/** The parameter at which y may lie this far from 0 or 1. */
export function parameterFor(form: ApproximateForm, kind: NcpFunction, distance: number): number {
  if (form === "complementarity") return distance * (1 - distance);
  if (form === "circle") return Math.SQRT2 * distance;
  return kind === "natural-residual" ? distance : 1 - Math.hypot(distance, 1 - distance);
}

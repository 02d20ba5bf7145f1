// Signomials in logarithms (Maranas and Floudas, 1997). A product of powers of positive factors is the exponential of a
// linear form in their logarithms, which all monomials share. From below, only the logarithms' secants are then inexact,
// where a chain of envelopes loses something at every product. From above the chain is the tighter, so it stays.
import { Curvatures, sumOf } from "../../model/curvature/curvature.js";
import { monomialOf } from "../../model/curvature/monomial.js";
import type { Term } from "../../model/curvature/quadratic.js";
import { CONVEX, scaled } from "../../model/curvature/shape.js";
import { type Expression, exp, log } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { withRoots } from "../../presolve/rewrite.js";

/** With fewer factors a monomial's own envelope is exact, or nearly so. */
const FEWEST_FACTORS = 3;
/** Beyond this exponent, the exponential's tangents are too steep or too flat to be solved with. */
const LARGEST_EXPONENT = 14;

/** The term as an exponential, if sign·term is a monomial that must be held from below and would gain by that. */
function asExponential([term, weight]: Term, sign: number, curvatures: Curvatures): Term | undefined {
  if (term.kind !== "product" && term.kind !== "quotient") return undefined;
  const { range } = curvatures;
  const { coefficient, powers } = monomialOf(term, range);
  if (powers.size < FEWEST_FACTORS || !(sign * weight * coefficient > 0) || !range(term).defined) return undefined;
  const isMultilinear = [...powers.values()].every((power) => power === 1);
  const isPositive = [...powers.keys()].every((factor) => range(factor).lower > 0);
  if (isMultilinear || !isPositive || !Number.isFinite(weight * coefficient)) return undefined;
  if (scaled(curvatures.bend(term), sign * weight) & CONVEX) return undefined;
  const exponent = sumOf([...powers].map(([factor, power]) => [log(factor), power]));
  const { lower, upper } = range(exponent);
  return Math.max(-lower, upper) <= LARGEST_EXPONENT ? [exp(exponent), weight * coefficient] : undefined;
}

/** A model whose rows and objective equal the given one's on its box. */
export function withExponentialMonomials(model: Model): Model {
  const curvatures = new Curvatures(boxOf(model));
  const rewritten = (root: Expression, sign: number) => {
    const { offset, linear, nonlinear } = decompose(root);
    const own = [...nonlinear];
    const terms = own.map((term) => asExponential(term, sign, curvatures) ?? term);
    return terms.every((term, k) => term === own[k]) ? root : sumOf([...linear, ...terms], offset);
  };
  const rows = model.constraints.map(({ body, lower, upper }) =>
    lower > -Infinity && upper < Infinity ? body : rewritten(body, upper < Infinity ? 1 : -1),
  );
  return withRoots(model, [...rows, rewritten(model.objective.expression, 1)]);
}

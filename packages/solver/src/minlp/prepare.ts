// What every nonlinear method starts from: a model to minimise, with tight bounds and its fixed variables gone.
import { Curvatures } from "../model/curvature/curvature.js";
import { ModelError } from "../model/errors.js";
import { constant, type Expression, exp, log } from "../model/expression.js";
import { fold, withChildren } from "../model/graph.js";
import { boxOf } from "../model/interval/range.js";
import type { Model } from "../model/model.js";
import { shrinkBigM } from "../presolve/big-m.js";
import { inlineObjective } from "../presolve/inline-objective.js";
import { tightenBounds, withBounds } from "../presolve/propagation/tighten.js";
import { type Rewritten, rootsOf, withRoots } from "../presolve/rewrite.js";

/** Fixed variables become numbers, and a^b becomes exp(b·log a) where a > 0. */
function simplified(model: Model): Model {
  const box = boxOf(model);
  const { range } = new Curvatures(box);
  const simplify = (node: Expression, of: (child: Expression) => Expression) => {
    if (node.kind === "variable")
      return box.lower[node.index] === box.upper[node.index] ? constant(box.lower[node.index]) : node;
    const next = withChildren(node, of);
    const general = next.kind === "power" && next.exponent.kind !== "constant" && range(next.base).lower > 0;
    return general ? exp(next.exponent.times(log(next.base))) : next;
  };
  try {
    // A part that may be undefined must stay, even where it is multiplied by 0.
    const vanishes = (node: Expression, next: Expression) => next.kind === "constant" && !range(node).defined;
    return withRoots(
      model,
      fold<Expression>(rootsOf(model), (node, of) => {
        const next = simplify(node, of);
        return vanishes(node, next) ? node : next;
      }),
    );
  } catch (error) {
    if (error instanceof ModelError) return model;
    throw error;
  }
}

/** Null if the bounds alone prove that there is no solution. `plain` leaves the bounds and the rows as they are. */
export function prepare(given: Model, plain = false): Rewritten | null {
  const { model, recover } = inlineObjective(given);
  if (model.objective.sense === "maximize") model.minimize(model.objective.expression.neg());
  const tightened = tightenBounds(model);
  if (tightened.infeasible) return null;
  return { model: plain ? model : shrinkBigM(simplified(withBounds(model, tightened))).model, recover };
}

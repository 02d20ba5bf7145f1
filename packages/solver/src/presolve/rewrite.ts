import type { Point } from "../model/evaluate.js";
import type { Expression } from "../model/expression.js";
import { substitute } from "../model/graph.js";
import type { Model } from "../model/model.js";

/** A model with the same optimum as another, and the way from its points back to the other's. */
export interface Rewritten {
  readonly model: Model;
  recover(point: Point): Float64Array;
}

export const rootsOf = ({ constraints, objective }: Model): Expression[] => [
  ...constraints.map((row) => row.body),
  objective.expression,
];

/** A copy of the model with other bodies and objective, in the order of `rootsOf`. */
export function withRoots(model: Model, roots: readonly Expression[]): Model {
  const copy = model.copy(model.constraints.map((row, i) => ({ ...row, body: roots[i] })));
  copy.setObjective(model.objective.sense, roots[model.constraints.length]);
  return copy;
}

export function substituted(model: Model, replacement: (node: Expression) => Expression | undefined): Model {
  return withRoots(model, substitute(rootsOf(model), replacement));
}

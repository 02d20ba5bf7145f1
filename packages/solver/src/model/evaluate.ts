// The plain reading of a model at a point. It shares nothing with the solvers, whose answers it judges.

import { cancellingSum } from "../proof/tolerances.js";
import type { Expression } from "./expression.js";
import { postOrder } from "./graph.js";
import { FUNCTIONS } from "./operators/index.js";

/** One value per column of the model. */
export type Point = ArrayLike<number>;

export function valueOfNode(node: Expression, of: (child: Expression) => number, point: Point): number {
  switch (node.kind) {
    case "constant":
      return node.value;
    case "variable":
      return point[node.index];
    case "sum": {
      const { terms, coefficients } = node;
      let total = node.offset;
      for (let i = 0; i < terms.length; i++) total = cancellingSum(total, coefficients[i] * of(terms[i]));
      return total;
    }
    case "product":
      return of(node.left) * of(node.right);
    case "quotient":
      return of(node.numerator) / of(node.denominator);
    case "power":
      return Number.isNaN(of(node.base)) ? Number.NaN : of(node.base) ** of(node.exponent);
    case "call":
      return FUNCTIONS[node.name].value(of(node.argument));
    case "per-size":
      return node.values[node.sizes.indexOf(of(node.variable))];
  }
}

/** The value of every node under the roots; NaN where any part of it is undefined or overflows. */
export function nodeValues(roots: readonly Expression[], point: Point): Map<Expression, number> {
  return valuesInOrder(postOrder(roots), point);
}

/** As `nodeValues`, for nodes that each come after their children. */
export function valuesInOrder(nodes: readonly Expression[], point: Point): Map<Expression, number> {
  const values = new Map<Expression, number>();
  const of = (child: Expression) => values.get(child) as number;
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    const value = valueOfNode(node, of, point);
    values.set(node, Number.isFinite(value) ? value : Number.NaN);
  }
  return values;
}

/** The value of each expression; NaN where any part of it is undefined or overflows. */
export function evaluateAll(expressions: readonly Expression[], point: Point): number[] {
  const values = nodeValues(expressions, point);
  return expressions.map((expression) => values.get(expression) as number);
}

export function evaluate(expression: Expression, point: Point): number {
  return evaluateAll([expression], point)[0];
}

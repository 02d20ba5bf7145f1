import { unaryOf } from "../model/curvature/curvature.js";
import type { Expression } from "../model/expression.js";
import { fold, withChildren } from "../model/graph.js";

/** The argument that has to be positive, or at least not 0, for the node to be defined. */
export function criticalArgument(node: Expression): Expression | undefined {
  if (node.kind === "quotient") return node.denominator;
  const unary = unaryOf(node)?.unary;
  if (node.kind === "call") return unary === "log" ? node.argument : undefined;
  return node.kind === "power" && !(typeof unary === "number" && Number.isInteger(unary) && unary > 0)
    ? node.base
    : undefined;
}

/**
 * The expression with something added to each critical argument, from the inside out. `shift` gets the node and its
 * argument as they are so far, and gives a term that vanishes where the expression has to keep its value.
 */
export function guarded(
  root: Expression,
  shift: (node: Expression, argument: Expression) => Expression | undefined,
): Expression {
  return fold<Expression>([root], (original, of) => {
    const node = withChildren(original, of);
    const argument = criticalArgument(node);
    const added = argument && shift(node, argument);
    return added ? withChildren(node, (child) => (child === argument ? child.plus(added) : child)) : node;
  })[0];
}

import type { Expression } from "../../model/expression.js";
import { children, postOrder } from "../../model/graph.js";

function labelOf(node: Expression): string {
  if (node.kind === "constant") return `${node.value}`;
  if (node.kind === "variable") return `#${node.index}`;
  if (node.kind === "sum") return `sum ${node.offset} ${node.coefficients}`;
  return node.kind === "call" ? node.name : node.kind === "per-size" ? `sizes ${node.values}` : node.kind;
}

/** For every node under the roots, the first node that is written the same way. */
export function representatives(roots: readonly Expression[]): Map<Expression, Expression> {
  const firsts = new Map<string, { node: Expression; id: number }>();
  const found = new Map<Expression, { node: Expression; id: number }>();
  for (const node of postOrder(roots)) {
    const ids = children(node).map((child) => found.get(child)?.id);
    const key = `${labelOf(node)}|${node.kind === "product" ? ids.sort() : ids}`;
    if (!firsts.has(key)) firsts.set(key, { node, id: firsts.size });
    found.set(node, firsts.get(key) as { node: Expression; id: number });
  }
  return new Map([...found].map(([node, first]) => [node, first.node]));
}

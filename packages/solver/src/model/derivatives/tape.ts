// The expression graph as flat arrays, children first. A shared node appears once, however many functions use it.
import { ModelError } from "../errors.js";
import type { Expression, Sum } from "../expression.js";
import { children, postOrder } from "../graph.js";
import { BINARY_OPERATORS, operatorOf } from "../operators/index.js";
import type { BinaryOperator, UnaryOperator } from "../operators/operator.js";

export const Op = { variable: 0, sum: 1, unary: 2, binary: 3 } as const;

export interface Tape {
  readonly size: number;
  readonly op: Uint8Array;
  /** A variable's index, a sum's offset, or an operator's place in one of the two lists. */
  readonly parameter: Float64Array;
  readonly unary: readonly UnaryOperator[];
  readonly binary: readonly BinaryOperator[];
  /** Node k has the edges edgeStart[k] ≤ e < edgeStart[k + 1]. */
  readonly edgeStart: Int32Array;
  readonly child: Int32Array;
  /** The coefficient of each edge of a sum. */
  readonly coefficient: Float64Array;
  /** 1 for a node that is affine in the variables. */
  readonly affine: Uint8Array;
  /** The node of each function. */
  readonly roots: Int32Array;
}

/** Sums used once, and by another sum. Merging them keeps a chain of n additions from holding n² gradient entries. */
function innerSums(order: readonly Expression[], roots: readonly Expression[]): Set<Expression> {
  const used = new Set<Expression>(roots);
  const inner = new Set<Expression>();
  for (const node of order) {
    for (const child of children(node)) {
      if (child.kind !== "sum") continue;
      if (node.kind === "sum" && !used.has(child)) inner.add(child);
      else inner.delete(child);
      used.add(child);
    }
  }
  return inner;
}

/** Visits the terms of a sum and of the inner sums under it, and returns their total offset. */
function flatten(top: Sum, inner: Set<Expression>, visit: (term: Expression, weight: number) => void): number {
  let offset = 0;
  const pending: [Sum, number][] = [[top, 1]];
  for (const [node, scale] of pending) {
    offset += scale * node.offset;
    node.terms.forEach((term, i) => {
      if (term.kind === "sum" && inner.has(term)) pending.push([term, scale * node.coefficients[i]]);
      else visit(term, scale * node.coefficients[i]);
    });
  }
  return offset;
}

type Operators = { readonly unary: UnaryOperator[]; readonly binary: BinaryOperator[] };
type Link = (child: Expression, weight?: number) => void;

/** Links a node to its children, and returns its operation and parameter. */
function encode(
  node: Expression,
  inner: Set<Expression>,
  link: Link,
  operators: Operators,
): [op: number, parameter: number] {
  if (node.kind === "constant") return [Op.sum, node.value];
  if (node.kind === "variable") return [Op.variable, node.index];
  if (node.kind === "sum") return [Op.sum, flatten(node, inner, link)];
  if (node.kind === "per-size") {
    throw new ModelError(`Reformulate the standard sizes of "${node.variable.name}" before taking derivatives.`);
  }
  if (node.kind === "power" && node.exponent.kind === "constant") {
    link(node.base);
    return [Op.unary, operators.unary.push(operatorOf(node.exponent.value)) - 1];
  }
  for (const child of children(node)) link(child);
  if (node.kind === "call") return [Op.unary, operators.unary.push(operatorOf(node.name)) - 1];
  return [Op.binary, operators.binary.push(BINARY_OPERATORS[node.kind]) - 1];
}

export function record(roots: readonly Expression[]): Tape {
  const order = postOrder(roots);
  const inner = innerSums(order, roots);
  const nodes = order.filter((node) => !inner.has(node));
  const size = nodes.length;
  const place = new Map<Expression, number>();
  const op = new Uint8Array(size);
  const parameter = new Float64Array(size);
  const edgeStart = new Int32Array(size + 1);
  const affine = new Uint8Array(size);
  const child: number[] = [];
  const coefficient: number[] = [];
  const operators: Operators = { unary: [], binary: [] };
  const link: Link = (node, weight = 0) => {
    child.push(place.get(node) as number);
    coefficient.push(weight);
  };
  nodes.forEach((node, k) => {
    [op[k], parameter[k]] = encode(node, inner, link, operators);
    place.set(node, k);
    edgeStart[k + 1] = child.length;
    affine[k] = op[k] <= Op.sum ? 1 : 0;
    for (let e = edgeStart[k]; e < child.length; e++) affine[k] &= affine[child[e]];
  });
  return {
    size,
    op,
    parameter,
    ...operators,
    edgeStart,
    child: new Int32Array(child),
    coefficient: new Float64Array(coefficient),
    affine,
    roots: Int32Array.from(roots, (root) => place.get(root) as number),
  };
}

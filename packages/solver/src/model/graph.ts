// Walks over the expression graph. None recurses, and each visits a shared node once.
import { cancellingSum } from "../proof/tolerances.js";
import { ModelError } from "./errors.js";
import { call, type Expression, Sum, type Variable, weightedSum } from "./expression.js";

const NONE: readonly Expression[] = [];

export function children(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "constant":
    case "variable":
      return NONE;
    case "sum":
      return node.terms;
    case "product":
      return [node.left, node.right];
    case "quotient":
      return [node.numerator, node.denominator];
    case "power":
      return [node.base, node.exponent];
    case "call":
      return [node.argument];
    case "per-size":
      return [node.variable];
  }
}

let lastMark = 0;
let walking = false;

/** Every node under the roots, each once and after its children. */
export function postOrder(roots: readonly Expression[], childrenOf = children): Expression[] {
  // Marking the nodes is far faster than a table, but a walk inside another must leave its marks alone.
  const table = walking ? new Map<Expression, number>() : undefined;
  const opened = ++lastMark;
  const finished = ++lastMark;
  const order: Expression[] = [];
  const stack = roots.toReversed();
  walking = true;
  try {
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const mark = table ? table.get(node) : node.mark;
      const seen = mark === opened || mark === finished;
      if (table) table.set(node, seen ? finished : opened);
      else node.mark = seen ? finished : opened;
      if (mark === opened) order.push(node);
      if (seen) stack.pop();
      else for (let below = childrenOf(node), i = below.length - 1; i >= 0; i--) stack.push(below[i]);
    }
  } finally {
    walking = table !== undefined;
  }
  return order;
}

/** Computes a value for each root from the bottom up; `of` gives the value of a node's child. */
export function fold<T>(
  roots: readonly Expression[],
  visit: (node: Expression, of: (child: Expression) => T) => T,
): T[] {
  const values = new Map<Expression, T>();
  const of = (child: Expression) => values.get(child) as T;
  for (const node of postOrder(roots)) values.set(node, visit(node, of));
  return roots.map(of);
}

export function variablesOf(roots: Expression | readonly Expression[]): Variable[] {
  return postOrder("kind" in roots ? [roots] : roots).filter((node) => node.kind === "variable");
}

/** The same operation on other children; the node itself if none differs. */
export function withChildren(node: Expression, of: (child: Expression) => Expression): Expression {
  if (children(node).every((child) => of(child) === child)) return node;
  switch (node.kind) {
    case "constant":
    case "variable":
      return node;
    case "sum":
      return weightedSum(node.coefficients, node.terms.map(of), node.offset);
    case "product":
      return of(node.left).times(of(node.right));
    case "quotient":
      return of(node.numerator).over(of(node.denominator));
    case "power":
      return of(node.base).pow(of(node.exponent));
    case "call":
      return call(node.name, of(node.argument));
    case "per-size":
      throw new ModelError(`Reformulate the standard sizes of "${node.variable.name}" before substituting for it.`);
  }
}

/** The roots with every node for which `replacement` gives an expression replaced by it. Sharing is kept. */
export function substitute(
  roots: readonly Expression[],
  replacement: (node: Expression) => Expression | undefined,
): Expression[] {
  return fold<Expression>(roots, (node, of) => replacement(node) ?? withChildren(node, of));
}

/** offset + Σ coefficient·variable + Σ coefficient·term, where no term is a sum and no coefficient is 0. */
export interface Decomposition {
  readonly offset: number;
  readonly linear: Map<Variable, number>;
  readonly nonlinear: Map<Expression, number>;
}

/** For a sum with no sum inside it, which most rows are. */
function decomposeFlat({ offset, terms, coefficients }: Sum): Decomposition {
  const linear = new Map<Variable, number>();
  const nonlinear = new Map<Expression, number>();
  for (let i = 0; i < terms.length; i++) {
    const part: Map<Expression, number> = terms[i].kind === "variable" ? linear : nonlinear;
    const weight = cancellingSum(part.get(terms[i]) ?? 0, coefficients[i]);
    if (weight === 0) part.delete(terms[i]);
    else part.set(terms[i], weight);
  }
  return { offset, linear, nonlinear };
}

const termsOf = (node: Expression) => (node.kind === "sum" ? node.terms : NONE);

function isFlat({ terms }: Sum): boolean {
  for (let i = 0; i < terms.length; i++) if (terms[i].kind === "sum" || terms[i].kind === "constant") return false;
  return true;
}

/** The same sum with no sum inside it, and each term once. */
function flattened(root: Sum): Sum {
  const order = postOrder([root], termsOf);
  const weights = new Map<Expression, number>().set(root, 1);
  let offset = 0;
  for (let k = order.length - 1; k >= 0; k--) {
    const node = order[k];
    const weight = weights.get(node) ?? 0;
    if (node.kind === "constant") offset = cancellingSum(offset, weight * node.value);
    if (node.kind !== "sum") continue;
    offset = cancellingSum(offset, weight * node.offset);
    const { terms, coefficients } = node;
    for (let i = 0; i < terms.length; i++) {
      weights.set(terms[i], cancellingSum(weights.get(terms[i]) ?? 0, weight * coefficients[i]));
    }
  }
  const terms = order.filter((node) => node.kind !== "sum" && node.kind !== "constant");
  return new Sum(
    offset,
    terms.map((term) => weights.get(term) ?? 0),
    terms,
  );
}

/** Presolve takes each row apart many times. */
const flatSums = new WeakMap<Sum, Sum>();

function flatSumOf(root: Sum): Sum {
  if (isFlat(root)) return root;
  const flat = flatSums.get(root) ?? flattened(root);
  flatSums.set(root, flat);
  return flat;
}

export function decompose(root: Expression): Decomposition {
  if (root.kind === "sum") return decomposeFlat(flatSumOf(root));
  const linear = new Map<Variable, number>();
  const nonlinear = new Map<Expression, number>();
  if (root.kind === "variable") linear.set(root, 1);
  else if (root.kind !== "constant") nonlinear.set(root, 1);
  return { offset: root.kind === "constant" ? root.value + 0 : 0, linear, nonlinear };
}

/** A value, and the total size of the numbers in it that are not whole, and so may have been rounded. */
export interface Total {
  readonly value: number;
  readonly rounded: number;
}

const inexact = (value: number) => (Number.isSafeInteger(value) ? 0 : Math.abs(value));
const innerSums = (node: Expression) => (node.kind === "sum" ? node.terms.filter(({ kind }) => kind === "sum") : NONE);

function valueAmong(values: ReadonlyMap<Expression, number>, node: Expression): number {
  return node.kind === "constant" ? node.value : (values.get(node) ?? 0);
}

/** `sums` holds the totals of the sums inside it, if it has any. */
function totalOf(node: Sum, values: ReadonlyMap<Expression, number>, sums?: ReadonlyMap<Expression, Total>): Total {
  const { offset, terms, coefficients } = node;
  let total = offset;
  let lost = 0;
  let rounded = inexact(offset);
  for (let i = 0; i < terms.length; i++) {
    const inner = sums?.get(terms[i]);
    const term = coefficients[i] * (inner?.value ?? valueAmong(values, terms[i]));
    rounded += inexact(term) + Math.abs(coefficients[i]) * (inner?.rounded ?? 0);
    // Neumaier's compensated sum, so that the order of the terms does not matter.
    const next = total + term;
    lost += Math.abs(total) >= Math.abs(term) ? total - next + term : term - next + total;
    total = next;
  }
  return { value: total + lost, rounded };
}

/**
 * The value of a sum with the given terms at the given values, and all others at 0. It is added up as it was written,
 * so 9.3 + M·(1 − y) is 9.3 at y = 1 however large M is, which the offset of `decompose` would have rounded away.
 */
export function totalAt(root: Expression, values: ReadonlyMap<Expression, number>): Total {
  if (root.kind !== "sum") return { value: valueAmong(values, root), rounded: inexact(valueAmong(values, root)) };
  if (isFlat(root)) return totalOf(root, values);
  const sums = new Map<Expression, Total>();
  for (const node of postOrder([root], innerSums)) if (node.kind === "sum") sums.set(node, totalOf(node, values, sums));
  return sums.get(root) as Total;
}

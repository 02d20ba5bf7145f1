// Proves convexity on a box. "Convex" means that every tangent lies below the function wherever that is defined.
import { type Expression, Variable, weightedSum } from "../expression.js";
import { children, type Decomposition, decompose, postOrder, substitute } from "../graph.js";
import { type Box, type Range, rangeOfNode } from "../interval/range.js";
import { monomialOf } from "./monomial.js";
import { affineForm, asSquares, blocksOf, factorsOf, isSquare, type Term } from "./quadratic.js";
import { AFFINE, CONCAVE, CONVEX, composed, scaled, shapeOf, type Unary } from "./shape.js";

export type Curvature = "affine" | "convex" | "concave" | "unknown";

/** A convex part of a sum: as it was written, and as an affine expression plus terms that are each convex. */
export interface ConvexPart {
  readonly written: readonly Term[];
  readonly affine?: Expression;
  readonly terms: readonly Term[];
  /** Set if the part is convex only to rounding. The affine expression and the terms then lie just below it. */
  readonly below?: true;
}

export const sumOf = (terms: Iterable<Term>, offset = 0): Expression => {
  const operands: Expression[] = [];
  const weights: number[] = [];
  for (const term of terms) {
    operands.push(term[0]);
    weights.push(term[1]);
  }
  return weightedSum(weights, operands, offset);
};

/** The node as a function of one argument. */
export function unaryOf(node: Expression): { unary: Unary; argument: Expression } | undefined {
  if (node.kind === "call") return { unary: node.name, argument: node.argument };
  return node.kind === "power" && node.exponent.kind === "constant"
    ? { unary: node.exponent.value, argument: node.base }
    : undefined;
}

/** k, if a's variable part is k times b's. */
function ratio(a: Decomposition | undefined, b: Decomposition | undefined): number | undefined {
  if (!a || !b || a.linear.size !== b.linear.size || a.linear.size === 0) return undefined;
  const ratios = [...a.linear].map(([variable, weight]) => weight / (b.linear.get(variable) ?? 0));
  return Number.isFinite(ratios[0]) && ratios.every((k) => k === ratios[0]) ? ratios[0] : undefined;
}

const same = (a: Decomposition | undefined, b: Decomposition | undefined) =>
  ratio(a, b) === 1 && a?.offset === b?.offset;

/** Breadth first, so that in a long chain of products the nearest variable ends the search. */
function variesOnlyThrough(root: Expression, isPart: (node: Expression) => boolean): boolean {
  const reached = new Set([root]);
  for (const node of reached) {
    if (node.kind === "variable") return false;
    if (!isPart(node)) for (const child of children(node)) reached.add(child);
  }
  return true;
}

/** The curvature and the range of any expression on one box, each worked out once. */
export class Curvatures {
  readonly #ranges = new Map<Expression, Range>();
  readonly #bends = new Map<Expression, number>();

  constructor(readonly box: Box) {}

  readonly range = (root: Expression): Range => {
    const known = this.#ranges;
    const of = (node: Expression) => known.get(node) as Range;
    if (known.has(root)) return of(root);
    for (const node of postOrder([root], (above) => (known.has(above) ? [] : children(above)))) {
      if (!known.has(node)) known.set(node, rangeOfNode(node, of, this.box));
    }
    return of(root);
  };

  /** Flags, as in shape.ts. */
  bend(root: Expression): number {
    const known = this.#bends;
    if (known.has(root)) return known.get(root) as number;
    // A sum is judged whole, so the sums inside it are skipped.
    const below = (node: Expression) =>
      known.has(node) ? [] : node.kind === "sum" ? [...decompose(node).nonlinear.keys()] : children(node);
    for (const node of postOrder([root], below)) if (!known.has(node)) known.set(node, this.#judge(node));
    return known.get(root) as number;
  }

  /** Sorts the nonlinear terms of a sum into convex parts and the rest. */
  split(terms: readonly Term[]): { parts: ConvexPart[]; rest: Term[] } {
    const parts: ConvexPart[] = [];
    const rest: Term[] = [];
    const quadratic = new Set(terms.filter(([term]) => factorsOf(term)));
    const single = (term: Term) => {
      if (scaled(this.bend(term[0]), term[1]) & CONVEX) parts.push({ written: [term], terms: [term] });
      else rest.push(term);
    };
    for (const term of terms) if (!quadratic.has(term)) single(term);
    for (const block of blocksOf([...quadratic])) {
      const found = asSquares(block, this.box);
      if (found?.exact) parts.push({ written: block, affine: found.affine, terms: found.squares });
      else if (found) parts.push({ written: found.squares, affine: found.affine, terms: found.squares, below: true });
      else block.forEach(single);
    }
    return { parts, rest };
  }

  #judge(node: Expression): number {
    if (node.kind === "constant" || node.kind === "variable") return AFFINE;
    if (node.kind === "sum" || factorsOf(node)) {
      const terms = [...decompose(node).nonlinear];
      const holds = (sign: number) => {
        const signed = terms.map(([term, weight]): Term => [term, sign * weight]);
        if (node.kind !== "sum") return asSquares(signed, this.box)?.exact;
        const { parts, rest } = this.split(signed);
        return rest.length === 0 && !parts.some(({ below }) => below);
      };
      return (holds(1) ? CONVEX : 0) | (holds(-1) ? CONCAVE : 0);
    }
    const outer = unaryOf(node);
    const direct = outer && composed(shapeOf(outer.unary, this.range(outer.argument)), this.bend(outer.argument));
    if (direct) return direct;
    if (outer?.unary === "log") return this.#isLogConvex(outer.argument) ? CONVEX : 0;
    if (node.kind === "call" || node.kind === "per-size") return 0;
    if (node.kind === "power" && !outer) return this.#exponential(node.base, node.exponent);
    if (typeof outer?.unary === "number" && outer.unary >= 0.5 && this.#isSquaredNorm(outer.argument)) return CONVEX;
    const special = node.kind === "quotient" ? this.#fractional(node.numerator, node.denominator) : 0;
    if (node.kind !== "product") return special || this.#signomial(node);
    const { left, right } = node;
    return this.#signomial(node) || this.#scaledBy(left, right) || this.#scaledBy(right, left);
  }

  #exponential(base: Expression, exponent: Expression): number {
    return base.kind === "constant" && base.value > 0
      ? composed({ bend: CONVEX, trend: Math.sign(base.value - 1) }, this.bend(exponent))
      : 0;
  }

  /** A positive sum of exponentials of convex functions. */
  #isLogConvex(expression: Expression): boolean {
    const { offset, linear, nonlinear } = decompose(expression);
    const counts = ([term, weight]: Term) =>
      weight > 0 && term.kind === "call" && term.name === "exp" && this.bend(term.argument) & CONVEX;
    return offset >= 0 && linear.size === 0 && [...nonlinear].every(counts);
  }

  #isSquaredNorm(expression: Expression): boolean {
    const { offset, linear, nonlinear } = decompose(expression);
    const { parts, rest } = this.split([...nonlinear]);
    const left = decompose(
      sumOf([...linear, ...parts.flatMap(({ affine }): Term[] => (affine ? [[affine, 1]] : []))], offset),
    );
    const counts = ([term]: Term) =>
      isSquare(term) &&
      (this.bend(term.base) === AFFINE || (this.bend(term.base) & CONVEX && this.range(term.base).lower >= 0));
    return (
      rest.length === 0 && left.offset >= 0 && left.linear.size === 0 && parts.every(({ terms }) => terms.every(counts))
    );
  }

  /** (k·d + r)/d = k + r/d. */
  #fractional(numerator: Expression, denominator: Expression): number {
    const [top, bottom] = [affineForm(numerator), affineForm(denominator)];
    const k = ratio(top, bottom);
    if (k === undefined || !top || !bottom) return 0;
    return scaled(shapeOf(-1, this.range(denominator)).bend, top.offset - k * bottom.offset);
  }

  /** The conditions of Maranas and Floudas (1995), with factors that may be convex or concave themselves. */
  #signomial(node: Expression): number {
    const { coefficient, powers } = monomialOf(node, this.range);
    if (powers.has(node) || !Number.isFinite(coefficient)) return 0;
    const factors = [...powers].map(([factor, power]) => ({
      power,
      factor,
      bend: this.bend(factor),
      positive: this.range(factor).lower >= 0 || !Number.isInteger(power),
    }));
    if (factors.length === 1)
      return scaled(composed(shapeOf(factors[0].power, this.range(factors[0].factor)), factors[0].bend), coefficient);
    const degree = factors.reduce((total, { power }) => total + power, 0);
    const concave = ({ bend, positive }: (typeof factors)[number]) => positive && (bend & CONCAVE) !== 0;
    if (degree <= 1 + 1e-14 && factors.every((one) => one.power > 0 && concave(one)))
      return scaled(CONCAVE, coefficient);
    const others = factors.filter((one) => !(one.power < 0 && concave(one)));
    if (others.every(({ factor, power }) => power > 0 && this.#isLogConvex(factor))) return scaled(CONVEX, coefficient);
    const [{ power, bend, positive }] = others;
    const rises = (positive && bend & CONVEX) || (bend === AFFINE && power % 2 === 0);
    return others.length === 1 && degree >= 1 && rises ? scaled(CONVEX, coefficient) : 0;
  }

  /** t·log(u/v) is convex where t is a positive multiple of u, and v is affine and not negative. */
  #relativeEntropy(t: Decomposition, other: Expression): number {
    if (other.kind !== "call" || other.name !== "log" || other.argument.kind !== "quotient") return 0;
    const { numerator, denominator } = other.argument;
    const u = affineForm(numerator);
    const k = ratio(t, u);
    if (k === undefined || t.offset !== k * (u?.offset ?? 0)) return 0;
    return affineForm(denominator) && this.range(denominator).lower >= 0 ? scaled(CONVEX, k) : 0;
  }

  /** t·log t, and the perspective t·g(u/t), for affine t > 0 and u. */
  #scaledBy(factor: Expression, other: Expression): number {
    const t = affineForm(factor);
    if (!t) return 0;
    if (other.kind === "call" && other.name === "log") {
      const argument = affineForm(other.argument);
      const k = ratio(t, argument);
      if (k !== undefined && t.offset === k * (argument?.offset ?? 0)) return scaled(CONVEX, k);
    }
    const relative = this.#relativeEntropy(t, other);
    if (relative) return relative;
    if (!(this.range(factor).lower >= 0)) return 0;
    const isRatio = (node: Expression) =>
      node.kind === "quotient" && affineForm(node.numerator) !== undefined && same(affineForm(node.denominator), t);
    if (!variesOnlyThrough(other, isRatio)) return 0;
    const ranges: Range[] = [];
    const standIn = (node: Expression) => new Variable(ranges.push(this.range(node)) - 1, "");
    const [inner] = substitute([other], (node) => (isRatio(node) ? standIn(node) : undefined));
    return new Curvatures({ lower: ranges.map(({ lower }) => lower), upper: ranges.map(({ upper }) => upper) }).bend(
      inner,
    );
  }
}

/** What can be proven of an expression's curvature on a box. */
export function curvatureOf(expression: Expression, box: Box): Curvature {
  return (["unknown", "convex", "concave", "affine"] as const)[new Curvatures(box).bend(expression)];
}

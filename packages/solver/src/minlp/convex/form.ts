// The convex part of a model, as a linear program and "atoms" w ≥ f(x) with f convex. Each term of a sum gets its own w,
// and so does each layer of a composition, which takes far fewer tangents (Hijazi, Bonami and Ouorou, 2014; Lubin and
// others, 2016). An equality keeps only its convex side, so the form is always a relaxation.
import { type LinearProgram, toLinearProgram } from "../../milp/linear-program.js";
import { Curvatures, sumOf, unaryOf } from "../../model/curvature/curvature.js";
import { monomialOf } from "../../model/curvature/monomial.js";
import { affineForm, isSquare, type Term } from "../../model/curvature/quadratic.js";
import { CONCAVE, CONVEX, composed, scaled, shapeOf } from "../../model/curvature/shape.js";
import { CompiledFunctions } from "../../model/derivatives/index.js";
import { evaluate, type Point } from "../../model/evaluate.js";
import { type Expression, exp, log, type Variable } from "../../model/expression.js";
import { decompose, postOrder, withChildren } from "../../model/graph.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { peeled } from "./peel.js";

export interface Atom {
  /** Convex. */
  readonly below: Expression;
  /** Affine, and at least `below`. */
  readonly above: Expression;
  /** The row that it came from, and −1 if from its lower limit; the objective comes after the rows. */
  readonly origin?: readonly [row: number, side: number];
}

export interface ConvexForm {
  /** The model's own columns come first. */
  readonly program: LinearProgram;
  readonly atoms: readonly Atom[];
  /** False if a side of an equality or range was dropped. */
  readonly exact: boolean;
  /** A point of the model, with the further columns at their true values. */
  extend(point: Point): Float64Array;
}

/** Longer arguments get a column, so that tangents stay sparse. */
const LONGEST_ARGUMENT = 4;
const LARGEST_BOUND = 1e12;
const DEEPEST = 20;
/** A larger term is measured in a unit of its own, or its tangents would be too steep for the linear solver. */
export const LARGEST_TERM = 1e6;
/** Further apart, one square would be the small difference of large terms. */
const FARTHEST_CENTRE = 100;

class Builder {
  readonly linear: Model;
  readonly atoms: Atom[] = [];
  readonly definitions: Expression[] = [];
  readonly curvatures: Curvatures;
  readonly #columns = new Map<Expression, Record<number, Expression>>();
  readonly #squares = new Map<Variable, { a: number; square: Expression }>();

  constructor(
    model: Model,
    readonly whole: boolean,
    readonly typical?: Point,
  ) {
    this.linear = model.copy([]);
    this.curvatures = new Curvatures(boxOf(model));
  }

  /** An affine expression that is at least sign·expression and can equal it; nothing unless that is convex. */
  over(expression: Expression, sign: number, origin?: Atom["origin"], depth = 0): Expression | undefined {
    const { offset, linear, nonlinear } = decompose(expression.times(sign));
    const { parts, rest } = this.curvatures.split([...nonlinear]);
    if (rest.length > 0) return undefined;
    if (this.whole && nonlinear.size > 0) {
      const below = sumOf(nonlinear);
      const above = this.#column(below, false);
      this.atoms.push({ below, above, origin });
      return sumOf([...linear, [above, 1]], offset);
    }
    const pieces = parts.flatMap(({ affine, terms }): Term[] => [
      [affine ?? sumOf([]), 1],
      ...terms.map(
        ([term, weight]): Term => [
          this.#square(term, depth) ?? this.#atom(term, Math.sign(weight), depth),
          Math.abs(weight),
        ],
      ),
    ]);
    return sumOf([...linear, ...pieces], offset);
  }

  /** (x − b)² = (x − a)² + 2(a − b)·x + b² − a², so the squares of one variable share an atom. */
  #square(term: Expression, depth: number): Expression | undefined {
    const form = isSquare(term) ? affineForm(term.base) : undefined;
    if (form?.linear.size !== 1) return undefined;
    const [[x, slope]] = form.linear;
    const b = -form.offset / slope;
    const shared = this.#squares.get(x) ?? { a: b, square: x.minus(b).pow(2) };
    this.#squares.set(x, shared);
    const { a, square } = shared;
    if (Math.abs(a - b) > FARTHEST_CENTRE) return undefined;
    return this.#atom(square, 1, depth)
      .plus(x.times(2 * (a - b)))
      .plus((b - a) * (b + a))
      .times(slope ** 2);
  }

  #column(definition: Expression, bounded = true): Variable {
    const { lower, upper } = this.curvatures.range(definition);
    const usable = (end: number) => (bounded && Math.abs(end) < LARGEST_BOUND ? end : undefined);
    this.definitions.push(definition);
    return this.linear.continuous(this.linear.freshName("w"), { lower: usable(lower), upper: usable(upper) });
  }

  #atom(term: Expression, sign: number, depth: number): Expression {
    const known = this.#columns.get(term) ?? {};
    this.#columns.set(term, known);
    if (known[sign]) return known[sign];
    const size = this.typical ? Math.abs(evaluate(term, this.typical)) : 0;
    const unit = size > LARGEST_TERM ? 2 ** Math.round(Math.log2(size / 1e3)) : 1;
    const above = this.#column(term.times(sign / unit));
    known[sign] = above.times(unit);
    const below = depth < DEEPEST ? this.#layered(this.#asExponential(term, sign), sign, depth) : term;
    this.atoms.push({ below: below.times(sign / unit), above });
    return known[sign];
  }

  /** Π fᵢ^−aᵢ = exp(−Σ aᵢ·log fᵢ), which separates. */
  #asExponential(term: Expression, sign: number): Expression {
    const { curvatures } = this;
    const { coefficient, powers } = monomialOf(term, curvatures.range);
    const fits = ([factor, power]: Term) =>
      power < 0 && curvatures.range(factor).lower > 0 && curvatures.bend(factor) & CONCAVE;
    if (sign < 0 || !(coefficient > 0) || powers.size < 3 || ![...powers].every(fits)) return term;
    return exp(
      sumOf(
        [...powers].map(([factor, power]) => [log(factor), power]),
        Math.log(coefficient),
      ),
    );
  }

  /** The term on a column that stands for its argument, where the composition rules allow. */
  #layered(term: Expression, sign: number, depth: number): Expression {
    const outer = unaryOf(term);
    if (!outer) return term;
    const { unary, argument } = outer;
    const shape = shapeOf(unary, this.curvatures.range(argument));
    const form = affineForm(argument);
    if (form && form.linear.size <= LONGEST_ARGUMENT) return term;
    if (!(scaled(composed(shape, this.curvatures.bend(argument)), sign) & CONVEX)) return term;
    const side = form ? 1 : sign * shape.trend;
    const inner = side === 0 ? undefined : this.over(argument, side, undefined, depth + 1);
    if (!inner) return term;
    const column = this.#column(argument);
    // The shape holds only on the argument's range.
    const { lower, upper } = this.curvatures.range(argument);
    if (lower >= 0 || upper <= 0) this.linear.require(lower >= 0 ? column.ge(0) : column.le(0));
    this.linear.require(column.times(side).eq(inner));
    return withChildren(term, (child) => (child === argument ? column : child));
  }

  /** The linear program must not stray to where a logarithm or a root is undefined. */
  requireDomains(): void {
    const { range } = new Curvatures(boxOf(this.linear));
    for (const node of postOrder(this.atoms.map(({ below }) => below))) {
      const outer = unaryOf(node);
      const partial =
        outer && (typeof outer.unary === "number" ? !Number.isInteger(outer.unary) : outer.unary === "log");
      if (!partial || !affineForm(outer.argument)) continue;
      if (!(range(outer.argument).lower >= 0)) this.linear.require(outer.argument.ge(0));
    }
  }
}

/**
 * Nothing if the objective or some row has no convex side. `whole` keeps one atom a row, as the papers do. The terms'
 * sizes at a `typical` point set their units.
 */
export function convexForm(model: Model, whole = false, typical?: Point): ConvexForm | undefined {
  const builder = new Builder(model, whole, typical);
  const { linear, curvatures, atoms, definitions } = builder;
  let exact = true;
  for (const [i, row] of model.constraints.entries()) {
    if (affineForm(row.body)) {
      linear.require(row, row.name);
      continue;
    }
    const { body, lower, upper } = whole ? row : peeled(row, curvatures);
    const range = curvatures.range(body);
    const sides = [...(range.upper > upper ? [[1, upper]] : []), ...(range.lower < lower ? [[-1, -lower]] : [])];
    const kept = sides.flatMap(([side, limit]) => builder.over(body, side, [i, side])?.le(limit) ?? []);
    if (kept.length === 0 && sides.length > 0) return undefined;
    exact &&= kept.length === sides.length && (sides.length > 0 || range.defined);
    for (const relation of kept) linear.require(relation, row.name);
  }
  const objective = builder.over(model.objective.expression, 1, [model.constraints.length, 1]);
  if (!objective) return undefined;
  linear.minimize(objective);
  builder.requireDomains();

  const compiled = new CompiledFunctions(definitions);
  const count = model.columns.length;
  const extend = (point: Point) => {
    const extended = Float64Array.from(linear.columns, (_, j) => (j < count ? point[j] : 0));
    compiled.values(point, extended.subarray(count));
    return extended;
  };
  return { program: toLinearProgram(linear), atoms, exact, extend };
}

// One nonlinear definition of the lifted model, column = f(x) or f(x, y): its value, its propagation, and its envelopes.
import type { LinearRow } from "../../milp/linear-program.js";
import type { Domain, Rule } from "../../milp/tree/domain.js";
import { divide, type Interval, interval, multiply, power } from "../../model/interval/arithmetic.js";
import type { Box } from "../../model/interval/range.js";
import { BINARY_OPERATORS, FUNCTIONS, operatorOf, productPlane } from "../../model/operators/index.js";
import { lineUnder } from "../../model/operators/lines.js";
import { CONCAVE, CONVEX, type Line, type UnaryOperator } from "../../model/operators/operator.js";
import { argumentsOf, unaryIn } from "../../presolve/propagation/lifted.js";
import { type Operation as Definition, reviseOperation } from "../../presolve/propagation/revise.js";
import { safeRow, safeRowOf } from "../safe-row.js";

/** A steeper row cannot be solved with. */
const STEEPEST = 1e9;
/** Where a tangent is too steep, it is taken these shares of the way to a modest point instead. */
const RETREATS = [0, 1e-7, 1e-4, 1e-2, 0.5, 1];

/** A `side` is 1 for rows that hold the column from below, and −1 for those that hold it from above. */
export abstract class Operation implements Rule {
  readonly arguments: readonly number[];
  readonly columns: readonly number[];

  constructor(
    readonly column: number,
    readonly definition: Definition,
  ) {
    this.arguments = argumentsOf(definition);
    this.columns = [...this.arguments, column];
  }

  /** The columns whose bounds its envelopes depend on. */
  get watched(): readonly number[] {
    return this.arguments;
  }

  revise(domain: Domain): boolean {
    return reviseOperation(this.column, this.definition, domain);
  }

  abstract valueAt(point: Float64Array): number;

  /** How many rows it needs on a side, in any box within this one. */
  abstract rowCount(side: number, box: Box): number;

  /** The k-th row on a side, which holds on the box. */
  abstract row(side: number, k: number, box: Box): LinearRow | undefined;
}

/** McCormick's (1976) planes for w = x·y, which for a quotient w = x/y are those of x = w·y. */
class Bilinear extends Operation {
  readonly #watched: readonly number[];

  constructor(
    column: number,
    override readonly definition: Extract<Definition, { kind: "product" | "quotient" }>,
  ) {
    super(column, definition);
    this.#watched = definition.kind === "quotient" ? [column, definition.y] : this.arguments;
  }

  override get watched(): readonly number[] {
    return this.#watched;
  }

  valueAt(point: Float64Array): number {
    const { kind, x, y } = this.definition;
    return kind === "product" ? point[x] * point[y] : point[x] / point[y];
  }

  rowCount(): number {
    return 2;
  }

  row(side: number, k: number, box: Box): LinearRow | undefined {
    const first = this.#watched[0];
    const second = this.#watched[1];
    const isProduct = this.definition.kind === "product";
    // Over a positive y, a quotient that is too small makes w·y too small, and x too large.
    const sign = isProduct || box.upper[second] <= 0 ? side : -side;
    const plane = productPlane(sign, k, rangeIn(box, first), rangeIn(box, second));
    if (!plane) return undefined;
    const { a, b } = plane;
    if (!(Math.max(Math.abs(a), Math.abs(b)) < STEEPEST)) return undefined;
    const product = isProduct ? this.column : this.definition.x;
    if (product === second) return undefined;
    return safeRowOf([first, second, product], [sign * a, sign * b, -sign], sign * a * b, Math.abs(a * b), box);
  }
}

export class Univariate extends Operation {
  constructor(
    column: number,
    definition: Definition,
    readonly operator: UnaryOperator,
    /** Whether the argument takes only whole values. */
    readonly whole: boolean,
  ) {
    super(column, definition);
  }

  valueAt(point: Float64Array): number {
    return this.operator.value(point[this.definition.x]);
  }

  /** Whether tangents hold on this side, anywhere in the box. */
  hasTangents(side: number, box: Box): boolean {
    return this.operator.shape(rangeIn(box, this.definition.x)).bend === (side > 0 ? CONVEX : CONCAVE);
  }

  /** Where the other side has tangents, the secant is the envelope. */
  rowCount(side: number, box: Box): number {
    return this.hasTangents(-side, box) ? 1 : 3;
  }

  row(side: number, k: number, box: Box): LinearRow | undefined {
    const { lower, upper } = rangeIn(box, this.definition.x);
    if (k > 0 && (lower === upper || this.hasTangents(-side, box))) return undefined;
    return this.rowNear(side, k === 0 ? (lower + upper) / 2 : k === 1 ? lower : upper, box);
  }

  /** The row that is best near a value of the argument. */
  rowNear(side: number, near: number, box: Box): LinearRow | undefined {
    const { x } = this.definition;
    const range = rangeIn(box, x);
    const reach = Math.min((range.upper - range.lower) / 2, 1);
    const modest = Math.min(Math.max(0, range.lower + reach), range.upper - reach);
    const from = Number.isFinite(near) ? Math.min(Math.max(near, range.lower), range.upper) : modest;
    for (const share of RETREATS) {
      const { slope, intercept, size } = this.#line(side, from + share * (modest - from), range, box);
      const row = Math.abs(slope) < STEEPEST && safeRowOf([x, this.column], [slope, -side], -intercept, size, box);
      if (row) return row;
    }
    return undefined;
  }

  /** At whole values a convex function lies above the line through any two neighbours, which beats the tangent. */
  #line(side: number, at: number, range: Interval, box: Box): Line {
    if (this.whole && range.lower < range.upper && this.hasTangents(side, box)) {
      const lower = Math.min(Math.floor(at), range.upper - 1);
      const { slope, intercept, size } = lineUnder(this.operator, -side, { lower, upper: lower + 1 }, at);
      // The secant's own rounding grows with the distance at which it is used.
      const drift = size * Math.min(range.upper - range.lower, 1e3);
      if (Number.isFinite(slope + intercept)) return { slope: -slope, intercept: -intercept, size: size + drift };
    }
    return lineUnder(this.operator, side, range, at);
  }
}

/**
 * x^y where x may be 0 or less. Once x is positive, the mean value theorem holds it within a plane through the box's
 * centre, to an error that falls with the square of the box.
 */
class VariablePower extends Operation {
  valueAt(point: Float64Array): number {
    return BINARY_OPERATORS.power.value(point[this.arguments[0]], point[this.arguments[1]]);
  }

  rowCount(): number {
    return 1;
  }

  row(side: number, _: number, box: Box): LinearRow | undefined {
    const [x, y] = this.arguments.map((j) => rangeIn(box, j));
    if (!(x.lower > 0)) return undefined;
    const value = power(x, y);
    const slopes = [multiply(y, divide(value, x)), multiply(value, FUNCTIONS.log.image(x, interval()))];
    const atCentre = middleOf(x) ** middleOf(y);
    let limit = -side * atCentre;
    let size = atCentre;
    for (const [k, range] of [x, y].entries()) {
      const term = middleOf(slopes[k]) * middleOf(range);
      const error = ((slopes[k].upper - slopes[k].lower) * (range.upper - range.lower)) / 4;
      limit += side * term + error;
      size += Math.abs(term) + error;
    }
    const entries = this.arguments.map((j, k) => [j, side * middleOf(slopes[k])] as const);
    return size < STEEPEST ? safeRow([...entries, [this.column, -side]], limit, size, box) : undefined;
  }
}

const middleOf = ({ lower, upper }: Interval): number => (lower + upper) / 2;
const rangeIn = ({ lower, upper }: Box, j: number): Interval => ({ lower: lower[j], upper: upper[j] });

export function operationOf(column: number, definition: Definition, whole: Uint8Array): Operation {
  const unary = unaryIn(definition);
  if (unary !== undefined) return new Univariate(column, definition, operatorOf(unary), whole[definition.x] === 1);
  const { kind } = definition;
  return kind === "product" || kind === "quotient"
    ? new Bilinear(column, definition)
    : new VariablePower(column, definition);
}

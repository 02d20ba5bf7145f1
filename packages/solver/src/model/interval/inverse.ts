// The operations read backwards: each function narrows an argument, in place, to the part that can give a result.
import type { FunctionName } from "../functions.js";
import {
  applyFunction,
  assign,
  clear,
  contains,
  divide,
  type Interval,
  include,
  intersect,
  interval,
  isEmpty,
  type MutableInterval,
  power,
} from "./arithmetic.js";
import { above, below, divideDown, divideUp } from "./rounding.js";

/** A root that misses the argument by less than this is kept: rounding in the data must not lose a whole branch. */
const NEAR_MISS = 1e-9;

const kept = interval();
const piece = interval();
const reciprocal = interval();

/** Adds to `kept` the part of x within lower..upper. */
function keepBranch(x: Interval, lower: number, upper: number): void {
  if (lower > upper) return;
  const from = Math.max(x.lower, lower);
  const to = Math.min(x.upper, upper);
  if (from <= to) include(kept, from, to);
  else if (from - to <= NEAR_MISS * Math.abs(to)) {
    const end = lower > x.upper ? x.upper : x.lower;
    include(kept, end, end);
  }
}

/** x·other ∈ product. */
export function narrowFactor(x: MutableInterval, other: Interval, product: Interval): void {
  if (contains(product, 0) && contains(other, 0)) return;
  clear(kept);
  divide(product, assign(piece, Math.max(other.lower, 0), other.upper), piece);
  keepBranch(x, piece.lower, piece.upper);
  divide(product, assign(piece, other.lower, Math.min(other.upper, 0)), piece);
  keepBranch(x, piece.lower, piece.upper);
  assign(x, kept.lower, kept.upper);
}

/** Sets `piece` to the r ≥ 0 with r^exponent in lower..upper. */
function roots(lower: number, upper: number, exponent: number): void {
  const sign = Math.sign(exponent);
  assign(reciprocal, divideDown(sign, sign * exponent), divideUp(sign, sign * exponent));
  power(assign(piece, Math.max(lower, 0), upper), reciprocal, piece);
}

/** x^exponent ∈ result. */
export function narrowBase(x: MutableInterval, exponent: number, result: Interval): void {
  if (exponent === 0) return;
  clear(kept);
  roots(result.lower, result.upper, exponent);
  keepBranch(x, piece.lower, piece.upper);
  if (Number.isInteger(exponent)) {
    if (exponent % 2 !== 0) roots(-result.upper, -result.lower, exponent);
    keepBranch(x, 0 - piece.upper, 0 - piece.lower);
  }
  assign(x, kept.lower, kept.upper);
}

const logBase = interval();
const logResult = interval();

/** base^exponent ∈ result, through exponent·log(base) = log(result) where the base is positive. */
export function narrowPower(base: MutableInterval, exponent: MutableInterval, result: Interval): void {
  if (exponent.lower === exponent.upper) narrowBase(base, exponent.lower, result);
  else if (base.lower > 0) {
    applyFunction("log", base, logBase);
    applyFunction("log", result, logResult);
    narrowFactor(exponent, logBase, logResult);
    narrowFactor(logBase, exponent, logResult);
    intersect(base, applyFunction("exp", logBase, logBase), base);
  }
}

/** Adds to `kept` the parts of x within from..to, shifted by whole turns. */
function keepPeriodic(x: Interval, from: number, to: number): void {
  const turn = 2 * Math.PI;
  const doubt = 1e-12 * (1 + Math.max(Math.abs(x.lower), Math.abs(x.upper)));
  const first = Math.ceil((x.lower - to - doubt) / turn);
  const last = Math.floor((x.upper - from + doubt) / turn);
  if (first <= last) keepBranch(x, from + first * turn - doubt, to + last * turn + doubt);
}

function narrowWave(x: MutableInterval, crest: number, result: Interval): void {
  if (!Number.isFinite(x.upper - x.lower)) return;
  const near = Math.acos(Math.min(above(result.upper), 1));
  const far = Math.acos(Math.max(below(result.lower), -1));
  clear(kept);
  keepPeriodic(x, crest + near, crest + far);
  keepPeriodic(x, crest - far, crest - near);
  assign(x, kept.lower, kept.upper);
}

function tangentBelow(angle: number): number {
  if (angle <= -Math.PI / 2) return -Infinity;
  return angle === 0 ? 0 : below(Math.tan(below(Math.min(angle, Math.PI / 2))));
}

/** name(x) ∈ result. */
export function narrowArgument(x: MutableInterval, name: FunctionName, result: Interval): void {
  if (isEmpty(result)) clear(x);
  else if (name === "exp") intersect(x, applyFunction("log", result, piece), x);
  else if (name === "log") intersect(x, applyFunction("exp", result, piece), x);
  else if (name === "atan") intersect(x, assign(piece, tangentBelow(result.lower), 0 - tangentBelow(-result.upper)), x);
  else if (name === "abs") {
    clear(kept);
    keepBranch(x, Math.max(result.lower, 0), result.upper);
    keepBranch(x, 0 - result.upper, Math.min(0 - result.lower, 0));
    assign(x, kept.lower, kept.upper);
  } else narrowWave(x, name === "sin" ? Math.PI / 2 : 0, result);
}

/** The table's value at x lies in the result. */
export function narrowSize(
  x: MutableInterval,
  table: { readonly sizes: readonly number[]; readonly values: readonly number[] },
  result: Interval,
): void {
  const { sizes, values } = table;
  clear(kept);
  for (let s = 0; s < sizes.length; s++) {
    const miss = Math.max(result.lower - values[s], values[s] - result.upper);
    if (contains(x, sizes[s]) && miss <= NEAR_MISS * Math.max(1, Math.abs(values[s])))
      include(kept, sizes[s], sizes[s]);
  }
  assign(x, kept.lower, kept.upper);
}

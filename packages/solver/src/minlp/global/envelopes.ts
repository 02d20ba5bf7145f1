// Linear bounds on one operation over a box: McCormick's (1976) for a product, and tangents and secants for a function
// of one argument. They close in quadratically as the box shrinks.
import { AFFINE, CONCAVE, CONVEX, shapeOf, type Unary } from "../../model/curvature/shape.js";
import { FUNCTIONS } from "../../model/functions.js";
import type { Interval } from "../../model/interval/arithmetic.js";

/** slope·x + intercept. `size` is the magnitude of what the intercept was computed from. */
export interface Line {
  readonly slope: number;
  readonly intercept: number;
  readonly size: number;
}

export const valueAt = (unary: Unary, x: number): number =>
  typeof unary === "number" ? x ** unary : FUNCTIONS[unary](x);

const SLOPES = {
  exp: Math.exp,
  log: (x: number) => 1 / x,
  abs: Math.sign,
  sin: Math.cos,
  cos: (x: number) => -Math.sin(x),
  atan: (x: number) => 1 / (1 + x * x),
};

/** The most that sign·f″ falls below 0, on a range where it takes both signs. */
function worstBend(unary: Unary, sign: number, { lower, upper }: Interval): number {
  if (typeof unary !== "number") return 1;
  return unary < 0 ? Infinity : unary * (unary - 1) * Math.abs(sign > 0 ? lower : upper) ** (unary - 2);
}

function through(x: number, y: number, slope: number): Line {
  return { slope, intercept: y - slope * x, size: Math.abs(y) + Math.abs(slope * x) };
}

/** A line below sign·f on the range, which is best near `at`. Its numbers are not finite if there is none. */
export function lineBelow(unary: Unary, sign: number, range: Interval, at: number): Line {
  const { lower, upper } = range;
  const { bend } = shapeOf(unary, range);
  const f = (x: number) => sign * valueAt(unary, x);
  if (bend === AFFINE) return through(0, 0, upper > 0 ? sign : -sign);
  if (bend === (sign > 0 ? CONCAVE : CONVEX)) {
    // A pole at an end of the range may be approached from either side.
    if (typeof unary === "number" && unary < 0 && lower * upper === 0) return through(0, Number.NaN, 0);
    const slope = upper > lower ? (f(upper) - f(lower)) / (upper - lower) : 0;
    const [left, right] = [through(lower, f(lower), slope), through(upper, f(upper), slope)];
    return { slope, intercept: Math.min(left.intercept, right.intercept), size: left.size + right.size };
  }
  const slope = sign * (typeof unary === "number" ? unary * at ** (unary - 1) : SLOPES[unary](at));
  if (bend !== 0) return through(at, f(at), slope);
  // f ≥ its tangent − m·(x − at)²/2, and that parabola lies above its own secant.
  const m = worstBend(unary, sign, range);
  return through(
    lower,
    f(at) + slope * (lower - at) - (m * (lower - at) ** 2) / 2,
    slope - (m * (lower + upper - 2 * at)) / 2,
  );
}

/** The four planes side·(a·x + b·y − x·y) ≤ side·a·b, as [side, a, b]. */
export function productPlanes(x: Interval, y: Interval): [side: number, a: number, b: number][] {
  // With one factor fixed the product is linear, whatever the other's range.
  if (x.lower === x.upper || y.lower === y.upper)
    return [1, -1].map((side) => (y.lower === y.upper ? [side, y.lower, 0] : [side, 0, x.lower]));
  return [
    [1, y.lower, x.lower],
    [1, y.upper, x.upper],
    [-1, y.upper, x.lower],
    [-1, y.lower, x.upper],
  ];
}

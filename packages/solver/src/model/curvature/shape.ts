// The shape of each function of one argument, on a range of that argument.

import type { FunctionName } from "../functions.js";
import type { Interval } from "../interval/arithmetic.js";

/** Flags: an affine function has both, and 0 means that neither was proven. */
export const CONVEX = 1;
export const CONCAVE = 2;
export const AFFINE = CONVEX | CONCAVE;

export const flipped = (bend: number): number => ((bend & CONVEX) << 1) | ((bend & CONCAVE) >> 1);
export const scaled = (bend: number, factor: number): number => (factor < 0 ? flipped(bend) : bend);

/** A named function, or a power by its exponent. */
export type Unary = FunctionName | number;

export interface Shape {
  readonly bend: number;
  /** 1 if it never falls, −1 if it never rises, and otherwise 0. */
  readonly trend: number;
}

const NONE = { bend: 0, trend: 0 };

function powerShape(p: number, { lower, upper }: Interval): Shape {
  const onPositive = { bend: p > 0 && p < 1 ? CONCAVE : CONVEX, trend: Math.sign(p) };
  if (lower >= 0 || !Number.isInteger(p)) return onPositive;
  const even = p % 2 === 0;
  if (upper <= 0) return even ? { bend: CONVEX, trend: -onPositive.trend } : { ...onPositive, bend: CONCAVE };
  if (p < 0) return NONE;
  return even ? { bend: CONVEX, trend: 0 } : { bend: 0, trend: 1 };
}

/** The sign of sin x, where it is the same on the whole range. */
function sineSign(lower: number, upper: number): number {
  const half = Math.floor(lower / Math.PI);
  return Math.abs(half) < 1e6 && upper <= (half + 1) * Math.PI ? (half % 2 === 0 ? 1 : -1) : 0;
}

/** On the part of the range where the function is defined. */
export function shapeOf(unary: Unary, range: Interval): Shape {
  if (typeof unary === "number") return powerShape(unary, range);
  const { lower, upper } = range;
  const side = lower >= 0 ? 1 : upper <= 0 ? -1 : 0;
  const against = (sign: number) => (sign === 0 ? 0 : scaled(CONCAVE, sign));
  switch (unary) {
    case "exp":
      return { bend: CONVEX, trend: 1 };
    case "log":
      return { bend: CONCAVE, trend: 1 };
    case "abs":
      return { bend: side === 0 ? CONVEX : AFFINE, trend: side };
    case "atan":
      return { bend: against(side), trend: 1 };
    default: {
      const [phase, quarter] = [unary === "cos" ? Math.PI / 2 : 0, Math.PI / 2];
      return {
        bend: against(sineSign(lower + phase, upper + phase)),
        trend: sineSign(lower + phase + quarter, upper + phase + quarter),
      };
    }
  }
}

/** The composition rules (Boyd and Vandenberghe, 2004, 3.2.4). */
export function composed({ bend, trend }: Shape, inner: number): number {
  return inner === AFFINE ? bend : trend === 0 ? 0 : bend & scaled(inner, trend);
}

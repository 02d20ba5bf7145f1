import {
  assign,
  contains,
  divide,
  type Interval,
  interval,
  type MutableInterval,
  multiply,
} from "../interval/arithmetic.js";
import { endBranches, keepBranch, startBranches } from "./branches.js";
import type { BinaryOperator } from "./operator.js";

const piece = interval();

/** x·other ∈ result. Each sign of the other factor gives a branch. */
export function narrowFactor(x: MutableInterval, other: Interval, result: Interval): void {
  if (contains(result, 0) && contains(other, 0)) return;
  startBranches();
  divide(result, assign(piece, Math.max(other.lower, 0), other.upper), piece);
  keepBranch(x, piece.lower, piece.upper);
  divide(result, assign(piece, other.lower, Math.min(other.upper, 0)), piece);
  keepBranch(x, piece.lower, piece.upper);
  endBranches(x);
}

export const product: BinaryOperator = {
  value: (x, y) => x * y,
  differentiate(x, y, _value, out) {
    out[0] = y;
    out[1] = x;
    out[2] = 0;
    out[3] = 1;
    out[4] = 0;
  },
  curvedPairs: [
    [0, 1],
    [1, 0],
  ],
  definedOn: () => true,
  image: multiply,
  narrow(x, y, result) {
    narrowFactor(x, y, result);
    narrowFactor(y, x, result);
  },
};

/** McCormick's (1976) k-th plane on a side, of two: side·(a·x + b·y − x·y) ≤ side·a·b. */
export function productPlane(side: number, k: number, x: Interval, y: Interval): { a: number; b: number } | undefined {
  // With one factor fixed the product is linear, whatever the other's range, and one plane is enough.
  if (y.lower === y.upper) return k === 0 ? { a: y.lower, b: 0 } : undefined;
  if (x.lower === x.upper) return k === 0 ? { a: 0, b: x.lower } : undefined;
  return { a: side > 0 === (k === 0) ? y.lower : y.upper, b: k === 0 ? x.lower : x.upper };
}

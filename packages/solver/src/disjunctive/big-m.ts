// Big-M: h(x) ≤ limit + M·(1 − y), with M from the range of h. Where h is undefined or unbounded somewhere in the box, no
// M exists, and the row is written on copies instead.
import type { Expression, Relation } from "../model/expression.js";
import { type Box, rangeOf } from "../model/interval/range.js";

/** A larger M is lost in a linear solver's tolerances. */
const LARGEST = 1e9;

/** The rows, where `off` is 0 while the term applies and at least 1 otherwise. Nothing if there is no M. */
export function bigM({ body, lower, upper }: Relation, off: Expression, box: Box): Relation[] | undefined {
  const range = rangeOf(body, box);
  const [short, excess] = [
    lower > range.lower ? lower - range.lower : 0,
    upper < range.upper ? range.upper - upper : 0,
  ];
  if (!range.defined || !(Math.max(short, excess) < LARGEST)) return undefined;
  return [
    ...(short > 0 ? [body.plus(off.times(short)).ge(lower)] : []),
    ...(excess > 0 ? [body.minus(off.times(excess)).le(upper)] : []),
  ];
}

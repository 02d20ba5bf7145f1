import type { LinearRow } from "../milp/linear-program.js";
import type { Box } from "../model/interval/range.js";

/** HiGHS drops entries this far below 1, and then solves a different program. */
const TINY = 2e-9;
const ROUNDING = 1e-14;

/**
 * Σ values·x ≤ upper in a form that a linear solver can take: scaled, loosened for rounding, and with negligible entries
 * moved into the limit. `size` is the magnitude of what the limit was computed from. Nothing if that cannot be done.
 */
export function safeRow(
  entries: Iterable<readonly [column: number, value: number]>,
  upper: number,
  size: number,
  box: Box,
): LinearRow | undefined {
  const merged = new Map<number, number>();
  for (const [j, value] of entries) merged.set(j, (merged.get(j) ?? 0) + value);
  let largest = 0;
  for (const value of merged.values()) largest = Math.max(largest, Math.abs(value));
  // Dividing by the largest entry itself would make the solver's tolerance count that many times over.
  const scale = largest > 1e3 ? 1e3 / largest : 1;
  const [indices, values]: number[][] = [[], []];
  let limit = upper + ROUNDING * size;
  for (const [j, value] of merged) {
    if (value === 0) continue;
    if (Math.abs(value * scale) < TINY) limit -= value * (value > 0 ? box.lower[j] : box.upper[j]);
    else {
      indices.push(j);
      values.push(value * scale);
    }
  }
  return largest < Infinity && Math.abs(limit * scale) < 1e13
    ? { indices, values, lower: -Infinity, upper: limit * scale }
    : undefined;
}

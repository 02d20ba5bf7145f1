import type { LinearRow } from "../milp/linear-program.js";
import type { Incumbent } from "./incumbent.js";

/** What a method proved and counted. Its best point is the incumbent's. */
export interface Outcome {
  /** Valid, and −∞ from a heuristic. */
  readonly bound: number;
  readonly nodes: number;
  /** Of the last linear relaxation. */
  readonly rows: number;
}

/** The row that only this assignment breaks, if each integer has just two values. */
export function excluding({ integers, box }: Incumbent, point: Float64Array): LinearRow | undefined {
  if (integers.some((j) => box.upper[j] - box.lower[j] !== 1)) return undefined;
  const values = integers.map((j) => (Math.round(point[j]) === box.lower[j] ? 1 : -1));
  const at = integers.reduce((total, j, k) => total + values[k] * Math.round(point[j]), 0);
  return { indices: integers, values, lower: at + 1, upper: Infinity };
}

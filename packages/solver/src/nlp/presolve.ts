// An interior method needs an interior. So a linear row with one free variable becomes a bound, a row that holds only
// with all its variables at their bounds fixes them, and a row with no free variable is dropped.
import type { NlpProblem } from "./problem.js";

/** A removed row, and the bounds that it gave: side 1 is an upper bound. */
export interface Removal {
  readonly row: number;
  readonly bounds: readonly { readonly column: number; readonly side: 1 | -1 }[];
}

export interface Presolved {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly keptRows: readonly number[];
  readonly removals: readonly Removal[];
}

const near = (a: number, b: number) =>
  Number.isFinite(a - b) && Math.abs(a - b) <= 1e-10 * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));

/** `rows` and `jacobian` are taken at `point`. */
export function presolve(
  problem: NlpProblem,
  point: Float64Array,
  rows: Float64Array,
  jacobian: Float64Array,
): Presolved {
  const { rowStart, columns } = problem.jacobianPattern;
  const [lower, upper] = [Float64Array.from(problem.lower), Float64Array.from(problem.upper)];
  const removals: Removal[] = [];
  const narrow = (column: number, side: 1 | -1, value: number) => {
    if (side * value < side * (side > 0 ? upper : lower)[column]) (side > 0 ? upper : lower)[column] = value;
    else return [];
    if (near(lower[column], upper[column])) (side > 0 ? upper : lower)[column] = (side > 0 ? lower : upper)[column];
    return [{ column, side }];
  };
  for (let j = 0; j < lower.length; j++) if (near(lower[j], upper[j])) upper[j] = lower[j];

  const isKept = (row: number) => {
    const free: number[] = [];
    let offset = rows[row];
    let least = 0;
    let most = 0;
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) {
      const j = columns[p];
      const a = jacobian[p];
      offset += a * ((lower[j] === upper[j] ? lower[j] : 0) - point[j]);
      if (lower[j] === upper[j] || (a === 0 && problem.affineRows?.[row])) continue;
      free.push(p);
      least += a * (a > 0 ? lower[j] : upper[j]);
      most += a * (a > 0 ? upper[j] : lower[j]);
    }
    const from = problem.rowLower[row] - offset;
    const to = problem.rowUpper[row] - offset;
    if (free.length === 0 || (problem.rowLower[row] === -Infinity && problem.rowUpper[row] === Infinity)) return false;
    if (!problem.affineRows?.[row]) return true;
    if (least >= from && most <= to) return false;
    const forced = near(least, to) ? 1 : near(most, from) ? -1 : 0;
    if (!forced && (free.length > 1 || least > to || most < from)) return true;
    const bounds = free.flatMap((p) => {
      const [j, sign] = [columns[p], jacobian[p] > 0 ? (1 as const) : (-1 as const)];
      if (forced) return sign === forced ? narrow(j, 1, lower[j]) : narrow(j, -1, upper[j]);
      return [...narrow(j, sign, to / jacobian[p]), ...narrow(j, -sign as 1 | -1, from / jacobian[p])];
    });
    removals.push({ row, bounds });
    return false;
  };
  let keptRows = Array.from(rows, (_, i) => i);
  for (let pass = 0, before = -1; pass < 50 && removals.length > before; pass++) {
    before = removals.length;
    keptRows = keptRows.filter(isKept);
  }
  return { lower, upper, keptRows, removals };
}

/** Hands the multiplier of each bound that a row gave back to that row. `residual` is ν, and is updated. */
export function restoreMultipliers(
  { jacobianPattern: { rowStart, columns } }: NlpProblem,
  removals: readonly Removal[],
  jacobian: Float64Array,
  multipliers: Float64Array,
  residual: Float64Array,
): void {
  for (const { row, bounds } of removals.toReversed()) {
    const sides = new Set(bounds.map(({ column, side }) => side * (column + 1)));
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) {
      const needed = residual[columns[p]] / jacobian[p];
      if (
        sides.has(Math.sign(residual[columns[p]]) * (columns[p] + 1)) &&
        Math.abs(needed) > Math.abs(multipliers[row])
      )
        multipliers[row] = needed;
    }
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) residual[columns[p]] -= multipliers[row] * jacobian[p];
  }
}

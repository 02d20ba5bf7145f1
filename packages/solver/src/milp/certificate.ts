// What a vector of row multipliers proves, worked out from the rows themselves (Neumaier and Shcherbina, 2004). For any
// y, c·x = y·Ax + (c − Aᵀy)·x, and each part is bounded by its limits. A poor y weakens the bound but cannot falsify it.
import {
  CONTRADICTION,
  FREE_REDUCED_COST_ROUNDING,
  REDUCED_COST_ROUNDING,
  RESTING_REDUCED_COST_ROUNDING,
} from "../proof/tolerances.js";
import type { LinearRow } from "./linear-program.js";

export interface Polytope {
  readonly rows: readonly LinearRow[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Certificate {
  /** A lower bound on cost·x; −∞ if the multipliers prove none. */
  readonly bound: number;
  readonly reducedCosts: Float64Array;
  /** Of the terms that the bound was added up from. */
  readonly size: number;
}

/** Multipliers below these shares of the largest may be the simplex method's noise. Any may be set to 0. */
const NOISE = [1e-13, 1e-10];

let scratch = new Float64Array(0);

function certify(
  { rows, lower, upper }: Polytope,
  cost: Float64Array,
  duals: ArrayLike<number>,
  point: Float64Array | undefined,
  noise: number,
): Certificate {
  const reducedCosts = cost.slice();
  if (scratch.length < cost.length) scratch = new Float64Array(2 * cost.length);
  const sizes = scratch.fill(0, 0, cost.length);
  let bound = 0;
  let size = 0;
  for (let i = 0; i < rows.length; i++) {
    const y = duals[i];
    if (Math.abs(y) <= noise) continue;
    const { indices, values, lower: least, upper: most } = rows[i];
    const term = y * (y > 0 ? least : most);
    if (!Number.isFinite(term)) continue;
    bound += term;
    size += Math.abs(term);
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      const part = y * values[k];
      reducedCosts[j] -= part;
      sizes[j] += Math.abs(part);
    }
  }
  for (let j = 0; j < cost.length; j++) {
    const d = reducedCosts[j];
    if (d === 0) continue;
    const end = d > 0 ? lower[j] : upper[j];
    // Exact multipliers would leave nothing on a column between its bounds. One at the other bound may truly want to move.
    const wantsToMove = point !== undefined && point[j] === (d > 0 ? upper[j] : lower[j]);
    const finite = wantsToMove ? RESTING_REDUCED_COST_ROUNDING : REDUCED_COST_ROUNDING;
    const rounding = Number.isFinite(end) ? finite : FREE_REDUCED_COST_ROUNDING;
    const cancels = Math.abs(d) <= rounding * (sizes[j] + Math.abs(cost[j]));
    const term = d * (cancels ? (point?.[j] ?? 0) : end);
    if (cancels) reducedCosts[j] = 0;
    bound += term;
    size += Math.abs(term);
  }
  return { bound, reducedCosts, size };
}

/** What the multipliers prove of cost·x. `point` is the solution that they came with. */
export function dualBound(
  polytope: Polytope,
  cost: Float64Array,
  duals: ArrayLike<number>,
  point?: Float64Array,
): Certificate {
  let certificate = certify(polytope, cost, duals, point, 0);
  if (certificate.bound > -Infinity) return certificate;
  // Noise alone in a column without a bound has nothing to cancel against.
  let largest = 0;
  for (let i = 0; i < polytope.rows.length; i++) largest = Math.max(largest, Math.abs(duals[i]));
  for (const share of NOISE) {
    if (certificate.bound === -Infinity) certificate = certify(polytope, cost, duals, point, share * largest);
  }
  return certificate;
}

/** Farkas: the rows have no point if some y bounds 0·x above 0. */
export function provesEmpty(polytope: Polytope, ray: ArrayLike<number>): boolean {
  const nothing = new Float64Array(polytope.lower.length);
  const proves = (weights: ArrayLike<number>) => {
    const { bound, size } = dualBound(polytope, nothing, weights);
    return bound > CONTRADICTION * size;
  };
  if (proves(ray)) return true;
  const opposite = new Float64Array(ray.length);
  for (let i = 0; i < ray.length; i++) opposite[i] = -ray[i];
  return proves(opposite);
}

/** Whether one row alone has no point in the box. */
export function cannotHold({ indices, values, lower, upper }: LinearRow, box: Omit<Polytope, "rows">): boolean {
  const exceeds = (sign: number, limit: number) => {
    let least = 0;
    let size = 0;
    for (let k = 0; k < indices.length; k++) {
      const value = sign * values[k];
      if (value === 0) continue;
      const term = value * (value > 0 ? box.lower : box.upper)[indices[k]];
      least += term;
      size += Math.abs(term);
    }
    return least - limit > CONTRADICTION * size;
  };
  return lower > upper || exceeds(1, upper) || exceeds(-1, -lower);
}

// What a vector of row multipliers proves, worked out from the rows themselves (Neumaier and Shcherbina, 2004). For any
// y, c·x = y·Ax + (c − Aᵀy)·x, and each part is bounded by its limits. A poor y weakens the bound but cannot falsify it.
import type { LinearRow } from "./linear-program.js";

export interface Polytope {
  readonly rows: readonly LinearRow[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A reduced cost below this share of its terms is rounding. */
const ROUNDING = 1e-12;
/** Towards an absent or huge bound, the simplex method's own tolerance is all that can be asked. */
const UNBOUNDED_ROUNDING = 1e-7;
const HUGE = 1e9;

/** A lower bound on cost·x, the reduced costs behind it, and the size of the terms that it was added up from. */
export function dualBound(
  { rows, lower, upper }: Polytope,
  cost: Float64Array,
  duals: ArrayLike<number>,
  point?: Float64Array,
) {
  const reducedCosts = cost.slice();
  const sizes = cost.map(Math.abs);
  let [bound, size, largest] = [0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    const y = duals[i];
    if (y === 0) continue;
    const { indices, values, lower: least, upper: most } = rows[i];
    const term = y * (y > 0 ? least : most);
    if (!Number.isFinite(term)) continue;
    bound += term;
    size += Math.abs(term);
    largest = Math.max(largest, Math.abs(y));
    for (let k = 0; k < indices.length; k++) {
      reducedCosts[indices[k]] -= y * values[k];
      sizes[indices[k]] += Math.abs(y * values[k]);
    }
  }
  for (let j = 0; j < cost.length; j++) {
    const d = reducedCosts[j];
    if (d === 0) continue;
    const end = d > 0 ? lower[j] : upper[j];
    const noise =
      Math.abs(end) < HUGE ? ROUNDING * sizes[j] : UNBOUNDED_ROUNDING * Math.max(sizes[j], point ? 1 : 1e-3 * largest);
    const negligible = Math.abs(d) <= noise;
    const term = d * (negligible ? (point?.[j] ?? 0) : end);
    if (negligible) reducedCosts[j] = 0;
    bound += term;
    size += Math.abs(term);
  }
  return { bound, reducedCosts, size };
}

/** Farkas: the rows have no point if some y bounds 0·x above 0. */
export function provesEmpty(polytope: Polytope, ray: ArrayLike<number>): boolean {
  const nothing = new Float64Array(polytope.lower.length);
  return [1, -1].some((sign) => {
    const { bound, size } = dualBound(
      polytope,
      nothing,
      Float64Array.from(ray, (y) => sign * y),
    );
    return bound > 1e-13 * size;
  });
}

export function cannotHold({ indices, values, lower, upper }: LinearRow, box: Omit<Polytope, "rows">): boolean {
  let [least, most] = [0, 0];
  for (let k = 0; k < indices.length; k++) {
    if (values[k] === 0) continue;
    least += values[k] * (values[k] > 0 ? box.lower : box.upper)[indices[k]];
    most += values[k] * (values[k] > 0 ? box.upper : box.lower)[indices[k]];
  }
  return lower > upper || least - upper > 1e-12 * Math.abs(least) || lower - most > 1e-12 * Math.abs(most);
}

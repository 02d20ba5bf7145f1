// Propagation of one linear inequality: no term can use more room than the least values of the others leave.
import type { LinearRow } from "../linear-program.js";
import type { Domain, Rule } from "./domain.js";

/**
 * A row is loosened by this share of its terms, which covers rounding in the sum and in the user's data. A conflict
 * must also be this large in the scaled model's own units, since terms may have cancelled before they came here.
 */
export const LOOSENESS = 1e-9;

/** Σ values·x ≤ limit. */
export class Inequality implements Rule {
  readonly columns: Int32Array;
  readonly values: Float64Array;

  constructor(
    { indices, values }: Pick<LinearRow, "indices" | "values">,
    sign: number,
    public limit: number,
    /** Whether its terms and its limit are all whole numbers. */
    readonly isWhole = false,
  ) {
    this.columns = new Int32Array(indices.length);
    this.values = new Float64Array(indices.length);
    for (let k = 0; k < indices.length; k++) {
      this.columns[k] = indices[k];
      this.values[k] = sign * values[k];
    }
  }

  revise(domain: Domain): boolean {
    const { columns, values, limit } = this;
    if (limit === Infinity) return true;
    const { lower, upper } = domain;
    let least = 0;
    let size = Math.abs(limit);
    let unbounded = -1;
    let widest = 0;
    for (let k = 0; k < columns.length; k++) {
      const a = values[k];
      const from = lower[columns[k]];
      const to = upper[columns[k]];
      const term = a * (a > 0 ? from : to);
      const width = Math.abs(a) * (to - from);
      if (width > widest) widest = width;
      if (term > -Infinity) {
        least += term;
        size += Math.abs(term);
      } else if (unbounded >= 0) return true;
      else unbounded = k;
    }
    const isExact = this.isWhole && size <= Number.MAX_SAFE_INTEGER;
    const room = limit - least + (isExact ? 0 : LOOSENESS * size);
    if (unbounded >= 0) return this.#limit(unbounded, room / values[unbounded], domain);
    if (room < 0) return room > -LOOSENESS;
    if (widest <= room) return true;
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      if (Math.abs(values[k]) * (upper[j] - lower[j]) <= room) continue;
      if (!this.#limit(k, (values[k] > 0 ? lower[j] : upper[j]) + room / values[k], domain)) return false;
    }
    return true;
  }

  #limit(k: number, bound: number, domain: Domain): boolean {
    const j = this.columns[k];
    if (this.values[k] > 0) return domain.narrow(j, -Infinity, bound);
    return this.values[k] === 0 || domain.narrow(j, bound, Infinity);
  }
}

// What every cut of a round is derived from. Row i's activity counts as variable n + i, so that any weighted sum of rows
// is an equation, and a poor choice of weights can make a cut weak but not wrong.
import type { LinearRow } from "../../linear-program.js";
import type { NodeLp } from "../node-lp.js";
import { activityOf } from "../rows.js";
import { type VariableBound, type VariableBounds, valueOfBound } from "./variable-bounds.js";

/** Nearer to a bound than this share of its size, a variable is at it. */
const AT_BOUND = 1e-7;

export class SeparationPoint {
  readonly n: number;
  readonly rows: readonly LinearRow[];
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly whole: Uint8Array;
  /** How far each variable is from its nearest bound of either kind on each side. */
  readonly below: Float64Array;
  readonly above: Float64Array;
  /** For a continuous column, its variable bounds where they are at least as near as its plain ones. */
  readonly floors: (VariableBound | undefined)[] = [];
  readonly ceilings: (VariableBound | undefined)[] = [];
  /** 1 for an integer between its bounds, and for a column that is measured from one. No cut can do without. */
  readonly roundable: Uint8Array;
  readonly #distances: Float64Array;

  /** The relaxation must be that of the root. */
  constructor({ lp, domain }: NodeLp, point: Float64Array, variableBounds: VariableBounds) {
    const n = point.length;
    const size = n + lp.rows.length;
    this.n = n;
    this.rows = lp.rows;
    this.value = new Float64Array(size);
    this.lower = new Float64Array(size);
    this.upper = new Float64Array(size);
    this.whole = new Uint8Array(size);
    this.value.set(point);
    this.lower.set(domain.lower);
    this.upper.set(domain.upper);
    this.whole.set(domain.whole);
    for (let i = 0; i < lp.rows.length; i++) this.#setRow(n + i, lp.rows[i], point);
    this.below = new Float64Array(size);
    this.above = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      this.below[j] = Math.max(this.value[j] - this.lower[j], 0);
      this.above[j] = Math.max(this.upper[j] - this.value[j], 0);
    }
    for (let j = 0; j < n; j++) {
      const open = !this.whole[j] && this.lower[j] < this.upper[j];
      this.floors.push(open ? this.#ifNearer(j, -1, this.below, variableBounds) : undefined);
      this.ceilings.push(open ? this.#ifNearer(j, 1, this.above, variableBounds) : undefined);
    }
    this.#distances = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      const distance = Math.min(this.below[j], this.above[j]);
      this.#distances[j] = distance <= AT_BOUND * Math.max(1, Math.abs(this.value[j])) ? 0 : distance;
    }
    this.roundable = new Uint8Array(size);
    for (let j = 0; j < size; j++) this.roundable[j] = Number(this.#isRoundable(j));
  }

  /** 0 if the variable is at a bound. */
  distance(j: number): number {
    return this.#distances[j];
  }

  #isRoundable(j: number): boolean {
    if (this.whole[j]) return this.#distances[j] > 0;
    return j < this.n && (this.#moves(this.floors[j]) || this.#moves(this.ceilings[j]));
  }

  #moves(bound: VariableBound | undefined): boolean {
    return bound !== undefined && this.#distances[bound.integer] > 0;
  }

  #setRow(j: number, row: LinearRow, point: Float64Array): void {
    let whole = Number.isInteger(row.upper) || Number.isInteger(row.lower);
    for (let k = 0; whole && k < row.indices.length; k++) {
      whole = this.whole[row.indices[k]] === 1 && Number.isInteger(row.values[k]);
    }
    this.value[j] = activityOf(row, point);
    this.lower[j] = whole ? Math.floor(row.lower) : row.lower;
    this.upper[j] = whole ? Math.ceil(row.upper) : row.upper;
    this.whole[j] = Number(whole);
  }

  #ifNearer(j: number, side: 1 | -1, distances: Float64Array, bounds: VariableBounds): VariableBound | undefined {
    const bound = bounds.tightest(j, side, this.value);
    if (!bound) return undefined;
    const distance = side * (valueOfBound(bound, this.value) - this.value[j]);
    if (distance > distances[j] + AT_BOUND * Math.abs(bound.slope)) return undefined;
    distances[j] = Math.max(distance, 0);
    return bound;
  }
}

import type { Structure } from "./structure.js";

/** A pivot below this share of its diagonal entry is rounding. */
const SINGULAR = 1e-12;

/** K = Bᵀ·diag(springs)·B, factorised as L·D·Lᵀ within its skyline. Freedoms without a pivot are pinned at 0. */
export class Stiffness {
  /** 1 for each freedom that the last factorisation pinned. */
  readonly pinned: Uint8Array;
  /** The least pivot that was kept, over its diagonal entry. */
  smallestPivot = 1;
  readonly #structure: Structure;
  /** Row r holds columns first[r] to r, and column c is at entries[offset[r] + c]. */
  readonly #first: Int32Array;
  readonly #offset: Int32Array;
  readonly #entries: Float64Array;
  readonly #inversePivot: Float64Array;
  readonly #factoriseWork: number;

  constructor(structure: Structure) {
    const { freedoms, termStart, freedom, members } = structure;
    const first = Int32Array.from(freedoms, (_, d) => d);
    for (let i = 0; i < members.length; i++) {
      const touched = freedom.subarray(termStart[i], termStart[i + 1]);
      const least = Math.min(...touched);
      for (const d of touched) first[d] = Math.min(first[d], least);
    }
    let size = 0;
    this.#offset = first.map((column, row) => {
      size += row - column + 1;
      return size - row - 1;
    });
    this.#structure = structure;
    this.#factoriseWork = Array.from(first).reduce(
      (total, column, row) => total + (row - column + 4) ** 2 / 2,
      8 * freedom.length,
    );
    this.#first = first;
    this.#entries = new Float64Array(size);
    this.#inversePivot = new Float64Array(freedoms.length);
    this.pinned = new Uint8Array(freedoms.length);
  }

  /** Pins the `held` freedoms and any other that has no stiffness. Returns the number of those others. */
  factorise(springs: Float64Array, held?: Uint8Array): number {
    this.#assemble(springs);
    this.#structure.meter.work += this.#factoriseWork;
    const first = this.#first;
    const offset = this.#offset;
    const entries = this.#entries;
    const inversePivot = this.#inversePivot;
    let loose = 0;
    this.smallestPivot = 1;
    for (let r = 0; r < first.length; r++) {
      const row = offset[r];
      const start = first[r];
      for (let c = start + 1; c < r; c++) {
        const other = offset[c];
        let total = entries[row + c];
        for (let k = Math.max(start, first[c]); k < c; k++) total -= entries[row + k] * entries[other + k];
        entries[row + c] = total;
      }
      const diagonal = entries[row + r];
      let pivot = diagonal;
      for (let c = start; c < r; c++) {
        const multiplier = entries[row + c] * inversePivot[c];
        pivot -= multiplier * entries[row + c];
        entries[row + c] = multiplier;
      }
      const isHeld = held !== undefined && held[r] === 1;
      const free = !isHeld && pivot > SINGULAR * diagonal;
      if (free) this.smallestPivot = Math.min(this.smallestPivot, pivot / diagonal);
      else if (!isHeld) loose++;
      inversePivot[r] = free ? 1 / pivot : 0;
      this.pinned[r] = free ? 0 : 1;
    }
    return loose;
  }

  /** Turns a load into its displacements, in place. */
  solve(vector: Float64Array): void {
    const first = this.#first;
    const offset = this.#offset;
    const entries = this.#entries;
    const size = first.length;
    this.#structure.meter.work += 2 * (entries.length + this.#structure.freedom.length);
    let top = 0;
    while (top < size && vector[top] === 0) top++;
    for (let r = top + 1; r < size; r++) {
      const row = offset[r];
      let total = vector[r];
      for (let c = Math.max(first[r], top); c < r; c++) total -= entries[row + c] * vector[c];
      vector[r] = total;
    }
    for (let r = top; r < size; r++) vector[r] *= this.#inversePivot[r];
    for (let r = size - 1; r > 0; r--) {
      const row = offset[r];
      const value = vector[r];
      for (let c = first[r]; c < r; c++) vector[c] -= entries[row + c] * value;
    }
  }

  #assemble(springs: Float64Array): void {
    const { termStart, freedom, cosine } = this.#structure;
    const entries = this.#entries.fill(0);
    for (let i = 0; i < springs.length; i++) {
      for (let t = termStart[i]; t < termStart[i + 1]; t++) {
        const row = this.#offset[freedom[t]];
        const scaled = springs[i] * cosine[t];
        for (let s = termStart[i]; s < termStart[i + 1]; s++) {
          if (freedom[s] <= freedom[t]) entries[row + freedom[s]] += scaled * cosine[s];
        }
      }
    }
  }
}

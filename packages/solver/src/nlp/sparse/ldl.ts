// P·A·Pᵀ = L·D·Lᵀ, a row at a time, in a fixed order. It needs no pivoting on a quasi-definite matrix (Vanderbei, 1995),
// and the signs of D give the inertia.
import { minimumDegreeOrder } from "./ordering.js";

export class SparseLdl {
  readonly #order: Int32Array;
  /** The entries of the ordered matrix by row: their columns, and their places among the caller's values. */
  readonly #entryStart: Int32Array;
  readonly #entryColumn: Int32Array;
  readonly #entrySource: Int32Array;
  /** The columns in which each row of L has entries, ascending. */
  readonly #rowStart: Int32Array;
  readonly #rowColumn: Int32Array;
  /** L by column. */
  readonly #columnStart: Int32Array;
  readonly #row: Int32Array;
  readonly #value: Float64Array;
  readonly #filled: Int32Array;
  readonly #pivot: Float64Array;
  readonly #work: Float64Array;

  /** Entries may be in either triangle, and repeated ones add up. */
  constructor(size: number, rows: Int32Array, columns: Int32Array) {
    this.#order = minimumDegreeOrder(size, rows, columns);
    const place = new Int32Array(size);
    for (let k = 0; k < size; k++) place[this.#order[k]] = k;
    const entryStart = new Int32Array(size + 1);
    for (let p = 0; p < rows.length; p++) entryStart[Math.max(place[rows[p]], place[columns[p]]) + 1]++;
    for (let k = 0; k < size; k++) entryStart[k + 1] += entryStart[k];
    const next = entryStart.slice();
    [this.#entryStart, this.#entryColumn, this.#entrySource] = [
      entryStart,
      new Int32Array(rows.length),
      new Int32Array(rows.length),
    ];
    for (let p = 0; p < rows.length; p++) {
      const at = next[Math.max(place[rows[p]], place[columns[p]])]++;
      this.#entryColumn[at] = Math.min(place[rows[p]], place[columns[p]]);
      this.#entrySource[at] = p;
    }

    // A row of L is what its entries reach in the elimination tree.
    const [parent, visited] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
    const reached: number[] = [];
    [this.#rowStart, this.#columnStart] = [new Int32Array(size + 1), new Int32Array(size + 1)];
    for (let k = 0; k < size; k++) {
      visited[k] = k;
      for (let p = entryStart[k]; p < entryStart[k + 1]; p++) {
        for (let j = this.#entryColumn[p]; visited[j] !== k; j = parent[j]) {
          if (parent[j] < 0) parent[j] = k;
          visited[j] = k;
          reached.push(j);
          this.#columnStart[j + 1]++;
        }
      }
      this.#rowStart[k + 1] = reached.length;
    }
    for (let k = 0; k < size; k++) this.#columnStart[k + 1] += this.#columnStart[k];
    this.#rowColumn = Int32Array.from(reached);
    this.#row = new Int32Array(reached.length);
    this.#filled = this.#columnStart.slice();
    for (let k = 0; k < size; k++) {
      for (const j of this.#rowColumn.subarray(this.#rowStart[k], this.#rowStart[k + 1]).sort())
        this.#row[this.#filled[j]++] = k;
    }
    [this.#value, this.#pivot, this.#work] = [
      new Float64Array(reached.length),
      new Float64Array(size),
      new Float64Array(size),
    ];
  }

  /** Returns the number of negative pivots, or −1 if a pivot is 0 or not finite. */
  factorise(values: Float64Array): number {
    const [entryStart, entryColumn, entrySource, rowStart, rowColumn] = [
      this.#entryStart,
      this.#entryColumn,
      this.#entrySource,
      this.#rowStart,
      this.#rowColumn,
    ];
    const [columnStart, row, value, filled, pivot, work] = [
      this.#columnStart,
      this.#row,
      this.#value,
      this.#filled,
      this.#pivot,
      this.#work.fill(0),
    ];
    filled.set(columnStart);
    let negative = 0;
    for (let k = 0; k < pivot.length; k++) {
      for (let p = entryStart[k]; p < entryStart[k + 1]; p++) work[entryColumn[p]] += values[entrySource[p]];
      let diagonal = work[k];
      work[k] = 0;
      for (let q = rowStart[k]; q < rowStart[k + 1]; q++) {
        const j = rowColumn[q];
        const entry = work[j];
        const end = filled[j]++;
        work[j] = 0;
        for (let p = columnStart[j]; p < end; p++) work[row[p]] -= value[p] * entry;
        value[end] = entry / pivot[j];
        diagonal -= value[end] * entry;
      }
      if (diagonal === 0 || !Number.isFinite(diagonal)) return -1;
      pivot[k] = diagonal;
      if (diagonal < 0) negative++;
    }
    return negative;
  }

  /** In place. */
  solve(vector: Float64Array): void {
    const [order, columnStart, row, value, work] = [this.#order, this.#columnStart, this.#row, this.#value, this.#work];
    for (let k = 0; k < order.length; k++) work[k] = vector[order[k]];
    for (let j = 0; j < order.length; j++) {
      const entry = work[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) work[row[p]] -= value[p] * entry;
    }
    for (let j = order.length - 1; j >= 0; j--) {
      let total = work[j] / this.#pivot[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) total -= value[p] * work[row[p]];
      work[j] = total;
      vector[order[j]] = total;
    }
  }
}

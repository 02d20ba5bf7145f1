// QR of a banded matrix by Givens rotations, row by row (George and Heath). Unlike Cholesky on the normal equations
// it does not square the condition number, so a slender tower is not mistaken for a mechanism.

export interface SparseRow {
  readonly columns: readonly number[];
  readonly values: readonly number[];
}

export function dot(row: SparseRow, vector: Float64Array): number {
  return row.columns.reduce((total, j, k) => total + row.values[k] * vector[j], 0);
}

export class BandedQr {
  readonly #size: number;
  readonly #width: number;
  /** R(j, j + k) is at j·width + k. */
  readonly #r: Float64Array;

  /** An entry no larger than `negligible` does not make its column independent of the earlier ones. */
  constructor(rows: readonly SparseRow[], size: number, negligible: number) {
    const spans = rows
      .filter((row) => row.columns.length > 0)
      .map((row) => ({ row, first: Math.min(...row.columns), last: Math.max(...row.columns) }))
      .sort((a, b) => a.first - b.first);
    this.#size = size;
    this.#width = spans.reduce((widest, { first, last }) => Math.max(widest, last - first + 1), 1);
    this.#r = new Float64Array(size * this.#width);

    const work = new Float64Array(size);
    let reach = 0;
    for (const { row, first, last } of spans) {
      row.columns.forEach((j, k) => {
        work[j] = row.values[k];
      });
      reach = Math.max(reach, last);
      this.#absorb(work, first, reach, negligible);
    }
  }

  /** The columns that are combinations of earlier ones. */
  dependentColumns(): number[] {
    return Array.from({ length: this.#size }, (_, j) => j).filter((j) => this.#r[j * this.#width] === 0);
  }

  /** The vector that every row maps to 0, with 1 in the given dependent column and 0 in the others. */
  nullVector(column: number): Float64Array {
    const vector = new Float64Array(this.#size);
    vector[column] = 1;
    return this.#backSubstitute(vector);
  }

  /** Solves RᵀR x = rhs in the independent columns, with 0 in the others. */
  solveNormal(rhs: Float64Array): Float64Array {
    const [r, width, x] = [this.#r, this.#width, rhs.slice()];
    for (let j = 0; j < this.#size; j++) {
      x[j] = r[j * width] === 0 ? 0 : x[j] / r[j * width];
      for (let k = Math.min(width, this.#size - j) - 1; k > 0; k--) x[j + k] -= r[j * width + k] * x[j];
    }
    return this.#backSubstitute(x);
  }

  #backSubstitute(x: Float64Array): Float64Array {
    const [r, width] = [this.#r, this.#width];
    for (let j = this.#size - 1; j >= 0; j--) {
      if (r[j * width] === 0) continue;
      for (let k = Math.min(width, this.#size - j) - 1; k > 0; k--) x[j] -= r[j * width + k] * x[j + k];
      x[j] /= r[j * width];
    }
    return x;
  }

  /** Rotates the row held in work[first..reach] into R, leaving zeros. */
  #absorb(work: Float64Array, first: number, reach: number, negligible: number): void {
    const r = this.#r;
    for (let j = first; j <= reach; j++) {
      const base = j * this.#width - j;
      if (Math.abs(work[j]) > (r[base + j] === 0 ? negligible : 0)) {
        const radius = Math.hypot(r[base + j], work[j]);
        const cosine = r[base + j] / radius;
        const sine = work[j] / radius;
        for (let k = j; k <= reach; k++) {
          const above = r[base + k];
          r[base + k] = cosine * above + sine * work[k];
          work[k] = cosine * work[k] - sine * above;
        }
      }
      work[j] = 0;
    }
  }
}

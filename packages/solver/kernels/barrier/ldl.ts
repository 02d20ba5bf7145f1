// P·A·Pᵀ = L·D·Lᵀ, a row at a time, in a fixed order. It needs no pivoting on a quasi-definite matrix (Vanderbei, 1995),
// and the signs of D give the inertia.
import { clear, copy, Doubles, doubles, fill, Integers, integers } from "../arrays";
import { Stack } from "../stack";
import { minimumDegreeOrder } from "./ordering";

/** Turns counts, each one place ahead, into starts. */
function accumulate(starts: Integers): void {
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
}

export class SparseLdl {
  private readonly order: Integers;
  /** The entries of the ordered matrix by row: their columns, and their places among the caller's values. */
  private readonly entryStart: Integers;
  private readonly entryColumn: Integers;
  private readonly entrySource: Integers;
  /** The columns in which each row of L has entries, ascending. */
  private readonly rowStart: Integers;
  private rowColumn: Integers = integers(0);
  /** L by column. */
  private readonly columnStart: Integers;
  private row: Integers = integers(0);
  private value: Doubles = doubles(0);
  private readonly filled: Integers;
  private readonly pivot: Doubles;
  private readonly work: Doubles;

  /** Entries may be in either triangle, and repeated ones add up. */
  constructor(size: i32, rows: Integers, columns: Integers) {
    this.order = minimumDegreeOrder(size, rows, columns);
    this.entryStart = integers(size + 1);
    this.entryColumn = integers(rows.length);
    this.entrySource = integers(rows.length);
    this.rowStart = integers(size + 1);
    this.columnStart = integers(size + 1);
    this.filled = integers(size);
    this.pivot = doubles(size);
    this.work = doubles(size);
    this.placeEntries(rows, columns);
    this.findPattern();
    this.layOut();
  }

  /** Returns the number of negative pivots, or −1 if a pivot is 0 or not finite. */
  factorise(values: Doubles): i32 {
    const entryStart = this.entryStart;
    const entryColumn = this.entryColumn;
    const entrySource = this.entrySource;
    const rowStart = this.rowStart;
    const rowColumn = this.rowColumn;
    const columnStart = this.columnStart;
    const row = this.row;
    const value = this.value;
    const filled = this.filled;
    const pivot = this.pivot;
    const work = this.work;
    const size = pivot.length;
    clear(work, size);
    copy(columnStart, filled, size);
    let negative = 0;
    for (let k = 0; k < size; k++) {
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
      if (diagonal === 0 || !isFinite(diagonal)) return -1;
      pivot[k] = diagonal;
      if (diagonal < 0) negative++;
    }
    return negative;
  }

  /** In place. */
  solve(vector: Doubles): void {
    const order = this.order;
    const columnStart = this.columnStart;
    const row = this.row;
    const value = this.value;
    const work = this.work;
    const size = work.length;
    for (let k = 0; k < size; k++) work[k] = vector[order[k]];
    for (let j = 0; j < size; j++) {
      const entry = work[j];
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) work[row[p]] -= value[p] * entry;
    }
    for (let j = size - 1; j >= 0; j--) {
      let total = work[j] / this.pivot[j];
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) total -= value[p] * work[row[p]];
      work[j] = total;
      vector[order[j]] = total;
    }
  }

  private placeEntries(rows: Integers, columns: Integers): void {
    const size = this.pivot.length;
    const place = integers(size);
    const next = this.filled;
    for (let k = 0; k < size; k++) place[this.order[k]] = k;
    for (let p = 0; p < rows.length; p++) this.entryStart[max(place[rows[p]], place[columns[p]]) + 1]++;
    accumulate(this.entryStart);
    copy(this.entryStart, next, size);
    for (let p = 0; p < rows.length; p++) {
      const k = max(place[rows[p]], place[columns[p]]);
      const at = next[k]++;
      this.entryColumn[at] = min(place[rows[p]], place[columns[p]]);
      this.entrySource[at] = p;
    }
  }

  /** A row of L is what its entries reach in the elimination tree. */
  private findPattern(): void {
    const size = this.pivot.length;
    const parent = integers(size);
    const visited = integers(size);
    const reached = new Stack();
    fill(parent, -1, 0, size);
    for (let k = 0; k < size; k++) {
      visited[k] = k;
      for (let p = this.entryStart[k]; p < this.entryStart[k + 1]; p++) {
        for (let j = this.entryColumn[p]; visited[j] !== k; j = parent[j]) {
          if (parent[j] < 0) parent[j] = k;
          visited[j] = k;
          reached.push(j);
          this.columnStart[j + 1]++;
        }
      }
      this.rowStart[k + 1] = reached.count;
    }
    accumulate(this.columnStart);
    this.rowColumn = reached.items;
  }

  /** Going from rows to columns and back leaves both in ascending order. */
  private layOut(): void {
    const size = this.pivot.length;
    this.row = integers(this.rowStart[size]);
    this.value = doubles(this.rowStart[size]);
    this.transpose(this.rowStart, this.rowColumn, this.columnStart, this.row);
    this.transpose(this.columnStart, this.row, this.rowStart, this.rowColumn);
  }

  private transpose(start: Integers, index: Integers, otherStart: Integers, otherIndex: Integers): void {
    const next = this.filled;
    copy(otherStart, next, next.length);
    for (let k = 0; k < next.length; k++) {
      for (let p = start[k]; p < start[k + 1]; p++) {
        const at = next[index[p]]++;
        otherIndex[at] = k;
      }
    }
  }
}

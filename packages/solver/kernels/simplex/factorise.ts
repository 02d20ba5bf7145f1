// Sparse LU of a basis (Suhl and Suhl, 1990). Slacks and singletons make no fill and come first. What is left, the
// nucleus, is eliminated a column at a time, on the sparsest row whose entry is large enough.
import { Bytes, bytes, fill, Integers, integers, larger, withRoom } from "../arrays";
import { Stack } from "../stack";
import { Factor } from "./factor";
import { Matrix } from "./matrix";

/** A pivot is at least this share of its column's largest entry. More is steadier, and less keeps the factors sparser. */
const THRESHOLD = 0.1;
/** A column with no larger entry left depends on the others. */
const SINGULAR = 1e-10;
const TINY = 1e-14;

export class Factoriser {
  /** For each row, how many waiting columns it holds. */
  private rowCount: Integers = integers(0);
  private touched: Integers = integers(0);
  private isTouched: Bytes = bytes(0);
  /** For each column, in how many rows without a pivot it lies; −1 unless it is waiting. */
  private readonly columnCount: Integers;
  private readonly stack: Stack = new Stack();
  private readonly basicColumns: Stack = new Stack();
  /** The columns that are left for elimination, the shortest first, and where those of each length begin. */
  private readonly nucleus: Integers;
  private lengthStart: Integers = integers(0);
  private head: Integers = integers(0);

  constructor(
    readonly matrix: Matrix,
    readonly factor: Factor,
  ) {
    this.columnCount = integers(matrix.units.length);
    this.nucleus = integers(matrix.units.length);
  }

  /**
   * Factorises the variables marked `basic`, columns and then slacks, and writes each row's variable to `head`. Any
   * marking will do: columns that depend on others are left out, and rows that are left over get their slacks.
   */
  run(states: Bytes, basic: i32, head: Integers): void {
    const matrix = this.matrix;
    const factor = this.factor;
    const n = matrix.units.length;
    const m = matrix.rowCount;
    matrix.transpose();
    factor.reset(m);
    this.head = head;
    fill(head, -1, 0, m);
    this.rowCount = withRoom(this.rowCount, m);
    fill(this.rowCount, 0, 0, m);
    this.touched = withRoom(this.touched, m);
    this.isTouched = withRoom(this.isTouched, m);
    for (let i = 0; i < m; i++) if (states[n + i] === basic) this.placeSlack(i);
    factor.endSlacks();
    this.countEntries(states, basic);
    this.columnSingletons();
    this.rowSingletons();
    const size = this.sortNucleus();
    const firstEta = factor.lower.count;
    for (let k = 0; k < size; k++) this.eliminate(this.nucleus[k], firstEta);
    for (let i = 0; i < m; i++) if (head[i] < 0) this.placeSlack(i);
  }

  private placeSlack(i: i32): void {
    this.head[i] = this.matrix.units.length + i;
    this.factor.upper.reserve(0);
    this.factor.closeColumn(i, 1);
  }

  /** Also lists the basic columns. */
  private countEntries(states: Bytes, basic: i32): void {
    const columnStart = this.matrix.columnStart;
    const columnIndex = this.matrix.columnIndex;
    const head = this.head;
    const rowCount = this.rowCount;
    const columnCount = this.columnCount;
    const columns = this.basicColumns;
    columns.count = 0;
    fill(columnCount, -1, 0, columnCount.length);
    for (let j = 0; j < columnCount.length; j++) {
      if (states[j] !== basic) continue;
      let count = 0;
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        if (head[columnIndex[p]] >= 0) continue;
        rowCount[columnIndex[p]]++;
        count++;
      }
      columnCount[j] = count;
      columns.push(j);
    }
  }

  private columnSingletons(): void {
    const columnStart = this.matrix.columnStart;
    const columnIndex = this.matrix.columnIndex;
    const columnValue = this.matrix.columnValue;
    const rowStart = this.matrix.rowStart;
    const rowEnd = this.matrix.rowEnd;
    const rowIndex = this.matrix.rowIndex;
    const head = this.head;
    const counts = this.columnCount;
    const stack = this.stack;
    const columns = this.basicColumns.items;
    for (let k = 0; k < this.basicColumns.count; k++) if (counts[columns[k]] === 1) stack.push(columns[k]);
    while (stack.count > 0) {
      const j = stack.pop();
      if (counts[j] !== 1) continue;
      let p = columnStart[j];
      while (head[columnIndex[p]] >= 0) p++;
      if (Math.abs(columnValue[p]) < SINGULAR) continue;
      const i = columnIndex[p];
      this.placeColumn(j, i, columnValue[p]);
      for (let q = rowStart[i]; q < rowEnd[i]; q++) {
        if (counts[rowIndex[q]] > 0 && --counts[rowIndex[q]] === 1) stack.push(rowIndex[q]);
      }
    }
  }

  private rowSingletons(): void {
    const columnStart = this.matrix.columnStart;
    const columnIndex = this.matrix.columnIndex;
    const rowStart = this.matrix.rowStart;
    const rowIndex = this.matrix.rowIndex;
    const rowValue = this.matrix.rowValue;
    const m = this.matrix.rowCount;
    const head = this.head;
    const counts = this.rowCount;
    const stack = this.stack;
    for (let i = 0; i < m; i++) if (head[i] < 0 && counts[i] === 1) stack.push(i);
    while (stack.count > 0) {
      const i = stack.pop();
      if (counts[i] !== 1) continue;
      let p = rowStart[i];
      while (this.columnCount[rowIndex[p]] < 0) p++;
      if (Math.abs(rowValue[p]) < SINGULAR) continue;
      const j = rowIndex[p];
      this.placeColumn(j, i, rowValue[p]);
      for (let q = columnStart[j]; q < columnStart[j + 1]; q++) {
        if (head[columnIndex[q]] < 0 && --counts[columnIndex[q]] === 1) stack.push(columnIndex[q]);
      }
    }
  }

  /** A counting sort. Returns the number of columns. */
  private sortNucleus(): i32 {
    const counts = this.columnCount;
    const columns = this.basicColumns.items;
    const basic = this.basicColumns.count;
    let longest = 0;
    for (let k = 0; k < basic; k++) longest = max(longest, counts[columns[k]]);
    this.lengthStart = withRoom(this.lengthStart, longest + 2);
    const start = this.lengthStart;
    fill(start, 0, 0, longest + 2);
    for (let k = 0; k < basic; k++) if (counts[columns[k]] > 0) start[counts[columns[k]] + 1]++;
    for (let length = 1; length <= longest; length++) start[length + 1] += start[length];
    for (let k = 0; k < basic; k++) if (counts[columns[k]] > 0) this.nucleus[start[counts[columns[k]]]++] = columns[k];
    return start[longest];
  }

  /** Pivots on an entry of a column that no earlier pivot has changed. */
  private placeColumn(j: i32, row: i32, pivot: f64): void {
    const columnStart = this.matrix.columnStart;
    const columnIndex = this.matrix.columnIndex;
    const columnValue = this.matrix.columnValue;
    this.open(columnStart[j + 1] - columnStart[j]);
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) this.write(columnIndex[p], columnValue[p], row, pivot);
    this.close(j, row, pivot);
  }

  private open(length: i32): void {
    this.factor.lower.reserve(length);
    this.factor.upper.reserve(length);
  }

  private write(i: i32, value: f64, row: i32, pivot: f64): void {
    if (i === row) return;
    if (this.head[i] >= 0) this.factor.upper.push(i, value);
    else this.factor.lower.push(i, value / pivot);
  }

  private close(j: i32, row: i32, pivot: f64): void {
    const lower = this.factor.lower;
    if (lower.size > lower.start[lower.count]) lower.close(row, 1);
    this.factor.closeColumn(row, pivot);
    this.head[row] = j;
    this.columnCount[j] = -1;
  }

  private eliminate(j: i32, firstEta: i32): void {
    const work = this.factor.work;
    const count = this.transform(j, firstEta);
    const touched = this.touched;
    const row = this.pivotRow(count);
    if (row >= 0) {
      const pivot = work[row];
      this.open(count);
      for (let k = 0; k < count; k++) {
        if (Math.abs(work[touched[k]]) > TINY) this.write(touched[k], work[touched[k]], row, pivot);
      }
      this.close(j, row, pivot);
    }
    for (let k = 0; k < count; k++) {
      work[touched[k]] = 0;
      this.isTouched[touched[k]] = 0;
    }
  }

  /** Leaves L⁻¹·column in the work vector, and returns how many rows that touched. */
  private transform(j: i32, firstEta: i32): i32 {
    const columnStart = this.matrix.columnStart;
    const columnIndex = this.matrix.columnIndex;
    const columnValue = this.matrix.columnValue;
    const work = this.factor.work;
    const lower = this.factor.lower;
    const start = lower.start;
    const row = lower.row;
    const index = lower.index;
    const value = lower.value;
    const touched = this.touched;
    const isTouched = this.isTouched;
    let count = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const i = columnIndex[p];
      work[i] = columnValue[p];
      isTouched[i] = 1;
      touched[count++] = i;
      this.rowCount[i]--;
    }
    for (let k = firstEta; k < lower.count; k++) {
      const factor = work[row[k]];
      if (factor === 0) continue;
      for (let p = start[k]; p < start[k + 1]; p++) {
        const i = index[p];
        work[i] -= factor * value[p];
        if (isTouched[i]) continue;
        isTouched[i] = 1;
        touched[count++] = i;
      }
    }
    return count;
  }

  private pivotRow(count: i32): i32 {
    const work = this.factor.work;
    const touched = this.touched;
    const head = this.head;
    const rowCount = this.rowCount;
    let largest: f64 = 0;
    for (let k = 0; k < count; k++) if (head[touched[k]] < 0) largest = larger(largest, Math.abs(work[touched[k]]));
    if (largest < SINGULAR) return -1;
    let best = -1;
    let fewest: f64 = Infinity;
    for (let k = 0; k < count; k++) {
      const i = touched[k];
      const share = Math.abs(work[i]) / largest;
      // The share, which is at most 1, breaks ties.
      if (head[i] >= 0 || share < THRESHOLD || f64(rowCount[i]) - share >= fewest) continue;
      best = i;
      fewest = f64(rowCount[i]) - share;
    }
    return best;
  }
}

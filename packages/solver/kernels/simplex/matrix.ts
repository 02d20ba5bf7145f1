// The scaled rows of a linear program, held by row and by column.
import { Bytes, clear, Doubles, doubles, Integers, integers, larger, withRoom } from "../arrays";
import { powerOfTwoNear } from "./scaling";
import { VectorList } from "./sparse";

/**
 * A row is scaled by its largest continuous entry, so that a big M does not widen its tolerance, as long as that leaves
 * the M below this.
 */
const LARGEST_ENTRY = 1e5;

export class Matrix {
  rowCount: i32 = 0;
  rowStart: Integers = integers(16);
  rowEnd: Integers = integers(16);
  /** What each row was multiplied by. */
  rowScale: Doubles = doubles(16);
  rowIndex: Integers = integers(64);
  rowValue: Doubles = doubles(64);
  /** These three hold only after `transpose`. */
  readonly columnStart: Integers;
  columnIndex: Integers = integers(64);
  columnValue: Doubles = doubles(64);
  /** The arrays that the rows were last repacked from, and will be repacked to next. */
  private spareIndex: Integers = integers(0);
  private spareValue: Doubles = doubles(0);
  private size: i32 = 0;
  private transposed: bool = false;

  constructor(
    readonly units: Doubles,
    readonly integer: Bytes,
  ) {
    this.columnStart = integers(units.length + 2);
  }

  /** Writes row i, which may be the next new one, from a range of the given entries. */
  set(i: i32, given: VectorList, from: i32, to: i32): void {
    const length = to - from;
    const isNew = i === this.rowCount;
    if (isNew) {
      this.rowCount++;
      this.rowStart = withRoom(this.rowStart, this.rowCount);
      this.rowEnd = withRoom(this.rowEnd, this.rowCount);
      this.rowScale = withRoom(this.rowScale, this.rowCount);
    }
    if (isNew || length > this.rowEnd[i] - this.rowStart[i]) {
      if (this.size + length > this.rowIndex.length) this.repack(isNew ? i : this.rowCount, length);
      this.rowStart[i] = this.size;
      this.size += length;
    }
    const units = this.units;
    const integer = this.integer;
    const rowIndex = this.rowIndex;
    const rowValue = this.rowValue;
    const start = this.rowStart[i];
    let largest: f64 = 0;
    let continuous: f64 = 0;
    for (let k = 0; k < length; k++) {
      const j = given.index[from + k];
      const value = given.value[from + k] * units[j];
      rowIndex[start + k] = j;
      rowValue[start + k] = value;
      largest = larger(largest, Math.abs(value));
      if (!integer[j]) continuous = larger(continuous, Math.abs(value));
    }
    const size = continuous > 0 ? larger(continuous, largest / LARGEST_ENTRY) : largest;
    const scale: f64 = size > 0 ? powerOfTwoNear(1 / size) : 1;
    for (let k = 0; k < length; k++) rowValue[start + k] *= scale;
    this.rowEnd[i] = start + length;
    this.rowScale[i] = scale;
    this.transposed = false;
  }

  /** Keeps these rows, which are in ascending order. */
  keep(rows: Integers, count: i32): void {
    const rowStart = this.rowStart;
    const rowEnd = this.rowEnd;
    const rowScale = this.rowScale;
    for (let i = 0; i < count; i++) {
      rowStart[i] = rowStart[rows[i]];
      rowEnd[i] = rowEnd[rows[i]];
      rowScale[i] = rowScale[rows[i]];
    }
    this.rowCount = count;
    this.transposed = false;
  }

  transpose(): void {
    if (this.transposed) return;
    this.transposed = true;
    this.columnIndex = withRoom(this.columnIndex, this.size);
    this.columnValue = withRoom(this.columnValue, this.size);
    const rowCount = this.rowCount;
    const rowStart = this.rowStart;
    const rowEnd = this.rowEnd;
    const rowIndex = this.rowIndex;
    const rowValue = this.rowValue;
    const columnStart = this.columnStart;
    const columnIndex = this.columnIndex;
    const columnValue = this.columnValue;
    // Counting two places ahead leaves each column's start in place once its entries are written.
    clear(columnStart, columnStart.length);
    for (let i = 0; i < rowCount; i++) {
      for (let p = rowStart[i]; p < rowEnd[i]; p++) columnStart[rowIndex[p] + 2]++;
    }
    for (let j = 2; j < columnStart.length; j++) columnStart[j] += columnStart[j - 1];
    for (let i = 0; i < rowCount; i++) {
      for (let p = rowStart[i]; p < rowEnd[i]; p++) {
        const place = columnStart[rowIndex[p] + 1]++;
        columnIndex[place] = i;
        columnValue[place] = rowValue[p];
      }
    }
  }

  /** Closes the gaps that replaced and deleted rows left among the first rows, and makes room for more entries. */
  private repack(rows: i32, extra: i32): void {
    const rowStart = this.rowStart;
    const rowEnd = this.rowEnd;
    const rowIndex = this.rowIndex;
    const rowValue = this.rowValue;
    let used = extra;
    for (let i = 0; i < rows; i++) used += rowEnd[i] - rowStart[i];
    const index = withRoom(this.spareIndex, 2 * used);
    const value = withRoom(this.spareValue, 2 * used);
    let size = 0;
    for (let i = 0; i < rows; i++) {
      const from = rowStart[i];
      rowStart[i] = size;
      for (let p = from; p < rowEnd[i]; p++) {
        index[size] = rowIndex[p];
        value[size++] = rowValue[p];
      }
      rowEnd[i] = size;
    }
    this.spareIndex = rowIndex;
    this.spareValue = rowValue;
    this.rowIndex = index;
    this.rowValue = value;
    this.size = size;
  }
}

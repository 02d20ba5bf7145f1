// The storage of the simplex method: arrays that grow, so that a pivot allocates nothing.
import { Doubles, doubles, Integers, integers, withRoom } from "../arrays";

/** A dense vector with a list of the places that may not be 0. */
export class SparseVector {
  values: Doubles = doubles(0);
  places: Integers = integers(0);
  count: i32 = 0;

  /** With one spare place, to which a loop may write without counting it. */
  reserve(length: i32): void {
    this.values = withRoom(this.values, length);
    this.places = withRoom(this.places, length + 1);
  }

  clear(): void {
    const values = this.values;
    const places = this.places;
    const count = this.count;
    for (let k = 0; k < count; k++) values[places[k]] = 0;
    this.count = 0;
  }
}

/** Sparse vectors stored end to end. Vector k holds the entries from start[k] up to start[k + 1]. */
export class VectorList {
  count: i32 = 0;
  /** The entries so far, with those of a vector that is not yet closed. */
  size: i32 = 0;
  start: Integers = integers(16);
  /** The row that each vector belongs to, and its entry there. */
  row: Integers = integers(16);
  pivot: Doubles = doubles(16);
  index: Integers = integers(64);
  value: Doubles = doubles(64);

  /** Makes room for one more vector of this length. */
  reserve(length: i32): void {
    if (this.size + length > this.index.length || this.count + 2 > this.start.length) {
      this.reserveAll(this.count + 1, this.size + length);
    }
  }

  /** Makes room for this many vectors, with this many entries in all. */
  reserveAll(count: i32, entries: i32): void {
    this.index = withRoom(this.index, entries);
    this.value = withRoom(this.value, entries);
    this.start = withRoom(this.start, count + 1);
    this.row = withRoom(this.row, count + 1);
    this.pivot = withRoom(this.pivot, count + 1);
  }

  push(index: i32, value: f64): void {
    this.index[this.size] = index;
    this.value[this.size++] = value;
  }

  close(row: i32, pivot: f64): void {
    this.row[this.count] = row;
    this.pivot[this.count] = pivot;
    this.start[++this.count] = this.size;
  }

  truncate(count: i32): void {
    this.count = count;
    this.size = this.start[count];
  }
}

// The basis as B = L·R⁻¹·U, kept up to date by the method of Forrest and Tomlin (1972). A basic variable's place is its
// pivot row. U only grows: a replaced column is marked dead, and the entries left in its row are never read, because
// each solve writes its result apart from its work. So updates are undone by cutting the lists short.
import { clear, Doubles, doubles, Integers, integers, keptIf, withRoom } from "../arrays";
import { Stack } from "../stack";
import { SparseVector, VectorList } from "./sparse";

/** Smaller entries of a solve are rounding. */
const TINY = 1e-14;

// Whether an entry is 0 cannot be predicted. So the long loops write each place to the list, and count only those that
// stay, which needs no branch.

export class Factor {
  readonly lower: VectorList = new VectorList();
  readonly upper: VectorList = new VectorList();
  /** One row of R for each update. */
  private readonly etas: VectorList = new VectorList();
  /** The live column of U for each row. */
  private place: Integers = integers(0);
  /** For each update, the column of U that it replaced. */
  private readonly replaced: Stack = new Stack();
  /** The right-hand side of the next solve, which leaves it 0. */
  work: Doubles = doubles(0);
  private size: i32 = 0;
  private slacks: i32 = 0;
  /** The last entering column before U was applied, and the last leaving row after it. */
  private readonly spike: VectorList = new VectorList();
  private readonly leaving: VectorList = new VectorList();

  get updates(): i32 {
    return this.replaced.count;
  }

  /** Empties the factors, for a basis of this size. */
  reset(size: i32): void {
    this.size = size;
    this.work = withRoom(this.work, size);
    this.place = withRoom(this.place, size);
    this.lower.truncate(0);
    this.upper.truncate(0);
    this.etas.truncate(0);
    this.replaced.count = 0;
  }

  /** Ends the column of U that was being written. */
  closeColumn(row: i32, pivot: f64): void {
    this.place[row] = this.upper.count;
    this.upper.close(row, pivot);
  }

  /** The slacks come first, and their columns of U are those of the identity. Call it once they are all closed. */
  endSlacks(): void {
    this.slacks = this.upper.count;
  }

  /** out = B⁻¹·work. `entering` keeps what an update needs. */
  solve(out: SparseVector, entering: bool = false): void {
    const work = this.work;
    scatterEach(this.lower, work, 0, this.lower.count, 1);
    gatherEach(this.etas, work, 0, this.etas.count, 1);
    if (entering) this.keepSpike();
    out.clear();
    this.solveUpper(out);
    const row = this.upper.row;
    const values = out.values;
    const places = out.places;
    const place = this.place;
    let count = out.count;
    for (let k = 0, slacks = this.slacks; k < slacks; k++) {
      const i = row[k];
      if (place[i] !== k) continue;
      const x = work[i];
      values[i] = x;
      places[count] = i;
      count += i32(x !== 0);
    }
    out.count = count;
    clear(work, this.size);
  }

  /** out = B⁻ᵀ·work. If work is the unit vector of the `leaving` row, naming that row keeps what an update needs. */
  solveTransposed(out: SparseVector, leaving: i32 = -1): void {
    out.clear();
    const values = out.values;
    const places = out.places;
    const first = leaving < 0 ? 0 : this.place[leaving];
    this.leaving.truncate(0);
    this.leaving.reserve(this.size);
    if (leaving >= 0 && first < this.slacks) {
      this.solveUpperTransposed(values, first, first + 1);
      this.solveUpperTransposed(values, this.slacks, this.upper.count);
    } else this.solveUpperTransposed(values, first, this.upper.count);
    scatterEach(this.etas, values, this.etas.count - 1, -1, -1);
    gatherEach(this.lower, values, this.lower.count - 1, -1, -1);
    let count = 0;
    for (let i = 0, size = this.size; i < size; i++) {
      const counts = !(Math.abs(values[i]) < TINY);
      values[i] = keptIf(values[i], counts);
      places[count] = i;
      count += i32(counts);
    }
    out.count = count;
  }

  /** Puts the last entering column in the place of the last leaving row. `alpha` is their entry in the tableau. */
  update(row: i32, alpha: f64): void {
    const upper = this.upper;
    const etas = this.etas;
    const leaving = this.leaving;
    const spike = this.spike;
    const old = this.place[row];
    const pivot = upper.pivot[old];
    etas.reserve(leaving.size);
    for (let p = 0; p < leaving.size; p++) {
      if (leaving.index[p] !== row) etas.push(leaving.index[p], -pivot * leaving.value[p]);
    }
    etas.close(row, 1);
    upper.reserve(spike.size);
    for (let p = 0; p < spike.size; p++) {
      if (spike.index[p] !== row) upper.push(spike.index[p], spike.value[p]);
    }
    this.closeColumn(row, pivot * alpha);
    this.replaced.push(old);
  }

  /** Goes back to the basis that had this many updates. */
  undo(updates: i32): void {
    while (this.replaced.count > updates) {
      const old = this.replaced.pop();
      this.place[this.upper.row[old]] = old;
      this.upper.truncate(this.upper.count - 1);
    }
    this.etas.truncate(updates);
  }

  private solveUpper(out: SparseVector): void {
    const work = this.work;
    const start = this.upper.start;
    const row = this.upper.row;
    const pivot = this.upper.pivot;
    const index = this.upper.index;
    const value = this.upper.value;
    const values = out.values;
    const places = out.places;
    const place = this.place;
    let count = 0;
    for (let k = this.upper.count - 1, slacks = this.slacks; k >= slacks; k--) {
      const i = row[k];
      if (Math.abs(work[i]) < TINY || place[i] !== k) continue;
      const x = work[i] / pivot[k];
      values[i] = x;
      places[count++] = i;
      for (let p = start[k], end = start[k + 1]; p < end; p++) work[index[p]] -= x * value[p];
    }
    out.count = count;
  }

  private solveUpperTransposed(values: Doubles, first: i32, stop: i32): void {
    const work = this.work;
    const start = this.upper.start;
    const row = this.upper.row;
    const pivot = this.upper.pivot;
    const index = this.upper.index;
    const value = this.upper.value;
    const place = this.place;
    const kept = this.leaving;
    const keptIndex = kept.index;
    const keptValue = kept.value;
    let count = kept.size;
    for (let k = first; k < stop; k++) {
      const i = row[k];
      if (place[i] !== k) continue;
      let total = work[i];
      for (let p = start[k], end = start[k + 1]; p < end; p++) total -= value[p] * values[index[p]];
      work[i] = 0;
      const counts = !(Math.abs(total) < TINY);
      const x = keptIf(total / pivot[k], counts);
      values[i] = x;
      keptIndex[count] = i;
      keptValue[count] = x;
      count += i32(counts);
    }
    kept.size = count;
  }

  private keepSpike(): void {
    const work = this.work;
    const spike = this.spike;
    spike.truncate(0);
    spike.reserve(this.size);
    const index = spike.index;
    const value = spike.value;
    let count = 0;
    for (let i = 0, size = this.size; i < size; i++) {
      index[count] = i;
      value[count] = work[i];
      count += i32(Math.abs(work[i]) >= TINY);
    }
    spike.size = count;
  }
}

/** x −= x[row]·vector, for each vector in turn. */
function scatterEach(list: VectorList, x: Doubles, first: i32, stop: i32, step: i32): void {
  const start = list.start;
  const row = list.row;
  const index = list.index;
  const value = list.value;
  for (let k = first; k !== stop; k += step) {
    const factor = x[row[k]];
    if (Math.abs(factor) < TINY) continue;
    for (let p = start[k], end = start[k + 1]; p < end; p++) x[index[p]] -= factor * value[p];
  }
}

/** x[row] −= vector·x, for each vector in turn. */
function gatherEach(list: VectorList, x: Doubles, first: i32, stop: i32, step: i32): void {
  const start = list.start;
  const row = list.row;
  const index = list.index;
  const value = list.value;
  for (let k = first; k !== stop; k += step) {
    let total: f64 = 0;
    for (let p = start[k], end = start[k + 1]; p < end; p++) total += value[p] * x[index[p]];
    x[row[k]] -= total;
  }
}

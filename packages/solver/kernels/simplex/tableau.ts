// The state that the primal and the dual simplex method share, for A·x + s = 0 with bounds on x and s. Variable n + i is
// the slack of row i. Nothing here is trusted: the caller checks the multipliers that come out.
import { Bytes, bytes, copy, Doubles, doubles, Integers, integers, keptIf, larger, withRoom } from "../arrays";
import { Factor } from "./factor";
import { Factoriser } from "./factorise";
import { Matrix } from "./matrix";
import { SparseVector } from "./sparse";

/** A variable's state. At a bound, it is also the direction in which the variable can move. */
export const AT_LOWER: i8 = 1;
export const AT_UPPER: i8 = -1;
export const BASIC: i8 = 0;
/** Not basic, and at 0 between its bounds. */
export const FREE: i8 = 2;

export const PRIMAL_TOLERANCE = 2e-10;
export const DUAL_TOLERANCE = 1e-9;
/** A variable is not put at a bound beyond this unless a pivot takes it there: the other values would drown. */
export const FAR = 1e7;
/** Later updates cost more in each solve than a new factorisation does. */
const MOST_UPDATES = 60;
/** Keeps a weight that rounding has cancelled from drawing every pivot. */
const LEAST_WEIGHT = 1e-4;
/** Stands for an entry of a row that has cancelled, so that it is not listed a second time. */
const CANCELLED = 1e-100;

/** In the order of `ENDINGS` in `src/milp/simplex.ts`. */
export enum Ending {
  Optimal,
  Infeasible,
  Unbounded,
  Cutoff,
  Limit,
  Failed,
}

export class Tableau {
  readonly n: i32;
  lower: Doubles = doubles(0);
  upper: Doubles = doubles(0);
  /** With any shifts that the dual method has made. */
  cost: Doubles = doubles(0);
  value: Doubles = doubles(0);
  reduced: Doubles = doubles(0);
  /** For a basic variable, the squared length of its row of B⁻¹ (Forrest and Goldfarb, 1992). */
  weight: Doubles = doubles(0);
  state: Bytes = bytes(0);
  /** The basic variable of each row. */
  head: Integers = integers(0);
  /** A row of B⁻¹, that row of the tableau over the variables that are not basic, and a column of the tableau. */
  readonly inverseRow: SparseVector = new SparseVector();
  readonly row: SparseVector = new SparseVector();
  readonly column: SparseVector = new SparseVector();
  readonly scratch: SparseVector = new SparseVector();
  readonly factor: Factor;
  pivots: f64 = 0;
  factorisations: i32 = 0;
  private readonly factoriser: Factoriser;

  constructor(readonly matrix: Matrix) {
    const factor = new Factor();
    this.n = matrix.units.length;
    this.factor = factor;
    this.factoriser = new Factoriser(matrix, factor);
    this.reserve();
  }

  get size(): i32 {
    return this.n + this.matrix.rowCount;
  }

  get isWorn(): bool {
    return this.factor.updates >= MOST_UPDATES;
  }

  /** Makes room for the matrix's rows. */
  reserve(): void {
    const size = this.size;
    this.lower = withRoom(this.lower, size);
    this.upper = withRoom(this.upper, size);
    this.cost = withRoom(this.cost, size);
    this.value = withRoom(this.value, size);
    this.reduced = withRoom(this.reduced, size);
    this.weight = withRoom(this.weight, size);
    this.state = withRoom(this.state, size);
    this.head = withRoom(this.head, this.matrix.rowCount);
    this.row.reserve(size);
    this.inverseRow.reserve(this.matrix.rowCount);
    this.column.reserve(this.matrix.rowCount);
    this.scratch.reserve(this.matrix.rowCount);
  }

  /** Also mends a basis that is singular or has the wrong size. */
  factorise(): void {
    const state = this.state;
    const head = this.head;
    const size = this.size;
    this.factorisations++;
    this.factoriser.run(state, BASIC, head);
    for (let j = 0; j < size; j++) if (state[j] === BASIC) state[j] = FREE;
    for (let i = 0; i < this.matrix.rowCount; i++) state[head[i]] = BASIC;
  }

  /** Factorises, and works out the values and the reduced costs afresh. */
  refresh(): void {
    this.factorise();
    this.computeValues();
    this.computeReducedCosts();
  }

  /** Puts each variable that is not basic at a bound that it has, and solves for the others. */
  computeValues(): void {
    const state = this.state;
    const value = this.value;
    const lower = this.lower;
    const upper = this.upper;
    const head = this.head;
    const scratch = this.scratch;
    const size = this.size;
    for (let j = 0; j < size; j++) {
      if (state[j] === BASIC) {
        value[j] = 0;
        continue;
      }
      if (state[j] === FREE || Math.abs(state[j] === AT_LOWER ? lower[j] : upper[j]) === Infinity) this.settle(j);
      value[j] = state[j] === FREE ? 0 : state[j] === AT_LOWER ? lower[j] : upper[j];
      if (value[j] !== 0) this.addColumn(j, -value[j]);
    }
    this.factor.solve(scratch);
    for (let k = 0; k < scratch.count; k++) value[head[scratch.places[k]]] = scratch.values[scratch.places[k]];
  }

  private settle(j: i32): void {
    const lower = this.lower;
    const upper = this.upper;
    if (lower[j] < -FAR && upper[j] > FAR) this.state[j] = FREE;
    else this.state[j] = Math.abs(lower[j]) <= Math.abs(upper[j]) ? AT_LOWER : AT_UPPER;
  }

  /** Leaves the rows' multipliers in `scratch`. */
  computeMultipliers(): void {
    const head = this.head;
    const cost = this.cost;
    const factor = this.factor;
    for (let i = 0; i < this.matrix.rowCount; i++) factor.work[i] = cost[head[i]];
    factor.solveTransposed(this.scratch);
  }

  computeReducedCosts(): void {
    const reduced = this.reduced;
    const head = this.head;
    const n = this.n;
    const rowStart = this.matrix.rowStart;
    const rowEnd = this.matrix.rowEnd;
    const rowIndex = this.matrix.rowIndex;
    const rowValue = this.matrix.rowValue;
    const rowCount = this.matrix.rowCount;
    this.computeMultipliers();
    const places = this.scratch.places;
    const values = this.scratch.values;
    const count = this.scratch.count;
    copy(this.cost, reduced, this.size);
    for (let k = 0; k < count; k++) {
      const i = places[k];
      reduced[n + i] -= values[i];
      for (let p = rowStart[i]; p < rowEnd[i]; p++) reduced[rowIndex[p]] -= values[i] * rowValue[p];
    }
    for (let i = 0; i < rowCount; i++) reduced[head[i]] = 0;
  }

  objective(): f64 {
    const cost = this.cost;
    const value = this.value;
    const size = this.size;
    let total: f64 = 0;
    for (let j = 0; j < size; j++) total += cost[j] * value[j];
    return total;
  }

  /** Adds a multiple of a variable's column to the right-hand side of the next solve. */
  addColumn(j: i32, times: f64): void {
    const work = this.factor.work;
    const columnStart = this.matrix.columnStart;
    const columnIndex = this.matrix.columnIndex;
    const columnValue = this.matrix.columnValue;
    if (j >= this.n) work[j - this.n] += times;
    else for (let p = columnStart[j]; p < columnStart[j + 1]; p++) work[columnIndex[p]] += times * columnValue[p];
  }

  computeColumn(j: i32): void {
    this.addColumn(j, 1);
    this.factor.solve(this.column, true);
  }

  computeInverseRow(r: i32): void {
    this.factor.work[r] = 1;
    this.factor.solveTransposed(this.inverseRow, r);
  }

  computeRow(r: i32): void {
    const inverseRow = this.inverseRow;
    const row = this.row;
    const state = this.state;
    const n = this.n;
    const rowStart = this.matrix.rowStart;
    const rowEnd = this.matrix.rowEnd;
    const rowIndex = this.matrix.rowIndex;
    const rowValue = this.matrix.rowValue;
    this.computeInverseRow(r);
    row.clear();
    const values = row.values;
    const places = row.places;
    let count = 0;
    for (let k = 0; k < inverseRow.count; k++) {
      const i = inverseRow.places[k];
      const times = inverseRow.values[i];
      values[n + i] = times;
      places[count++] = n + i;
      for (let p = rowStart[i], end = rowEnd[i]; p < end; p++) {
        const j = rowIndex[p];
        const before = values[j];
        const entry = before + times * rowValue[p];
        places[count] = j;
        count += i32(before === 0);
        values[j] = entry === 0 ? CANCELLED : entry;
      }
    }
    // It is quicker to leave the basic variables out afterwards.
    const listed = count;
    count = 0;
    for (let k = 0; k < listed; k++) {
      const j = places[k];
      const stays = state[j] !== BASIC;
      values[j] = keptIf(values[j], stays);
      places[count] = j;
      count += i32(stays);
    }
    row.count = count;
  }

  /** Whether the row and the column agree on their common entry. If not, the factors have decayed. */
  agrees(r: i32, entering: i32): bool {
    const entry = this.column.values[r];
    return Math.abs(entry - this.row.values[entering]) <= 1e-6 * Math.abs(entry);
  }

  /** Moves the basic variables by −step·vector. */
  move(vector: SparseVector, step: f64): void {
    const places = vector.places;
    const values = vector.values;
    const count = vector.count;
    const value = this.value;
    const head = this.head;
    for (let k = 0; k < count; k++) value[head[places[k]]] -= step * values[places[k]];
  }

  /** Exchanges row r's variable, which goes to the bound on `side`, for `entering`. Their row and column must be set. */
  pivot(r: i32, entering: i32, side: i8): void {
    const value = this.value;
    const reduced = this.reduced;
    const state = this.state;
    const head = this.head;
    const row = this.row;
    const column = this.column;
    const leaving = head[r];
    const entry = column.values[r];
    const bound = side === AT_LOWER ? this.lower[leaving] : this.upper[leaving];
    const step = (value[leaving] - bound) / entry;
    this.move(column, step);
    value[entering] += step;
    value[leaving] = bound;

    const dualStep = reduced[entering] / row.values[entering];
    for (let k = 0; k < row.count; k++) reduced[row.places[k]] -= dualStep * row.values[row.places[k]];
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;

    this.factor.update(r, entry);
    head[r] = entering;
    state[entering] = BASIC;
    state[leaving] = side;
    this.pivots++;
  }

  /** Call it before the pivot. */
  updateWeights(r: i32, entering: i32): void {
    const inverseRow = this.inverseRow;
    const column = this.column;
    const scratch = this.scratch;
    const weight = this.weight;
    const head = this.head;
    const factor = this.factor;
    let own: f64 = 0;
    for (let k = 0; k < inverseRow.count; k++) {
      const i = inverseRow.places[k];
      factor.work[i] = inverseRow.values[i];
      own += inverseRow.values[i] * inverseRow.values[i];
    }
    factor.solve(scratch);
    const entry = column.values[r];
    for (let k = 0; k < column.count; k++) {
      const i = column.places[k];
      const ratio = column.values[i] / entry;
      const updated = weight[head[i]] + ratio * (ratio * own - 2 * scratch.values[i]);
      weight[head[i]] = larger(larger(LEAST_WEIGHT, ratio * ratio * 0.25), updated);
    }
    weight[entering] = larger(LEAST_WEIGHT, own / (entry * entry));
  }
}

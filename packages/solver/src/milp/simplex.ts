// The way into our own simplex method, which is in kernels/simplex. It takes and gives the caller's own units.
import { SIMPLEX } from "../kernels/code.js";
import { type Address, type Exports, Kernel } from "../kernels/kernel.js";
import { entriesOf, type LinearProgram, type LinearRow } from "./linear-program.js";

/** The state of a basic variable. */
export const BASIC = 0;

const ENDINGS = ["optimal", "infeasible", "unbounded", "cutoff", "limit", "failed"] as const;
export type Ending = (typeof ENDINGS)[number];

/** kernels/simplex/index.ts describes these. */
interface Functions extends Exports {
  begin(columns: number): void;
  givenLower(): Address;
  givenUpper(): Address;
  givenCost(): Address;
  givenInteger(): Address;
  reserveRows(count: number, entries: number): void;
  givenStarts(): Address;
  givenIndices(): Address;
  givenValues(): Address;
  create(rows: number): void;
  units(): Address;
  states(): Address;
  pivots(): number;
  resolution(): number;
  setBound(column: number, lower: number, upper: number): void;
  setCost(): void;
  setRow(row: number, from: number, to: number, lower: number, upper: number): void;
  keepRows(count: number): void;
  setBasis(): void;
  forgetBasis(): void;
  setStrict(strict: boolean): void;
  solve(pivots: number, cutoff: number): number;
  estimate(pivots: number, cutoff: number): number;
  estimatedObjective(): number;
  mark(): void;
  goBack(): void;
  point(): Address;
  multipliers(): Address;
  ray(): Address;
  weightsFor(column: number): Address;
}

const NO_STATES = new Int8Array(0);
const kernel = new Kernel<Functions>(SIMPLEX);

export class Simplex {
  readonly columnCount: number;
  /** The unit in which the method measures each column. */
  readonly units: Float64Array;
  /** The pivots so far. */
  pivots = 0;
  #instance: Functions | undefined = kernel.take();
  #rowCount: number;
  /** Views of the instance's memory. They lapse when that grows. */
  #indices = new Int32Array(0);
  #values = new Float64Array(0);
  #states = NO_STATES;

  constructor(program: LinearProgram) {
    const { rows, cost } = program;
    const functions = this.#functions;
    this.columnCount = cost.length;
    this.#rowCount = rows.length;
    functions.begin(cost.length);
    this.#columnsAt(functions.givenLower()).set(program.lower);
    this.#columnsAt(functions.givenUpper()).set(program.upper);
    this.#columnsAt(functions.givenCost()).set(cost);
    new Uint8Array(functions.memory.buffer).set(program.integer, functions.givenInteger() >>> 0);
    this.#makeRoom(rows.length, entriesOf(program));
    const starts = new Int32Array(rows.length + 1);
    for (let i = 0; i < rows.length; i++) starts[i + 1] = this.#write(rows[i], starts[i]);
    new Int32Array(functions.memory.buffer, functions.givenStarts() >>> 0, starts.length).set(starts);
    functions.create(rows.length);
    for (let i = 0; i < rows.length; i++) functions.setRow(i, starts[i], starts[i + 1], rows[i].lower, rows[i].upper);
    this.units = this.#columnsAt(functions.units()).slice();
  }

  /** The number of columns and rows. */
  get size(): number {
    return this.columnCount + this.#rowCount;
  }

  /** Objectives that differ by less differ by rounding. */
  get resolution(): number {
    return this.#functions.resolution();
  }

  /** The states of the columns and then the rows. It holds only until the next call. */
  get states(): Int8Array {
    if (this.#states.length === this.size && this.#isCurrent(this.#states)) return this.#states;
    const functions = this.#functions;
    this.#states = new Int8Array(functions.memory.buffer, functions.states() >>> 0, this.size);
    return this.#states;
  }

  /** It must not be used afterwards. */
  close(): void {
    if (this.#instance) kernel.giveBack(this.#instance);
    this.#instance = undefined;
  }

  setBound(column: number, lower: number, upper: number): void {
    this.#functions.setBound(column, lower, upper);
  }

  setCost(cost: Float64Array): void {
    this.#columnsAt(this.#functions.givenCost()).set(cost);
    this.#functions.setCost();
  }

  /** Replaces row i, or adds it if it is the next. */
  setRow(i: number, row: LinearRow): void {
    this.#makeRoom(0, row.indices.length);
    this.#functions.setRow(i, 0, this.#write(row, 0), row.lower, row.upper);
    if (i < this.#rowCount) return;
    this.#rowCount++;
    this.#states = NO_STATES;
  }

  /** Keeps these rows, which are in ascending order. */
  keepRows(rows: readonly number[]): void {
    this.#makeRoom(0, rows.length);
    this.#indices.set(rows);
    this.#functions.keepRows(rows.length);
    this.#rowCount = rows.length;
  }

  forgetBasis(): void {
    this.#functions.forgetBasis();
  }

  /** The states of the columns and then the rows. */
  setBasis(states: Int8Array): void {
    this.#makeRoom(0, states.length);
    this.#indices.set(states);
    this.#functions.setBasis();
  }

  /** Runs a solve from new factors, in which even tiny reduced costs count. */
  strictly<T>(solve: () => T): T {
    this.#functions.setStrict(true);
    const outcome = solve();
    this.#functions.setStrict(false);
    return outcome;
  }

  /** It may end with "cutoff" once the objective is seen to pass that. After "limit" it can be called again. */
  solve(pivots: number, cutoff = Infinity): Ending {
    return this.#ended(this.#functions.solve(pivots, cutoff));
  }

  /** The dual method alone, for a few pivots. Returns the objective that it reached, which is +∞ if infeasible. */
  estimate(pivots: number, cutoff: number): { ending: Ending; objective: number } {
    const ending = this.#ended(this.#functions.estimate(pivots, cutoff));
    return { ending, objective: ending === "infeasible" ? Infinity : this.#functions.estimatedObjective() };
  }

  /** Returns the function that comes back to the present basis, until the next mark or a change of rows or costs. */
  mark(): () => void {
    this.#functions.mark();
    return () => this.#functions.goBack();
  }

  point(): Float64Array {
    return this.#columnsAt(this.#functions.point()).slice();
  }

  /** The rows' multipliers at the present basis. */
  multipliers(): Float64Array {
    return this.#copyOfRows(this.#functions.multipliers());
  }

  /** After "infeasible": weights under which the rows contradict the bounds. */
  ray(): Float64Array {
    return this.#copyOfRows(this.#functions.ray());
  }

  /** Weights under which the rows add up to the tableau's row for a basic column. */
  weightsFor(column: number): Float64Array {
    return this.#copyOfRows(this.#functions.weightsFor(column));
  }

  get #functions(): Functions {
    if (!this.#instance) throw new Error("A linear program was used after it was closed.");
    return this.#instance;
  }

  #isCurrent({ buffer }: ArrayBufferView): boolean {
    return buffer === this.#functions.memory.buffer;
  }

  #ended(ending: number): Ending {
    this.pivots = this.#functions.pivots();
    return ENDINGS[ending];
  }

  #columnsAt(address: Address): Float64Array {
    return new Float64Array(this.#functions.memory.buffer, address >>> 0, this.columnCount);
  }

  #copyOfRows(address: Address): Float64Array {
    return new Float64Array(this.#functions.memory.buffer, address >>> 0, this.#rowCount).slice();
  }

  /** In the buffers through which rows are given. */
  #makeRoom(rows: number, entries: number): void {
    if (rows === 0 && entries < this.#indices.length && this.#isCurrent(this.#indices)) return;
    const functions = this.#functions;
    const length = Math.max(entries, this.size) + 1;
    functions.reserveRows(rows, length);
    this.#indices = new Int32Array(functions.memory.buffer, functions.givenIndices() >>> 0, length);
    this.#values = new Float64Array(functions.memory.buffer, functions.givenValues() >>> 0, length);
  }

  /** Returns where the row's entries end. */
  #write({ indices, values }: LinearRow, start: number): number {
    const givenIndices = this.#indices;
    const givenValues = this.#values;
    for (let k = 0; k < indices.length; k++) {
      givenIndices[start + k] = indices[k];
      givenValues[start + k] = values[k];
    }
    return start + indices.length;
  }
}

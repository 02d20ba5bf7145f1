import type { Highs, Model as HighsModel } from "highs";
import { cannotHold, dualBound, provesEmpty } from "./certificate.js";
import { loadHighs, packRows, QUIET, relaxationData } from "./highs.js";
import type { LinearProgram, LinearRow } from "./linear-program.js";

export interface LpOptimum {
  readonly status: "optimal";
  /** The optimum, as far as the duals prove it. */
  readonly bound: number;
  readonly point: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly rowDuals: Float64Array;
}

/** `failed` covers time-outs and numerical failures, and proves nothing. */
export type LpOutcome = LpOptimum | { readonly status: "infeasible" | "unbounded" | "failed" };

const tolerances = (value: number) => ({ primal_feasibility_tolerance: value, dual_feasibility_tolerance: value });
const [TIGHT, USUAL] = [tolerances(1e-9), tolerances(1e-7)];
const NO_LIMIT = 2 ** 31 - 1;

/**
 * A linear relaxation that stays in HiGHS and re-solves from its last basis. Its bounds and its "infeasible" are checked
 * against its own copy of the rows. It leaks unless disposed.
 */
export class WarmLp {
  rows: LinearRow[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly #highs: Highs;
  readonly #model: HighsModel;
  #cost: Float64Array = new Float64Array();
  #offset = 0;
  /** HiGHS sees the cost times this power of two, since its tolerances are absolute. */
  #scale = 1;

  static async create(program: LinearProgram): Promise<WarmLp> {
    return new WarmLp(await loadHighs(), program);
  }

  private constructor(highs: Highs, program: LinearProgram) {
    this.rows = [...program.rows];
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.#highs = highs;
    this.#model = highs.createModel();
    try {
      // Without presolve, the basis survives changes and "infeasible" comes from the simplex method itself.
      this.#model.options.set({ ...QUIET, ...TIGHT, presolve: "off", solver: "simplex" });
      this.#model.passModel(relaxationData({ ...program, offset: 0 }));
      this.setCost(program.cost, program.offset);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    for (let j = 0; j < this.lower.length; j++) this.setBound(j, lower[j], upper[j]);
  }

  setBound(column: number, lower: number, upper: number): void {
    if (lower === this.lower[column] && upper === this.upper[column]) return;
    this.lower[column] = lower;
    this.upper[column] = upper;
    if (lower <= upper) this.#model.raw.changeColBounds(column, lower, upper);
  }

  setCost(cost: Float64Array, offset = 0): void {
    const largest = cost.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    this.#cost = cost.slice();
    this.#offset = offset;
    this.#scale = largest > 0 ? 2 ** Math.round(Math.log2(64 / largest)) : 1;
    const scaled = cost.map((value) => value * this.#scale);
    if (cost.length > 0) this.#model.changeColsCost({ kind: "range", from: 0, to: cost.length - 1 }, scaled);
  }

  addRows(rows: readonly LinearRow[]): void {
    if (rows.length === 0) return;
    this.#model.addRows(packRows(rows, this.lower.length));
    for (const row of rows) this.rows.push(row);
  }

  /** Keeps the basis, which deleting and adding a row would not. */
  replaceRow(index: number, row: LinearRow): void {
    const { raw } = this.#model;
    const old = this.rows[index];
    if (old === row) return;
    for (const j of old.indices) if (!row.indices.includes(j)) raw.changeCoeff(index, j, 0);
    for (let k = 0; k < row.indices.length; k++) {
      if (old.indices[k] !== row.indices[k] || old.values[k] !== row.values[k])
        raw.changeCoeff(index, row.indices[k], row.values[k]);
    }
    raw.changeRowBounds(index, row.lower, row.upper);
    this.rows[index] = row;
  }

  /** Later rows move up. */
  deleteRows(unwanted: (row: LinearRow, index: number) => boolean): void {
    const indices: number[] = [];
    this.rows = this.rows.filter((row, i) => !(unwanted(row, i) && indices.push(i)));
    if (indices.length > 0) this.#model.deleteRows({ kind: "set", indices });
  }

  solve(seconds = Infinity): LpOutcome {
    if (this.lower.some((least, j) => least > this.upper[j])) return { status: "infeasible" };
    const model = this.#model;
    // HiGHS counts its limit over all runs of a model.
    model.options.set("time_limit", Math.min(model.getRunTime() + seconds, 1e30));
    const outcome = this.#run();
    if (outcome.status === "optimal" && this.#fallsShort(outcome)) {
      // After many changes, HiGHS can return duals that do not belong to its point.
      model.clearSolver();
      const fresh = this.#run();
      return fresh.status === "optimal" && fresh.bound > outcome.bound ? fresh : outcome;
    }
    if (outcome.status !== "failed" || model.getModelStatus() === this.#highs.constants.modelStatus.timeLimit)
      return outcome;
    // A stale basis, or a tolerance that the data cannot meet, is the usual cause of a failure.
    model.clearSolver();
    model.options.set(USUAL);
    const again = this.#run();
    model.options.set(TIGHT);
    return again;
  }

  /** Where a few pivots take the objective. It is for choosing between branches, and proves nothing. */
  estimate(pivots: number): number {
    const model = this.#model;
    model.options.set("simplex_iteration_limit", pivots);
    model.raw.run();
    model.options.set("simplex_iteration_limit", NO_LIMIT);
    if (model.getModelStatus() === this.#highs.constants.modelStatus.infeasible) return Infinity;
    return model.raw.getObjectiveValue() / this.#scale + this.#offset;
  }

  dispose(): void {
    this.#model.dispose();
  }

  #run(): LpOutcome {
    const model = this.#model;
    const codes = this.#highs.constants.modelStatus;
    model.raw.run();
    const status = model.getModelStatus();
    if (status === codes.infeasible) return { status: this.#isEmpty() ? "infeasible" : "failed" };
    if (status === codes.unbounded) return { status: "unbounded" };
    if (status !== codes.optimal) return { status: "failed" };
    const { colValue: point, rowDual } = model.getSolution();
    const rowDuals = rowDual.map((dual) => dual / this.#scale);
    const { bound, reducedCosts } = dualBound(this, this.#cost, rowDuals, point);
    return { status: "optimal", bound: bound + this.#offset, point, reducedCosts, rowDuals };
  }

  #fallsShort({ point, bound }: LpOptimum): boolean {
    let [objective, size] = [this.#offset, 0];
    for (let j = 0; j < point.length; j++) {
      objective += this.#cost[j] * point[j];
      size += Math.abs(this.#cost[j] * point[j]);
    }
    return objective - bound > 1e-7 * Math.max(size, 1e-2);
  }

  #isEmpty(): boolean {
    const ray = this.#model.raw.getDualRay().value?.values;
    // HiGHS gives no ray where one row alone is at fault.
    return (ray !== undefined && provesEmpty(this, ray)) || this.rows.some((row) => cannotHold(row, this));
  }
}

import type { Basis, Highs, Model as HighsModel } from "highs";
import { loadHighs, packRows, QUIET, relaxationData } from "./highs.js";
import type { LinearProgram, LinearRow } from "./linear-program.js";

export interface LpOptimum {
  readonly status: "optimal";
  readonly objective: number;
  readonly point: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly rowValues: Float64Array;
  readonly rowDuals: Float64Array;
}

/** `failed` covers time-outs and numerical failures, and proves nothing. */
export type LpOutcome = LpOptimum | { readonly status: "infeasible" | "unbounded" | "failed" };

/** A linear relaxation that stays in HiGHS and re-solves from its last basis. It leaks unless disposed. */
export class WarmLp {
  readonly #highs: Highs;
  readonly #model: HighsModel;
  readonly #columnCount: number;

  static async create(program: LinearProgram): Promise<WarmLp> {
    return new WarmLp(await loadHighs(), program);
  }

  private constructor(highs: Highs, program: LinearProgram) {
    this.#highs = highs;
    this.#columnCount = program.cost.length;
    this.#model = highs.createModel();
    try {
      // Without presolve, the basis survives changes and "infeasible" comes from the simplex method itself.
      this.#model.options.set({ ...QUIET, presolve: "off", solver: "simplex" });
      this.#model.passModel(relaxationData(program));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get rowCount(): number {
    return this.#model.getDimensions().numRows;
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.#model.changeColsBounds({ kind: "range", from: 0, to: this.#columnCount - 1 }, lower, upper);
  }

  setCost(cost: Float64Array, offset = 0): void {
    this.#model.changeColsCost({ kind: "range", from: 0, to: this.#columnCount - 1 }, cost);
    this.#model.changeObjectiveOffset(offset);
  }

  addRows(rows: readonly LinearRow[]): void {
    if (rows.length > 0) this.#model.addRows(packRows(rows, this.#columnCount));
  }

  /** Takes ascending indices; later rows move up. */
  deleteRows(indices: readonly number[]): void {
    if (indices.length > 0) this.#model.deleteRows({ kind: "set", indices });
  }

  getBasis(): Basis {
    return this.#model.getBasis();
  }

  setBasis(basis: Basis): void {
    this.#model.setBasis(basis);
  }

  solve(seconds = Infinity): LpOutcome {
    const outcome = this.#run(seconds);
    if (outcome.status !== "failed") return outcome;
    if (this.#model.getModelStatus() === this.#highs.constants.modelStatus.timeLimit) return outcome;
    // A stale basis is the usual cause of a failure.
    this.#model.clearSolver();
    return this.#run(seconds);
  }

  dispose(): void {
    this.#model.dispose();
  }

  #run(seconds: number): LpOutcome {
    const model = this.#model;
    const codes = this.#highs.constants.modelStatus;
    // HiGHS counts its limit over all runs of a model.
    model.options.set("time_limit", Math.min(model.getRunTime() + seconds, 1e30));
    model.raw.run();
    const status = model.getModelStatus();
    if (status === codes.infeasible) return { status: "infeasible" };
    if (status === codes.unbounded) return { status: "unbounded" };
    if (status !== codes.optimal) return { status: "failed" };
    const { colValue, colDual, rowValue, rowDual } = model.getSolution();
    return {
      status: "optimal",
      objective: model.getObjectiveValue(),
      point: colValue,
      reducedCosts: colDual,
      rowValues: rowValue,
      rowDuals: rowDual,
    };
  }
}

import { cannotHold, dualBound, provesEmpty } from "./certificate.js";
import type { LinearProgram, LinearRow } from "./linear-program.js";
import { type Ending, Simplex } from "./simplex.js";

export interface LpOptimum {
  readonly status: "optimal";
  /** The optimum, as far as the duals prove it. */
  readonly bound: number;
  readonly point: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly rowDuals: Float64Array;
}

/** The solve ended early, with a proven bound that reaches the cutoff. */
export interface LpCutoff {
  readonly status: "cutoff";
  readonly bound: number;
  readonly rowDuals: Float64Array;
}

/** `failed` covers time-outs and numerical failures, and proves nothing. */
export type LpOutcome =
  | LpOptimum
  | LpCutoff
  | { readonly status: "infeasible"; readonly ray?: Float64Array }
  | { readonly status: "unbounded" | "failed" };

/** The clock is read after this many pivots. */
const PIVOTS_AT_A_TIME = 500;
/** A solve that takes more pivots than this for each row and column is going round in circles. */
const MOST_PIVOTS_EACH = 20;
/** A proven bound further below the point's objective, as a share of its terms, shows decayed factors. */
const SHORTFALL = 1e-7;
const FAILED = { status: "failed" } as const;

const provesMore = (outcome: LpOutcome, { bound }: LpOptimum) =>
  outcome.status === "infeasible" || (outcome.status === "optimal" && outcome.bound > bound);

/**
 * A linear relaxation that re-solves from its last basis. Its bounds and its "infeasible" are worked out from the
 * multipliers and its own copy of the rows, so they hold whatever the simplex method did.
 */
export class WarmLp {
  rows: LinearRow[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly simplex: Simplex;
  /** How often a row has been added or replaced. */
  rowChanges = 0;
  #cost: Float64Array;
  #offset: number;
  #solves = 0;

  constructor(program: LinearProgram) {
    this.rows = [...program.rows];
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.#cost = program.cost.slice();
    this.#offset = program.offset;
    this.simplex = new Simplex(program);
  }

  /** A count of effort that does not depend on the machine, in pivots. Starting and checking a solve costs a few. */
  get work(): number {
    return this.simplex.pivots + 4 * this.#solves;
  }

  /** Lets the next linear program have its memory. It must not be solved or changed afterwards. */
  close(): void {
    this.simplex.close();
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    for (let j = 0; j < this.lower.length; j++) this.setBound(j, lower[j], upper[j]);
  }

  setBound(column: number, lower: number, upper: number): void {
    if (lower === this.lower[column] && upper === this.upper[column]) return;
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.simplex.setBound(column, lower, upper);
  }

  setCost(cost: Float64Array, offset = 0): void {
    this.#cost.set(cost);
    this.#offset = offset;
    this.simplex.setCost(cost);
  }

  addRows(rows: readonly LinearRow[]): void {
    for (const row of rows) this.replaceRow(this.rows.length, row);
  }

  /** Keeps the basis, which deleting and adding a row would not. */
  replaceRow(index: number, row: LinearRow): void {
    if (this.rows[index] === row) return;
    this.rows[index] = row;
    this.rowChanges++;
    this.simplex.setRow(index, row);
  }

  /** Later rows move up. */
  deleteRows(unwanted: (row: LinearRow, index: number) => boolean): void {
    const kept: number[] = [];
    for (let i = 0; i < this.rows.length; i++) if (!unwanted(this.rows[i], i)) kept.push(i);
    if (kept.length === this.rows.length) return;
    this.rows = kept.map((i) => this.rows[i]);
    this.simplex.keepRows(kept);
  }

  solve(seconds = Infinity, cutoff = Infinity): LpOutcome {
    if (this.#hasCrossedBounds()) return { status: "infeasible" };
    const deadline = performance.now() + 1000 * seconds;
    const first = this.#run(deadline, cutoff);
    if (this.#isSettled(first) || performance.now() > deadline) return first;
    const second = this.simplex.strictly(() => this.#run(deadline, Infinity));
    if (first.status === "optimal") return provesMore(second, first) ? second : first;
    if (second.status === "optimal" || second.status === "infeasible") return second;
    this.simplex.forgetBasis();
    return this.#run(deadline, Infinity);
  }

  /** Where a few pivots take the objective, for choosing between branches. If that is past the cutoff, also what they prove. */
  estimate(pivots: number, cutoff = Infinity): { objective: number; proof?: LpOutcome } {
    if (this.#hasCrossedBounds()) return { objective: Infinity, proof: { status: "infeasible" } };
    const reached = this.simplex.estimate(pivots, cutoff - this.#offset);
    const objective = reached.objective + this.#offset;
    if (!(objective >= cutoff)) return { objective };
    return { objective, proof: this.#certify(reached.ending === "infeasible" ? "infeasible" : "cutoff") };
  }

  #hasCrossedBounds(): boolean {
    const { lower, upper } = this;
    for (let j = 0; j < lower.length; j++) if (lower[j] > upper[j]) return true;
    return false;
  }

  #run(deadline: number, cutoff: number): LpOutcome {
    const { simplex } = this;
    const lastPivot = simplex.pivots + MOST_PIVOTS_EACH * simplex.size;
    this.#solves++;
    for (let turns = 1; ; turns++) {
      const ending = simplex.solve(PIVOTS_AT_A_TIME * turns, cutoff - this.#offset);
      if (ending === "limit" && simplex.pivots < lastPivot && performance.now() < deadline) continue;
      const outcome = this.#certify(ending);
      // Shifted costs can pass the cutoff where the true ones do not.
      return outcome.status === "cutoff" && !(outcome.bound >= cutoff) ? this.#run(deadline, Infinity) : outcome;
    }
  }

  #certify(ending: Ending): LpOutcome {
    const { simplex } = this;
    if (ending === "unbounded") return { status: "unbounded" };
    if (ending === "infeasible") {
      const ray = simplex.ray();
      if (provesEmpty(this, ray)) return { status: "infeasible", ray };
      return this.rows.some((row) => cannotHold(row, this)) ? { status: "infeasible" } : FAILED;
    }
    if (ending !== "optimal" && ending !== "cutoff") return FAILED;
    const point = simplex.point();
    const rowDuals = simplex.multipliers();
    const proven = dualBound(this, this.#cost, rowDuals, point);
    const bound = proven.bound + this.#offset;
    if (Number.isNaN(bound)) return FAILED;
    if (ending === "cutoff") return { status: "cutoff", bound, rowDuals };
    return { status: "optimal", bound, point, reducedCosts: proven.reducedCosts, rowDuals };
  }

  #isSettled(outcome: LpOutcome): boolean {
    if (outcome.status !== "optimal") return outcome.status !== "failed";
    const { point, bound } = outcome;
    let objective = this.#offset;
    let size = 0;
    for (let j = 0; j < point.length; j++) {
      objective += this.#cost[j] * point[j];
      size += Math.abs(this.#cost[j] * point[j]);
    }
    return objective - bound <= SHORTFALL * size + Number.EPSILON * Math.abs(objective) + this.simplex.resolution;
  }
}

// The outer approximation that all convex methods refine: the linear rows and the tangents so far.
import type { LinearProgram, LinearRow } from "../../milp/linear-program.js";
import { type LpOutcome, WarmLp } from "../../milp/warm-lp.js";
import type { Budget } from "../../model/budget.js";
import type { MutableBox } from "../../model/interval/range.js";
import { seededRandom } from "../../model/random.js";
import { startOf } from "../../nlp/model-problem.js";
import type { NlpResult } from "../../nlp/problem.js";
import { FEASIBILITY_TOLERANCE } from "../../proof/tolerances.js";
import type { Incumbent } from "../incumbent.js";
import { safeRow } from "../safe-row.js";
import { type ConvexForm, convexForm, LARGEST_TERM } from "./form.js";
import { type Implications, implicationsOf, NO_IMPLICATIONS } from "./implications.js";
import { Tangents } from "./tangents.js";

export interface ConvexOptions {
  /** `surrogate` adds one row for each NLP, the sum of its linearisations weighted by the multipliers. Default: full. */
  readonly cuts?: "full" | "surrogate";
  /** The methods as published: whole rows are linearised, at NLP solutions only, starting from the integers' own starts. */
  readonly plain?: boolean;
}

/** Tangents that cut off less than this would be lost in the linear solver's tolerance. */
export const FINEST = 3e-10;
const MOST_ROUNDS = 200;
/** Before the first master, a rough approximation will do. */
const FIRST_TOLERANCE = 1e-5;
const FIRST_ROUNDS = 20;
/** A tangent is valid wherever an NLP ends, and the LP finishes the job. */
const MOST_ITERATIONS = 80;

export class Approximation {
  readonly tangents: Tangents;
  readonly implications: Implications;
  /** Valid for the whole problem. */
  bound = -Infinity;
  nodes = 0;
  /** The approximation is as good as it gets at some assignment, and still falls short of the NLP there. */
  stuck = false;
  readonly solved = new Set<string>();

  static async create(
    given: ConvexForm,
    incumbent: Incumbent,
    budget: Budget,
    options: ConvexOptions,
  ): Promise<Approximation> {
    const iterations = incumbent.integers.length > 0 ? MOST_ITERATIONS : 1000;
    const { model } = incumbent;
    const relaxed = options.plain
      ? undefined
      : (await incumbent.relax(startOf(model), budget, undefined, iterations)).point;
    return Approximation.around(relaxed, given, incumbent, budget, options);
  }

  /** Like `create`, where the optimum with integrality dropped is known. */
  static around(
    relaxed: Float64Array | undefined,
    given: ConvexForm,
    incumbent: Incumbent,
    budget: Budget,
    options: ConvexOptions,
  ): Approximation {
    const { model } = incumbent;
    const large = relaxed && given.extend(relaxed).some((value) => Math.abs(value) > LARGEST_TERM);
    const form = (large && options.cuts !== "surrogate" && convexForm(model, false, relaxed)) || given;
    return new Approximation(form, incumbent, budget, options, new WarmLp(form.program), relaxed);
  }

  private constructor(
    readonly form: ConvexForm,
    readonly incumbent: Incumbent,
    readonly budget: Budget,
    readonly options: ConvexOptions,
    readonly lp: WarmLp,
    /** The optimum with integrality dropped, unless the method is plain. */
    readonly relaxed?: Float64Array,
  ) {
    this.implications = options.plain ? NO_IMPLICATIONS : implicationsOf(incumbent.model, form, budget);
    const integer = options.plain ? form.program.integer.map(() => 0) : form.program.integer;
    this.tangents = new Tangents(form.atoms, { ...form.program, integer }, this.implications.switches);
  }

  get program(): LinearProgram {
    return { ...this.form.program, rows: [...this.lp.rows] };
  }

  get finished(): boolean {
    return this.closes(this.bound) || this.budget.stopped() !== null;
  }

  closes(bound: number): boolean {
    return this.budget.closes(this.incumbent.objective, bound, 0.95);
  }

  raise(bound: number): void {
    this.bound = Math.max(this.bound, bound);
    this.budget.report(this.incumbent.objective, this.bound, this.nodes);
  }

  /** The first NLP and its tangents. */
  async start(): Promise<void> {
    const { incumbent, budget, form, lp, tangents, relaxed } = this;
    if (!relaxed) lp.addRows(await this.subproblem(startOf(incumbent.model)));
    else {
      const extended = form.extend(relaxed);
      lp.addRows(tangents.at(extended));
      tangents.centre = tangents.centre.map((value, j) =>
        Number.isFinite(extended[j]) ? 0.99 * extended[j] + 0.01 * value : value,
      );
    }
    // Tangents at one point need not bound a free variable; those around it do, if anything does.
    const random = seededRandom(1);
    for (let k = 0; k < 24 && lp.solve(budget.remaining).status === "unbounded"; k++) {
      const step = tangents.centre.map((value) => (random() - 0.5) * 2 ** k * (1 + Math.abs(value)));
      for (const sign of [1, -1]) lp.addRows(tangents.at(tangents.centre.map((value, j) => value + sign * step[j])));
    }
  }

  /** Cutting planes with integrality dropped. Without integers they finish the job. */
  async boundRelaxation(): Promise<void> {
    const pure = this.incumbent.integers.length === 0;
    const { bound } = await this.refine(
      this.form.program,
      pure ? FINEST : FIRST_TOLERANCE,
      pure ? MOST_ROUNDS : FIRST_ROUNDS,
    );
    this.raise(bound);
  }

  /** Solves the NLP at the point's integers, and returns the rows that it gives. */
  async subproblem(point: Float64Array): Promise<LinearRow[]> {
    this.solved.add(this.incumbent.assignment(point));
    const result = await this.incumbent.fix(point, this.budget, this.options.plain ? undefined : MOST_ITERATIONS);
    const extended = this.form.extend(result.point);
    return this.options.cuts === "surrogate" ? [this.#surrogate(result, extended)] : this.tangents.at(extended);
  }

  /** Kelley's cutting planes within a box, until its bound closes the gap or no tangent is violated. */
  async refine(box: MutableBox, tolerance = FINEST, rounds = MOST_ROUNDS): Promise<{ bound: number; last: LpOutcome }> {
    const { lp, budget } = this;
    lp.setBounds(box.lower, box.upper);
    for (let [round, bound] = [0, -Infinity]; ; round++) {
      const last = lp.solve(budget.remaining);
      if (last.status !== "optimal") return { bound: last.status === "infeasible" ? Infinity : bound, last };
      bound = Math.max(bound, last.bound);
      const rows =
        this.closes(bound) || round >= rounds || budget.stopped() ? [] : this.tangents.violated(last.point, tolerance);
      if (rows.length === 0) {
        if (!this.closes(bound) && tolerance === FINEST) this.incumbent.offer(last.point, FEASIBILITY_TOLERANCE);
        return { bound, last };
      }
      lp.addRows(rows);
      if (budget.pauseDue) await budget.pause();
    }
  }

  /** The box with the point's integers fixed. */
  fixedAt(point: Float64Array): MutableBox {
    const box = { lower: this.form.program.lower.slice(), upper: this.form.program.upper.slice() };
    for (const j of this.incumbent.integers) box.lower[j] = box.upper[j] = Math.round(point[j]);
    return box;
  }

  /** Quesada and Grossmann's partial surrogate. Any weights of 0 or more give a valid row. */
  #surrogate({ multipliers, status }: NlpResult, point: Float64Array): LinearRow {
    const entries = new Map<number, number>();
    let upper = 0;
    for (const [a, row] of this.tangents.each(point).entries()) {
      const { origin = [0, 0], above } = this.form.atoms[a];
      const multiplier = origin[1] * (multipliers[origin[0]] ?? Number(status !== "locally-infeasible"));
      const own = row && above.kind === "variable" ? -row.values[row.indices.indexOf(above.index)] : 0;
      if (!row || !(multiplier > 1e-8 && own > 0)) continue;
      upper += (multiplier / own) * row.upper;
      for (const [k, j] of row.indices.entries())
        entries.set(j, (entries.get(j) ?? 0) + (multiplier / own) * row.values[k]);
    }
    return (
      safeRow(entries, upper, Math.abs(upper), this.form.program) ?? {
        indices: [],
        values: [],
        lower: -Infinity,
        upper: 0,
      }
    );
  }
}

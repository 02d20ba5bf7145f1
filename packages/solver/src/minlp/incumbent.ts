// The best point so far, and the NLP subproblems that look for better ones. An NLP's answer is only ever a point:
// bounds come from linear relaxations, whose duals are checked.
import type { Accept } from "../milp/outcome.js";
import { WHOLE } from "../milp/tree/domain.js";
import type { Budget } from "../model/budget.js";
import type { Point } from "../model/evaluate.js";
import { type Box, boxOf, type MutableBox } from "../model/interval/range.js";
import type { Model } from "../model/model.js";
import { largestMagnitude } from "../nlp/barrier.js";
import { ModelProblem } from "../nlp/model-problem.js";
import type { NlpOptions, NlpResult } from "../nlp/problem.js";
import { solveNlp } from "../nlp/solve-nlp.js";
import { Judge } from "../proof/feasibility.js";
import { FEASIBILITY_TOLERANCE } from "../proof/tolerances.js";

/** Points of a relaxation lean on any tolerance, so they get less than the final check allows. */
export const STRICT = 1e-8;
const MOST_ITERATIONS = 300;
/** A point that misses a row by a larger share of its own size is not worth the full check. */
const ROUGH = 1e-4;

export class Incumbent {
  point: Float64Array | null = null;
  objective = Infinity;
  nlps = 0;
  iterations = 0;
  /** The columns of the integer variables that are not fixed. */
  readonly integers: readonly number[];
  readonly box: MutableBox;
  readonly problem: ModelProblem;
  readonly #rows: Float64Array;
  readonly #judge: Judge;

  /** The model must minimise. */
  constructor(
    readonly model: Model,
    readonly accept: Accept,
  ) {
    this.problem = new ModelProblem(model);
    this.#judge = new Judge(model);
    this.box = boxOf(model);
    this.integers = model.columns.flatMap(({ integer, lower, upper }, j) => (integer && lower < upper ? j : []));
    this.#rows = new Float64Array(model.constraints.length);
  }

  /** The model's own part of a point, within the bounds and with whole integers. */
  rounded(point: Point): Float64Array {
    const { lower, upper } = this.box;
    const own = lower.map((least, j) => Math.min(Math.max(point[j], least), upper[j]));
    for (const j of this.integers) own[j] = Math.round(own[j]) + 0;
    return own;
  }

  assignment(point: Point): string {
    return this.integers.map((j) => Math.round(point[j]) + 0).join();
  }

  isBeatenBy(point: Point): boolean {
    return this.problem.evaluate(this.rounded(point), this.#rows) < this.objective;
  }

  /** Keeps the point if it is better and passes. */
  offer(given: Point, tolerance = STRICT): boolean {
    const point = this.rounded(given);
    const objective = this.problem.evaluate(point, this.#rows);
    if (!(objective < this.objective) || !this.#isNearlyFeasible(point) || !this.accept(point, tolerance)) return false;
    this.point = point;
    this.objective = objective;
    return true;
  }

  /** By the rows' last values. The full check is slow, and most points fail by far. */
  #isNearlyFeasible(point: Float64Array): boolean {
    const { rowLower, rowUpper } = this.problem;
    const rows = this.#rows;
    const size = Math.max(largestMagnitude(point), 1);
    for (let i = 0; i < rows.length; i++) {
      const excess = Math.max(rowLower[i] - rows[i], rows[i] - rowUpper[i]);
      if (!(excess <= ROUGH * (size + Math.abs(rows[i])))) return false;
    }
    return true;
  }

  /**
   * For a box that cannot be split further: its point may use all of the tolerance. Returns a bound on the box, which is
   * exact if the box is a single point.
   */
  settle(box: Box, point?: Point): number {
    const { lower } = box;
    const isSingle = this.isSinglePoint(box);
    if (point || isSingle) this.offer(isSingle ? lower : (point as Point), FEASIBILITY_TOLERANCE);
    if (!isSingle) return -Infinity;
    const only = this.rounded(lower);
    // The caller's own test may turn a point down, but cannot raise the bound.
    return this.#judge.accepts(only) ? this.problem.evaluate(only, this.#rows) : Infinity;
  }

  /** A local optimum within the box, with integrality dropped. */
  relax(start: Point, budget: Budget, box: Box = this.box, maxIterations = MOST_ITERATIONS): Promise<NlpResult> {
    return this.#solve(budget, box, { start, maxIterations });
  }

  /** Like `relax`, from near an earlier solution. */
  resume(warm: NlpResult, budget: Budget, box: Box): Promise<NlpResult> {
    return this.#solve(budget, box, { warm, maxIterations: MOST_ITERATIONS });
  }

  /** A local optimum with the integers fixed at the nearest whole values. */
  fix(point: Point, budget: Budget, maxIterations?: number): Promise<NlpResult> {
    return this.relax(this.rounded(point), budget, this.fixedAt(point), maxIterations);
  }

  /** The box with the integers fixed at the nearest whole values. */
  fixedAt(point: Point): Box {
    const whole = this.rounded(point);
    const box = { lower: this.box.lower.slice(), upper: this.box.upper.slice() };
    for (const j of this.integers) box.lower[j] = box.upper[j] = whole[j];
    return box;
  }

  async #solve(budget: Budget, box: Box, options: NlpOptions): Promise<NlpResult> {
    const { lower, upper } = this.problem;
    for (let j = 0; j < lower.length; j++) {
      lower[j] = box.lower[j];
      upper[j] = box.upper[j];
    }
    const result = await solveNlp(this.problem, budget, options);
    this.nlps++;
    this.iterations += result.iterations;
    const converged = result.status === "locally-optimal" && this.#isWhole(result.point);
    this.offer(result.point, converged ? FEASIBILITY_TOLERANCE : STRICT);
    return result;
  }

  /** Whether the box fixes all of the model's own columns. */
  isSinglePoint({ lower, upper }: Box): boolean {
    return this.box.lower.every((_, j) => lower[j] === upper[j]);
  }

  isNearlyWhole(point: Float64Array): boolean {
    return this.integers.every((j) => Math.abs(point[j] - Math.round(point[j])) <= WHOLE);
  }

  #isWhole(point: Float64Array): boolean {
    return this.integers.every((j) => Number.isInteger(point[j]));
  }
}

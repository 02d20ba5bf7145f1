import type { Pattern } from "../model/derivatives/pattern.js";
import type { Presolved } from "./presolve.js";
import type { NlpProblem } from "./problem.js";

/** Inequalities are widened by this share, which gives an interior to a pair that amounts to an equation. */
const WIDENING = 1e-10;
const STEEPEST = 100;

/** The rows of a pattern that are kept, over the columns that have a place, and where each entry came from. */
function restrict({ rowStart, columns }: Pattern, rows: readonly number[], places: Int32Array) {
  const sources: number[] = [];
  const kept: number[] = [];
  const keptStart = new Int32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) {
    for (let p = rowStart[rows[k]]; p < rowStart[rows[k] + 1]; p++) {
      if (places[columns[p]] < 0) continue;
      sources.push(p);
      kept.push(places[columns[p]]);
    }
    keptStart[k + 1] = kept.length;
  }
  return { pattern: { rowStart: keptStart, columns: new Int32Array(kept) }, sources: new Int32Array(sources) };
}

/** A problem without its fixed variables and removed rows, and scaled so that no gradient is steep at the start. */
export class ReducedProblem implements NlpProblem {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly jacobianPattern: Pattern;
  readonly hessianPattern: Pattern;
  readonly free: readonly number[];
  readonly keptRows: readonly number[];
  readonly columnScales: Float64Array;
  readonly rowScales: Float64Array;
  objectiveScale = 1;
  readonly #whole: NlpProblem;
  readonly #jacobianSources: Int32Array;
  readonly #hessianSources: Int32Array;
  readonly #point: Float64Array;
  readonly #rows: Float64Array;
  readonly #gradient: Float64Array;
  readonly #jacobian: Float64Array;
  readonly #hessian: Float64Array;

  constructor(whole: NlpProblem, { lower, upper, keptRows }: Presolved) {
    this.free = [...lower.keys()].filter((j) => lower[j] < upper[j]);
    this.keptRows = keptRows;
    const places = new Int32Array(lower.length).fill(-1);
    for (const [k, j] of this.free.entries()) places[j] = k;
    ({ pattern: this.jacobianPattern, sources: this.#jacobianSources } = restrict(
      whole.jacobianPattern,
      keptRows,
      places,
    ));
    ({ pattern: this.hessianPattern, sources: this.#hessianSources } = restrict(
      whole.hessianPattern,
      this.free,
      places,
    ));
    [this.lower, this.upper] = [lower, upper].map((bounds) => Float64Array.from(this.free, (j) => bounds[j]));
    const limit = (i: number, value: number, side: number) =>
      whole.rowLower[i] === whole.rowUpper[i] ? value : value + side * WIDENING * Math.max(1, Math.abs(value));
    this.rowLower = Float64Array.from(keptRows, (i) => limit(i, whole.rowLower[i], -1));
    this.rowUpper = Float64Array.from(keptRows, (i) => limit(i, whole.rowUpper[i], 1));
    this.columnScales = new Float64Array(this.free.length).fill(1);
    this.rowScales = new Float64Array(keptRows.length).fill(1);
    [this.#whole, this.#point, this.#gradient, this.#rows] = [
      whole,
      lower.slice(),
      lower.slice(),
      new Float64Array(whole.rowLower.length),
    ];
    [this.#jacobian, this.#hessian] = [whole.jacobianPattern, whole.hessianPattern].map(
      ({ columns }) => new Float64Array(columns.length),
    );
  }

  /** Call it once. It also turns x into the scaled variables. */
  scaleAt(x: Float64Array): void {
    const [gradient, jacobian] = [x.slice(), new Float64Array(this.#jacobianSources.length)];
    const { lower, upper, columnScales, rowScales } = this;
    const { rowStart, columns } = this.jacobianPattern;
    // Powers of two keep the bounds exact.
    const rescale = (factorOf: (k: number) => number) => {
      for (let k = 0; k < x.length; k++) {
        const factor = 2 ** Math.round(Math.log2(factorOf(k)));
        columnScales[k] *= factor;
        x[k] /= factor;
        lower[k] /= factor;
        upper[k] /= factor;
      }
      this.differentiate(x, gradient, jacobian);
    };
    const scaleOf = (slopes: Float64Array) => {
      const steepest = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0) || 1;
      return Math.min(Math.max(Math.min(Math.max(steepest, 0.1), STEEPEST) / steepest, 1e-14), 1e4);
    };
    rescale((k) => Math.min(Math.max(1, Math.abs(x[k]) / 100), 10 * Math.max(Math.abs(lower[k]), Math.abs(upper[k]))));
    const strongest = new Float64Array(x.length);
    for (let i = 0; i < rowScales.length; i++) {
      rowScales[i] = scaleOf(jacobian.subarray(rowStart[i], rowStart[i + 1]));
      this.rowLower[i] *= rowScales[i];
      this.rowUpper[i] *= rowScales[i];
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++)
        strongest[columns[p]] = Math.max(strongest[columns[p]], rowScales[i] * Math.abs(jacobian[p]));
    }
    // A variable that hardly moves its rows, such as a cost that a row defines, must itself be large.
    const curved = new Set(this.hessianPattern.columns);
    const isLinear = (k: number) =>
      !curved.has(k) && this.hessianPattern.rowStart[k] === this.hessianPattern.rowStart[k + 1];
    rescale((k) =>
      isLinear(k) && strongest[k] > 0 ? Math.max(1, Math.min(1 / strongest[k], upper[k] - lower[k], 1e12)) : 1,
    );
    this.objectiveScale = scaleOf(gradient);
  }

  /** The whole problem's point. The next call overwrites it. */
  expand(x: Float64Array): Float64Array {
    for (let k = 0; k < x.length; k++) this.#point[this.free[k]] = this.columnScales[k] * x[k];
    return this.#point;
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    const objective = this.#whole.evaluate(this.expand(x), this.#rows);
    for (let i = 0; i < rows.length; i++) rows[i] = this.rowScales[i] * this.#rows[this.keptRows[i]];
    return this.objectiveScale * objective;
  }

  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { rowStart, columns } = this.jacobianPattern;
    this.#whole.differentiate(this.expand(x), this.#gradient, this.#jacobian);
    for (let k = 0; k < x.length; k++)
      gradient[k] = this.objectiveScale * this.columnScales[k] * this.#gradient[this.free[k]];
    for (let i = 0; i < this.rowScales.length; i++) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++)
        jacobian[p] = this.rowScales[i] * this.columnScales[columns[p]] * this.#jacobian[this.#jacobianSources[p]];
    }
  }

  hessian(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, out: Float64Array): void {
    const weights = this.#rows.fill(0);
    for (let i = 0; i < multipliers.length; i++) weights[this.keptRows[i]] = this.rowScales[i] * multipliers[i];
    this.#whole.hessian(this.expand(x), this.objectiveScale * objectiveWeight, weights, this.#hessian);
    const { rowStart, columns } = this.hessianPattern;
    const scales = this.columnScales;
    for (let k = 0; k < x.length; k++) {
      for (let p = rowStart[k]; p < rowStart[k + 1]; p++)
        out[p] = scales[k] * scales[columns[p]] * this.#hessian[this.#hessianSources[p]];
    }
  }
}

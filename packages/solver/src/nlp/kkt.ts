// The Newton system of the barrier problem, with the slacks eliminated:
//
//     [ H + Σₓ + δ        Jᵀ      ] [ dx ]
//     [     J       −1/(Σₛ + δ)   ] [ dλ ]      (0 for an equation)
//
// δ grows until the inertia shows that dx descends. A further tiny shift makes every order of pivots possible, also with
// dependent rows, and iterative refinement takes its effect out again.
import type { NlpProblem } from "./problem.js";
import { SparseLdl } from "./sparse/ldl.js";

const SHIFTS = [1e-9, 1e-8, 1e-6];

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

export class Kkt {
  /** To be filled before each factorisation. */
  readonly hessian: Float64Array;
  readonly jacobian: Float64Array;
  /** The δ of the last factorisation. */
  delta = 0;
  readonly #n: number;
  readonly #rows: Int32Array;
  readonly #columns: Int32Array;
  /** The diagonal, then H, then J. */
  readonly #values: Float64Array;
  readonly #ldl: SparseLdl;
  readonly #residual: Float64Array;
  readonly #trial: Float64Array;
  #lastDelta = 0;
  #shift = 0;

  constructor({ lower, rowLower, hessianPattern, jacobianPattern }: NlpProblem) {
    const [n, size] = [lower.length, lower.length + rowLower.length];
    const count = size + hessianPattern.columns.length + jacobianPattern.columns.length;
    [this.#n, this.#rows, this.#columns, this.#values] = [
      n,
      new Int32Array(count),
      new Int32Array(count),
      new Float64Array(count),
    ];
    let next = 0;
    for (; next < size; next++) this.#rows[next] = this.#columns[next] = next;
    for (const [first, { rowStart, columns }] of [[0, hessianPattern] as const, [n, jacobianPattern] as const]) {
      this.#columns.set(columns, next);
      for (let i = 0; i + 1 < rowStart.length; i++)
        this.#rows.fill(first + i, next + rowStart[i], next + rowStart[i + 1]);
      next += columns.length;
    }
    this.hessian = this.#values.subarray(size, size + hessianPattern.columns.length);
    this.jacobian = this.#values.subarray(size + hessianPattern.columns.length);
    this.#ldl = new SparseLdl(size, this.#rows, this.#columns);
    [this.#residual, this.#trial] = [new Float64Array(size), new Float64Array(size)];
  }

  /** `sigma` is Σ for the variables and then the slacks, infinite for an equation's. `care` counts earlier failures. */
  factorise(sigma: Float64Array, care = 0, leastDelta = 0): boolean {
    const [n, values] = [this.#n, this.#values];
    this.#shift = SHIFTS[Math.min(care, SHIFTS.length - 1)];
    for (let delta = leastDelta; delta < 1e30; ) {
      for (let k = 0; k < sigma.length; k++)
        values[k] = k < n ? sigma[k] + delta + this.#shift : -1 / (sigma[k] + delta) - this.#shift;
      if (this.#ldl.factorise(values) === sigma.length - n) {
        this.delta = delta;
        if (delta > 0) this.#lastDelta = delta;
        return true;
      }
      // Wächter and Biegler's schedule.
      if (delta === 0) delta = this.#lastDelta === 0 ? 1e-4 : Math.max(1e-12, this.#lastDelta / 3);
      else delta *= this.#lastDelta === 0 ? 100 : 8;
    }
    return false;
  }

  /** Returns the size of the residual, relative to that of the right-hand side and the solution. */
  solve(given: Float64Array, solution: Float64Array): number {
    const [residual, trial] = [this.#residual, this.#trial];
    const size = largestMagnitude(given);
    solution.set(given);
    this.#ldl.solve(solution);
    let error = this.#residualOf(given, solution);
    for (let pass = 0; pass < 8 && error > 1e-11 * size; pass++) {
      this.#ldl.solve(residual);
      for (let k = 0; k < trial.length; k++) trial[k] = solution[k] + residual[k];
      const refined = this.#residualOf(given, trial);
      if (!(refined < 0.8 * error)) break;
      solution.set(trial);
      error = refined;
    }
    return error / (size + Math.min(largestMagnitude(solution), 100 * size) || 1);
  }

  #residualOf(given: Float64Array, x: Float64Array): number {
    const [rows, columns, values, residual] = [this.#rows, this.#columns, this.#values, this.#residual];
    for (let k = 0; k < x.length; k++) residual[k] = given[k] + (k < this.#n ? this.#shift : -this.#shift) * x[k];
    for (let p = 0; p < values.length; p++) {
      residual[rows[p]] -= values[p] * x[columns[p]];
      if (rows[p] !== columns[p]) residual[columns[p]] -= values[p] * x[rows[p]];
    }
    return largestMagnitude(residual);
  }
}

// The Newton system of the barrier problem, with the slacks eliminated:
//
//     [ H + Σₓ + δ        Jᵀ      ] [ dx ]
//     [     J       −1/(Σₛ + δ)   ] [ dλ ]      (0 for an equation)
//
// δ grows until the inertia shows that dx descends. A further tiny shift makes every order of pivots possible, also with
// dependent rows, and iterative refinement takes its effect out again.
import { copy, Doubles, doubles, Integers } from "../arrays";
import { SparseLdl } from "./ldl";

const LARGEST_DELTA = 1e30;
const MOST_REFINEMENTS = 8;
/** Refinement ends at this share of the right-hand side, or when a pass leaves more than the second share. */
const SMALL_RESIDUAL = 1e-11;
const SLOW_REFINEMENT = 0.8;

/** `care` counts earlier failures. */
function shiftFor(care: i32): f64 {
  if (care === 0) return 1e-9;
  return care === 1 ? 1e-8 : 1e-6;
}

/** Of a range of the values; NaN if any of them is. */
export function largestMagnitude(values: Doubles, from: i32, to: i32): f64 {
  let largest: f64 = 0;
  for (let k = from; k < to; k++) {
    const size = Math.abs(values[k]);
    if (size <= largest) continue;
    if (isNaN(size)) return size;
    largest = size;
  }
  return largest;
}

export class Kkt {
  /** The diagonal, then H, then J. The caller fills H and J before each factorisation. */
  readonly values: Doubles;
  /** The δ of the last factorisation. */
  delta: f64 = 0;
  private readonly ldl: SparseLdl;
  private readonly residual: Doubles;
  private readonly trial: Doubles;
  private lastDelta: f64 = 0;
  private shift: f64 = 0;

  /** There are n variables among `size` unknowns. `rows` and `columns` place each of the values. */
  constructor(
    readonly n: i32,
    readonly size: i32,
    readonly rows: Integers,
    readonly columns: Integers,
  ) {
    this.values = doubles(rows.length);
    this.ldl = new SparseLdl(size, rows, columns);
    this.residual = doubles(size);
    this.trial = doubles(size);
  }

  /** `sigma` is Σ for the variables and then the slacks, infinite for an equation's. `care` counts earlier failures. */
  factorise(sigma: Doubles, care: i32, leastDelta: f64): bool {
    const n = this.n;
    const values = this.values;
    const shift = shiftFor(care);
    this.shift = shift;
    for (let delta = leastDelta; delta < LARGEST_DELTA; delta = this.nextDelta(delta)) {
      for (let k = 0; k < n; k++) values[k] = sigma[k] + delta + shift;
      for (let k = n; k < this.size; k++) values[k] = -1 / (sigma[k] + delta) - shift;
      if (this.ldl.factorise(values) !== this.size - n) continue;
      this.delta = delta;
      if (delta > 0) this.lastDelta = delta;
      return true;
    }
    return false;
  }

  /** Returns the size of the residual, relative to that of the right-hand side and the solution. */
  solve(given: Doubles, solution: Doubles): f64 {
    const residual = this.residual;
    const trial = this.trial;
    const size = this.size;
    const givenSize = largestMagnitude(given, 0, size);
    copy(given, solution, size);
    this.ldl.solve(solution);
    let error = this.residualOf(given, solution);
    for (let pass = 0; pass < MOST_REFINEMENTS && error > SMALL_RESIDUAL * givenSize; pass++) {
      this.ldl.solve(residual);
      for (let k = 0; k < size; k++) trial[k] = solution[k] + residual[k];
      const refined = this.residualOf(given, trial);
      if (!(refined < SLOW_REFINEMENT * error)) break;
      copy(trial, solution, size);
      error = refined;
    }
    const scale = givenSize + Math.min(largestMagnitude(solution, 0, size), 100 * givenSize);
    return scale > 0 ? error / scale : error;
  }

  /** Wächter and Biegler's schedule. */
  private nextDelta(delta: f64): f64 {
    if (delta === 0) return this.lastDelta === 0 ? 1e-4 : Math.max(1e-12, this.lastDelta / 3);
    return this.lastDelta === 0 ? 100 * delta : 8 * delta;
  }

  private residualOf(given: Doubles, x: Doubles): f64 {
    const rows = this.rows;
    const columns = this.columns;
    const values = this.values;
    const residual = this.residual;
    for (let k = 0; k < this.size; k++) residual[k] = given[k] + (k < this.n ? this.shift : -this.shift) * x[k];
    for (let p = 0, count = values.length; p < count; p++) {
      const i = rows[p];
      const j = columns[p];
      residual[i] -= values[p] * x[j];
      if (i !== j) residual[j] -= values[p] * x[i];
    }
    return largestMagnitude(residual, 0, this.size);
  }
}

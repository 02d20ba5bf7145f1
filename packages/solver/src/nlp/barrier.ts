// The barrier problem in z = (x, s), with g(x) − s = 0 and a slack s for each row; an equation's slack never moves. This
// evaluates the functions, and kernels/barrier does the arithmetic.
import { BARRIER } from "../kernels/code.js";
import { type Address, type Exports, Kernel } from "../kernels/kernel.js";
import type { Pattern } from "../model/derivatives/pattern.js";
import type { NlpProblem } from "./problem.js";

/** A point, with the values that the line search compares. */
export interface Trial {
  readonly z: Float64Array;
  readonly x: Float64Array;
  readonly rows: Float64Array;
  objective: number;
  /** θ = Σ |g − s|. */
  infeasibility: number;
}

/** kernels/barrier describes these. A truth comes back as 0 or 1. */
interface Functions extends Exports {
  begin(entries: number): void;
  entryRows(): Address;
  entryColumns(): Address;
  create(n: number, size: number, jacobianStart: number): void;
  entryValues(): Address;
  lower(): Address;
  upper(): Address;
  isEquation(): Address;
  multipliers(): Address;
  lowerDuals(): Address;
  upperDuals(): Address;
  gradient(): Address;
  step(): Address;
  solution(): Address;
  point(isCurrent: boolean): Address;
  rowValues(isCurrent: boolean): Address;
  setMu(mu: number): void;
  delta(): number;
  duality(): number;
  infeasibility(isCurrent: boolean): number;
  penalty(isCurrent: boolean): number;
  slope(): number;
  computeStationarity(): void;
  error(mu: number): number;
  startDuals(cold: boolean): void;
  estimateMultipliers(): void;
  newton(leastDelta: number): number;
  correct(length: number): void;
  longestStep(): number;
  isStepTiny(): number;
  placeTrial(length: number): void;
  accept(length: number): void;
}

const kernel = new Kernel<Functions>(BARRIER);

/** Enters a block of the Newton system, whose first entry and first row are given. */
function placeBlock(functions: Functions, { rowStart, columns }: Pattern, entry: number, row: number): void {
  const view = (address: Address) =>
    new Int32Array(functions.memory.buffer, (address >>> 0) + 4 * entry, columns.length);
  view(functions.entryColumns()).set(columns);
  const rows = view(functions.entryRows());
  for (let i = 0; i + 1 < rowStart.length; i++) rows.fill(row + i, rowStart[i], rowStart[i + 1]);
}

export class Barrier {
  readonly n: number;
  /** Of z; infinite for an equation's slack. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly multipliers: Float64Array;
  readonly lowerDuals: Float64Array;
  readonly upperDuals: Float64Array;
  /** The step in z, and the step in the multipliers. */
  readonly step: Float64Array;
  readonly multiplierStep: Float64Array;
  current: Trial;
  trial: Trial;
  readonly #functions = kernel.take();
  readonly #isEquation: Uint8Array;
  readonly #gradient: Float64Array;
  readonly #hessian: Float64Array;
  readonly #jacobian: Float64Array;
  #mu = 0.1;

  constructor(readonly problem: NlpProblem) {
    const { hessianPattern, jacobianPattern } = problem;
    const functions = this.#functions;
    const n = problem.lower.length;
    const m = problem.rowLower.length;
    const size = n + m;
    const jacobianStart = size + hessianPattern.columns.length;
    const entries = jacobianStart + jacobianPattern.columns.length;
    functions.begin(entries);
    placeBlock(functions, hessianPattern, size, 0);
    placeBlock(functions, jacobianPattern, jacobianStart, n);
    functions.create(n, size, jacobianStart);

    const view = (address: Address, length = size) => new Float64Array(functions.memory.buffer, address >>> 0, length);
    const trialAt = (isCurrent: boolean): Trial => {
      const z = view(functions.point(isCurrent));
      return { z, x: z.subarray(0, n), rows: view(functions.rowValues(isCurrent), m), objective: 0, infeasibility: 0 };
    };
    this.n = n;
    this.lower = view(functions.lower());
    this.upper = view(functions.upper());
    this.multipliers = view(functions.multipliers(), m);
    this.lowerDuals = view(functions.lowerDuals());
    this.upperDuals = view(functions.upperDuals());
    this.step = view(functions.step());
    this.multiplierStep = view(functions.solution()).subarray(n);
    this.current = trialAt(true);
    this.trial = trialAt(false);
    this.#isEquation = new Uint8Array(functions.memory.buffer, functions.isEquation() >>> 0, size);
    this.#gradient = view(functions.gradient(), n);
    this.#hessian = view(functions.entryValues(), jacobianStart).subarray(size);
    this.#jacobian = view(functions.entryValues(), entries).subarray(jacobianStart);
    this.#enterBounds();
  }

  get mu(): number {
    return this.#mu;
  }

  set mu(mu: number) {
    this.#mu = mu;
    this.#functions.setMu(mu);
  }

  /** What the last factorisation had to add to the Hessian's diagonal. */
  get delta(): number {
    return this.#functions.delta();
  }

  /** Neither it nor its arrays may be used afterwards. */
  close(): void {
    kernel.giveBack(this.#functions);
  }

  /** Starts from x, pushed inside its bounds by this share. False if the functions are undefined there. */
  place(x: Float64Array, push: number): boolean {
    const { n, lower, upper, current, problem } = this;
    for (let j = 0; j < n; j++) current.z[j] = inside(x[j], lower[j], upper[j], push);
    if (!this.#evaluate(current)) return false;
    for (let k = n; k < lower.length; k++) {
      current.z[k] = this.#isEquation[k]
        ? problem.rowLower[k - n]
        : inside(current.rows[k - n], lower[k], upper[k], push);
    }
    return this.#evaluate(current);
  }

  /** Raises each bound's dual to what suits its distance from the point. */
  startDuals(cold: boolean): void {
    this.#functions.startDuals(cold);
  }

  /** φ = f − μ·Σ log(distance to a bound). */
  value(point: Trial): number {
    return point.objective + this.#mu * this.#functions.penalty(point === this.current);
  }

  /** ∇φ · step. */
  slope(): number {
    return this.#functions.slope();
  }

  differentiate(): void {
    this.problem.differentiate(this.current.x, this.#gradient, this.#jacobian);
    this.#functions.computeStationarity();
  }

  /** How far the first-order conditions for this μ are from holding, and the sum of the complementarity products. */
  error(mu: number): { error: number; duality: number } {
    return { error: this.#functions.error(mu), duality: this.#functions.duality() };
  }

  /** Starts the multipliers at their least-squares values, so that the first step sees the curvature of the rows. */
  estimateMultipliers(): void {
    this.differentiate();
    this.#functions.estimateMultipliers();
  }

  /** Sets the Newton step. False if the system cannot be solved. */
  newton(leastDelta: number): boolean {
    this.problem.hessian(this.current.x, 1, this.multipliers, this.#hessian);
    return this.#functions.newton(leastDelta) === 1;
  }

  /** Sets the step that also removes the misfit of the rows at `trial`, which took this share of the last one. */
  correct(length: number): void {
    this.#functions.correct(length);
  }

  /** The longest share of the step that stays inside the bounds. */
  longestStep(): number {
    return this.#functions.longestStep();
  }

  /** Whether the step is lost in rounding. */
  isStepTiny(): boolean {
    return this.#functions.isStepTiny() === 1;
  }

  /** Sets `trial`. False if the functions are undefined there. */
  tryStep(length: number): boolean {
    this.#functions.placeTrial(length);
    return this.#evaluate(this.trial);
  }

  /** Moves to `trial`, which took this share of the step, and moves the duals as far as they can go. */
  accept(length: number): void {
    const { current, trial } = this;
    this.#functions.accept(length);
    this.current = trial;
    this.trial = current;
  }

  #enterBounds(): void {
    const { n, lower, upper, problem } = this;
    lower.set(problem.lower);
    upper.set(problem.upper);
    for (let i = 0; i < problem.rowLower.length; i++) {
      const isEquation = problem.rowLower[i] === problem.rowUpper[i];
      this.#isEquation[n + i] = Number(isEquation);
      lower[n + i] = isEquation ? -Infinity : problem.rowLower[i];
      upper[n + i] = isEquation ? Infinity : problem.rowUpper[i];
    }
  }

  #evaluate(point: Trial): boolean {
    point.objective = this.problem.evaluate(point.x, point.rows);
    point.infeasibility = this.#functions.infeasibility(point === this.current);
    return Number.isFinite(point.objective + point.infeasibility);
  }
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

function marginAt(bound: number, width: number, push: number): number {
  return Number.isFinite(bound) ? push * Math.min(Math.max(1, Math.abs(bound)), width) : 0;
}

export function inside(value: number, lower: number, upper: number, push: number): number {
  const width = upper - lower;
  return Math.min(Math.max(value, lower + marginAt(lower, width, push)), upper - marginAt(upper, width, push));
}

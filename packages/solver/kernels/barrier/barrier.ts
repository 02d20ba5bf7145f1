// The arithmetic of the barrier problem in z = (x, s), with g(x) − s = 0 and a slack s for each row. An equation's slack
// has no bounds, and never moves. The caller evaluates the functions and their derivatives.
import { Bytes, bytes, copy, Doubles, doubles, fill, larger, smaller } from "../arrays";
import { Kkt, largestMagnitude } from "./kkt";

/** Keeps a variable with one bound from running off where nothing else holds it. */
const DAMPING = 1e-5;
/** A bound's dual stays within this factor of its value on the central path. */
const DUAL_SPREAD = 1e10;
/** Larger least-squares multipliers are no better a start than 0. */
const LARGEST_FIRST_MULTIPLIER = 1e3;
/** A Newton system is solved again with more care, up to this often, while its residual is above the second number. */
const MOST_CARE = 2;
const GOOD_RESIDUAL = 1e-5;
/** A step is lost in rounding if it moves nothing by this share. */
const TINY_MOVE = 1e-13;

export class Trial {
  constructor(
    readonly z: Doubles,
    /** g(x). */
    readonly rows: Doubles,
  ) {}
}

export class Barrier {
  readonly lower: Doubles;
  readonly upper: Doubles;
  readonly isEquation: Bytes;
  readonly multipliers: Doubles;
  readonly lowerDuals: Doubles;
  readonly upperDuals: Doubles;
  readonly gradient: Doubles;
  /** The step in z. */
  readonly step: Doubles;
  /** Of the Newton system. Its last part is the step in the multipliers. */
  readonly solution: Doubles;
  /** What the step should remove from g − s. */
  readonly misfit: Doubles;
  current: Trial;
  trial: Trial;
  mu: f64 = 0.1;
  /** The sum of the complementarity products, as of the last `error`. */
  duality: f64 = 0;
  private readonly sigma: Doubles;
  /** ∇f + Jᵀλ for x, and −λ for s. */
  private readonly stationarity: Doubles;
  private readonly given: Doubles;

  constructor(
    readonly kkt: Kkt,
    /** Where J begins among the system's values. */
    readonly jacobianStart: i32,
  ) {
    const size = kkt.size;
    const m = size - kkt.n;
    this.lower = doubles(size);
    this.upper = doubles(size);
    this.isEquation = bytes(size);
    this.multipliers = doubles(m);
    this.lowerDuals = doubles(size);
    this.upperDuals = doubles(size);
    this.gradient = doubles(size);
    this.step = doubles(size);
    this.solution = doubles(size);
    this.misfit = doubles(m);
    this.current = new Trial(doubles(size), doubles(m));
    this.trial = new Trial(doubles(size), doubles(m));
    this.sigma = doubles(size);
    this.stationarity = doubles(size);
    this.given = doubles(size);
  }

  /** θ = Σ |g − s|. */
  infeasibility(point: Trial): f64 {
    let total: f64 = 0;
    for (let i = 0; i < point.rows.length; i++) total += Math.abs(point.rows[i] - point.z[this.kkt.n + i]);
    return total;
  }

  /** −Σ log(distance to a bound). */
  penalty(point: Trial): f64 {
    const z = point.z;
    let total: f64 = 0;
    for (let k = 0; k < z.length; k++) {
      const below = z[k] - this.lower[k];
      const above = this.upper[k] - z[k];
      if (below < Infinity) total += (above < Infinity ? 0 : DAMPING * below) - Math.log(below);
      if (above < Infinity) total += (below < Infinity ? 0 : DAMPING * above) - Math.log(above);
    }
    return total;
  }

  /** ∇φ · step, where φ = f + μ·penalty. */
  slope(): f64 {
    let total: f64 = 0;
    for (let k = 0; k < this.step.length; k++) total += (this.gradient[k] + this.push(k)) * this.step[k];
    return total;
  }

  /** From the gradient and J. */
  computeStationarity(): void {
    const kkt = this.kkt;
    const n = kkt.n;
    const stationarity = this.stationarity;
    copy(this.gradient, stationarity, n);
    for (let p = this.jacobianStart; p < kkt.values.length; p++) {
      stationarity[kkt.columns[p]] += this.multipliers[kkt.rows[p] - n] * kkt.values[p];
    }
    for (let k = n; k < kkt.size; k++) stationarity[k] = this.isEquation[k] ? 0 : -this.multipliers[k - n];
  }

  /** How far the first-order conditions for this μ are from holding. */
  error(mu: f64): f64 {
    const n = this.kkt.n;
    const z = this.current.z;
    let dual: f64 = 0;
    let primal: f64 = 0;
    let products: f64 = 0;
    let size: f64 = 0;
    this.duality = 0;
    for (let k = 0; k < z.length; k++) {
      dual = Math.max(dual, Math.abs(this.stationarity[k] - this.lowerDuals[k] + this.upperDuals[k]));
      if (k >= n)
        primal = Math.max(primal, Math.abs(this.current.rows[k - n] - z[k]) / larger(1, 1e-3 * Math.abs(z[k])));
      size += this.lowerDuals[k] + this.upperDuals[k] + (k >= n ? Math.abs(this.multipliers[k - n]) : 0);
      for (let side = 0; side < 2; side++) {
        const distance = side === 0 ? z[k] - this.lower[k] : this.upper[k] - z[k];
        if (distance === Infinity) continue;
        const product = distance * (side === 0 ? this.lowerDuals[k] : this.upperDuals[k]);
        this.duality += product;
        products = Math.max(products, Math.abs(product - mu));
      }
    }
    const scale = Math.max(1, size / (100 * f64(z.length)));
    return Math.max(Math.max(dual / scale, primal), products / scale);
  }

  /** Raises each bound's dual to what suits its distance from the point. */
  startDuals(cold: bool): void {
    const z = this.current.z;
    for (let k = 0; k < z.length; k++) {
      this.lowerDuals[k] = this.firstDual(z[k] - this.lower[k], this.lowerDuals[k], cold);
      this.upperDuals[k] = this.firstDual(this.upper[k] - z[k], this.upperDuals[k], cold);
    }
  }

  /** Starts the multipliers at their least-squares values, so that the first step sees the curvature of the rows. */
  estimateMultipliers(): void {
    const kkt = this.kkt;
    fill<f64>(kkt.values, 0, kkt.size, this.jacobianStart);
    for (let k = 0; k < kkt.size; k++) {
      this.sigma[k] = this.isEquation[k] ? Infinity : 1;
      this.given[k] = -(this.gradient[k] - this.lowerDuals[k] + this.upperDuals[k]);
    }
    if (!kkt.factorise(this.sigma, 0, 0)) return;
    kkt.solve(this.given, this.solution);
    if (!(largestMagnitude(this.solution, kkt.n, kkt.size) <= LARGEST_FIRST_MULTIPLIER)) return;
    for (let k = kkt.n; k < kkt.size; k++) this.multipliers[k - kkt.n] = this.solution[k];
  }

  /** Sets the Newton step, from H. False if the system cannot be solved. */
  newton(leastDelta: f64): bool {
    const kkt = this.kkt;
    const z = this.current.z;
    if (!isFinite(largestMagnitude(kkt.values, kkt.size, this.jacobianStart))) {
      fill<f64>(kkt.values, 0, kkt.size, this.jacobianStart);
    }
    for (let k = 0; k < kkt.size; k++) {
      const sigma = this.lowerDuals[k] / (z[k] - this.lower[k]) + this.upperDuals[k] / (this.upper[k] - z[k]);
      this.sigma[k] = this.isEquation[k] ? Infinity : larger(sigma, 1e-30);
    }
    for (let i = 0; i < this.misfit.length; i++) this.misfit[i] = this.current.rows[i] - z[kkt.n + i];
    for (let care = 0; care <= MOST_CARE; care++) {
      const careful: f64 = care > 0 ? 1e-4 * smaller(1, 1e3 * this.mu) : 0;
      if (!kkt.factorise(this.sigma, care, larger(leastDelta, careful))) return false;
      const residual = this.solveForMisfit();
      if (residual < GOOD_RESIDUAL || (care === MOST_CARE && residual < Infinity)) return true;
    }
    return false;
  }

  /** A second-order correction: adds the trial's misfit to what a step of this length was to remove, and solves again. */
  correct(length: f64): void {
    const n = this.kkt.n;
    const misfit = this.misfit;
    for (let i = 0; i < misfit.length; i++) misfit[i] = length * misfit[i] + this.trial.rows[i] - this.trial.z[n + i];
    this.solveForMisfit();
  }

  /** The longest share of the step that stays inside the bounds. */
  longestStep(): f64 {
    const step = this.step;
    const z = this.current.z;
    const boundary = this.boundary;
    let length: f64 = 1;
    for (let k = 0; k < z.length; k++) {
      if (step[k] === 0) continue;
      const room = step[k] < 0 ? z[k] - this.lower[k] : this.upper[k] - z[k];
      length = Math.min(length, (boundary * room) / Math.abs(step[k]));
    }
    return length;
  }

  isStepTiny(): bool {
    const z = this.current.z;
    for (let k = 0; k < z.length; k++) if (!(Math.abs(this.step[k]) <= TINY_MOVE * (1 + Math.abs(z[k])))) return false;
    return true;
  }

  placeTrial(length: f64): void {
    const z = this.current.z;
    for (let k = 0; k < z.length; k++) {
      const moved = z[k] + length * this.step[k];
      // Rounding must not put a variable on its bound.
      this.trial.z[k] = moved > this.lower[k] && moved < this.upper[k] ? moved : z[k];
    }
  }

  /** Moves to `trial`, which took this share of the step, and moves the duals as far as they can go. */
  accept(length: f64): void {
    const reach = smaller(
      this.dualReach(this.lowerDuals, this.lower, 1),
      this.dualReach(this.upperDuals, this.upper, -1),
    );
    this.moveDuals(this.lowerDuals, this.lower, 1, reach);
    this.moveDuals(this.upperDuals, this.upper, -1, reach);
    for (let i = 0; i < this.multipliers.length; i++) this.multipliers[i] += length * this.solution[this.kkt.n + i];
    const last = this.current;
    this.current = this.trial;
    this.trial = last;
  }

  private get boundary(): f64 {
    return larger(0.99, 1 - larger(this.mu, 1e-8));
  }

  /** The barrier terms' share of ∂φ/∂zₖ. */
  private push(k: i32): f64 {
    const below = this.current.z[k] - this.lower[k];
    const above = this.upper[k] - this.current.z[k];
    return this.mu * (1 / above - 1 / below + DAMPING * (f64(below < Infinity) - f64(above < Infinity)));
  }

  private firstDual(distance: f64, known: f64, cold: bool): f64 {
    if (distance === Infinity) return 0;
    return Math.max(known, cold ? Math.min(1, 100 / distance) : this.mu / distance);
  }

  /** The step that would remove the misfit, from the last factorisation. Returns the residual. */
  private solveForMisfit(): f64 {
    const kkt = this.kkt;
    const n = kkt.n;
    const step = this.step;
    const solution = this.solution;
    for (let k = 0; k < kkt.size; k++) {
      step[k] = this.stationarity[k] + this.push(k);
      this.given[k] = k < n ? -step[k] : -this.misfit[k - n] - step[k] / (this.sigma[k] + kkt.delta);
    }
    const residual = kkt.solve(this.given, solution);
    copy(solution, step, n);
    for (let k = n; k < kkt.size; k++) step[k] = (solution[k] - step[k]) / (this.sigma[k] + kkt.delta);
    return residual;
  }

  /** The Newton step of the dual of a bound at this distance. `sign` is 1 for a lower bound. */
  private dualStep(k: i32, dual: f64, distance: f64, sign: f64): f64 {
    return (this.mu - dual * sign * this.step[k]) / distance - dual;
  }

  /** The longest share of their steps that keeps these duals positive. */
  private dualReach(duals: Doubles, bounds: Doubles, sign: f64): f64 {
    const z = this.current.z;
    const boundary = this.boundary;
    let reach: f64 = 1;
    for (let k = 0; k < z.length; k++) {
      const distance = sign * (z[k] - bounds[k]);
      if (distance === Infinity) continue;
      const change = this.dualStep(k, duals[k], distance, sign);
      if (change < 0) reach = smaller(reach, (-boundary * duals[k]) / change);
    }
    return reach;
  }

  private moveDuals(duals: Doubles, bounds: Doubles, sign: f64, reach: f64): void {
    const z = this.current.z;
    for (let k = 0; k < z.length; k++) {
      const distance = sign * (z[k] - bounds[k]);
      if (distance === Infinity) continue;
      const moved = duals[k] + reach * this.dualStep(k, duals[k], distance, sign);
      const central = this.mu / (sign * (this.trial.z[k] - bounds[k]));
      duals[k] = smaller(larger(moved, central / DUAL_SPREAD), central * DUAL_SPREAD);
    }
  }
}

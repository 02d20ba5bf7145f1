// Raises the Lagrangian bound by damped Newton steps on its smooth form. A poor step costs time, but never validity.
import { holdUnknown, solvePositiveDefinite } from "./dense.js";
import { type Direction, Directions } from "./directions.js";
import { Hessian } from "./hessian.js";
import type { Lagrangian } from "./lagrangian.js";
import { Sensitivity } from "./sensitivity.js";

/** What a step costs beside the loops that count their own work. */
const WORK_A_STEP = 15_000;
/** The weight of the barrier on μ, as a share of the temperature. The bound loses about as much for each load case. */
const BARRIER = 0.3;
/** One step takes at most this share off μ. */
const MOST_MU_FALL = 0.9;
/** A step is shortened to this share, up to this many times, until it gains the last share of what it promised. */
const LINE_SEARCH = { shrink: 0.3, trials: 6, enough: 0.01 };
/** The damping falls after a full step, rises with each shortening, and leaps after a failure. */
const DAMPING = { first: 1e-3, least: 1e-6, most: 1e12, carriedOver: 1e-3, fall: 0.2, rise: 4, leap: 1000 };
/** Added to the Hessian's diagonal, as a share of it, against rounding. */
const RIDGE = 1e-9;

/** For one step. Whatever still passes 0 after these is cut short. */
const MOST_SOLVES = 4;

export class Ascent {
  readonly #lagrangian: Lagrangian;
  readonly #sensitivity: Sensitivity;
  readonly #directions: Directions;
  readonly #hessian: Hessian;
  readonly #factors: Float64Array;
  readonly #step: Float64Array;
  readonly #slope: Float64Array;
  readonly #origin: Float64Array;
  /** The side of 0 to which each active e must keep; 0 for the other multipliers. */
  readonly #side: Float64Array;
  /** By member, the elongation that its largest section allows, which sets the scale of its pair. */
  readonly #reach: Float64Array;
  /** By load case, the μ at which the energy is worth the objective. The barrier peaks there. */
  readonly #naturalMu: Float64Array;
  #damping = DAMPING.first;
  /** Whether the multipliers less `#origin` are the last step. */
  #hasStepped = false;

  constructor(lagrangian: Lagrangian) {
    const { loads, groupOfMember } = lagrangian.structure;
    const { longest, slotBase, optionStart } = lagrangian.catalogue;
    this.#lagrangian = lagrangian;
    this.#sensitivity = new Sensitivity(lagrangian);
    this.#directions = new Directions(lagrangian, this.#sensitivity);
    const { capacity } = this.#directions;
    this.#hessian = new Hessian(lagrangian, this.#sensitivity.moments, capacity);
    this.#factors = new Float64Array(capacity ** 2);
    this.#step = new Float64Array(capacity);
    this.#slope = new Float64Array(capacity);
    this.#side = new Float64Array(capacity);
    this.#origin = lagrangian.multipliers.slice();
    this.#reach = Float64Array.from(groupOfMember, (g, i) => {
      const allowed = longest[slotBase[optionStart[g + 1] - 1] + i];
      return allowed < Infinity ? allowed : 0;
    });
    this.#naturalMu = new Float64Array(loads.length);
  }

  /** Prepares for a node whose objective is about `scale`. A cold start has no adjoint loads. */
  start(scale: number, cold: boolean): void {
    const lagrangian = this.#lagrangian;
    const { multipliers, reference, box } = lagrangian;
    // What one node taught about step lengths holds only loosely in the next.
    this.#damping = Math.min(this.#damping, DAMPING.carriedOver);
    if (cold) multipliers.fill(0);
    this.forgetLastStep();
    let fullEnergy = 0;
    for (const [i, reach] of this.#reach.entries()) fullEnergy += reference.springs[i] * reach ** 2;
    for (let c = 0; c < this.#naturalMu.length; c++) {
      // A case without load has no scale of its own.
      this.#naturalMu[c] = scale / (reference.compliance(c) || fullEnergy || 1);
      const id = lagrangian.placeOfMu(c);
      // Also where single precision could not hold a parent's μ.
      if (!(multipliers[id] > 0 && multipliers[id] < Infinity)) multipliers[id] = this.#naturalMu[c] / box.groups;
    }
  }

  /** Call it when the multipliers have changed by other means than a step. */
  forgetLastStep(): void {
    this.#hasStepped = false;
  }

  /** The smooth Lagrangian, with a barrier that keeps each μ from 0 and from infinity. */
  merit(temperature: number): number {
    const lagrangian = this.#lagrangian;
    let value = lagrangian.evaluate(temperature);
    for (let c = 0; c < this.#naturalMu.length; c++) {
      const ratio = lagrangian.multipliers[lagrangian.placeOfMu(c)] / this.#naturalMu[c];
      value += BARRIER * temperature * (Math.log(ratio) - ratio);
    }
    return value;
  }

  /** One step from the point that was evaluated last, whose merit is given. Returns the new merit. */
  step(merit: number, temperature: number, scale: number, cutoff: number): number {
    const lagrangian = this.#lagrangian;
    const { matrix } = this.#hessian;
    lagrangian.structure.meter.work += WORK_A_STEP;
    this.#sensitivity.update(temperature);
    const directions = this.#directions.choose(this.#hasStepped ? this.#origin : undefined);
    const count = directions.length;
    this.#hessian.update(directions);
    for (let a = 0; a < count; a++) {
      const bend = this.#prepare(directions[a], a, temperature, scale);
      matrix[a * count + a] += bend + RIDGE * matrix[a * count + a];
    }
    this.#solveStep(directions);

    this.#origin.set(lagrangian.multipliers);
    this.#hasStepped = true;
    for (let trial = 0; trial < LINE_SEARCH.trials; trial++) {
      const promised = this.#move(directions, LINE_SEARCH.shrink ** trial);
      const reached = this.merit(temperature);
      if (reached > merit + LINE_SEARCH.enough * Math.max(promised, 0) || lagrangian.bound >= cutoff) {
        this.#scaleDamping(trial === 0 ? DAMPING.fall : DAMPING.rise ** trial);
        return reached;
      }
    }
    lagrangian.multipliers.set(this.#origin);
    this.#scaleDamping(DAMPING.leap);
    return this.merit(temperature);
  }

  /** Newton's step. An e that it would take through 0 is held at 0, and the others are solved for again. */
  #solveStep(directions: readonly Direction[]): void {
    const { multipliers } = this.#lagrangian;
    const step = this.#step;
    const held = new Map<number, number>();
    for (let solves = 0; solves < MOST_SOLVES; solves++) {
      this.#factors.set(this.#hessian.matrix.subarray(0, directions.length ** 2));
      step.set(this.#slope);
      for (const [a, move] of held) holdUnknown(this.#factors, step, directions.length, a, move);
      solvePositiveDefinite(this.#factors, step, directions.length);
      const before = held.size;
      for (let a = 0; a < directions.length; a++) {
        const e = this.#side[a] === 0 ? 0 : multipliers[directions[a].id];
        if ((e + step[a]) * this.#side[a] < 0) held.set(a, -e);
      }
      if (held.size === before) return;
    }
  }

  #scaleDamping(factor: number): void {
    this.#damping = Math.min(Math.max(this.#damping * factor, DAMPING.least), DAMPING.most);
  }

  /** Sets the multipliers a share of the step from their origin, and returns the gain that the slopes promise. */
  #move(directions: readonly Direction[], length: number): number {
    const { multipliers, stride } = this.#lagrangian;
    const origin = this.#origin;
    let promised = 0;
    multipliers.set(origin);
    for (let a = 0; a < directions.length; a++) {
      const { id, pairs, adjoint, loadCase } = directions[a];
      let move = length * this.#step[a];
      if (!adjoint) move = Math.max(move, -MOST_MU_FALL * origin[id]);
      else if (this.#side[a] !== 0 && (origin[id] + move) * this.#side[a] < 0) move = -origin[id];
      if (pairs) for (let i = 0; i < this.#reach.length; i++) multipliers[loadCase * stride + i] += move * pairs[i];
      else multipliers[id] += move;
      promised += this.#slope[a] * move;
    }
    return promised;
  }

  /**
   * Sets a direction's slope and side, and returns the curvature that its barrier or its damping adds. A multiplier is
   * damped on the scale at which it would be worth the objective.
   */
  #prepare({ id, member, pairs, adjoint, loadCase }: Direction, a: number, temperature: number, scale: number): number {
    const { multipliers, stride, structure } = this.#lagrangian;
    const { gradient } = this.#sensitivity;
    const reach = this.#reach;
    const damping = this.#damping / scale;
    this.#side[a] = 0;
    if (pairs) {
      let slope = 0;
      let bend = 0;
      for (let i = 0; i < reach.length; i++) {
        slope += pairs[i] * gradient[loadCase * stride + i];
        bend += (pairs[i] * reach[i]) ** 2;
      }
      this.#slope[a] = slope;
      return damping * bend;
    }
    this.#slope[a] = gradient[id];
    if (!adjoint) {
      this.#slope[a] += BARRIER * temperature * (1 / multipliers[id] - 1 / this.#naturalMu[loadCase]);
      return (BARRIER * temperature) / multipliers[id] ** 2;
    }
    if (member >= 0) return damping * reach[member] ** 2;
    const limit = structure.displacementLimit[(id % stride) - reach.length];
    this.#side[a] = Math.sign(multipliers[id] || gradient[id]);
    this.#slope[a] -= this.#side[a] * limit;
    return damping * limit ** 2;
  }
}

// Bound tightening by propagation (Amarger, Biegler and Grossmann, 1990), for variables of any sign and rows of any shape.
import { type Box, boxOf, type MutableBox } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { lift } from "./lift.js";
import { LiftedPropagator, type PropagationOptions } from "./lifted-propagator.js";
import { withCompletedSquares } from "./squares.js";

/** Linear solvers cannot use bounds beyond this, so none is derived. */
const LARGEST_BOUND = 1e15;

/** A model compiled once, to tighten many boxes without allocating. */
export class Propagator {
  readonly #lifted: LiftedPropagator;
  readonly #sign: number;

  constructor(model: Model, options: PropagationOptions = {}) {
    this.#lifted = new LiftedPropagator(withCompletedSquares(lift(model)), options);
    this.#sign = model.objective.sense === "maximize" ? -1 : 1;
  }

  /** After `tighten` has failed, the constraint that could not hold; null if a variable's own bounds were at fault. */
  get culprit(): string | null {
    return this.#lifted.culprit;
  }

  /**
   * Narrows the box in place around its feasible points, or returns false if it has none. A cutoff, in the model's own
   * sense, drops points with a worse objective. `passes` receives the bounds after each pass.
   */
  tighten(box: MutableBox, cutoff?: number, passes?: MutableBox[]): boolean {
    this.#lifted.onPass = passes && this.#recorder(box, passes);
    if (!this.#lifted.run(box, cutoff === undefined ? Infinity : this.#sign * cutoff)) return false;
    this.#copyTo(box);
    return true;
  }

  #recorder(box: MutableBox, passes: MutableBox[]): (pass: number) => void {
    return (pass) => {
      passes.length = pass - 1;
      passes.push(this.#copyTo({ lower: box.lower.slice(), upper: box.upper.slice() }));
    };
  }

  #copyTo(box: MutableBox): MutableBox {
    const { lower, upper } = this.#lifted;
    for (let j = 0; j < box.lower.length; j++) {
      if (Math.abs(lower[j]) <= LARGEST_BOUND) box.lower[j] = lower[j];
      if (Math.abs(upper[j]) <= LARGEST_BOUND) box.upper[j] = upper[j];
    }
    return box;
  }
}

export interface TightenOptions extends PropagationOptions {
  /** Where to start. Default: the model's own bounds. */
  readonly box?: Box;
  /** Only points whose objective is at least this good are kept. */
  readonly cutoff?: number;
  /** Whether to keep the bounds after each pass. */
  readonly record?: boolean;
}

export type Tightening =
  | (MutableBox & { readonly infeasible: false; readonly passes: readonly MutableBox[] })
  | { readonly infeasible: true; readonly culprit: string | null };

/** Bounds that every feasible point obeys, or a proof that there is none. The model is not changed. */
export function tightenBounds(model: Model, options: TightenOptions = {}): Tightening {
  const { box: start = boxOf(model), cutoff, record, progress = 1e-6, effort = 50, tolerance } = options;
  const propagator = new Propagator(model, { progress, effort, tolerance });
  const box = { lower: Float64Array.from(start.lower), upper: Float64Array.from(start.upper) };
  const passes: MutableBox[] = [];
  if (propagator.tighten(box, cutoff, record ? passes : undefined)) return { infeasible: false, ...box, passes };
  return { infeasible: true, culprit: propagator.culprit };
}

/** A copy of the model with the box as its bounds. */
export function withBounds(model: Model, box: Box): Model {
  const copy = model.copy();
  for (const { variable } of model.columns) {
    copy.update(variable, { lower: box.lower[variable.index], upper: box.upper[variable.index] });
  }
  return copy;
}

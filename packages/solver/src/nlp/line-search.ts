// The filter line search of Wächter and Biegler (2006), with their constants. A step must lower either the
// infeasibility θ or the barrier objective φ, against the current point and every pair in the filter.
import type { Barrier } from "./barrier.js";

export class FilterSearch {
  #filter: { readonly theta: number; readonly phi: number }[] = [];
  readonly #barrier: Barrier;
  readonly #thetaScale: number;

  constructor(barrier: Barrier) {
    this.#barrier = barrier;
    this.#thetaScale = Math.max(1, barrier.current.infeasibility);
  }

  reset(): void {
    this.#filter = [];
  }

  /** Takes a step, and returns its length; 0 if none is acceptable. */
  advance(): number {
    const barrier = this.#barrier;
    const theta = barrier.current.infeasibility;
    const phi = barrier.value(barrier.current);
    const slope = barrier.slope();
    const noise = 1e-14 * Math.max(1, Math.abs(phi));
    const accepts = (length: number) => {
      const newTheta = barrier.trial.infeasibility;
      const newPhi = barrier.value(barrier.trial) - noise;
      if (
        newTheta > 1e4 * this.#thetaScale ||
        this.#filter.some((pair) => newTheta >= pair.theta && newPhi >= pair.phi)
      )
        return false;
      const descends = slope < 0 && length * (-slope) ** 2.3 > theta ** 1.1;
      const armijo = newPhi <= phi + 1e-8 * length * slope;
      if (descends && theta <= 1e-4 * this.#thetaScale) return armijo;
      if (!(newTheta <= (1 - 1e-5) * theta || newPhi <= phi - 1e-8 * theta)) return false;
      if (!(descends && armijo)) this.#filter.push({ theta: (1 - 1e-5) * theta, phi: phi - 1e-8 * theta });
      return true;
    };
    const longest = barrier.longestStep();
    const shortest = Math.max(1e-14, 0.05 * (slope < 0 ? Math.min(1e-5, (1e-8 * theta) / -slope) : 1e-5));
    // What is lost in rounding cannot be judged, and is taken as it is.
    const tiny = barrier.isStepTiny();
    for (let length = longest; length >= shortest || length === longest; length /= 2) {
      if (!barrier.tryStep(length)) continue;
      const taken =
        tiny || accepts(length)
          ? length
          : length === longest && barrier.trial.infeasibility >= theta && this.#correct(length, accepts);
      if (!taken) continue;
      barrier.accept(taken);
      return taken;
    }
    return 0;
  }

  /** Second-order corrections, for a full step that the curvature of the rows spoils. */
  #correct(full: number, accepts: (length: number) => boolean): number {
    const barrier = this.#barrier;
    const { trial, step, multiplierStep } = barrier;
    const [first, firstMultipliers] = [step.slice(), multiplierStep.slice()];
    for (let pass = 0, length = full, before = Infinity; pass < 3 && trial.infeasibility < 0.99 * before; pass++) {
      before = trial.infeasibility;
      barrier.correct(length);
      length = barrier.longestStep();
      if (!barrier.tryStep(length)) break;
      if (accepts(full)) return length;
    }
    step.set(first);
    multiplierStep.set(firstMultipliers);
    return 0;
  }
}

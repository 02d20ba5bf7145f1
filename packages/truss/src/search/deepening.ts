// Iterative deepening. Shaving strikes little while the gap is wide, and a tree over what is left raises its bound only
// slowly. A search for the designs below a nearer ceiling shaves far more, and if it finds none, that ceiling is a bound.

/** The first step is the lesser of these shares, and no later one is longer. */
const LONGEST_STEP = { ofGap: 0.2, ofBound: 0.04 };
/** Each search should take this many times the work of the last. More wastes less on repeats, and more on the last one. */
const GROWTH = 2.5;
/** Since the work of one search is erratic, a step is within these multiples of the last. */
const STEP_CHANGE = { least: 0.5, most: 1.3 };
/** The ceiling is lifted once the cutoff is within this many steps. */
const LAST_STEPS = 2.5;

/** With a smaller gap, a plain tree does as well, and it also finds designs. */
const WIDE_GAP = 0.03;
/** A tree is first looked at after this much work, and then each time that has doubled. */
const FIRST_LOOK = 4e8;
/** It is slow if it closed less than this share of its gap since the last look. */
const LEAST_CLOSED = 0.12;

/** Makes the test for when a plain tree should give way to deepening. The work is that below its root. */
export function slownessTest(): (work: number, bound: number, cutoff: number) => boolean {
  let nextLook = FIRST_LOOK;
  let lastBound: number | undefined;
  return (work, bound, cutoff) => {
    if (work < nextLook) return false;
    const isSlow = lastBound !== undefined && bound - lastBound < LEAST_CLOSED * (cutoff - lastBound);
    nextLook = 2 * work;
    lastBound = bound;
    return isSlow && bound < (1 - WIDE_GAP) * cutoff;
  };
}

export class Deepening {
  #ceiling: number;
  #step: number;
  readonly #longestStep: number;
  #lastWork: number | undefined;

  constructor(bound: number, cutoff: number) {
    this.#ceiling = bound;
    this.#longestStep = Math.min(LONGEST_STEP.ofGap * (cutoff - bound), LONGEST_STEP.ofBound * (bound || cutoff));
    this.#step = this.#longestStep;
  }

  /** The next ceiling; Infinity when it is time to search for all the designs that beat the cutoff. */
  next(cutoff: number): number {
    this.#ceiling += this.#step;
    return this.#ceiling + (LAST_STEPS - 1) * this.#step >= cutoff ? Infinity : this.#ceiling;
  }

  /** Takes the work of the search under the last ceiling. Its logarithm grows about linearly with the ceiling. */
  learn(work: number): void {
    const growth = Math.log(work / (this.#lastWork ?? work));
    const change = growth > 0 ? Math.log(GROWTH) / growth : 1;
    const step = this.#step * Math.min(Math.max(change, STEP_CHANGE.least), STEP_CHANGE.most);
    this.#step = Math.min(step, this.#longestStep);
    this.#lastWork = work;
  }
}

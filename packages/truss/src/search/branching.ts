import type { Relaxation } from "../bounds/relaxation.js";

/** One child takes the group's options up to `last`, and the other the rest. */
export interface Split {
  readonly group: number;
  readonly last: number;
  /** What the bound is thought to lose by mixing this group's sections. */
  readonly error: number;
}

/** One split's gain counts as at most this many times its error, and at least the inverse. */
const MOST_YIELD = 30;
/** A group's record starts as if this many splits had gained just their error. */
const PRIOR_SPLITS = 5;
/** Mixing costs at least this share of a group's objective for each unit of relative variance, as rounding does. */
const ROUNDING_CURVATURE = 0.3;
/** Added to every share. Options that the mixture leaves out still weaken the bound of the next box, so wide groups count. */
const TRACE = 0.004;
/** Added to the share of removal, so that a group which the mixture keeps is decided before one that it removes. */
const KEPT_FIRST = 1e-3;

export class Branching {
  readonly #relaxation: Relaxation;
  /** For each group, the summed logarithm of the gain from a split over the error that was expected, and the count. */
  readonly #yield: Float64Array;
  readonly #count: Float64Array;

  constructor(relaxation: Relaxation) {
    this.#relaxation = relaxation;
    this.#yield = new Float64Array(relaxation.region.box.groups);
    this.#count = new Float64Array(relaxation.region.box.groups);
  }

  learn({ group, error }: Split, gain: number): void {
    if (!(error > 0 && gain >= 0)) return;
    this.#yield[group] += Math.log(Math.min(Math.max(gain / error, 1 / MOST_YIELD), MOST_YIELD));
    this.#count[group]++;
  }

  /** Removals come first. Then the group whose mixture costs the bound most is split at its mean. */
  choose(): Split {
    return this.#removal() ?? this.#sizes();
  }

  #removal(): Split | undefined {
    const { region } = this.#relaxation;
    const { box, mixture } = region;
    let split: Split | undefined;
    let best = 0;
    for (let g = 0; g < box.groups; g++) {
      if (!region.undecided(g)) continue;
      const removed = mixture.share[box.lightest(g)];
      const leastKept = region.setting.catalogue.objective[box.options[box.start[g] + 1]];
      const score = leastKept * ((removed + KEPT_FIRST) * (1 - removed) + TRACE);
      if (split && !(score > best)) continue;
      split = { group: g, last: box.lightest(g), error: 0 };
      best = score;
    }
    return split;
  }

  #sizes(): Split {
    const { box } = this.#relaxation.region;
    let split: Split | undefined;
    let best = 0;
    for (let g = 0; g < box.groups; g++) {
      if (box.size(g) === 1) continue;
      const candidate = this.#atMean(g);
      const score = candidate.error * Math.exp(this.#yield[g] / (this.#count[g] + PRIOR_SPLITS));
      if (split && !(score > best)) continue;
      split = candidate;
      best = score;
    }
    return split as Split;
  }

  #atMean(group: number): Split {
    const { region, elastic } = this.#relaxation;
    const { box, mixture } = region;
    const { area, objective } = region.setting.catalogue;
    const mean = region.meanArea(group);
    let spread = 0;
    let last = box.lightest(group);
    for (let column = box.start[group]; column < box.start[group + 1]; column++) {
      const o = box.options[column];
      spread += ((mixture.share[o] + TRACE) * (area[o] - mean) ** 2) / area[o];
      if (area[o] <= mean && o !== box.heaviest(group)) last = o;
    }
    const curvature = elastic.curvature(group) + (ROUNDING_CURVATURE * objective[last]) / area[last];
    return { group, last, error: curvature * spread };
  }
}

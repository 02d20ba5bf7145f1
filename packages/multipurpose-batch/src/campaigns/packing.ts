// A campaign is a set of routes that share no unit.
import type { Path } from "../network.js";

/** The nodes that one search may take before it settles for a bound. */
const MOST_STEPS = 200_000;
const MOST_BITS = 20;
/** With more units, states are remembered by name, which pays only in a long search. */
const STEPS_BEFORE_MEMORY = 2000;

export interface Packing {
  readonly routes: readonly number[];
  readonly weight: number;
  /** No campaign weighs more. */
  readonly ceiling: number;
}

export class Packer {
  readonly #paths: readonly Path[];
  readonly #taken: Uint8Array;
  /** The most that a route weighs for each of its units, by unit: the free units can add no more than their sum. */
  readonly #worth: Float64Array;
  readonly #startingAt: number[][];
  /** With few units, each route's as bits, and for each set of used units the most weight that has reached it. */
  readonly #masks: Int32Array | undefined;
  readonly #reached: Float64Array;
  readonly #reachedIn: Int32Array;
  #searches = 0;

  constructor(paths: readonly Path[], unitCount: number) {
    this.#paths = paths;
    const few = unitCount <= MOST_BITS;
    this.#masks = few
      ? Int32Array.from(paths, ({ units }) => units.reduce((bits, i) => bits | (1 << i), 0))
      : undefined;
    this.#reached = new Float64Array(few ? 2 ** unitCount : 0);
    this.#reachedIn = new Int32Array(this.#reached.length);
    this.#taken = new Uint8Array(unitCount);
    this.#worth = new Float64Array(unitCount);
    this.#startingAt = Array.from({ length: unitCount }, () => []);
  }

  /** The heaviest campaign, or the first that is found to weigh more than `enough`. Only weights above `floor` matter. */
  heaviest(weights: Float64Array, floor = 0, enough = Infinity): Packing {
    const [paths, taken, worth, startingAt] = [this.#paths, this.#taken.fill(0), this.#worth.fill(0), this.#startingAt];
    const useful: number[] = [];
    for (let r = 0; r < weights.length; r++) if (weights[r] > 0) useful.push(r);
    useful.sort((a, b) => weights[b] / paths[b].units.length - weights[a] / paths[a].units.length);
    const isFree = (r: number) => {
      const { units } = paths[r];
      for (let k = 0; k < units.length; k++) if (taken[units[k]]) return false;
      return true;
    };
    const mark = (r: number, flag: number) => {
      let total = 0;
      for (const i of paths[r].units) {
        taken[i] = flag;
        total += worth[i];
      }
      return total;
    };
    for (const list of startingAt) list.length = 0;
    let [routes, weight]: [number[], number] = [[], 0];
    for (const r of useful) {
      const { units } = paths[r];
      startingAt[units[0]].push(r);
      for (const i of units) worth[i] ||= weights[r] / units.length;
      if (!isFree(r)) continue;
      mark(r, 1);
      routes.push(r);
      weight += weights[r];
    }
    const all = worth.reduce((total, value) => total + value, 0);
    if (weight > enough) return { routes, weight, ceiling: all };

    taken.fill(0);
    const chosen: number[] = [];
    let steps = 0;
    const [masks, reached, reachedIn, search] = [this.#masks, this.#reached, this.#reachedIn, ++this.#searches];
    const seen = new Map<string, number>();
    const extend = (first: number, sum: number, free: number, bits: number): void => {
      if (sum > weight) [routes, weight] = [[...chosen], sum];
      let rest = free;
      for (let i = first; i < taken.length && weight <= enough && steps++ < MOST_STEPS; i++) {
        if (taken[i]) continue;
        if (sum + rest <= Math.max(weight, floor)) return;
        if (masks) {
          const state = bits | ((1 << i) - 1);
          if (reachedIn[state] === search && reached[state] >= sum) return;
          reachedIn[state] = search;
          reached[state] = sum;
        } else if (steps > STEPS_BEFORE_MEMORY) {
          let state = `${i}`;
          for (let later = taken.indexOf(1, i); later >= 0; later = taken.indexOf(1, later + 1)) state += ` ${later}`;
          if ((seen.get(state) ?? -1) >= sum) return;
          seen.set(state, sum);
        }
        const routesHere = startingAt[i];
        for (let k = 0; k < routesHere.length; k++) {
          const r = routesHere[k];
          if (masks ? masks[r] & bits : !isFree(r)) continue;
          chosen.push(r);
          extend(i + 1, sum + weights[r], rest - mark(r, 1), masks ? bits | masks[r] : 0);
          mark(r, 0);
          chosen.pop();
        }
        rest -= worth[i];
      }
    };
    extend(0, 0, all, 0);
    const complete = weight <= enough && steps < MOST_STEPS;
    return { routes, weight, ceiling: complete ? Math.max(weight, floor) * (1 + 1e-13) : all };
  }
}

/** Every campaign that no further route fits into; null if there are more than the limit. */
export function listCampaigns(paths: readonly Path[], limit: number): number[][] | null {
  const campaigns: number[][] = [];
  const apart = (r: number, s: number) => paths[r].units.every((i) => !paths[s].units.includes(i));
  let work = 2000 * limit;
  // Bron and Kerbosch's search, with a pivot.
  const extend = (chosen: number[], candidates: number[], tried: number[]): boolean => {
    if (candidates.length === 0) return tried.length > 0 || campaigns.push(chosen) <= limit;
    const pivot = tried[0] ?? candidates[0];
    let [open, closed] = [candidates, tried];
    for (const r of candidates.filter((s) => !apart(pivot, s))) {
      work -= open.length + closed.length;
      if (
        work < 0 ||
        !extend(
          [...chosen, r],
          open.filter((s) => apart(r, s)),
          closed.filter((s) => apart(r, s)),
        )
      )
        return false;
      [open, closed] = [open.filter((s) => s !== r), [...closed, r]];
    }
    return true;
  };
  return extend([], [...paths.keys()], []) ? campaigns : null;
}

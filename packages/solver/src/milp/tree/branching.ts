// Reliability branching (Achterberg, Koch and Martin, 2005), on single integers and on ordered sets (SOS1).
import type { MutableBox } from "../../model/interval/range.js";
import type { LpOptimum, WarmLp } from "../warm-lp.js";
import type { Child, TreeNode } from "./tree.js";

export const WHOLE = 1e-6;
const RELIABLE = 2;
const MOST_PROBES = 8;
const PROBE_PIVOTS = 40;

type Pair = readonly [Required<Child>, Required<Child>];

export class IntegerBranching {
  readonly #integer: Uint8Array;
  readonly #sets: readonly (readonly number[])[];
  readonly #inSet: Set<number>;
  /** Two keys for each column and then for each set: down, and up. */
  readonly #gain: Float64Array;
  readonly #count: Float64Array;
  #mean = { gain: 0, count: 0 };

  constructor(integer: Uint8Array, sets: readonly (readonly number[])[] = []) {
    this.#integer = integer;
    this.#sets = sets;
    this.#inSet = new Set(sets.flat());
    this.#gain = new Float64Array(2 * (integer.length + sets.length));
    this.#count = new Float64Array(this.#gain.length);
  }

  isWhole(point: Float64Array): boolean {
    return this.#integer.every((whole, j) => !whole || Math.abs(point[j] - Math.round(point[j])) <= WHOLE);
  }

  /** Notes how far a branch raised the bound. */
  learn({ key, distance = 1 }: Child | TreeNode, gain: number): void {
    if (key === undefined || !Number.isFinite(gain)) return;
    const rate = Math.max(gain, 0) / Math.max(distance, 1e-3);
    this.#gain[key] += rate;
    this.#count[key]++;
    this.#mean.gain += rate;
    this.#mean.count++;
  }

  /** The children of a fractional point. `room` is the gain that would close one. The LP must hold the box. */
  choose(point: Float64Array, box: MutableBox, probe?: { lp: WarmLp; bound: number; room: number }): Child[] {
    const score = ([down, up]: readonly number[]) => Math.max(down, 1e-9) * Math.max(up, 1e-9);
    const ranked = this.#candidates(point, box).map((pair) => ({
      pair,
      gains: pair.map((child) => this.#expected(child)),
    }));
    ranked.sort((a, b) => score(b.gains) - score(a.gains));
    const unreliable = ranked.filter(({ pair }) => pair.some(({ key }) => this.#count[key] < RELIABLE));
    for (const candidate of probe && ranked.length > 1 ? unreliable.slice(0, MOST_PROBES) : []) {
      if (!probe) break;
      const most = Math.min(probe.room, 1 + Math.abs(probe.bound));
      candidate.gains = candidate.pair.map(
        (child) => Math.min(estimate(probe.lp, child, box) - probe.bound, most) || 0,
      );
      for (const [k, child] of candidate.pair.entries()) this.learn(child, candidate.gains[k]);
    }
    if (ranked.length === 0) return this.split(point, box) ?? [];
    const { pair } = ranked.reduce((best, one) => (score(one.gains) > score(best.gains) ? one : best));
    return pair[0].distance < 0.3 ? [...pair] : pair.toReversed();
  }

  /** Splits at a point that is whole within the tolerance, on the integer that is least so. Null if all are fixed. */
  split(point: Float64Array, { lower, upper }: MutableBox): Child[] | null {
    let [column, most] = [-1, -1];
    this.#integer.forEach((whole, j) => {
      const leak = Math.abs(point[j] - Math.round(point[j])) || 0;
      if (whole && lower[j] < upper[j] && leak > most) [column, most] = [j, leak];
    });
    if (column < 0) return null;
    const value = Math.min(Math.max(Math.round(point[column]) || 0, lower[column]), upper[column]);
    const ranges = [
      [value, value],
      [lower[column], value - 1],
      [value + 1, upper[column]],
    ];
    return ranges.filter(([least, greatest]) => least <= greatest).map((range) => ({ changes: [column, ...range] }));
  }

  #expected({ key, distance }: Required<Child>): number {
    const rate = this.#count[key] > 0 ? this.#gain[key] / this.#count[key] : this.#mean.gain / this.#mean.count || 1;
    return rate * distance;
  }

  #candidates(point: Float64Array, { lower, upper }: MutableBox): Pair[] {
    const pairs: Pair[] = [];
    for (let j = 0; j < this.#integer.length; j++) {
      const below = Math.floor(point[j]);
      const part = point[j] - below;
      if (!this.#integer[j] || part <= WHOLE || part >= 1 - WHOLE || this.#inSet.has(j)) continue;
      if (below < lower[j] || below >= upper[j]) continue;
      pairs.push([
        { changes: [j, -Infinity, below], key: 2 * j, distance: part },
        { changes: [j, below + 1, Infinity], key: 2 * j + 1, distance: 1 - part },
      ]);
    }
    for (const [s, set] of this.#sets.entries()) {
      const open = set.filter((j) => upper[j] > 0);
      const used = open.flatMap((j, k) => (point[j] > WHOLE ? k : []));
      if (used.length < 2) continue;
      // Beale and Tomlin: split at the weighted mean of the members' places.
      const mean = used.reduce((total, k) => total + k * point[open[k]], 0);
      const cut = Math.min(Math.max(Math.floor(mean), used[0]), used[used.length - 1] - 1) + 1;
      const without = (members: number[], side: number) => ({
        changes: members.flatMap((j) => [j, 0, 0]),
        key: 2 * (this.#integer.length + s) + side,
        distance: members.reduce((total, j) => total + point[j], 0),
      });
      pairs.push([without(open.slice(cut), 0), without(open.slice(0, cut), 1)]);
    }
    return pairs;
  }
}

function estimate(lp: WarmLp, { changes }: Child, { lower, upper }: MutableBox): number {
  for (let k = 0; k < changes.length; k += 3) {
    const j = changes[k];
    lp.setBound(j, Math.max(lower[j], changes[k + 1]), Math.min(upper[j], changes[k + 2]));
  }
  const value = lp.estimate(PROBE_PIVOTS);
  for (let k = 0; k < changes.length; k += 3) lp.setBound(changes[k], lower[changes[k]], upper[changes[k]]);
  return value;
}

/** Moving a column by t from its bound costs at least |d|·t, so it cannot move further than the target allows. */
export function tightenByReducedCosts(
  { bound, reducedCosts }: LpOptimum,
  target: number,
  { lower, upper }: MutableBox,
  integer: Uint8Array,
  continuousToo = false,
): void {
  const room = (target - bound) * (1 + 1e-9) + 1e-9 * Math.abs(target);
  for (let j = 0; j < lower.length && room >= 0 && room < Infinity; j++) {
    const d = reducedCosts[j];
    if (Math.abs(d) < 1e-9 || !(integer[j] || continuousToo)) continue;
    const reach = integer[j] ? Math.floor(room / Math.abs(d) + WHOLE) : room / Math.abs(d);
    if (d > 0 && lower[j] > -Infinity) upper[j] = Math.min(upper[j], lower[j] + reach);
    if (d < 0 && upper[j] < Infinity) lower[j] = Math.max(lower[j], upper[j] - reach);
  }
}

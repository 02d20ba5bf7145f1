// The least time in which campaigns meet some needs:  min Σ t  subject to  Σ t·(what the campaign does for a need) = 1.
// It is a revised simplex method with one row for each need, whose columns come from the heaviest campaign under the
// duals π. For any π, the time is at least Σ π over the weight of the heaviest campaign (Farley, 1990).
import type { Path } from "../network.js";
import { Packer } from "./packing.js";

export interface Plan {
  readonly campaigns: readonly { readonly routes: readonly number[]; readonly time: number }[];
  /** Infinite if some need has no route. */
  readonly time: number;
  /** No plan takes less. */
  readonly bound: number;
  /** For each route, a weight under which no campaign weighs more than 1. */
  readonly weights: Float64Array;
}

export interface Demand {
  readonly needCount: number;
  /** The need that each route serves, and the share of it that the route meets in one unit of time. */
  readonly needOf: ArrayLike<number>;
  readonly rates: Float64Array;
}

const REMEMBERED = 40;
const GAIN = 1e-11;

export class Planner {
  readonly #packer: Packer;
  /** Campaigns from earlier plans, which are cheap to try. */
  #pool: (readonly number[])[] = [];

  constructor(paths: readonly Path[], unitCount: number) {
    this.#packer = new Packer(paths, unitCount);
  }

  /** With a `horizon`, it stops as soon as it can tell whether a plan fits. */
  plan({ needCount: n, needOf, rates }: Demand, horizon?: number): Plan {
    const weights = new Float64Array(rates.length);
    const basis: (readonly number[])[] = Array.from({ length: n }, () => []);
    const times = new Float64Array(n).fill(Infinity);
    for (let r = 0; r < rates.length; r++) {
      if (rates[r] > 0 && 1 / rates[r] < times[needOf[r]]) [times[needOf[r]], basis[needOf[r]]] = [1 / rates[r], [r]];
    }
    if (times.includes(Infinity)) return { campaigns: [], time: Infinity, bound: Infinity, weights };
    const inverse = new Float64Array(n * n);
    for (let p = 0; p < n; p++) inverse[p * n + p] = times[p];
    const [duals, column, proof] = [new Float64Array(n), new Float64Array(n), new Float64Array(rates.length)];

    let [time, bound] = [times.reduce((total, value) => total + value, 0), 0];
    const [mostPivots, remembered] = [200 + 100 * n + 20 * Math.min(n, 100) ** 2, Math.max(REMEMBERED, 5 * n)];
    for (let pivot = 0; pivot < mostPivots && !(time <= (horizon ?? 0)) && !(bound > (horizon ?? Infinity)); pivot++) {
      duals.fill(0);
      for (let k = 0; k < n; k++) for (let p = 0; p < n; p++) duals[p] += inverse[k * n + p];
      for (let r = 0; r < rates.length; r++) weights[r] = rates[r] > 0 ? Math.max(0, duals[needOf[r]]) * rates[r] : 0;
      let entering = this.#fromPool(weights);
      if (!entering) {
        const worth = duals.reduce((total, dual) => total + Math.max(0, dual), 0);
        // A campaign lighter than this would not stop the duals from proving that no plan fits.
        const floor = Math.max(1 + GAIN, horizon ? (worth / horizon) * (1 - 1e-10) : 0);
        const { routes, weight, ceiling } = this.#packer.heaviest(weights, floor, horizon ? floor : 1.2);
        if (worth / ceiling > bound) {
          bound = worth / ceiling;
          for (let r = 0; r < rates.length; r++) proof[r] = weights[r] / ceiling;
        }
        if (weight <= 1 + GAIN) break;
        entering = routes;
        if (this.#pool.push(routes) > 2 * remembered) this.#pool = [...this.#pool.slice(-remembered), ...basis];
      }

      let leaving = -1;
      for (let k = 0; k < n; k++) {
        column[k] = 0;
        for (const r of entering) column[k] += inverse[k * n + needOf[r]] * rates[r];
        if (column[k] > 1e-10 && (leaving < 0 || times[k] / column[k] < times[leaving] / column[leaving])) leaving = k;
      }
      if (leaving < 0) break;
      exchange(inverse, times, column, leaving);
      basis[leaving] = entering;
      time = times.reduce((total, value) => total + value, 0);
    }
    const campaigns = basis
      .map((routes, k) => ({ routes, time: times[k] }))
      .filter((campaign) => campaign.time > 1e-13 * time);
    return { campaigns, time, bound, weights: proof };
  }

  #fromPool(weights: Float64Array): readonly number[] | undefined {
    let [best, most]: [readonly number[] | undefined, number] = [undefined, 1 + 1e-6];
    for (const routes of this.#pool) {
      let weight = 0;
      for (let k = 0; k < routes.length; k++) weight += weights[routes[k]];
      if (weight > most) [best, most] = [routes, weight];
    }
    return best?.filter((r) => weights[r] > 0);
  }
}

function exchange(inverse: Float64Array, times: Float64Array, column: Float64Array, leaving: number): void {
  const n = times.length;
  for (let p = 0; p < n; p++) inverse[leaving * n + p] /= column[leaving];
  times[leaving] /= column[leaving];
  for (let k = 0; k < n; k++) {
    if (k === leaving || column[k] === 0) continue;
    for (let p = 0; p < n; p++) inverse[k * n + p] -= column[k] * inverse[leaving * n + p];
    times[k] = Math.max(0, times[k] - column[k] * times[leaving]);
  }
}

/** The products' demands, on a plant of these sizes. */
export function demandOn(paths: readonly Path[], productCount: number, sizes: ArrayLike<number>): Demand {
  const [needOf, rates] = [new Int32Array(paths.length), new Float64Array(paths.length)];
  for (let r = 0; r < paths.length; r++) {
    const { product, units, loads } = paths[r];
    let rate = Infinity;
    for (let k = 0; k < units.length; k++) rate = Math.min(rate, sizes[units[k]] / loads[k]);
    needOf[r] = product;
    rates[r] = rate;
  }
  return { needCount: productCount, needOf, rates };
}

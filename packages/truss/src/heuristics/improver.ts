// The search for better designs: annealing, and short trees over the designs near a good one.
import { type Budget, seededRandom } from "@discreta/solver";
import type { Choice } from "../structure/catalogue.js";
import { MOST_FREEDOMS } from "../structure/force-basis.js";
import { anneal } from "./annealing.js";
import { Exchange } from "./exchange.js";
import { nearbyLayouts, nearbySizes, randomWindow, sameLayout } from "./neighbourhoods.js";
import { repair } from "./repair.js";
import type { Screen } from "./screen.js";

/** A short tree ends at whichever it reaches first. */
export interface Effort {
  readonly nodes: number;
  readonly work: number;
}

/** Runs a short tree over the given options, and yields after each node. Returns whether it came to its end. */
export type SearchAmong = (options: Int32Array, effort: Effort) => AsyncGenerator<void, boolean>;

/** The first descent takes few nodes of many boxes. */
const DESCENT = { reach: 2, nodes: 3, work: Infinity };
/** Later, about `freer` groups may move `far`, and the rest by one place. */
const SIZES = { freer: 6, far: 4, nodes: 40, work: 5e8 };
/** At first a tree over layouts may bring back `first` groups. That grows by `growth` if it ends, or else shrinks. */
const LAYOUTS = { first: 15, growth: 1.1, nodes: 1000, work: 1e8 };
/** The share of those trees whose groups lie in one window. The others' are scattered. */
const WINDOWS = 0.7;
/** For a ground structure, an attempt takes this many walks. */
const WALKS_AN_ATTEMPT = 6;

export class Improver {
  /** The attempts since one last found a better design. */
  idle = 0;
  readonly #screen: Screen;
  readonly #searchAmong: SearchAmong;
  readonly #budget: Budget;
  readonly #random: () => number;
  readonly #steps: AsyncGenerator<void>;
  readonly #exchange: Exchange | null;
  #reopened = LAYOUTS.first;
  #walks = 0;

  constructor(screen: Screen, searchAmong: SearchAmong, budget: Budget, seed: number) {
    this.#screen = screen;
    this.#searchAmong = searchAmong;
    this.#budget = budget;
    this.#random = seededRandom(seed);
    const exchanges = screen.catalogue.removable && screen.structure.freedoms.length <= MOST_FREEDOMS;
    this.#exchange = exchanges ? new Exchange(screen, this.#random) : null;
    this.#steps = this.#attempts();
  }

  /**
   * The first improvement: one walk for a ground structure, and otherwise a chain of narrow boxes. The bound is tight on
   * those, so its mixture is a good step, as in sequential approximation with move limits.
   */
  async descend(worthwhile: () => Promise<boolean>): Promise<void> {
    const { catalogue, ranking } = this.#screen;
    if (this.#exchange) {
      for await (const _ of this.#findLayout(this.#exchange)) if (!(await worthwhile())) return;
      return;
    }
    for (let before = Infinity; ranking.best && ranking.best.objective < before && (await worthwhile()); ) {
      before = ranking.best.objective;
      const options = nearbySizes(catalogue, ranking.best.choice, () => DESCENT.reach);
      for await (const _ of this.#searchAmong(options, DESCENT));
    }
  }

  /** Does the next small piece of work. */
  async advance(): Promise<void> {
    await this.#steps.next();
  }

  async *#attempts(): AsyncGenerator<void> {
    const { catalogue, ranking } = this.#screen;
    for (; ; yield) {
      const { cutoff } = ranking;
      for (let k = 0; this.#exchange && k < WALKS_AN_ATTEMPT; k++) yield* this.#findLayout(this.#exchange);
      if (catalogue.removable && ranking.best) yield* this.#changeLayout();
      if (ranking.best) yield* this.#changeSizes();
      this.idle = ranking.cutoff < cutoff ? 0 : this.idle + 1;
    }
  }

  async *#findLayout(exchange: Exchange): AsyncGenerator<void> {
    const layout = yield* exchange.walk();
    if (!layout) return;
    exchange.learn(await repair(this.#screen, layout, this.#budget));
    yield* this.#searchAmong(sameLayout(this.#screen.catalogue, layout), SIZES);
  }

  get #best(): Choice {
    return this.#screen.ranking.designs[0].choice;
  }

  async *#changeSizes(): AsyncGenerator<void> {
    const screen = this.#screen;
    const random = this.#random;
    const centre = yield* anneal(screen, this.#best, this.#walks++, random);
    await repair(screen, centre, this.#budget);
    const reach = () => (random() * centre.length < SIZES.freer ? SIZES.far : 1);
    yield* this.#searchAmong(nearbySizes(screen.catalogue, centre, reach), SIZES);
  }

  async *#changeLayout(): AsyncGenerator<void> {
    const { structure, catalogue } = this.#screen;
    const random = this.#random;
    const rankOf = random() < WINDOWS ? randomWindow(structure, random) : random;
    const ended = yield* this.#searchAmong(nearbyLayouts(catalogue, this.#best, this.#reopened, rankOf), LAYOUTS);
    const next = ended ? this.#reopened * LAYOUTS.growth : this.#reopened / LAYOUTS.growth;
    this.#reopened = Math.min(Math.max(next, 2), structure.groups.length);
  }
}

// The sizes that a model gives its own quantities, whatever their units: a change of unit moves each by just that
// factor. Sizes spread from the firmest evidence through the balances, so that a loose bound or a big M is believed last.
import type { Model } from "../model.js";
import { finish, type Work } from "../work.js";
import { type Balance, Balances, Evidence, largest, type Power, type SizedTerm } from "./balances.js";

/** log₂ of a size for each quantity; NaN while it is not known. */
type Sizes = Float64Array;

/** Each step from row to row adds its error, so beyond this many a weaker but nearer witness is believed first. */
const MOST_WAVES = 12;
/** Yielding costs more than looking at a balance. */
const BALANCES_A_PIECE = 64;

function sizeOf({ log, powers }: SizedTerm, sizes: Sizes): number {
  let size = log;
  for (let k = 0; k < powers.length; k++) size += powers[k].power * sizes[powers[k].quantity];
  return size;
}

const lowerMedian = (values: number[]) => values.sort((a, b) => a - b)[(values.length - 1) >> 1];
const smallest = (values: readonly number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);

export class Magnitudes {
  /** Each of these is log₂ of a size, for each column and then for each inner quantity. This is the best guess. */
  readonly typical: Sizes;
  /** The smallest size that any one balance suggests. */
  readonly least: Sizes;
  /** The bound, or without one the largest size that any balance suggests. */
  readonly most: Sizes;
  /** 1 where the guess rests on the rows' own constants alone. */
  readonly firm: Uint8Array;
  readonly #balances: Balances;
  readonly #users: Balance[][];
  #unknown: number;
  #visits = 0;

  static of(model: Model): Magnitudes {
    return finish(Magnitudes.read(model));
  }

  static *read(model: Model): Work<Magnitudes> {
    const balances = new Balances(model);
    yield* balances.read();
    const magnitudes = new Magnitudes(balances);
    yield* magnitudes.#guess();
    yield* magnitudes.#findExtremes(model.columns.length);
    return magnitudes;
  }

  private constructor(balances: Balances) {
    const count = balances.quantities.length;
    this.#balances = balances;
    this.#unknown = count;
    this.#users = balances.quantities.map(() => []);
    this.typical = new Float64Array(count).fill(Number.NaN);
    this.least = new Float64Array(count);
    this.most = new Float64Array(count);
    this.firm = new Uint8Array(count);
  }

  *#guess(): Work<void> {
    const { typical } = this;
    const { all, settled } = this.#balances;
    for (const j of settled) typical[j] = 0;
    this.#unknown -= settled.length;
    for (const balance of all) {
      for (const { powers } of balance) for (const { quantity } of powers) this.#users[quantity].push(balance);
      if (++this.#visits % BALANCES_A_PIECE === 0) yield;
    }
    yield* this.#spread(all, Evidence.firm);
    this.firm.set(typical.map((size) => Number(!Number.isNaN(size))));
    yield* this.#spread(all, Evidence.fair);
    yield* this.#spread(all, Evidence.loose);
    yield* this.#spread(all, Evidence.loose, true);
    for (let quantity = 0; quantity < typical.length; quantity++) {
      if (!Number.isNaN(typical[quantity])) continue;
      // Nothing in the model fixes its unit.
      this.#unknown--;
      typical[quantity] = this.#withinBounds(quantity, 0);
      yield* this.#spread(this.#users[quantity], Evidence.loose);
    }
  }

  *#findExtremes(columns: number): Work<void> {
    const { typical, least, most } = this;
    this.#addUp(typical, columns);
    least.set(typical);
    most.set(typical);
    for (const balance of this.#balances.all) {
      this.#widen(balance);
      if (++this.#visits % BALANCES_A_PIECE === 0) yield;
    }
    for (const [quantity, { ceiling }] of this.#balances.quantities.entries())
      if (ceiling < Infinity) most[quantity] = ceiling;
    this.#addUp(least, columns);
    this.#addUp(most, columns);
  }

  /** The size of the middle term of a row. */
  ofRow(row: number): number {
    return 2 ** (lowerMedian(this.#balances.rows[row].map((term) => sizeOf(term, this.typical))) ?? -Infinity);
  }

  /** The sizes of the smallest and the largest term in the objective; 0 if it has none. */
  ofObjective(sizes: Sizes): [smallest: number, largest: number] {
    const terms = this.#balances.objective.map((term) => sizeOf(term, sizes));
    return terms.length > 0 ? [2 ** smallest(terms), 2 ** largest(terms)] : [0, 0];
  }

  #withinBounds(quantity: number, size: number): number {
    const { floor, ceiling } = this.#balances.quantities[quantity];
    return Math.min(Math.max(size, floor), ceiling);
  }

  /** In waves, so that the order of the rows does not matter. With `share`, the factors of x·y may split a size evenly. */
  *#spread(first: Iterable<Balance>, evidence: number, share = false): Work<void> {
    let wavesLeft = evidence === Evidence.loose ? Infinity : MOST_WAVES;
    for (let wave = new Set(first); wave.size > 0 && this.#unknown > 0 && wavesLeft > 0; wavesLeft--) {
      const votes = new Map<number, number[]>();
      for (const balance of wave) {
        if (this.#canVote(balance, evidence)) this.#vote(balance, evidence, share, votes);
        if (++this.#visits % BALANCES_A_PIECE === 0) yield;
      }
      wave = new Set();
      this.#unknown -= votes.size;
      for (const [quantity, sizes] of votes) {
        // Loose evidence errs on the large side.
        const size = evidence === Evidence.firm ? lowerMedian(sizes) : smallest(sizes);
        this.typical[quantity] = this.#withinBounds(quantity, size);
        for (const balance of this.#users[quantity]) wave.add(balance);
      }
    }
  }

  /** Whether it has both a known and an open term that can be believed. Most have not. */
  #canVote(balance: Balance, evidence: number): boolean {
    let known = false;
    let open = false;
    for (let t = 0; t < balance.length && !(known && open); t++) {
      if (balance[t].evidence > evidence) continue;
      if (Number.isNaN(sizeOf(balance[t], this.typical))) open = true;
      else known = true;
    }
    return known && open;
  }

  /** Adds the size that each unknown factor would need for its term to match the known terms. */
  #vote(balance: Balance, evidence: number, share: boolean, votes: Map<number, number[]>): void {
    const { typical } = this;
    const known: number[] = [];
    const open: SizedTerm[] = [];
    let largestFirm = -Infinity;
    for (const term of balance) {
      if (term.evidence > evidence) continue;
      const size = sizeOf(term, typical);
      if (Number.isNaN(size)) open.push(term);
      else known.push(size);
      if (term.evidence === Evidence.firm && size > largestFirm) largestFirm = size;
    }
    // An equation's open terms must make up its largest. Matched to a small correction, as h·v is in x' = x + h·v, the
    // sizes along a recurrence would dwindle to nothing.
    const wanted = Math.max(lowerMedian(known), this.#balances.equations.has(balance) ? largestFirm : -Infinity);
    for (const { log, powers } of open) {
      const unknown = powers.filter(({ quantity }) => Number.isNaN(typical[quantity]));
      const degree = unknown.reduce((total, { power }) => total + power, 0);
      if (degree === 0 || (unknown.length > 1 && !share)) continue;
      const rest = powers.reduce((total, { quantity, power }) => total + power * (typical[quantity] || 0), log);
      const size = (wanted - rest) / degree;
      for (const { quantity } of unknown) if (!votes.get(quantity)?.push(size)) votes.set(quantity, [size]);
    }
  }

  /** An inner sum is as large as its largest term, and a function's value is near 1 if it can be. */
  #addUp(sizes: Sizes, first: number): void {
    const { quantities } = this.#balances;
    for (let quantity = first; quantity < quantities.length; quantity++) {
      const { terms } = quantities[quantity];
      sizes[quantity] = terms ? largest(terms.map((term) => sizeOf(term, sizes))) : this.#withinBounds(quantity, 0);
    }
  }

  /** Lets each factor match its term to the middle one of the others, and to each constant. */
  #widen(balance: Balance): void {
    const { typical, least, most } = this;
    const { quantities } = this.#balances;
    const sizes = balance.map((term) => sizeOf(term, typical));
    const ascending = sizes.toSorted((a, b) => a - b);
    const middle = (ascending.length - 2) >> 1;
    const constant = smallest(sizes.filter((_, t) => balance[t].powers.length === 0));
    const match = ({ quantity, power }: Power, shortfall: number) => {
      // x − z ≥ 3 says that 3 matters, even if both are above 10⁹.
      const size = Math.min(typical[quantity] + shortfall / power, quantities[quantity].ceiling);
      least[quantity] = Math.min(least[quantity], size);
      most[quantity] = Math.max(most[quantity], size);
    };
    for (let t = 0; t < balance.length; t++) {
      const { powers } = balance[t];
      const others = ascending[sizes[t] <= ascending[middle] ? middle + 1 : middle];
      for (let k = 0; k < powers.length; k++) {
        match(powers[k], others - sizes[t]);
        if (constant < Infinity) match(powers[k], constant - sizes[t]);
      }
    }
  }
}

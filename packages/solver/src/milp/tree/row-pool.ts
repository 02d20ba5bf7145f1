// The rows that come and go during a search, all of which hold everywhere. A row that stays slack leaves the LP, which
// makes every pivot cheaper. It comes back when it is violated, or when a node is opened whose parent had it tight.
import type { LinearRow } from "../linear-program.js";
import { BASIC } from "../simplex.js";
import type { WarmLp } from "../warm-lp.js";
import { excessOf } from "./rows.js";

/**
 * `kept` never leaves. A `model` row must hold at every point, and a `cut` is worth looking at again. A `tangent` is
 * cheaper to derive anew.
 */
export type RowKind = "kept" | "model" | "cut" | "tangent";

interface Entry {
  readonly row: LinearRow;
  readonly kind: RowKind;
  /** Its row in the LP, or −1. */
  place: number;
  /** For how long it has been slack, and how long it may be. */
  idle: number;
  patience: number;
}

/** A basis that outlives changes to the LP's rows. */
export interface Basis {
  /** The columns, the rows that were in the LP before the pool, and then the tight entries. */
  readonly states: Int8Array;
  readonly tight: readonly Entry[];
}

/** In nodes. Longer saves re-solves, and makes each pivot dearer. A model's row gets more each time it must return. */
const PATIENCE = { kept: Infinity, model: 20, cut: 8, tangent: 8 };
const PATIENCE_GROWTH = 2;
/** Deleting rows costs a factorisation, so it waits for this many. */
const LEAST_DELETED = 8;
/** The share of its terms by which a row must be violated to come back. */
const LEAST_EXCESS = { model: 1e-10, cut: 1e-4 };

export class RowPool {
  #present: Entry[] = [];
  readonly #watched = { model: [] as Entry[], cut: [] as Entry[] };
  readonly #own: number;

  constructor(readonly lp: WarmLp) {
    this.#own = lp.rows.length;
  }

  /** Takes over the LP's rows from this one on, as the model's. */
  static adopting(lp: WarmLp, first: number): RowPool {
    const rows = lp.rows.slice(first);
    lp.deleteRows((_, i) => i >= first);
    const pool = new RowPool(lp);
    pool.add(rows, "model");
    return pool;
  }

  add(rows: readonly LinearRow[], kind: RowKind): void {
    for (const row of rows) {
      const entry = { row, kind, place: -1, idle: 0, patience: PATIENCE[kind] };
      this.#insert(entry);
      if (kind === "model" || kind === "cut") this.#watched[kind].push(entry);
    }
  }

  /** Takes rows that enter the LP only when they are violated, and are never forgotten. */
  watch(rows: readonly LinearRow[]): void {
    for (const row of rows)
      this.#watched.cut.push({ row, kind: "tangent", place: -1, idle: 0, patience: PATIENCE.cut });
  }

  /** Brings back the rows of a kind that the point violates, or all of them if there is no point. Says if any came. */
  recall(kind: "model" | "cut", point?: Float64Array): boolean {
    const before = this.#present.length;
    const leastExcess = LEAST_EXCESS[kind];
    for (const entry of this.#watched[kind]) {
      if (entry.place >= 0 || (point && excessOf(entry.row, point) <= leastExcess)) continue;
      if (kind === "model") entry.patience *= PATIENCE_GROWTH;
      this.#insert(entry);
    }
    return this.#present.length > before;
  }

  /** Notes which rows are tight in the present basis. */
  noteTight(): void {
    const isTight = this.#tightness();
    for (const entry of this.#present) if (isTight(entry)) entry.idle = 0;
  }

  /** Lets time pass for the rows, or those of one kind, and removes those that have been slack too long. */
  age(nodes = 1, kind?: RowKind): void {
    const isTight = this.#tightness();
    let stale = 0;
    for (const entry of this.#present) {
      if (isTight(entry)) entry.idle = 0;
      else if (kind === undefined || entry.kind === kind) entry.idle += nodes;
      if (entry.idle > entry.patience) stale++;
    }
    if (stale >= LEAST_DELETED) this.#remove((entry) => entry.idle > entry.patience);
  }

  drop(row: LinearRow): void {
    this.#remove((entry) => entry.row === row);
  }

  /** Forgets the cuts that are slack, or all of them. */
  dropCuts(which: "slack" | "all"): void {
    const isTight = this.#tightness();
    this.#remove((entry) => entry.kind === "cut" && (which === "all" || !isTight(entry)));
    this.#watched.cut = this.#watched.cut.filter((entry) => entry.place >= 0 || entry.kind !== "cut");
  }

  /** The cuts that are remembered, and the tangents that are in the LP. */
  derivedRows(): LinearRow[] {
    const cuts = this.#watched.cut.filter(({ kind }) => kind === "cut");
    return [...cuts, ...this.#present.filter(({ kind }) => kind === "tangent")].map(({ row }) => row);
  }

  basis(): Basis {
    const { states: state, columnCount: n } = this.lp.simplex;
    const tight = this.#present.filter(this.#tightness());
    const first = n + this.#own;
    const states = state.slice(0, first + tight.length);
    for (let k = 0; k < tight.length; k++) states[first + k] = state[n + tight[k].place];
    return { states, tight };
  }

  restore({ states, tight }: Basis): void {
    const { simplex } = this.lp;
    const n = simplex.columnCount;
    const first = n + this.#own;
    for (const entry of tight) if (entry.place < 0) this.#insert(entry);
    const wanted = new Int8Array(simplex.size).fill(BASIC);
    wanted.set(states.subarray(0, first));
    for (let k = 0; k < tight.length; k++) wanted[n + tight[k].place] = states[first + k];
    simplex.setBasis(wanted);
  }

  /** The test holds until the LP changes. */
  #tightness(): (entry: Entry) => boolean {
    const { states, columnCount } = this.lp.simplex;
    return ({ place }) => states[columnCount + place] !== BASIC;
  }

  #insert(entry: Entry): void {
    entry.place = this.lp.rows.length;
    entry.idle = 0;
    this.lp.replaceRow(entry.place, entry.row);
    this.#present.push(entry);
  }

  #remove(unwanted: (entry: Entry) => boolean): void {
    const present = this.#present;
    for (const entry of present) if (unwanted(entry)) entry.place = -1;
    this.lp.deleteRows((_, i) => i >= this.#own && present[i - this.#own].place < 0);
    this.#present = present.filter((entry) => entry.place >= 0);
    for (let k = 0; k < this.#present.length; k++) this.#present[k].place = this.#own + k;
  }
}

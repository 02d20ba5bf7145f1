// Shaving a root, in passes over the groups. What it strikes holds for the whole truss, so the threads can each take
// some groups of a pass and tell each other what they found.
import type { Relaxation, Snapshot } from "../bounds/relaxation.js";
import { Shaving } from "./shaving.js";

export interface Pass {
  /** Counts the passes of all roots. */
  readonly number: number;
  readonly isFirst: boolean;
  /** Whether the pass before struck next to nothing, so that this one is thorough, and forgets what the probes taught. */
  readonly isRetry: boolean;
  readonly ceiling: number;
  /** Where it starts. */
  readonly snapshot: Snapshot;
  readonly bound: number;
}

/** Shaving ends after two passes in a row that each strike a smaller share of the options. */
const LEAST_STRUCK = 0.01;
/** From this gap on, a pass must do more: strike this share, or close this share of the gap. */
const FAR = { gap: 0.12, leastStruck: 0.06, leastRise: 0.001 };
/** With a wider gap and more groups than these, a pass takes long and closes no probe. */
const WIDEST_GAP = 0.35;
const MANY_GROUPS = 30;

/** What the threads tell each other. Both lists only rise. */
export interface Shaved {
  /** By option: no design that takes it has a smaller objective. */
  readonly floors: Float64Array;
  /** By group, the number of the last pass that shaved it. */
  readonly passes: Int32Array;
}

export class RootShaving {
  readonly shaved: Shaved;
  readonly #relaxation: Relaxation;
  readonly #shaving: Shaving;
  /** The pass that this thread is in, and whether its box may still hold a design of interest. */
  #pass: Pass | undefined;
  #open = true;

  constructor(relaxation: Relaxation) {
    const { box } = relaxation.region;
    this.shaved = { floors: new Float64Array(box.struck.length), passes: new Int32Array(box.groups) };
    this.#relaxation = relaxation;
    this.#shaving = new Shaving(relaxation);
  }

  hear(news: Shaved): void {
    for (const list of ["floors", "passes"] as const) {
      const own = this.shaved[list];
      for (let k = 0; k < own.length; k++) own[k] = Math.max(own[k], news[list][k]);
    }
  }

  /** The last group that no thread is known to have shaved in a pass; −1 if there is none. */
  lastUnshaved(pass: Pass): number {
    return this.shaved.passes.findLastIndex((number) => number < pass.number);
  }

  /** The pass that starts from the root that the relaxation has just bounded; nothing once passes no longer pay. */
  passAfter(last: Pass | undefined, ceiling: number): Pass | undefined {
    const { box, bound, setting } = this.#relaxation.region;
    if (bound < (1 - WIDEST_GAP) * setting.target.cutoff && box.groups > MANY_GROUPS) return undefined;
    const isRetry = last !== undefined && !this.#hasPaid(last);
    if (isRetry && last.isRetry) return undefined;
    const number = this.shaved.passes.reduce((most, own) => Math.max(most, own)) + 1;
    const pass = { number, isFirst: !last, isRetry, ceiling, snapshot: this.#relaxation.save(), bound };
    this.#enter(pass);
    this.#shaving.begin();
    return pass;
  }

  async shave(pass: Pass, group: number): Promise<void> {
    if (this.shaved.passes[group] >= pass.number) return;
    this.shaved.passes[group] = pass.number;
    await this.#catchUp(pass);
    this.#open &&= await this.#shaving.shave(group);
    this.#raiseFloors();
  }

  /** Leaves the relaxation at what the pass has left. False if that holds no design of interest. */
  async finish(pass: Pass): Promise<boolean> {
    await this.#catchUp(pass);
    this.#open &&= await this.#shaving.rebound();
    this.#raiseFloors();
    return this.#open;
  }

  #hasPaid(pass: Pass): boolean {
    const { box, bound, setting } = this.#relaxation.region;
    const gap = setting.target.cutoff - pass.bound;
    const struck = 1 - box.columns / pass.snapshot.options.length;
    const hasRisen = bound - pass.bound >= FAR.leastRise * gap;
    const isFar = gap >= FAR.gap * setting.target.cutoff;
    return struck >= (isFar && !hasRisen ? FAR.leastStruck : LEAST_STRUCK);
  }

  #enter(pass: Pass): void {
    this.#pass = pass;
    this.#open = true;
    this.#shaving.isThorough = pass.isRetry;
    if (pass.isFirst || pass.isRetry) this.#shaving.forget();
  }

  /** Enters the pass if it is new to this thread, and strikes what the other threads have ruled out. */
  async #catchUp(pass: Pass): Promise<void> {
    const relaxation = this.#relaxation;
    if (this.#pass?.ceiling !== pass.ceiling || this.#pass.number < pass.number) {
      this.#enter(pass);
      relaxation.load(pass.snapshot, pass.bound);
      this.#open = await relaxation.tighten("child");
      if (this.#open) this.#shaving.begin();
    }
    if (!this.#open) return;
    const { target } = relaxation.region.setting;
    for (const o of this.#shaving.options) if (target.excludes(this.shaved.floors[o])) this.#shaving.strike(o);
  }

  /** Every strike so far was made at the present cutoff or a higher one. */
  #raiseFloors(): void {
    const { floors } = this.shaved;
    const { cutoff } = this.#relaxation.region.setting.target;
    const left = new Set(this.#open ? this.#shaving.options : []);
    for (let o = 0; o < floors.length; o++) if (!left.has(o)) floors[o] = Math.max(floors[o], cutoff);
  }
}

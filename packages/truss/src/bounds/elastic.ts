// The bound of the elastic truss, for a box in which no removal is open. Ranges of force narrow the box, and Newton
// steps then raise the Lagrangian, about a reference design that follows the mixture.
import { Analysis } from "../structure/analysis.js";
import { Ascent } from "./ascent.js";
import { Lagrangian } from "./lagrangian.js";
import { Ranges } from "./ranges.js";
import type { Region } from "./region.js";
import { SelfWeight } from "./self-weight.js";

/** Where a node ended, and its children start. Single precision halves the memory, and any multipliers are valid. */
export interface ElasticState {
  readonly reference: Float64Array;
  readonly multipliers: Float32Array;
  readonly ranges: Float32Array;
}

/** How long Newton's method goes on at one temperature. */
export interface Patience {
  readonly steps: number;
  /** It ends once the gains fall, and the last two average less than this share of what is left of the gap. */
  readonly leastGain: number;
}

/** The temperature follows the gap, up to this share of the bound. Hotter is smoother to climb, but peaks lower. */
const WIDEST_GAP = 0.15;
/** And down to this share of the cutoff, so that it is never 0. */
const NARROWEST_GAP = 1e-7;
/** The temperature is this share of a group's part of the gap. It stays as the gap closes, or the steps would freeze. */
const WARMTH = 0.7;
/** Where a colder peak might close the node, a second climb has this share of the temperature. */
const COOLING = 0.4;
/** A cold start comes down from far hotter, in stages that each keep this share of the heat. */
const WARM_UP = { share: 0.5, steps: 20, leastGain: 0.003 };
/** The reference moves after a node's first step, and then this often. That costs a factorisation and influence lines. */
const STEPS_A_REFERENCE = 3;
/** The reference moves this share of the way to the mixture, in logarithms. The whole way would oscillate. */
const REFERENCE_STEP = 0.85;

export class ElasticBound {
  /** Whether the reference and the multipliers suit the box. False also where the analysis cannot be trusted. */
  warm = false;
  readonly #region: Region;
  readonly #reference: Analysis;
  readonly #selfWeight: SelfWeight;
  readonly #ranges: Ranges;
  readonly #lagrangian: Lagrangian;
  readonly #ascent: Ascent;
  /** The Newton steps at this node. */
  #steps = 0;

  constructor(region: Region) {
    const { structure, catalogue } = region.setting;
    this.#region = region;
    this.#reference = new Analysis(structure);
    this.#selfWeight = new SelfWeight(structure, catalogue, region.box, this.#reference);
    this.#ranges = new Ranges(structure, catalogue, region.box, this.#reference, this.#selfWeight);
    this.#lagrangian = new Lagrangian(this.#ranges);
    this.#ascent = new Ascent(this.#lagrangian);
  }

  load(state: ElasticState | undefined): void {
    this.warm = state !== undefined;
    if (!state) return;
    this.#reference.areas.set(state.reference);
    this.#lagrangian.multipliers.set(state.multipliers);
    this.#ranges.load(state.ranges);
  }

  save(): ElasticState {
    return {
      reference: this.#reference.areas.slice(),
      multipliers: new Float32Array(this.#lagrangian.multipliers),
      ranges: this.#ranges.save(),
    };
  }

  /** False if the box holds no design of interest. */
  async tighten(patience: Patience): Promise<boolean> {
    const region = this.#region;
    const { budget, target } = region.setting;
    const cold = !this.warm;
    if (cold) this.#centreReference();
    this.warm = this.#analyse();
    if (!this.warm) return true;
    if (cold) this.#ranges.load();
    if (!(await this.#ranges.narrow(budget, cold))) return false;
    this.#selfWeight.update();

    let heat = cold ? this.#startingHeat() : 0;
    this.#steps = 0;
    this.#ascent.start(Math.min(target.cutoff, Math.max(region.bound, heat)) || target.cutoff, cold);
    for (; heat > this.#gap && this.#canClimb; heat *= WARM_UP.share) {
      if (!(await this.#climb(heat, heat, WARM_UP))) return false;
    }
    const gap = this.#gap;
    if (this.#canClimb && !(await this.#climb(gap, gap, patience))) return false;
    if (!this.#canClimb || this.#lagrangian.peak < target.cutoff) return true;
    return this.#climb(COOLING * gap, gap, patience);
  }

  /** The coefficient of (A − A⁰)²/A in a group's brackets: what the bound loses for each unit of spread. */
  curvature(group: number): number {
    const lagrangian = this.#lagrangian;
    const { memberStart, stiffness } = lagrangian.structure;
    let total = 0;
    for (let c = 0; this.warm && c < lagrangian.adjoint.length; c++) {
      const mu = lagrangian.multipliers[lagrangian.placeOfMu(c)];
      for (let i = memberStart[group]; i < memberStart[group + 1]; i++) {
        const misfit = lagrangian.adjoint[c][i] - mu * this.#reference.elongations[c][i];
        total += (stiffness[i] * misfit ** 2) / (4 * mu);
      }
    }
    return total;
  }

  get #gap(): number {
    const { bound, setting } = this.#region;
    const { cutoff } = setting.target;
    return Math.max(Math.min(cutoff - bound, WIDEST_GAP * bound), NARROWEST_GAP * cutoff);
  }

  get #canClimb(): boolean {
    return this.warm && !this.#region.box.settled && !this.#region.setting.budget.stopped();
  }

  /** Newton steps at the temperature that suits a gap of `heat`. False if the box holds no design of interest. */
  async #climb(heat: number, gap: number, { steps, leastGain }: Patience): Promise<boolean> {
    const region = this.#region;
    const lagrangian = this.#lagrangian;
    const { budget, target } = region.setting;
    const temperature = (WARMTH * heat) / region.box.groups;
    const scale = Math.max(region.bound, gap);
    let merit = this.#ascent.merit(temperature);
    for (let step = 1, lastGain = Infinity; ; step++) {
      const before = merit;
      if (!(lagrangian.bound >= target.cutoff)) merit = this.#ascent.step(merit, temperature, scale, target.cutoff);
      const { columns } = region.box;
      if (!region.trim(lagrangian.bound, lagrangian)) return false;

      const gain = merit - before;
      const left = Math.min(target.cutoff - lagrangian.bound, gap);
      const pays = gain > lastGain || gain + lastGain > 2 * leastGain * left;
      if (step === steps || !pays || !this.#canClimb) return true;
      lastGain = gain;
      const moves = this.#steps++ % STEPS_A_REFERENCE === 0;
      if (moves && !this.#rebase()) return true;
      if (moves || region.box.columns < columns) merit = this.#ascent.merit(temperature);
      if (budget.pauseDue) await budget.pause();
    }
  }

  #rebase(): boolean {
    this.warm = this.#lagrangian.rebase(() => this.#followMixture());
    this.#ascent.forgetLastStep();
    return this.warm;
  }

  #centreReference(): void {
    const { box } = this.#region;
    const { area } = this.#region.setting.catalogue;
    for (let g = 0; g < box.groups; g++) {
      this.#reference.areas[g] = Math.sqrt(area[box.lightest(g)] * area[box.heaviest(g)]);
    }
  }

  /** The gap that a cold start's first temperature is for: the spread of the objective over the box. */
  #startingHeat(): number {
    const { box } = this.#region;
    const { catalogue, target } = this.#region.setting;
    let spread = 0;
    for (let g = 0; g < box.groups; g++) {
      spread += box.most(g, catalogue.objective) - box.least(g, catalogue.objective);
    }
    return Math.min(spread, target.cutoff);
  }

  #followMixture(): boolean {
    const { areas } = this.#reference;
    for (let g = 0; g < areas.length; g++) {
      areas[g] = areas[g] ** (1 - REFERENCE_STEP) * this.#region.meanArea(g) ** REFERENCE_STEP;
    }
    return this.#analyse();
  }

  #analyse(): boolean {
    if (!this.#reference.run(this.#region.layout)) return false;
    this.#selfWeight.update();
    return true;
  }
}

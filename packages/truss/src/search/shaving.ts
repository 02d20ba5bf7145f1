// Shaving: hold one group to its lightest or its heaviest options, bound that part of the box, and strike the options
// that this rules out. The relaxation gains most from mixing far too light and far too heavy sections, so each strike
// raises the bound of the next probe. Unlike branching, that leaves one box and not two.
import type { Relaxation, Snapshot } from "../bounds/relaxation.js";

/**
 * A probe's bound is taken to rise by a slope times its distance from the mixture. Each end of each group learns its
 * slope: from the first value, by this factor beyond a probe that closed, and from the rise of one that did not. A
 * probe is made if it should rise by a share of the gap. A thorough look takes all that is below the mean, since a
 * trace of a heavy section can prop up one that is only just too light.
 */
const ENDS = [
  { heavy: false, firstSlope: 12, growth: 2, leastRise: 0.9, ifThorough: 0 },
  { heavy: true, firstSlope: 1, growth: 1.3, leastRise: 1.1, ifThorough: 0.8 },
];
/** Slopes steepen as the box shrinks, so each look at an end multiplies its slope by this. */
const DRIFT = 1.2;
/** A probe that rose by less than this share of the gap counts as if it had, or its end would never be tried again. */
const LEAST_RISE = 0.05;
/** An option's weight is its share in the mixture times its distance, over the gap. A probe needs this, over the groups. */
const LEAST_WEIGHT = 0.05;
/** Heavy options that the mixture leaves out still weaken the probes, so a group's get this weight between them. */
const TRACE = 0.003;
/** The box is bounded anew once the options struck since then held this much weight. */
const STALE_WEIGHT = 0.05;

/** The box as it was last bounded. */
interface Base {
  readonly snapshot: Snapshot;
  readonly bound: number;
  /** Where each group's options start in the snapshot's. */
  readonly start: Int32Array;
}

export class Shaving {
  /** Whether to probe also the options that weigh little, or are less likely to close. */
  isThorough = false;
  readonly #relaxation: Relaxation;
  readonly #slopes: Float64Array;
  #base: Base | undefined;
  /** The base's mixture: its share by option, and its mean area by group. */
  readonly #share: Float64Array;
  readonly #mean: Float64Array;
  /** 1 for each option that has been struck since the base was bounded, and the weight of those. */
  readonly #struck: Uint8Array;
  #struckWeight = 0;

  constructor(relaxation: Relaxation) {
    const { box } = relaxation.region;
    this.#relaxation = relaxation;
    this.#slopes = new Float64Array(ENDS.length * box.groups);
    this.#share = new Float64Array(box.struck.length);
    this.#mean = new Float64Array(box.groups);
    this.#struck = new Uint8Array(box.struck.length);
    this.forget();
  }

  /** Goes back to the first slopes. */
  forget(): void {
    for (let place = 0; place < this.#slopes.length; place++)
      this.#slopes[place] = ENDS[place % ENDS.length].firstSlope;
  }

  /** The options that are left. */
  get options(): Int32Array {
    return (this.#base as Base).snapshot.options.filter((o) => !this.#struck[o]);
  }

  /** Takes the box that the relaxation has just bounded. */
  begin(): void {
    const { region } = this.#relaxation;
    this.#base = { snapshot: this.#relaxation.save(), bound: region.bound, start: region.box.start.slice() };
    this.#share.set(region.mixture.share);
    for (let g = 0; g < region.box.groups; g++) this.#mean[g] = region.meanArea(g);
    this.#struck.fill(0);
    this.#struckWeight = 0;
  }

  strike(option: number): void {
    this.#struck[option] = 1;
    this.#struckWeight += this.#weightOf(option);
  }

  /** Probes those ends of a group that may close. False if the box holds no design of interest. */
  async shave(group: number): Promise<boolean> {
    for (let end = 0; end < ENDS.length; end++) {
      if (this.#struckWeight > STALE_WEIGHT && !(await this.rebound())) return false;
      const piece = this.#pieceAt(group, end);
      if (piece.length > 0) await this.#probe(group, end, piece);
    }
    return true;
  }

  /** Leaves the relaxation at what is left of the box, bounded anew. False if that holds no design of interest. */
  async rebound(): Promise<boolean> {
    this.#load();
    if (!(await this.#relaxation.tighten("shaved"))) return false;
    this.begin();
    return true;
  }

  get #gap(): number {
    return this.#relaxation.region.setting.target.cutoff - (this.#base as Base).bound;
  }

  /** In the objective's units: what the extra area costs, or what the force that is not carried would. */
  #distanceOf(option: number): number {
    const { area, objective, groupOfOption } = this.#relaxation.region.setting.catalogue;
    const ratio = this.#mean[groupOfOption[option]] / area[option];
    return objective[option] * Math.abs(1 - ratio) * Math.max(ratio, 1);
  }

  #weightOf(option: number): number {
    return (this.#share[option] * this.#distanceOf(option)) / this.#gap || 0;
  }

  /** The options at one end of a group that are far enough out to be probed, from the inside. None if they weigh little. */
  #pieceAt(group: number, end: number): number[] {
    const { area } = this.#relaxation.region.setting.catalogue;
    const { snapshot, start } = this.#base as Base;
    const { heavy, leastRise, ifThorough } = ENDS[end];
    const place = ENDS.length * group + end;
    const slope = DRIFT * this.#slopes[place];
    const needed = (this.isThorough ? ifThorough : leastRise) * this.#gap;
    const piece: number[] = [];
    let weight = 0;
    let others = 0;
    for (let column = start[group]; column < start[group + 1]; column++) {
      const o = snapshot.options[column];
      if (this.#struck[o]) continue;
      if (area[o] > this.#mean[group] === heavy && slope * this.#distanceOf(o) >= needed) {
        piece.push(o);
        weight += this.#weightOf(o) + (heavy ? TRACE / (start[group + 1] - start[group]) : 0);
      } else others++;
    }
    if (piece.length === 0) this.#slopes[place] = slope;
    const matters = this.isThorough || weight >= LEAST_WEIGHT / this.#mean.length;
    if (others === 0 || !matters) return [];
    return heavy ? piece : piece.reverse();
  }

  async #probe(group: number, end: number, piece: readonly number[]): Promise<void> {
    const { region } = this.#relaxation;
    const { box } = region;
    this.#load();
    box.strikeWhere(group, (o) => !piece.includes(o));
    const open = await this.#relaxation.tighten("probe");
    const left = box.options.subarray(box.start[group], box.start[group + 1]);
    for (const o of piece) if (!open || !left.includes(o)) this.strike(o);

    const gap = this.#gap;
    const rise = open ? Math.max(region.bound - (this.#base as Base).bound, LEAST_RISE * gap) : ENDS[end].growth * gap;
    this.#slopes[ENDS.length * group + end] = rise / this.#distanceOf(piece[0]);
  }

  #load(): void {
    const { snapshot, bound } = this.#base as Base;
    const { struck } = this.#relaxation.region.box;
    this.#relaxation.load(snapshot, bound);
    for (const o of snapshot.options) if (this.#struck[o]) struck[o] = 1;
  }
}

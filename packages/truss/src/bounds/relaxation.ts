// Bounds one node, and trims its options. Equilibrium alone serves while it is open whether a group is removed, since a
// removed member's elongation has no limit; after that, the bound of the elastic truss takes over.
import { ElasticBound, type ElasticState } from "./elastic.js";
import { PlasticBound } from "./plastic.js";
import { Region, type Setting } from "./region.js";
import { Variety } from "./variety.js";

/** A bounded box, from which its children start. It is plain data, so that any thread can take it. */
export interface Snapshot {
  readonly options: Int32Array;
  readonly elastic?: ElasticState;
  readonly rows?: Float64Array;
}

export function bytesOfSnapshot({ options, elastic, rows }: Snapshot): number {
  const arrays = [options, rows, ...Object.values(elastic ?? {})];
  return arrays.reduce((total, array) => total + (array ? ARRAY_BYTES + array.byteLength : 0), 0);
}

/** What a typed array takes beside its contents. */
const ARRAY_BYTES = 250;
/**
 * The rounds of the plastic bound, and the patience of the elastic one. A root starts cold. The bound of a box with
 * too light a group often creeps up for long and then closes it, and a probe is wasted unless it does.
 */
const EFFORT = {
  root: { rounds: 60, steps: 40, leastGain: 0.01 },
  child: { rounds: 4, steps: 20, leastGain: 0.06 },
  lighterChild: { rounds: 4, steps: 30, leastGain: 0.05 },
  shaved: { rounds: 4, steps: 20, leastGain: 0.02 },
  probe: { rounds: 4, steps: 40, leastGain: 0.01 },
};
export type Effort = keyof typeof EFFORT;

/** The limit on sections strikes options, which may raise the other bounds again, so they take turns this often. */
const MOST_TURNS = 3;
/** Another turn follows only if the last one left less than this share of the options. */
const WORTH_A_TURN = 0.7;

export class Relaxation {
  readonly region: Region;
  readonly elastic: ElasticBound;
  readonly variety: Variety | null;
  readonly #plastic: PlasticBound;

  constructor(setting: Setting) {
    this.region = new Region(setting);
    this.elastic = new ElasticBound(this.region);
    this.variety = setting.catalogue.maxSections < Infinity ? new Variety(this.region) : null;
    this.#plastic = new PlasticBound(this.region);
  }

  load({ options, elastic, rows }: Snapshot, bound: number): void {
    this.region.box.load(options);
    this.region.bound = bound;
    this.region.mixtureBound = -Infinity;
    this.#plastic.load(rows);
    this.elastic.load(elastic);
  }

  save(): Snapshot {
    const { box } = this.region;
    const options = box.options.slice(0, box.columns);
    return this.elastic.warm ? { options, elastic: this.elastic.save() } : { options, rows: this.#plastic.save() };
  }

  /** Raises the bound and shrinks the box while that pays. False if the box holds no design of interest. */
  async tighten(effort: Effort): Promise<boolean> {
    const { region, variety } = this;
    if (!region.settle()) return false;
    for (let turn = 0; turn < MOST_TURNS; turn++) {
      if (!(await this.#boundMechanics(turn === 0 ? effort : "child"))) return false;
      if (!variety) break;
      const before = region.box.columns;
      if (!variety.tighten()) return false;
      if (region.box.columns > WORTH_A_TURN * before) break;
    }
    return true;
  }

  async #boundMechanics(effort: Effort): Promise<boolean> {
    const { region, elastic } = this;
    if (!elastic.warm && !(await this.#plastic.tighten(EFFORT[effort].rounds))) return false;
    for (let g = 0; g < region.box.groups; g++) if (region.undecided(g)) return true;
    return region.box.settled || elastic.tighten(EFFORT[effort]);
  }
}

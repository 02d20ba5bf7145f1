// The gradient of the smooth Lagrangian, in all its multipliers.
import { addWeight } from "../structure/structure.js";
import type { Lagrangian } from "./lagrangian.js";
import { FIELDS, IN_H, IN_MU, IN_P, IS_STRAINED, Moments, PP } from "./moments.js";

export class Sensitivity {
  /** Laid out like the multipliers. For e, it is the displacement itself, without the limit. */
  readonly gradient: Float64Array;
  readonly moments: Moments;
  readonly #lagrangian: Lagrangian;
  readonly #pairs: Float64Array;
  readonly #stretch: Float64Array;

  constructor(lagrangian: Lagrangian) {
    this.#lagrangian = lagrangian;
    this.gradient = new Float64Array(lagrangian.multipliers.length);
    this.moments = new Moments(lagrangian);
    this.#pairs = new Float64Array(lagrangian.stride);
    this.#stretch = new Float64Array(lagrangian.structure.members.length);
  }

  /** Whether a member is about at a resistance, under any option that has a share. */
  isStrained(loadCase: number, member: number): boolean {
    return this.moments.fields[FIELDS * (loadCase * this.#stretch.length + member) + IS_STRAINED] === 1;
  }

  /** The curvature of a member's own terms in its pair. */
  bend(loadCase: number, member: number): number {
    return this.moments.fields[FIELDS * (loadCase * this.#stretch.length + member) + PP];
  }

  /** At the point that was evaluated last. */
  update(temperature: number): void {
    this.moments.update(temperature);
    for (let c = 0; c < this.#lagrangian.structure.loads.length; c++) this.#findGradient(c);
  }

  #findGradient(loadCase: number): void {
    const lagrangian = this.#lagrangian;
    const { structure, reference } = lagrangian;
    const { gradient } = this;
    const fields = this.moments.fields;
    const stretch = this.#stretch;
    const base = loadCase * lagrangian.stride;
    const first = FIELDS * loadCase * stretch.length;
    const loads = this.#pairs.fill(0);
    for (let i = 0; i < stretch.length; i++) loads[i] = fields[first + FIELDS * i + IN_H];
    let inMu = structure.weighs ? -this.#addMixedWeight(loadCase, loads.subarray(stretch.length)) : 0;
    const motion = reference.respond(loads, 0, stretch);
    for (let i = 0; i < stretch.length; i++) {
      gradient[base + i] = -stretch[i] - fields[first + FIELDS * i + IN_P];
      inMu -= fields[first + FIELDS * i + IN_MU];
    }
    for (let d = 0; d < motion.length; d++) {
      gradient[base + stretch.length + d] = reference.displacements[loadCase][d] - motion[d];
    }
    gradient[lagrangian.placeOfMu(loadCase)] = inMu;
  }

  /** Takes the weight that the mixture adds off a load. Returns the mixture's remainder, which μ multiplies. */
  #addMixedWeight(loadCase: number, load: Float64Array): number {
    const { structure, catalogue, box, share, reference, selfWeight } = this.#lagrangian;
    let remainder = 0;
    for (let g = 0; g < box.groups; g++) {
      if (reference.areas[g] === 0) continue;
      let mean = 0;
      let inverse = 0;
      for (let column = box.start[g]; column < box.start[g + 1]; column++) {
        const o = box.options[column];
        mean += share[o] * catalogue.area[o];
        inverse += share[o] / catalogue.area[o];
      }
      addWeight(structure, g, structure.combinations[loadCase].selfWeight * (reference.areas[g] - mean), load);
      remainder += inverse * selfWeight.remainderOf(loadCase, g);
    }
    return remainder;
  }
}

// What Newton's method needs of each member's bracket φ, averaged over its group's options by their shares.
//
// A soft minimum also bends by the covariance of its options' gradients, over the temperature. The gradients vary
// smoothly with the area, so their projections on the first two orthogonal polynomials in it carry nearly all of that.
import type { Lagrangian } from "./lagrangian.js";
import { OrthonormalPolynomials } from "./polynomials.js";

/** The places of a member's figures in a load case. First the derivatives of φ in h, p and μ, */
export const IN_H = 0;
export const IN_P = 1;
export const IN_MU = 2;
/** then those three projected on the linear and on the quadratic polynomial, */
export const LINEAR = 3;
export const QUADRATIC = 6;
/** the second derivatives, */
export const HH = 9;
export const HP = 10;
export const H_MU = 11;
export const PP = 12;
export const P_MU = 13;
export const MU_MU = 14;
/** and 1 if some option with a share is about at a resistance. */
export const IS_STRAINED = 15;
export const FIELDS = 16;

/** Options with less than this part of an even share add nothing that matters to a Newton step. */
const LEAST_SHARE = 3e-3;
/** A member counts as strained from this share of a resistance on. */
const STRAINED = 0.9;
/**
 * Beyond the end of its range φ is linear. Keeping this share of its curvature there stops a step from overshooting
 * the kink; the share halves at a distance of the range's width over `KINK_FADE`.
 */
const KINK_BEND = 0.25;
const KINK_FADE = 20;
const WORK_A_SLOT = 30;

export class Moments {
  /** By load case, then by member. */
  readonly fields: Float64Array;
  /** By group, the highest degree of polynomial that its options allow. */
  readonly degree: Uint8Array;
  readonly #lagrangian: Lagrangian;
  readonly #polynomials: OrthonormalPolynomials;
  /** By option. The polynomials are in this. */
  readonly #logArea: Float64Array;
  /** Of the options that have a share, in the group in hand. */
  readonly #slotBase: Int32Array;
  readonly #area: Float64Array;
  readonly #inverseArea: Float64Array;
  /** Their weights in the two projections. */
  readonly #linear: Float64Array;
  readonly #quadratic: Float64Array;

  constructor(lagrangian: Lagrangian) {
    const { members, loads, groups } = lagrangian.structure;
    const { optionStart, area } = lagrangian.catalogue;
    const mostOptions = groups.reduce((most, _, g) => Math.max(most, optionStart[g + 1] - optionStart[g]), 0);
    this.#lagrangian = lagrangian;
    this.fields = new Float64Array(FIELDS * members.length * loads.length);
    this.degree = new Uint8Array(groups.length);
    this.#polynomials = new OrthonormalPolynomials(mostOptions);
    this.#logArea = area.map(Math.log);
    this.#slotBase = new Int32Array(mostOptions);
    this.#area = new Float64Array(mostOptions);
    this.#inverseArea = new Float64Array(mostOptions);
    this.#linear = new Float64Array(mostOptions);
    this.#quadratic = new Float64Array(mostOptions);
  }

  /** At the point that was evaluated last. */
  update(temperature: number): void {
    const { structure, box } = this.#lagrangian;
    const { memberStart, loads, meter } = structure;
    for (let g = 0; g < box.groups; g++) {
      const count = this.#listMixed(g);
      this.#weigh(g, count, 1 / Math.sqrt(temperature));
      for (let c = 0; c < loads.length; c++) this.#average(g, count, c);
      meter.work += WORK_A_SLOT * (count + 1) * (memberStart[g + 1] - memberStart[g]) * loads.length;
    }
  }

  #listMixed(group: number): number {
    const { catalogue, box, share } = this.#lagrangian;
    const { points, weights } = this.#polynomials;
    const leastShare = LEAST_SHARE / box.size(group);
    let count = 0;
    for (let column = box.start[group]; column < box.start[group + 1]; column++) {
      const o = box.options[column];
      if (!(share[o] >= leastShare) || catalogue.area[o] === 0) continue;
      points[count] = this.#logArea[o];
      weights[count] = share[o];
      this.#slotBase[count] = catalogue.slotBase[o];
      this.#area[count] = catalogue.area[o];
      this.#inverseArea[count++] = 1 / catalogue.area[o];
    }
    return count;
  }

  #weigh(group: number, count: number, scale: number): void {
    const { weights, values } = this.#polynomials;
    const degree = count > 1 ? this.#polynomials.fit(count) : 0;
    this.degree[group] = degree;
    for (let k = 0; k < count; k++) {
      this.#linear[k] = degree > 0 ? scale * weights[k] * values[1][k] : 0;
      this.#quadratic[k] = degree > 1 ? scale * weights[k] * values[2][k] : 0;
    }
  }

  /** The search spends more time here than anywhere, so every sum is kept in a local, and has k taken out. */
  #average(group: number, count: number, loadCase: number): void {
    const lagrangian = this.#lagrangian;
    const { structure, catalogue, reference, multipliers, ranges } = lagrangian;
    const { fields } = this;
    const shares = this.#polynomials.weights;
    const slotBase = this.#slotBase;
    const areas = this.#area;
    const inverseAreas = this.#inverseArea;
    const linear = this.#linear;
    const quadratic = this.#quadratic;
    const given = reference.areas[group];
    const mu = multipliers[lagrangian.placeOfMu(loadCase)];
    const kept = 1 - lagrangian.selfWeight.share[loadCase];
    const softness = 1 / (2 * mu * kept);
    const checked = structure.combinations[loadCase].resistances;
    const nominal = reference.elongations[loadCase];
    const shortests = ranges.shortest[loadCase];
    const longests = ranges.longest[loadCase];
    for (let i = structure.memberStart[group]; i < structure.memberStart[group + 1]; i++) {
      const stiffness = structure.stiffness[i];
      const delta = nominal[i];
      const misfit = lagrangian.adjoint[loadCase][i] - mu * delta;
      const pair = multipliers[loadCase * lagrangian.stride + i] / stiffness;
      let h0 = 0;
      let h1 = 0;
      let h2 = 0;
      let p0 = 0;
      let p1 = 0;
      let p2 = 0;
      let mu0 = 0;
      let mu1 = 0;
      let mu2 = 0;
      let hh = 0;
      let hp = 0;
      let hMu = 0;
      let pp = 0;
      let pMu = 0;
      let muMu = 0;
      let strained = 0;
      for (let k = 0; k < count; k++) {
        const slot = slotBase[k] + i;
        const change = areas[k] - given;
        const yielding = softness * inverseAreas[k];
        const free = (change * misfit + pair) * yielding;
        const least = shortests[slot] - delta;
        const most = longests[slot] - delta;
        let d = free;
        let bend = shares[k] * yielding;
        if (free > most || free < least) {
          d = free > most ? most : least;
          bend *= (KINK_BEND * (most - least)) / (most - least + KINK_FADE * Math.abs(free - d));
        }
        const stretch = delta + free;
        if (stretch > STRAINED * catalogue.longest[slot] || stretch < STRAINED * catalogue.shortest[slot]) strained = 1;
        const force = kept * areas[k] * d;
        const inH = change * (d + delta);
        const inMu = -d * (force + change * delta);
        const m = -change * delta - 2 * force;
        h0 += shares[k] * inH;
        h1 += linear[k] * inH;
        h2 += quadratic[k] * inH;
        p0 += shares[k] * d;
        p1 += linear[k] * d;
        p2 += quadratic[k] * d;
        mu0 += shares[k] * inMu;
        mu1 += linear[k] * inMu;
        mu2 += quadratic[k] * inMu;
        pp += bend;
        hp += bend * change;
        hh += bend * change * change;
        pMu += bend * m;
        hMu += bend * m * change;
        muMu += bend * m * m;
      }
      const at = FIELDS * (loadCase * nominal.length + i);
      fields[at + IN_H] = stiffness * h0;
      fields[at + IN_P] = p0;
      fields[at + IN_MU] = stiffness * mu0;
      fields[at + LINEAR + IN_H] = stiffness * h1;
      fields[at + LINEAR + IN_P] = p1;
      fields[at + LINEAR + IN_MU] = stiffness * mu1;
      fields[at + QUADRATIC + IN_H] = stiffness * h2;
      fields[at + QUADRATIC + IN_P] = p2;
      fields[at + QUADRATIC + IN_MU] = stiffness * mu2;
      fields[at + HH] = stiffness * hh;
      fields[at + HP] = hp;
      fields[at + H_MU] = stiffness * hMu;
      fields[at + PP] = pp / stiffness;
      fields[at + P_MU] = pMu;
      fields[at + MU_MU] = stiffness * muMu;
      fields[at + IS_STRAINED] = checked ? strained : 0;
    }
  }
}

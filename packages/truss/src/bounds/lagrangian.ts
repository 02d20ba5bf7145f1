// The energy inequality in Lagrangian form. Take a reference design A⁰ with elongations δ⁰, and adjoint loads: a pair p
// on each member and a force e on each limited freedom, under which the reference stretches by h. In any design A, with
// d = δ − δ⁰ and s = k·(A − A⁰), the change in member forces is a self-stress and d is compatible. So for every μ
//
//     Σ [ −μ·k·A·d² + (s·(h − μ·δ⁰) + p)·d + s·δ⁰·h ] = e·(u⁰ − u) ≥ e·u⁰ − |e|·limit.
//
// For μ > 0 each bracket has a largest value φ over the member's range of d. Without those ranges this is the
// inequality of least potential and least complementary energy, with α² = 1/μ. Summed over the load cases,
//
//     objective ≥ Σ over groups of the least (objective − Σ φ) among its options + e·u⁰ − |e|·limit,
//
// which is concave in (p, e, μ) and valid for all of them.
//
// With self-weight, the change in forces also balances the added weight w, which is linear in A − A⁰. Each group's φ
// loses the work of its part of w on the adjoint motion, and the sum gains μ·w·(u − u⁰). If no member needs a force
// above r to carry w, then w·(u − u⁰) ≤ Σ r·|d| ≤ Σ [ ε·k·A·d² + r²/(4·ε·k·A) ], which separates like the rest.
import type { Analysis } from "../structure/analysis.js";
import type { Catalogue } from "../structure/catalogue.js";
import { type Structure, workOfWeight } from "../structure/structure.js";
import type { Box } from "./box.js";
import type { Ranges } from "./ranges.js";
import type { SelfWeight } from "./self-weight.js";

/** An option that costs this many times the temperature has no share in the soft minimum. */
const COLD = 14;
const WORK_A_SLOT = 7;
const WORK_AN_OPTION = 60;

export class Lagrangian {
  /** For each load case: p by member, then e by freedom, then μ. */
  readonly multipliers: Float64Array;
  readonly stride: number;
  /** By option: how far the bound rises for designs that take it, and its share in the soft minimum. */
  readonly penalty: Float64Array;
  readonly share: Float64Array;
  /** h, for each load case. */
  readonly adjoint: readonly Float64Array[];
  /** Valid, rounding included. */
  bound = 0;
  /** The bound plus the mixture's mean penalty. At the top of the smooth form, no colder one has a higher bound. */
  peak = 0;
  readonly structure: Structure;
  readonly catalogue: Catalogue;
  readonly box: Box;
  readonly reference: Analysis;
  readonly selfWeight: SelfWeight;
  /** By member, for the load case in hand: h − μ·δ⁰, and p/k. */
  readonly #misfits: Float64Array;
  readonly #pairs: Float64Array;

  constructor(readonly ranges: Ranges) {
    this.structure = ranges.structure;
    this.catalogue = ranges.catalogue;
    this.box = ranges.box;
    this.reference = ranges.reference;
    this.selfWeight = ranges.selfWeight;
    const { members, freedoms, loads } = this.structure;
    this.stride = members.length + freedoms.length + 1;
    this.multipliers = new Float64Array(loads.length * this.stride);
    this.penalty = new Float64Array(this.catalogue.area.length);
    this.share = new Float64Array(this.catalogue.area.length);
    this.#misfits = new Float64Array(members.length);
    this.#pairs = new Float64Array(members.length);
    this.adjoint = loads.map(() => new Float64Array(members.length));
  }

  /** Where a load case's μ is among the multipliers. */
  placeOfMu(loadCase: number): number {
    return (loadCase + 1) * this.stride - 1;
  }

  /** Whether any displacement limit has a multiplier. */
  get heedsDisplacements(): boolean {
    const members = this.structure.members.length;
    return this.adjoint.some((_, c) =>
      this.multipliers.subarray(c * this.stride + members, this.placeOfMu(c)).some((e) => e !== 0),
    );
  }

  /** Sets the bound, and returns its smooth form, in which each least is a soft minimum at this temperature. */
  evaluate(temperature: number): number {
    const { structure, catalogue, box, reference, penalty, multipliers } = this;
    const { options, columns } = box;
    const memberCount = structure.members.length;
    for (let column = 0; column < columns; column++) penalty[options[column]] = catalogue.objective[options[column]];
    let need = 0;
    let size = 0;
    for (let c = 0; c < structure.loads.length; c++) {
      const base = c * this.stride;
      const limits = structure.displacementLimits[c];
      const motion = reference.respond(multipliers, base, this.adjoint[c]);
      for (let d = 0; d < limits.length; d++) {
        const e = multipliers[base + memberCount + d];
        if (e === 0) continue;
        need += e * reference.displacements[c][d] - Math.abs(e) * limits[d];
        size += Math.abs(e) * (reference.largestDisplacement[c] + limits[d]);
      }
      size += this.#subtractBrackets(c);
      if (structure.combinations[c].selfWeight !== 0) size += this.#chargeWeight(c, motion);
    }
    structure.meter.work += WORK_AN_OPTION * columns;
    this.bound = need - reference.noise * size;
    return need + this.#takeLeast(temperature);
  }

  /**
   * Moves the reference design, and changes the pairs so that the bound stays as it is: that depends only on h + μ·δ⁰
   * and p + k·A⁰·(μ·δ⁰ − h). `move` must analyse the new design. The last evaluation must be of the present point.
   */
  rebase(move: () => boolean): boolean {
    const { multipliers, reference, adjoint, stride } = this;
    const convert = (sign: number) => {
      for (let c = 0; c < adjoint.length; c++) {
        const mu = multipliers[this.placeOfMu(c)];
        for (let i = 0; i < reference.springs.length; i++) {
          const pull = mu * reference.elongations[c][i];
          if (sign > 0) adjoint[c][i] += pull;
          multipliers[c * stride + i] += sign * reference.springs[i] * (2 * pull - adjoint[c][i]);
        }
      }
    };
    convert(1);
    if (!move()) return false;
    convert(-1);
    return true;
  }

  /** Adds each group's least value to the bound, which leaves the penalties. Returns the sum of the soft minima. */
  #takeLeast(temperature: number): number {
    const { penalty, share } = this;
    const { options, start, groups } = this.box;
    let soft = 0;
    let meanPenalty = 0;
    for (let g = 0; g < groups; g++) {
      const least = this.box.least(g, penalty);
      let total = 0;
      let weighted = 0;
      for (let column = start[g]; column < start[g + 1]; column++) {
        const o = options[column];
        penalty[o] -= least;
        share[o] = penalty[o] < COLD * temperature ? Math.exp(-penalty[o] / temperature) : 0;
        total += share[o];
        weighted += share[o] * penalty[o];
      }
      for (let column = start[g]; column < start[g + 1]; column++) share[options[column]] /= total;
      this.bound += least;
      meanPenalty += weighted / total;
      soft += least - temperature * Math.log(total);
    }
    this.peak = this.bound + meanPenalty;
    return soft;
  }

  /** Returns the size of the terms that an error in the analysis would disturb. */
  #subtractBrackets(loadCase: number): number {
    const { penalty, multipliers, reference } = this;
    const { memberStart, stiffness } = this.structure;
    const { area, slotBase } = this.catalogue;
    const { options, start, groups } = this.box;
    const shortest = this.ranges.shortest[loadCase];
    const longest = this.ranges.longest[loadCase];
    const base = loadCase * this.stride;
    const mu = multipliers[this.placeOfMu(loadCase)];
    const kept = 1 - this.selfWeight.share[loadCase];
    const nominal = reference.elongations[loadCase];
    const adjoint = this.adjoint[loadCase];
    const largest = reference.largestElongation[loadCase];
    let size = 0;
    let slots = 0;
    const misfits = this.#misfits;
    const pairs = this.#pairs;
    for (let g = 0; g < groups; g++) {
      const given = reference.areas[g];
      if (given === 0) continue;
      const from = memberStart[g];
      const to = memberStart[g + 1];
      slots += (to - from) * (start[g + 1] - start[g]);
      let tangent = 0;
      for (let i = from; i < to; i++) {
        const k = stiffness[i];
        misfits[i] = adjoint[i] - mu * nominal[i];
        pairs[i] = multipliers[base + i] / k;
        tangent += k * nominal[i] * adjoint[i];
        size += k * (Math.abs(pairs[i]) + given * (Math.abs(adjoint[i]) + mu * Math.abs(nominal[i]))) * 2 * largest;
      }
      for (let column = start[g], end = start[g + 1]; column < end; column++) {
        const o = options[column];
        const slot = slotBase[o];
        const change = area[o] - given;
        const spring = kept * mu * area[o];
        const halfInverse = 0.5 / spring;
        let total = change * tangent;
        for (let i = from; i < to; i++) {
          const pull = change * misfits[i] + pairs[i];
          const most = longest[slot + i] - nominal[i];
          const least = shortest[slot + i] - nominal[i];
          let d = pull * halfInverse;
          if (d > most) d = most;
          else if (d < least) d = least;
          total += stiffness[i] * (pull - spring * d) * d;
        }
        penalty[o] -= total;
      }
    }
    this.structure.meter.work += WORK_A_SLOT * slots;
    return size;
  }

  /** The terms of self-weight, for the adjoint motion. Returns their size. */
  #chargeWeight(loadCase: number, motion: Float64Array): number {
    const { structure, catalogue, box, reference, selfWeight, penalty } = this;
    const gravity = structure.combinations[loadCase].selfWeight;
    const mu = this.multipliers[this.placeOfMu(loadCase)];
    let size = 0;
    for (let g = 0; g < box.groups; g++) {
      if (reference.areas[g] === 0) continue;
      const work = gravity * workOfWeight(structure, g, motion);
      const remainder = mu * selfWeight.remainderOf(loadCase, g);
      for (let column = box.start[g]; column < box.start[g + 1]; column++) {
        const o = box.options[column];
        penalty[o] += work * (catalogue.area[o] - reference.areas[g]) - remainder / catalogue.area[o];
      }
      size += (Math.abs(work) + remainder / reference.areas[g] ** 2) * reference.areas[g];
    }
    return size;
  }
}

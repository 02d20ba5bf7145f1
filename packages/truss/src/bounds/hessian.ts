// The negated Hessian of the smooth Lagrangian along a few directions. The brackets' own curvature stays within a load
// case. The covariance of each group's options adds two outer products, which couple the load cases.
import { dot } from "../structure/vectors.js";
import { addGram } from "./dense.js";
import type { Direction } from "./directions.js";
import type { Lagrangian } from "./lagrangian.js";
import * as place from "./moments.js";

const { FIELDS, IN_H, IN_P, IN_MU, LINEAR, QUADRATIC, HH, HP, H_MU, PP, P_MU, MU_MU } = place;

export class Hessian {
  /** The lower triangle, in rows as long as the list of directions. */
  readonly matrix: Float64Array;
  readonly #lagrangian: Lagrangian;
  readonly #moments: place.Moments;
  /** For each direction, what it does to each projection of each mixed group. */
  readonly #deviations: Float64Array;
  /** What the direction in hand does to each member's derivatives in h and in p. */
  readonly #inH: Float64Array;
  readonly #inP: Float64Array;

  constructor(lagrangian: Lagrangian, moments: place.Moments, mostDirections: number) {
    const { members, groups } = lagrangian.structure;
    this.#lagrangian = lagrangian;
    this.#moments = moments;
    this.matrix = new Float64Array(mostDirections ** 2);
    this.#deviations = new Float64Array(2 * groups.length * mostDirections);
    this.#inH = new Float64Array(members.length);
    this.#inP = new Float64Array(members.length);
  }

  /** The directions must be sorted by load case. */
  update(directions: readonly Direction[]): void {
    const { matrix } = this;
    const inH = this.#inH;
    const inP = this.#inP;
    const { meter } = this.#lagrangian.structure;
    const n = directions.length;
    const width = this.#moments.degree.reduce((total, degree) => total + degree, 0);
    matrix.fill(0, 0, n * n);
    for (let a = 0, first = 0; a < n; a++) {
      const direction = directions[a];
      if (directions[first].loadCase !== direction.loadCase) first = a;
      const inMu = direction.adjoint
        ? this.#alongLoads(direction, direction.adjoint, a * width)
        : this.#alongMu(direction.loadCase, a * width);
      for (let b = first; b <= a; b++) {
        const other = directions[b];
        const own = other.pairs ? dot(inP, other.pairs) : other.member >= 0 ? inP[other.member] : 0;
        matrix[a * n + b] = other.adjoint ? dot(inH, other.adjoint) + own : inMu;
      }
      meter.work += (10 + a - first) * inH.length;
    }
    addGram(matrix, n, this.#deviations, width);
    meter.work += (n * n * (width + n / 3)) / 4;
  }

  /** Sets the direction's effects, with its deviations from `next` on. Returns its effect on the derivative in μ. */
  #alongLoads({ loadCase, pairs, member }: Direction, adjoint: Float64Array, next: number): number {
    const { memberStart } = this.#lagrangian.structure;
    const { fields, degree } = this.#moments;
    const deviations = this.#deviations;
    const inH = this.#inH;
    const inP = this.#inP;
    let inMu = 0;
    let at = FIELDS * inH.length * loadCase;
    for (let g = 0, i = 0; g < degree.length; g++) {
      let linear = 0;
      let quadratic = 0;
      for (const end = memberStart[g + 1]; i < end; i++, at += FIELDS) {
        const h = adjoint[i];
        inH[i] = fields[at + HH] * h;
        inP[i] = fields[at + HP] * h;
        inMu += fields[at + H_MU] * h;
        linear += fields[at + LINEAR + IN_H] * h;
        quadratic += fields[at + QUADRATIC + IN_H] * h;
        if (pairs === null && i !== member) continue;
        const p = pairs === null ? 1 : pairs[i];
        inH[i] += fields[at + HP] * p;
        inP[i] += fields[at + PP] * p;
        inMu += fields[at + P_MU] * p;
        linear += fields[at + LINEAR + IN_P] * p;
        quadratic += fields[at + QUADRATIC + IN_P] * p;
      }
      if (degree[g] > 0) deviations[next++] = linear;
      if (degree[g] > 1) deviations[next++] = quadratic;
    }
    return inMu;
  }

  #alongMu(loadCase: number, next: number): number {
    const { memberStart } = this.#lagrangian.structure;
    const { fields, degree } = this.#moments;
    let inMu = 0;
    let at = FIELDS * this.#inH.length * loadCase;
    for (let g = 0, i = 0; g < degree.length; g++) {
      let linear = 0;
      let quadratic = 0;
      for (; i < memberStart[g + 1]; i++, at += FIELDS) {
        this.#inH[i] = fields[at + H_MU];
        this.#inP[i] = fields[at + P_MU];
        inMu += fields[at + MU_MU];
        linear += fields[at + LINEAR + IN_MU];
        quadratic += fields[at + QUADRATIC + IN_MU];
      }
      if (degree[g] > 0) this.#deviations[next++] = linear;
      if (degree[g] > 1) this.#deviations[next++] = quadratic;
    }
    return inMu;
  }
}

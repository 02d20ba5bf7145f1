// Which multipliers a Newton step moves. All of them singly would cost the cube of members times load cases.
import type { Lagrangian } from "./lagrangian.js";
import type { Sensitivity } from "./sensitivity.js";

/** A way to move the multipliers of one load case. */
export interface Direction {
  readonly loadCase: number;
  /** The one multiplier that it moves, or −1 if it moves `pairs`. */
  readonly id: number;
  /** The member of that multiplier if it is a pair, and otherwise −1. */
  readonly member: number;
  readonly pairs: Float64Array | null;
  /** The change in h; null for μ. */
  readonly adjoint: Float64Array | null;
}

type JointDirection = Direction & { readonly pairs: Float64Array; readonly adjoint: Float64Array };

/** The most multipliers that one step moves singly. More give a better step, at the square of the cost. */
const MOST_DIRECTIONS = 64;
/** Few groups can hold few limits tight. But each load case needs μ and some others. */
const DIRECTIONS_A_GROUP = 2;
const FEWEST_DIRECTIONS = 4;
const JOINT_DIRECTIONS = 3;

export class Directions {
  /** The most that `choose` returns. */
  readonly capacity: number;
  readonly #lagrangian: Lagrangian;
  readonly #sensitivity: Sensitivity;
  /** By load case, the directions that move many pairs at once. */
  readonly #together: readonly (readonly JointDirection[])[];

  constructor(lagrangian: Lagrangian, sensitivity: Sensitivity) {
    const { loads, members } = lagrangian.structure;
    const singles = Math.min(lagrangian.multipliers.length, MOST_DIRECTIONS);
    this.capacity = singles + (FEWEST_DIRECTIONS + JOINT_DIRECTIONS) * loads.length;
    this.#lagrangian = lagrangian;
    this.#sensitivity = sensitivity;
    const jointDirection = (loadCase: number) => ({
      loadCase,
      id: -1,
      member: -1,
      pairs: new Float64Array(lagrangian.stride),
      adjoint: new Float64Array(members.length),
    });
    this.#together = loads.map((_, c) => Array.from({ length: JOINT_DIRECTIONS }, () => jointDirection(c)));
  }

  /** Sorted by load case. `previous` holds the multipliers before the last step, if there was one. */
  choose(previous?: Float64Array): Direction[] {
    return this.#lagrangian.structure.loads.flatMap((_, c) => this.#directionsIn(c, previous));
  }

  /**
   * μ, and a direction for each limit that is reached. The pairs of the other members hardly interact while the
   * reference is near the mixture, so they move together: along their scaled gradient, along themselves, and along their
   * last step, as in conjugate gradients.
   */
  #directionsIn(loadCase: number, previous?: Float64Array): Direction[] {
    const { multipliers, stride, structure, reference } = this.#lagrangian;
    const memberCount = structure.members.length;
    const sensitivity = this.#sensitivity;
    const base = loadCase * stride;
    const most = Math.min(MOST_DIRECTIONS, DIRECTIONS_A_GROUP * structure.groups.length);
    const room = Math.max(FEWEST_DIRECTIONS, Math.ceil(most / structure.loads.length));
    const chosen = [stride - 1, ...this.#activeFreedoms(loadCase)];

    const [uphill, present, onward] = this.#together[loadCase];
    const strained: number[] = [];
    for (let i = 0; i < memberCount; i++) {
      const scaled = sensitivity.gradient[base + i] / sensitivity.bend(loadCase, i);
      uphill.pairs[i] = Number.isFinite(scaled) ? scaled : 0;
      present.pairs[i] = multipliers[base + i];
      onward.pairs[i] = previous ? multipliers[base + i] - previous[base + i] : 0;
      if (sensitivity.isStrained(loadCase, i)) strained.push(i);
    }
    if (chosen.length + strained.length > room) {
      const promise = (i: number) => uphill.pairs[i] * sensitivity.gradient[base + i];
      strained.sort((i, j) => promise(j) - promise(i));
    }
    for (const i of strained) {
      if (chosen.length >= room) break;
      chosen.push(i);
      uphill.pairs[i] = 0;
      present.pairs[i] = 0;
      onward.pairs[i] = 0;
    }
    const joint = previous ? [uphill, present, onward] : [uphill, present];
    for (const { pairs, adjoint } of joint) reference.respond(pairs, 0, adjoint);

    const single = (own: number): Direction => {
      const adjoint = own < stride - 1 ? reference.influence(own) : null;
      return { loadCase, id: base + own, member: own < memberCount ? own : -1, pairs: null, adjoint };
    };
    return [...chosen.slice(0, room).map(single), ...joint];
  }

  /** The places of the e that are not 0, and of the one whose limit the mixture breaks most. */
  #activeFreedoms(loadCase: number): number[] {
    const { multipliers, stride, structure } = this.#lagrangian;
    const limits = structure.displacementLimits[loadCase];
    const active: number[] = [];
    let worst = -1;
    let mostUse = 1;
    for (let d = 0, own = structure.members.length; d < limits.length; d++, own++) {
      const use = Math.abs(this.#sensitivity.gradient[loadCase * stride + own]) / limits[d];
      if (multipliers[loadCase * stride + own] !== 0) active.push(own);
      else if (use > mostUse) {
        worst = own;
        mostUse = use;
      }
    }
    return worst < 0 ? active : [...active, worst];
  }
}

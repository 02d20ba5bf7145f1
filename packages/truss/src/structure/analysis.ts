import { type Layout, removeModes } from "./layout.js";
import { Stiffness } from "./stiffness.js";
import { addMemberForce, addWeight, elongate, type Structure } from "./structure.js";
import { addScaled, dot, largestMagnitude } from "./vectors.js";

/** Everything deduced is relaxed by at least this share, which covers the tolerance of the limits. */
export const LEAST_NOISE = 1e-8;
/** An analysis that is less accurate than this is not used. */
const MOST_NOISE = 1e-3;
/** The relative error of a solve is taken to be this over the smallest relative pivot. */
const PIVOT_ROUNDING = 1e-14;
/** The error that refinement measures is multiplied by this, since the adjoint solves are not measured. */
const ERROR_SAFETY = 100;
/** Beside the factorisation and the solves, for each load case. */
const WORK_A_MEMBER = 30;
/** The influence lines that are kept hold no more numbers than this. */
const INFLUENCE_STORAGE = 1e7;

export type Care = "measured" | "rough";

/** The linear elastic response of one design, and its response to the adjoint loads. */
export class Analysis {
  /** Of each group, in the design that was analysed. */
  readonly areas: Float64Array;
  /** k·A, by member. */
  readonly springs: Float64Array;
  /** For each load case, with the members' weight, and less any part that would drive a mechanism. */
  readonly loads: readonly Float64Array[];
  /** For each load case. A mechanism's displacements are the least that fit its elongations. */
  readonly displacements: readonly Float64Array[];
  readonly elongations: readonly Float64Array[];
  readonly largestElongation: Float64Array;
  readonly largestDisplacement: Float64Array;
  /** A generous estimate of the relative rounding error in all of these. */
  noise = LEAST_NOISE;
  count = 0;
  readonly #structure: Structure;
  readonly #stiffness: Stiffness;
  readonly #load: Float64Array;
  readonly #stretch: Float64Array;
  readonly #influences = new Map<number, { run: number; readonly elongations: Float64Array }>();
  #modes: Layout["modes"] = [];

  constructor(structure: Structure) {
    const { groups, members, freedoms, loads } = structure;
    this.areas = new Float64Array(groups.length);
    this.loads = loads.map((load) => load.slice());
    this.displacements = loads.map(() => new Float64Array(freedoms.length));
    this.elongations = loads.map(() => new Float64Array(members.length));
    this.largestElongation = new Float64Array(loads.length);
    this.largestDisplacement = new Float64Array(loads.length);
    this.#structure = structure;
    this.#stiffness = new Stiffness(structure);
    this.springs = new Float64Array(members.length);
    this.#load = new Float64Array(freedoms.length);
    this.#stretch = new Float64Array(members.length);
  }

  /**
   * Analyses `areas`, which must be positive for just the layout's groups. False if the result cannot be trusted. A rough
   * analysis saves a third of the time by not measuring its `noise`, so it may steer a heuristic but never rule anything out.
   */
  run(layout: Layout, care: Care = "measured"): boolean {
    const { stiffness, groupOfMember, loads } = this.#structure;
    if (layout.doubtful) return false;
    this.count++;
    this.#structure.meter.work += WORK_A_MEMBER * stiffness.length * loads.length;
    this.#modes = layout.modes;
    for (let i = 0; i < stiffness.length; i++) this.springs[i] = stiffness[i] * this.areas[groupOfMember[i]];
    if (this.#stiffness.factorise(this.springs, layout.held) > 0) return false;

    this.#gatherLoads();
    this.noise = LEAST_NOISE + PIVOT_ROUNDING / this.#stiffness.smallestPivot;
    for (let c = 0; c < loads.length; c++) {
      const displacements = this.displacements[c];
      displacements.set(this.loads[c]);
      this.#stiffness.solve(displacements);
      removeModes(displacements, layout.modes);
      elongate(this.#structure, displacements, this.elongations[c]);
      this.largestElongation[c] = largestMagnitude(this.elongations[c]);
      this.largestDisplacement[c] = largestMagnitude(displacements);
      if (care === "measured") this.noise = Math.max(this.noise, ERROR_SAFETY * this.#error(c));
    }
    return this.noise <= MOST_NOISE;
  }

  /**
   * Writes the elongations under adjoint loads, and returns their displacements, which the next call overwrites. From
   * `from` on, `loads` holds a pair of forces that pulls each member's ends apart, then a force along each freedom.
   */
  respond(loads: Float64Array, from: number, elongations: Float64Array): Float64Array {
    const load = this.#load;
    for (let d = 0; d < load.length; d++) load[d] = loads[from + elongations.length + d];
    removeModes(load, this.#modes);
    for (let i = 0; i < elongations.length; i++)
      if (loads[from + i] !== 0) addMemberForce(this.#structure, i, loads[from + i], load);
    this.#respond(elongations);
    removeModes(load, this.#modes);
    return load;
  }

  /** The elongations under one unit adjoint load, numbered as in `respond`. They hold until the next `run`. */
  influence(index: number): Float64Array {
    let known = this.#influences.get(index);
    if (!known) {
      known = { run: -1, elongations: new Float64Array(this.springs.length) };
      if (this.#influences.size * this.springs.length > INFLUENCE_STORAGE) this.#influences.clear();
      this.#influences.set(index, known);
    }
    if (known.run !== this.count) {
      known.run = this.count;
      const members = this.springs.length;
      const load = this.#load.fill(0);
      if (index < members) addMemberForce(this.#structure, index, 1, load);
      else {
        load[index - members] = 1;
        removeModes(load, this.#modes);
      }
      this.#respond(known.elongations);
    }
    return known.elongations;
  }

  /** The work of a case's loads. */
  compliance(loadCase: number): number {
    return dot(this.loads[loadCase], this.displacements[loadCase]);
  }

  /** Writes the elongations under a group's weight at unit area. */
  respondToWeight(group: number, elongations: Float64Array): void {
    addWeight(this.#structure, group, 1, this.#load.fill(0));
    removeModes(this.#load, this.#modes);
    this.#respond(elongations);
  }

  #gatherLoads(): void {
    const { loads, combinations, weighs } = this.#structure;
    const weight = this.#load.fill(0);
    for (let g = 0; weighs && g < this.areas.length; g++) addWeight(this.#structure, g, this.areas[g], weight);
    for (let c = 0; c < loads.length; c++) {
      this.loads[c].set(loads[c]);
      if (weighs) addScaled(this.loads[c], combinations[c].selfWeight, weight);
      removeModes(this.loads[c], this.#modes);
    }
  }

  #respond(elongations: Float64Array): void {
    this.#stiffness.solve(this.#load);
    elongate(this.#structure, this.#load, elongations);
  }

  /** The relative change that a step of iterative refinement would make. */
  #error(loadCase: number): number {
    if (this.largestElongation[loadCase] === 0) return 0;
    const elongations = this.elongations[loadCase];
    this.#load.set(this.loads[loadCase]);
    for (let i = 0; i < elongations.length; i++) {
      addMemberForce(this.#structure, i, -this.springs[i] * elongations[i], this.#load);
    }
    this.#respond(this.#stretch);
    return Math.max(
      largestMagnitude(this.#stretch) / this.largestElongation[loadCase],
      largestMagnitude(this.#load) / this.largestDisplacement[loadCase],
    );
  }
}

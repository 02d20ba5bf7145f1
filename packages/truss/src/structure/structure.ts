// A truss as flat arrays: the form in which the search and the formulation see its geometry and loads.
import { bandedOrder } from "../node-order.js";
import { type Axis, axesOf, groupOf, groupsOf, type Member, type TrussProblem } from "../problem.js";
import { type Combination, combinationsOf } from "../sizing.js";

/** An axis along which a node can move. */
export interface Freedom {
  readonly node: number;
  readonly axis: Axis;
}

/** Counts work, in about a multiplication and an addition each, so that a search can share it out without a clock. */
export interface Meter {
  work: number;
}

export interface Structure {
  readonly meter: Meter;
  readonly problem: TrussProblem;
  readonly groups: readonly string[];
  /** Sorted by group: group g holds members memberStart[g] up to memberStart[g + 1]. */
  readonly members: readonly Member[];
  readonly memberStart: Int32Array;
  readonly groupOfMember: Int32Array;
  readonly ends: readonly (readonly [number, number])[];
  readonly length: Float64Array;
  /** k = E/L, so that force = k·area·elongation. */
  readonly stiffness: Float64Array;
  /** In an order that keeps the stiffness matrix banded. */
  readonly freedoms: readonly Freedom[];
  /** Member i stretches by Σ cosine[t]·u[freedom[t]], over t from termStart[i] up to termStart[i + 1]. */
  readonly termStart: Int32Array;
  readonly freedom: Int32Array;
  readonly cosine: Float64Array;
  /** For each freedom; infinite where there is none. */
  readonly displacementLimit: Float64Array;
  /** The search calls each combination a load case. The lists below have an entry for each. */
  readonly combinations: readonly Combination[];
  readonly cases: readonly string[];
  /** Factored, and without the members' weight. */
  readonly loads: readonly Float64Array[];
  /** `displacementLimit` where it holds, and otherwise infinite. */
  readonly displacementLimits: readonly Float64Array[];
  /** Whether any case carries the members' weight. */
  readonly weighs: boolean;
  /** For each node, its upward freedom, or −1 if a support holds it. */
  readonly upward: Int32Array;
}

export function structureOf(problem: TrussProblem): Structure {
  const { nodes } = problem;
  const axes = axesOf(problem);
  const groups = groupsOf(problem);
  const groupIndex = new Map(groups.map((group, g) => [group, g]));
  const nodeIndex = new Map(nodes.map((node, n) => [node.name, n]));
  const indexOfGroup = (member: Member) => groupIndex.get(groupOf(member)) as number;
  const members = problem.members.toSorted((a, b) => indexOfGroup(a) - indexOfGroup(b));
  const groupOfMember = Int32Array.from(members, indexOfGroup);
  const memberStart = new Int32Array(groups.length + 1);
  for (const [i, g] of groupOfMember.entries()) memberStart[g + 1] = i + 1;
  const ends = members.map(({ from, to }) => [nodeIndex.get(from), nodeIndex.get(to)] as [number, number]);

  const freedoms = bandedOrder(nodes.length, ends).flatMap((node) =>
    axes.filter((axis) => !nodes[node].fixed?.includes(axis)).map((axis) => ({ node, axis })),
  );
  const freedomsAt = nodes.map((): number[] => []);
  for (const [d, { node }] of freedoms.entries()) freedomsAt[node].push(d);

  const span = (i: number, axis: Axis) => (nodes[ends[i][1]][axis] ?? 0) - (nodes[ends[i][0]][axis] ?? 0);
  const length = Float64Array.from(members, (_, i) => Math.hypot(...axes.map((axis) => span(i, axis))));
  const termStart = new Int32Array(members.length + 1);
  const freedom: number[] = [];
  const cosine: number[] = [];
  for (const [i, [from, to]] of ends.entries()) {
    for (const d of [...freedomsAt[from], ...freedomsAt[to]]) {
      const along = span(i, freedoms[d].axis) / length[i];
      if (along === 0) continue;
      freedom.push(d);
      cosine.push(freedoms[d].node === to ? along : -along);
    }
    termStart[i + 1] = freedom.length;
  }

  const combinations = combinationsOf(problem);
  const loads = combinations.map((combination) => {
    const net = new Float64Array(freedoms.length);
    for (const load of combination.loads) {
      for (const d of freedomsAt[nodeIndex.get(load.node) as number]) net[d] += load[`f${freedoms[d].axis}`] ?? 0;
    }
    return net;
  });
  const displacementLimit = Float64Array.from(freedoms, ({ node, axis }) => {
    const { maxDisplacement = Infinity, displacementAxes = axes } = nodes[node];
    return displacementAxes.includes(axis) ? maxDisplacement : Infinity;
  });
  const unlimited = new Float64Array(freedoms.length).fill(Infinity);

  return {
    meter: { work: 0 },
    problem,
    groups,
    members,
    memberStart,
    groupOfMember,
    ends,
    length,
    stiffness: length.map((L, i) => members[i].modulus / L),
    freedoms,
    termStart,
    freedom: Int32Array.from(freedom),
    cosine: Float64Array.from(cosine),
    displacementLimit,
    combinations,
    cases: combinations.map(({ name }) => name),
    loads,
    displacementLimits: combinations.map(({ displacements }) => (displacements ? displacementLimit : unlimited)),
    weighs: combinations.some(({ selfWeight }) => selfWeight !== 0),
    upward: Int32Array.from(freedomsAt, (own) => own.find((d) => freedoms[d].axis === axes.at(-1)) ?? -1),
  };
}

/** δ = B·u. */
export function elongate(structure: Structure, displacements: Float64Array, elongations: Float64Array): void {
  const { termStart, freedom, cosine } = structure;
  for (let i = 0, t = 0; i < elongations.length; i++) {
    let total = 0;
    for (const end = termStart[i + 1]; t < end; t++) total += cosine[t] * displacements[freedom[t]];
    elongations[i] = total;
  }
}

/** Adds the load that a force in one member balances. */
export function addMemberForce(structure: Structure, member: number, force: number, load: Float64Array): void {
  const { termStart, freedom, cosine } = structure;
  for (let t = termStart[member]; t < termStart[member + 1]; t++) load[freedom[t]] += force * cosine[t];
}

/** Adds a group's weight at the given area as a downward load, half at each end of each member. */
export function addWeight(structure: Structure, group: number, area: number, load: Float64Array): void {
  const { memberStart, members, length, ends, upward } = structure;
  for (let i = memberStart[group]; i < memberStart[group + 1]; i++) {
    const half = (members[i].density * length[i] * area) / 2;
    for (const node of ends[i]) if (upward[node] >= 0) load[upward[node]] -= half;
  }
}

/** The work that a group's weight does on a motion, for each unit of area. */
export function workOfWeight(structure: Structure, group: number, motion: Float64Array): number {
  const { memberStart, members, length, ends, upward } = structure;
  let work = 0;
  for (let i = memberStart[group]; i < memberStart[group + 1]; i++) {
    const half = (members[i].density * length[i]) / 2;
    for (const node of ends[i]) if (upward[node] >= 0) work -= half * motion[upward[node]];
  }
  return work;
}

// If a mirror maps each member onto one of its own group, every design is symmetric, and responds to a mirrored load
// with mirrored displacements. The displacement limits are convex and hold either way. So they also hold under the
// symmetric and the antisymmetric part of each load, and those parts can be added as load cases of their own. Two mirrors
// at once are a half turn, which a tower has even if its single diagonals all wind one way.
import { type Axis, axesOf } from "../problem.js";
import type { Structure } from "./structure.js";

export interface LoadPart {
  /** The case that it is a part of. */
  readonly loadCase: number;
  readonly load: Float64Array;
  readonly selfWeight: number;
}

/** Freedom d maps onto image[d], and turns round if it lies along one of the axes. */
interface Mirror {
  readonly axes: readonly Axis[];
  readonly image: Int32Array;
}

/** Coordinates must agree to this share of the largest. That is rounding, which the analysis already allows for. */
const SAME_PLACE = 8 * Number.EPSILON;
/** Nodes are looked up on a grid with this many steps to the largest coordinate. */
const GRID = 1e9;

/** The parts of the load cases under which displacements are limited. None if the truss has no mirror. */
export function loadParts(structure: Structure): LoadPart[] {
  const axes = axesOf(structure.problem);
  // The members' weight is symmetric only about upright planes.
  const mirrors = (structure.weighs ? axes.slice(0, -1) : axes).flatMap(
    (axis) => mirrorAcross(structure, [axis]) ?? [],
  );
  const halfTurn = mirrors.length === 0 && axes.length === 3 ? mirrorAcross(structure, ["x", "y"]) : undefined;
  if (halfTurn) mirrors.push(halfTurn);
  if (mirrors.length === 0) return [];
  const whole = structure.combinations.flatMap(({ displacements, selfWeight }, loadCase) =>
    displacements ? [{ loadCase, load: structure.loads[loadCase], selfWeight }] : [],
  );
  return mirrors.reduce((parts, mirror) => parts.flatMap((part) => halves(structure, mirror, part)), whole);
}

/** The structure with further load cases, under which only displacements are checked. */
export function withParts(structure: Structure, parts: readonly LoadPart[]): Structure {
  const added = parts.map(({ loadCase, selfWeight }) => ({
    name: `part of ${structure.cases[loadCase]}`,
    resistances: false,
    displacements: true,
    loads: [],
    selfWeight,
  }));
  return {
    ...structure,
    combinations: [...structure.combinations, ...added],
    cases: [...structure.cases, ...added.map(({ name }) => name)],
    loads: [...structure.loads, ...parts.map(({ load }) => load)],
    displacementLimits: [...structure.displacementLimits, ...parts.map(() => structure.displacementLimit)],
  };
}

function halves({ freedoms }: Structure, { axes, image }: Mirror, part: LoadPart): LoadPart[] {
  const mirrored = part.load.map((_, d) => (axes.includes(freedoms[d].axis) ? -1 : 1) * part.load[image[d]]);
  return [
    { ...part, load: part.load.map((force, d) => (force + mirrored[d]) / 2) },
    { ...part, load: part.load.map((force, d) => (force - mirrored[d]) / 2), selfWeight: 0 },
  ];
}

function mirrorAcross(structure: Structure, axes: readonly Axis[]): Mirror | undefined {
  const { freedoms, ends, members, groupOfMember, displacementLimit } = structure;
  const twin = mirroredNodes(structure, axes);
  if (!twin) return undefined;

  const keyOf = (i: number, [from, to]: readonly number[]) =>
    [Math.min(from, to), Math.max(from, to), groupOfMember[i], members[i].modulus, members[i].density].join();
  const own = ends.map((pair, i) => keyOf(i, pair)).sort();
  const mirrored = ends.map(([from, to], i) => keyOf(i, [twin[from], twin[to]])).sort();
  if (own.some((key, k) => key !== mirrored[k])) return undefined;

  const freedomAt = new Map(freedoms.map((freedom, d) => [`${freedom.node}${freedom.axis}`, d]));
  const image = Int32Array.from(freedoms, (freedom) => freedomAt.get(`${twin[freedom.node]}${freedom.axis}`) ?? -1);
  return image.every((other, d) => displacementLimit[other] === displacementLimit[d]) ? { axes, image } : undefined;
}

/** For each node, its image in the planes across the middles of the axes; undefined if one has none. */
function mirroredNodes({ problem: { nodes } }: Structure, axes: readonly Axis[]): number[] | undefined {
  const places = nodes.map(({ x, y, z = 0 }) => [x, y, z]);
  const largest = places.reduce((most, place) => Math.max(most, ...place.map(Math.abs)), 0);
  const flips = (["x", "y", "z"] as const).map((axis) => axes.includes(axis));
  const twiceMiddle = flips.map((_, along) => {
    const sorted = places.map((place) => place[along]).sort((a, b) => a - b);
    return sorted[0] + sorted[sorted.length - 1];
  });
  const keyOf = (place: readonly number[]) => place.map((value) => Math.round((value / largest) * GRID)).join();
  const nodeAt = new Map(places.map((place, n) => [keyOf(place), n]));
  const twin = places.map((place) => {
    const image = place.map((value, along) => (flips[along] ? twiceMiddle[along] - value : value));
    const n = nodeAt.get(keyOf(image)) ?? -1;
    return n >= 0 && places[n].every((value, a) => Math.abs(value - image[a]) <= SAME_PLACE * largest) ? n : -1;
  });
  return twin.every((other, n) => twin[other] === n) ? twin : undefined;
}

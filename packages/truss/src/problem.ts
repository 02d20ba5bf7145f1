export type Axis = "x" | "y" | "z";

export interface Node {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  /** A truss is three-dimensional if any node has a z. */
  readonly z?: number;
  /** The axes along which a support holds the node. */
  readonly fixed?: readonly Axis[];
  /** The limit on the displacement along each of `displacementAxes`. */
  readonly maxDisplacement?: number;
  /** Default: all. */
  readonly displacementAxes?: readonly Axis[];
}

export interface Material {
  readonly modulus: number;
  readonly density: number;
  /** Allowed stresses, both positive. */
  readonly maxTension: number;
  readonly maxCompression: number;
}

export interface Member extends Material {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** Members of a group share a section. Default: the member's name. */
  readonly group?: string;
}

export interface Section {
  readonly name: string;
  /** 0 removes the members that take it. */
  readonly area: number;
  /** The least second moment of area. With it, compression is also limited by Euler's load. */
  readonly inertia?: number;
  /** The only group that may take it. Default: every group. */
  readonly group?: string;
}

/** Loads on one node in one case add up. */
export interface Load {
  readonly case: string;
  readonly node: string;
  readonly fx?: number;
  readonly fy?: number;
  readonly fz?: number;
}

export interface TrussProblem {
  readonly nodes: readonly Node[];
  readonly members: readonly Member[];
  readonly sections: readonly Section[];
  readonly loads: readonly Load[];
  /** Divides Euler's load. Default: 1. */
  readonly bucklingSafety?: number;
  /** Labels only. */
  readonly units?: { readonly length?: string; readonly force?: string; readonly weight?: string };
}

export interface DesignRow {
  readonly group: string;
  /** Empty in a continuous design, whose row then carries the inertia that was assumed. */
  readonly section: string;
  readonly area: number;
  readonly inertia?: number;
}

/** Limits hold to this relative tolerance. */
export const LIMIT_TOLERANCE = 1e-9;

export function axesOf(problem: TrussProblem): readonly Axis[] {
  return problem.nodes.some((node) => node.z !== undefined) ? ["x", "y", "z"] : ["x", "y"];
}

export function groupOf(member: Member): string {
  return member.group ?? member.name;
}

/** The groups, in the order of their first members. */
export function groupsOf(problem: TrussProblem): string[] {
  return [...new Set(problem.members.map(groupOf))];
}

/** The sections that a group may take: its own and those open to every group. */
export function catalogueOf(problem: TrussProblem, group: string): Section[] {
  return problem.sections.filter((section) => section.group === undefined || section.group === group);
}

export function casesOf(problem: TrussProblem): string[] {
  return [...new Set(problem.loads.map((load) => load.case))];
}

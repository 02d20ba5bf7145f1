// The kinematics of a truss: its degrees of freedom, and the elongation of each member in terms of them.
import { bandedOrder } from "../node-order.js";
import { type Axis, axesOf, casesOf, type Member, type Node, type TrussProblem } from "../problem.js";
import type { SparseRow } from "./banded-qr.js";

export interface Bar {
  readonly member: Member;
  /** Indices into the problem's nodes. */
  readonly ends: readonly [number, number];
  readonly length: number;
  /** The unit vector from its first end to its second. */
  readonly direction: readonly number[];
  /** Elongation = row · displacements. */
  readonly row: SparseRow;
}

export interface Frame {
  readonly axes: readonly Axis[];
  readonly bars: readonly Bar[];
  /** Whether each node exists. One with no member, and no load that its support does not take, disappears. */
  readonly present: readonly boolean[];
  readonly freedoms: readonly { readonly node: number; readonly axis: number }[];
  /** The freedom of node n along axis a is at n·axes.length + a; −1 if it is held or the node has disappeared. */
  readonly freedomAt: Int32Array;
  /** The net loads of each case, laid out like `freedomAt`. */
  readonly loads: ReadonlyMap<string, Float64Array>;
}

export function positionOf(node: Node, axes: readonly Axis[]): number[] {
  return axes.map((axis) => node[axis] ?? 0);
}

export function frameOf(problem: TrussProblem, members: readonly Member[]): Frame {
  const { nodes } = problem;
  const axes = axesOf(problem);
  const indices = new Map(nodes.map((node, n) => [node.name, n]));
  const indexOf = (name: string) => indices.get(name) as number;
  const slots = (n: number) => axes.map((_, a) => n * axes.length + a);
  const isFree = (n: number, a: number) => !nodes[n].fixed?.includes(axes[a]);

  const loads = new Map(casesOf(problem).map((name) => [name, new Float64Array(nodes.length * axes.length)]));
  for (const load of problem.loads) {
    const net = loads.get(load.case) as Float64Array;
    slots(indexOf(load.node)).forEach((slot, a) => {
      net[slot] += load[`f${axes[a]}`] ?? 0;
    });
  }

  const ends = members.map(({ from, to }) => [indexOf(from), indexOf(to)] as const);
  const joined = new Set(ends.flat());
  const nets = [...loads.values()];
  const present = nodes.map(
    (_, n) => joined.has(n) || slots(n).some((slot, a) => isFree(n, a) && nets.some((net) => net[slot] !== 0)),
  );

  const moves = nodes.map((_, n) => axes.some((_, a) => isFree(n, a)));
  const couplings = ends.filter(([from, to]) => moves[from] && moves[to]);
  const freedoms = bandedOrder(nodes.length, couplings)
    .filter((node) => present[node])
    .flatMap((node) => axes.flatMap((_, axis) => (isFree(node, axis) ? [{ node, axis }] : [])));
  const freedomAt = new Int32Array(nodes.length * axes.length).fill(-1);
  freedoms.forEach(({ node, axis }, j) => {
    freedomAt[node * axes.length + axis] = j;
  });

  const bars = members.map((member, i): Bar => {
    const [start, end] = ends[i].map((n) => positionOf(nodes[n], axes));
    const span = end.map((coordinate, a) => coordinate - start[a]);
    const length = Math.hypot(...span);
    const direction = span.map((component) => component / length);
    const columns = ends[i].flatMap(slots).map((slot) => freedomAt[slot]);
    const values = [...direction.map((cosine) => -cosine), ...direction];
    const row = { columns: columns.filter((j) => j >= 0), values: values.filter((_, k) => columns[k] >= 0) };
    return { member, ends: ends[i], length, direction, row };
  });
  return { axes, bars, present, freedoms, freedomAt, loads };
}

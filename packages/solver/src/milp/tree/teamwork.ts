// The tree over linear relaxations on several threads. Each has a relaxation of its own, and a node crosses as its bounds.
import type { MutableBox } from "../../model/interval/range.js";
import type { SharedMethod } from "../../search/protocol.js";
import type { LinearRow } from "../linear-program.js";
import type { MilpOutcome } from "../solve-milp.js";
import type { NodeLp } from "./node-lp.js";
import type { Explore, Step, Tree, TreeNode } from "./tree.js";

/** What the first thread has learned by the time that the others start. Both hold for all the nodes that are left. */
export interface Handover {
  readonly box: MutableBox;
  readonly cuts: readonly LinearRow[];
}

/** A thread's best solution. */
export type News = Float64Array | null;

/** What a method adds so that its tree can be shared. */
export interface Team {
  /** The work of a round, in pivots times the size of the LP. */
  readonly effortARound: number;
  /** The URL of the module that builds a further thread's method, and the data for that. */
  module(): string;
  setup(handover: Handover): unknown;
  /** Offers another thread's solution to the tree. False if it would be the best, but does not pass here. */
  hear(point: Float64Array, tree: Tree): boolean;
}

interface Member {
  readonly relaxation: NodeLp;
  readonly tree: Tree;
  readonly explore: Explore;
  readonly team: Team;
}

/** A pivot takes time in proportion to the LP's rows and columns and this many more. */
const OVERHEAD = 300;

/** The node with all its steps as one, and without its basis, which suits only the LP that it came from. */
function packed(node: TreeNode): TreeNode {
  const places = new Map<number, number>();
  const merged: number[] = [];
  for (let step: Step | null = node.parent; step; step = step.parent) {
    const { changes } = step;
    for (let k = 0; k < changes.length; k += 3) {
      const place = places.get(changes[k]) ?? merged.push(changes[k], -Infinity, Infinity) - 3;
      places.set(changes[k], place);
      merged[place + 1] = Math.max(merged[place + 1], changes[k + 1]);
      merged[place + 2] = Math.min(merged[place + 2], changes[k + 2]);
    }
  }
  return { changes: node.changes, parent: { parent: null, changes: merged }, bound: node.bound, depth: node.depth };
}

export function sharedMethod(
  { relaxation, tree, explore, team }: Member,
  onRefusal?: () => void,
): SharedMethod<TreeNode, News> {
  return Object.assign(
    tree.methodFor(explore, () => relaxation.lp.work),
    {
      news: () => tree.point,
      hear(point: News) {
        if (point && !team.hear(point, tree)) onRefusal?.();
      },
      pack: packed,
    },
  );
}

/** It ends early if another thread's best solution is `refused`. The bound holds even so. */
export async function runInTeam(
  member: Member,
  enough: () => boolean,
): Promise<{ outcome: MilpOutcome; refused: boolean }> {
  const { relaxation, tree, team } = member;
  const { lp, pool } = relaxation;
  let refused = false;
  const method = sharedMethod(member, () => {
    refused = true;
  });
  const outcome = await tree.runInTeam(method, {
    get module() {
      return team.module();
    },
    get setup() {
      return team.setup({ box: tree.narrowedRoot, cuts: pool.derivedRows() });
    },
    workARound: team.effortARound / (OVERHEAD + lp.simplex.size),
    until: () => refused || enough(),
  });
  return { outcome, refused };
}

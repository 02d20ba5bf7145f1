// What a method adds to the tree over linear relaxations.
import type { MutableBox } from "../../model/interval/range.js";
import type { LinearRow } from "../linear-program.js";
import type { LpOptimum, WarmLp } from "../warm-lp.js";
import type { Rule } from "./domain.js";
import type { NodeLp } from "./node-lp.js";
import type { Team } from "./teamwork.js";
import type { Child, Tree, TreeNode } from "./tree.js";

export interface LpTreeOptions {
  /** Ordered sets of binaries, exactly one of which is 1. */
  readonly sets?: readonly (readonly number[])[];
  readonly cutoff?: number;
  /** The solution whose objective is the cutoff, for the heuristics to start from. */
  readonly best?: Float64Array | null;
  /** A bound that is already proven. */
  readonly bound?: number;
  /** Ends the search early. */
  enough?(tree: Tree): boolean;
  /** Called at each integer point. It offers any solution to the tree, and returns rows that hold everywhere. */
  judge(point: Float64Array, tree: Tree): Promise<readonly LinearRow[]>;
  /** Called at any point while that raises the bound, for rows that hold everywhere. */
  separate?(point: Float64Array, relaxation: NodeLp): readonly LinearRow[];
  /**
   * The last chance for a node that can be neither closed nor split: no bounded integer is left open. It may offer a
   * solution, and returns a bound for the box. `point` is the LP's, if that was solved.
   */
  settle?(box: MutableBox, tree: Tree, point?: Float64Array): Promise<number>;
  /** Rows that hold everywhere, and serve only for propagation. */
  readonly implied?: readonly LinearRow[];
  /** Whether an added row may be dropped once it has long been slack. Then it must be found again when violated. */
  readonly forgetful?: boolean;
  /** Adds probing, cutting planes, dives and neighbourhood searches. Default: plain branch and bound. */
  readonly thorough?: boolean;
  readonly nonconvexity?: Nonconvexity;
  /** Lets a long search use further threads. */
  readonly team?: Team;
}

/** Relations between columns that no rows hold everywhere, so that continuous ranges must be split too. */
export interface Nonconvexity {
  /** The columns that take only whole values, by declaration or by what they stand for. */
  readonly whole: Uint8Array;
  readonly rules: readonly Rule[];
  /** The rows that depend on the box, for the program's own. They are the LP's first rows. */
  readonly rows: readonly LinearRow[];
  /** Rewrites them for another box. */
  fit(lp: WarmLp, box: MutableBox): void;
  /** Narrows the root's domain by further solves, if that is worth the work now. */
  tighten(relaxation: NodeLp, solved: LpOptimum, tree: Tree): Promise<"skipped" | "done" | "empty">;
  /** Nothing if no range can be split. */
  split(relaxation: NodeLp, solved?: LpOptimum): Child[];
  /** Changes that fix the range most in need of a split at the point's value. Nothing if the point needs none. */
  fixing(relaxation: NodeLp, solved: LpOptimum): number[] | undefined;
  /** `share` is the part of the gap that the node's split closed. */
  learn(node: TreeNode, share: number): void;
}

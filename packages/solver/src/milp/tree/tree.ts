// The shared tree over boxes of columns, with the best point. What happens at a node is the caller's.
import type { Budget } from "../../model/budget.js";
import type { MutableBox } from "../../model/interval/range.js";
import type { Stopped } from "../../model/result.js";
import type { SharedMethod } from "../../search/protocol.js";
import { type TeamPlan, TreeTeam } from "../../search/team.js";
import { SearchTree, type TreeMethod } from "../../search/tree.js";
import type { MilpOutcome } from "../solve-milp.js";
import type { Basis } from "./row-pool.js";

export interface Child {
  /** Triples of column, lower bound and upper bound. */
  readonly changes: readonly number[];
  /** For learning what this branch is worth: its key among the pseudo-costs, and how far it moves the point. */
  readonly key?: number;
  readonly distance?: number;
}

/** A step on the way from the root. It is all that is kept of a node once that is explored. */
export interface Step {
  readonly parent: Step | null;
  readonly changes: readonly number[];
}

/** Where a node's parent left the LP. */
export interface Start {
  readonly objective: number;
  readonly basis: Basis;
}

export interface TreeNode extends Child, Step {
  readonly bound: number;
  readonly depth: number;
  readonly start?: Start;
}

export interface Branching {
  readonly bound: number;
  /** The most promising first. */
  readonly children: readonly Child[];
  /** Bounds that hold for all of them. */
  readonly shared?: readonly number[];
  readonly start?: Start;
}

/** Bounds a node within its box, which it may change. Null closes the node. */
export type Explore = (node: TreeNode, box: MutableBox) => Promise<Branching | null>;

/** Long dives suit an LP that restarts from its last basis. */
const DIVE_SHARE = 0.4;
/** Nodes are pruned a little inside the gap, so that rounding cannot undo the proof. */
const SHARE_OF_GAP = 0.9;

/** The objects of an open node, its start and its steps, without their contents. */
const NODE_BYTES = 800;

const bytesOf = ({ parent, start }: TreeNode): number =>
  NODE_BYTES +
  16 * (parent?.changes.length ?? 0) +
  (start ? start.basis.states.length + 8 * start.basis.tight.length : 0);

export class Tree {
  point: Float64Array | null = null;
  /** The objective to beat: the best point's, or the cutoff. */
  #target: number;
  readonly #root: MutableBox;
  readonly #box: MutableBox;
  readonly #budget: Budget;
  readonly #diveShare: number;
  #search: SearchTree<TreeNode>;
  #explore: Explore = async () => null;
  #work = () => 0;
  /** What the root's exploration found to hold for all its children. */
  #rootStep: Step | null = null;

  constructor(
    root: MutableBox,
    budget: Budget,
    cutoff = Infinity,
    bound = -Infinity,
    order: "best first" | "depth first" = "best first",
  ) {
    this.#root = root;
    this.#box = copyOf(root);
    this.#budget = budget;
    this.#target = cutoff;
    this.#diveShare = order === "depth first" ? Infinity : DIVE_SHARE;
    this.#search = new SearchTree(this.#method(), budget, { parent: null, changes: [], bound, depth: 0 });
  }

  /** A box that holds all the nodes below the root. */
  get narrowedRoot(): MutableBox {
    return this.#boxOf(this.#rootStep, copyOf(this.#root));
  }

  get nodes(): number {
    return this.#search.nodes;
  }

  get target(): number {
    return this.#target;
  }

  /** A node whose bound reaches this cannot improve on the best point by more than the gap. */
  get threshold(): number {
    const slack = SHARE_OF_GAP * this.#budget.slack(this.#target);
    return this.#target === Infinity ? Infinity : this.#target - slack;
  }

  get bound(): number {
    return this.#search.bound;
  }

  /** Takes a checked point. */
  offer(point: Float64Array, objective: number): void {
    if (objective < this.#target) [this.point, this.#target] = [point, objective];
  }

  /** Whether whatever has this bound can be set aside. If so, it is taken to be. */
  prunes(bound: number): boolean {
    return this.#search.prunes(bound);
  }

  /** Drops a node that could be neither closed nor split. Its bound stays in the account. */
  giveUp(bound: number): null {
    return this.#search.giveUp(bound);
  }

  /** `enough` ends the search early. */
  async run(explore: Explore, enough?: () => boolean): Promise<MilpOutcome> {
    this.#explore = explore;
    await this.#search.run({ until: enough });
    return this.#outcome();
  }

  /** This tree as a method that any thread's search can run. `work` counts what its nodes have cost. */
  methodFor(explore: Explore, work: () => number): TreeMethod<TreeNode> {
    this.#explore = explore;
    this.#work = work;
    return this.#method();
  }

  /** Like `run`, with further threads once it has gone on for a while. The method is one that `methodFor` gave. */
  async runInTeam<News>(method: SharedMethod<TreeNode, News>, plan: TeamPlan): Promise<MilpOutcome> {
    const team = new TreeTeam(this.#search, method, this.#budget, plan);
    try {
      await team.run(plan.until);
    } finally {
      team.close();
    }
    return this.#outcome();
  }

  #method(): TreeMethod<TreeNode> {
    const tree = this;
    return {
      diveShare: this.#diveShare,
      get best() {
        return tree.target;
      },
      get shown() {
        return tree.point && tree.target;
      },
      get cutoff() {
        return tree.threshold;
      },
      get work() {
        return tree.#work() + tree.nodes;
      },
      explore(node, search) {
        // A further thread brings a search of its own, which must keep the account of what is set aside.
        tree.#search = search;
        return tree.#childrenOf(node);
      },
      bytesOf,
    };
  }

  #outcome(): MilpOutcome {
    const { point, bound, nodes } = this;
    const objective = point ? this.#target : Infinity;
    return { point, objective, bound, unbounded: false, stopped: this.#whyStopped(), nodes };
  }

  #whyStopped(): Stopped {
    if (this.bound >= this.threshold) return "finished";
    return this.#budget.stopped() ?? (this.#search.open > 0 ? "finished" : "numerical-trouble");
  }

  async #childrenOf(node: TreeNode): Promise<TreeNode[] | null> {
    const branching = await this.#explore(node, this.#boxOf(node, this.#box));
    if (!branching) return null;
    const { bound, children, shared = [], start } = branching;
    const parent = { parent: node.parent, changes: node.changes.concat(shared) };
    if (node.depth === 0) this.#rootStep = parent;
    const depth = node.depth + 1;
    return children.map(({ changes, key, distance }) => ({ changes, key, distance, parent, bound, depth, start }));
  }

  /** Writes to `box`. */
  #boxOf(last: Step | null, box: MutableBox): MutableBox {
    const { lower, upper } = box;
    lower.set(this.#root.lower);
    upper.set(this.#root.upper);
    for (let step = last; step; step = step.parent) {
      const { changes } = step;
      for (let k = 0; k < changes.length; k += 3) {
        lower[changes[k]] = Math.max(lower[changes[k]], changes[k + 1]);
        upper[changes[k]] = Math.min(upper[changes[k]], changes[k + 2]);
      }
    }
    return box;
  }
}

/** Where a box differs from an earlier state of itself, as a node's changes. */
export function changesBetween(before: MutableBox, after: MutableBox): number[] {
  const changes: number[] = [];
  for (let j = 0; j < before.lower.length; j++) {
    if (after.lower[j] > before.lower[j] || after.upper[j] < before.upper[j])
      changes.push(j, after.lower[j], after.upper[j]);
  }
  return changes;
}

export const copyOf = ({ lower, upper }: MutableBox): MutableBox => ({ lower: lower.slice(), upper: upper.slice() });

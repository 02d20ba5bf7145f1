// The open nodes, the best point, and the account of what has been proven. What happens at a node is the caller's.
import FlatQueue from "flatqueue";
import type { Budget } from "../../model/budget.js";
import type { MutableBox } from "../../model/interval/range.js";
import type { MilpOutcome } from "../solve-milp.js";

export interface Child {
  /** Triples of column, lower bound and upper bound. */
  readonly changes: readonly number[];
  /** For learning what this branch is worth: its key among the pseudo-costs, and how far it moves the point. */
  readonly key?: number;
  readonly distance?: number;
}

export interface TreeNode extends Child {
  readonly parent: TreeNode | null;
  readonly bound: number;
  readonly depth: number;
}

export interface Branching {
  readonly bound: number;
  /** The most promising first. */
  readonly children: readonly Child[];
  /** Bounds that hold for all of them. */
  readonly shared?: readonly number[];
}

/** Bounds a node within its box, which it may change. Null closes the node. */
export type Explore = (node: TreeNode, box: MutableBox) => Promise<Branching | null>;

/** The search dives while the node is within this share of the gap from the best bound. */
const DIVE = 0.4;
/** With more open nodes it only dives, which keeps memory flat. */
const MOST_OPEN = 1_000_000;

export class Tree {
  point: Float64Array | null = null;
  nodes = 0;
  /** The objective to beat: the best point's, or the cutoff. */
  #target: number;
  /** The least bound of what was set aside. */
  #floor = Infinity;
  #unresolved = Infinity;
  readonly #root: MutableBox;
  readonly #budget: Budget;
  readonly #open = new FlatQueue<TreeNode>();
  readonly #dive: TreeNode[] = [];

  constructor(root: MutableBox, budget: Budget, cutoff = Infinity, bound = -Infinity) {
    this.#root = root;
    this.#budget = budget;
    this.#target = cutoff;
    this.#dive.push({ parent: null, changes: [], bound, depth: 0 });
  }

  get target(): number {
    return this.#target;
  }

  /** A node whose bound reaches this cannot improve on the best point by more than the gap. */
  get threshold(): number {
    const slack = 0.9 * Math.max(this.#budget.gap, 1e-9) * Math.max(Math.abs(this.#target), 1e-3);
    return this.#target === Infinity ? Infinity : this.#target - slack;
  }

  get bound(): number {
    const diving = this.#dive.reduce((least, node) => Math.min(least, node.bound), Infinity);
    return Math.min(this.#open.peekValue() ?? Infinity, diving, this.#floor, this.#unresolved, this.#target);
  }

  /** Takes a checked point. */
  offer(point: Float64Array, objective: number): void {
    if (objective < this.#target) [this.point, this.#target] = [point, objective];
  }

  /** Whether whatever has this bound can be set aside. If so, it is taken to be. */
  prunes(bound: number): boolean {
    if (!(bound >= this.threshold)) return false;
    this.#floor = Math.min(this.#floor, bound);
    return true;
  }

  /** Drops a node that could be neither closed nor split. Its bound stays in the account. */
  giveUp(bound: number): null {
    this.#unresolved = Math.min(this.#unresolved, bound);
    return null;
  }

  /** `enough` ends the search early. */
  async run(explore: Explore, enough = () => false): Promise<MilpOutcome> {
    const budget = this.#budget;
    const box = { lower: this.#root.lower.slice(), upper: this.#root.upper.slice() };
    const isOpen = () => this.#dive.length + this.#open.length > 0;
    while (isOpen() && !budget.stopped() && !enough()) {
      const node = (this.#dive.pop() ?? this.#open.pop()) as TreeNode;
      if (this.prunes(node.bound)) continue;
      this.nodes++;
      this.#load(node, box);
      const branching = await explore(node, box);
      if (branching) this.#grow(node, branching);
      budget.report(this.point && this.#target, this.bound, this.nodes);
      if (budget.pauseDue) await budget.pause();
    }
    const { point, bound, nodes } = this;
    const closed = bound >= this.threshold;
    const stopped = closed ? "finished" : (budget.stopped() ?? (isOpen() ? "finished" : "numerical-trouble"));
    return { point, objective: point ? this.#target : Infinity, bound, unbounded: false, stopped, nodes };
  }

  #load(node: TreeNode, { lower, upper }: MutableBox): void {
    lower.set(this.#root.lower);
    upper.set(this.#root.upper);
    for (let step: TreeNode | null = node; step; step = step.parent) {
      const { changes } = step;
      for (let k = 0; k < changes.length; k += 3) {
        lower[changes[k]] = Math.max(lower[changes[k]], changes[k + 1]);
        upper[changes[k]] = Math.min(upper[changes[k]], changes[k + 2]);
      }
    }
  }

  #grow(node: TreeNode, { bound, children, shared }: Branching): void {
    const parent = shared?.length ? { ...node, parent: node, changes: shared } : node;
    const least = Math.min(bound, this.#open.peekValue() ?? Infinity);
    const dives = node.depth < 2000 && !(bound - least > DIVE * (this.#target - least));
    const crowded = this.#open.length >= MOST_OPEN;
    for (const [k, child] of [...children.entries()].reverse()) {
      const grown = { ...child, parent, bound, depth: node.depth + 1 };
      if (crowded || (dives && k === 0)) this.#dive.push(grown);
      else this.#open.push(grown, bound);
    }
  }
}

/** Where a box differs from an earlier state of itself, as a node's changes. */
export function changesBetween(before: MutableBox, after: MutableBox, columns = before.lower.length): number[] {
  const changes: number[] = [];
  for (let j = 0; j < columns; j++) {
    if (after.lower[j] > before.lower[j] || after.upper[j] < before.upper[j])
      changes.push(j, after.lower[j], after.upper[j]);
  }
  return changes;
}

export const copyOf = ({ lower, upper }: MutableBox): MutableBox => ({ lower: lower.slice(), upper: upper.slice() });

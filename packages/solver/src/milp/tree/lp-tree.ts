// Branch and bound over warm LP re-solves, with SOS1 branching and rows that arrive during the search.
import type { Budget } from "../../model/budget.js";
import type { MutableBox } from "../../model/interval/range.js";
import type { LinearProgram, LinearRow } from "../linear-program.js";
import { type MilpOutcome, withWholeBounds } from "../solve-milp.js";
import { type LpOptimum, WarmLp } from "../warm-lp.js";
import { IntegerBranching, tightenByReducedCosts } from "./branching.js";
import { type Branching, changesBetween, copyOf, Tree, type TreeNode } from "./tree.js";

export interface LpTreeOptions {
  /** Ordered sets of binaries, exactly one of which is 1. */
  readonly sets?: readonly (readonly number[])[];
  readonly cutoff?: number;
  /** Ends the search early. */
  enough?(tree: Tree): boolean;
  /** Called at each integer point. It offers any solution to the tree, and returns rows that hold everywhere. */
  judge(point: Float64Array, tree: Tree): Promise<readonly LinearRow[]>;
  /** Called at each fractional point, for rows that hold everywhere. */
  separate?(
    point: Float64Array,
    round: number,
    node: TreeNode,
    box: MutableBox,
    tree: Tree,
  ): Promise<readonly LinearRow[]>;
  /** Whether an added row may be dropped once it has long been slack. Then it must be found again when violated. */
  readonly forgetful?: boolean;
}

export interface LpTreeOutcome extends MilpOutcome {
  /** The LP's rows at the end. */
  readonly rows: readonly LinearRow[];
}

const MOST_ROUNDS = 200;
const FORGET_AFTER = 40;

class LpSearch {
  readonly tree: Tree;
  readonly #lp: WarmLp;
  readonly #program: LinearProgram;
  readonly #budget: Budget;
  readonly #options: LpTreeOptions;
  readonly #branching: IntegerBranching;
  /** For each added row, the node at which it last had a multiplier. */
  readonly #lastUsed = new Map<LinearRow, number>();

  constructor(lp: WarmLp, program: LinearProgram, budget: Budget, options: LpTreeOptions) {
    this.tree = new Tree(copyOf(program), budget, options.cutoff);
    this.#lp = lp;
    this.#program = program;
    this.#budget = budget;
    this.#options = options;
    this.#branching = new IntegerBranching(program.integer, options.sets);
  }

  async explore(node: TreeNode, box: MutableBox): Promise<Branching | null> {
    const [tree, lp, branching] = [this.tree, this.#lp, this.#branching];
    if (this.#options.forgetful && tree.nodes % 10 === 0) this.#forget();
    lp.setBounds(box.lower, box.upper);
    let { bound } = node;
    for (let round = 0; ; round++) {
      const solved = lp.solve(this.#budget.remaining);
      if (solved.status === "infeasible") return null;
      if (solved.status !== "optimal") {
        const children = solved.status === "failed" && !this.#budget.stopped() && branching.split(box.lower, box);
        return children ? { bound, children } : tree.giveUp(bound);
      }
      if (round === 0) branching.learn(node, solved.bound - node.bound);
      bound = Math.max(bound, solved.bound);
      this.#noteUse(solved);
      if (tree.prunes(bound)) return null;

      const { point } = solved;
      const whole = branching.isWhole(point);
      const rows = await (whole
        ? this.#options.judge(point, tree)
        : this.#options.separate?.(point, round, node, box, tree));
      lp.addRows(rows ?? []);
      for (const row of rows ?? []) this.#lastUsed.set(row, tree.nodes);
      if (tree.prunes(bound)) return null;
      if (this.#budget.pauseDue) await this.#budget.pause();
      if (rows?.length && round < MOST_ROUNDS && !this.#budget.stopped()) continue;

      const children = whole
        ? branching.split(point, box)
        : branching.choose(point, box, { lp, bound, room: tree.target - bound });
      if (!children?.length) return tree.giveUp(bound);
      const before = copyOf(box);
      tightenByReducedCosts(solved, tree.target, box, this.#program.integer);
      return { bound, children, shared: changesBetween(before, box) };
    }
  }

  #noteUse({ rowDuals }: LpOptimum): void {
    for (let i = this.#program.rows.length; i < rowDuals.length; i++) {
      if (rowDuals[i] !== 0) this.#lastUsed.set(this.#lp.rows[i], this.tree.nodes);
    }
  }

  #forget(): void {
    const stale = (row: LinearRow) => this.tree.nodes - (this.#lastUsed.get(row) ?? Infinity) > FORGET_AFTER;
    this.#lp.deleteRows((row) => stale(row) && this.#lastUsed.delete(row));
  }
}

export async function searchLpTree(
  given: LinearProgram,
  budget: Budget,
  options: LpTreeOptions,
): Promise<LpTreeOutcome> {
  const program = withWholeBounds(given);
  const lp = await WarmLp.create(program);
  try {
    const search = new LpSearch(lp, program, budget, options);
    const outcome = await search.tree.run(
      (node, box) => search.explore(node, box),
      () => Boolean(options.enough?.(search.tree)),
    );
    return { ...outcome, rows: lp.rows };
  } finally {
    lp.dispose();
  }
}

// Spatial branch and bound (Smith and Pantelides, 1999; Belotti and others, 2009), as branch and cut on the lifted model
// with its operations relaxed by envelopes. Fractional integers are split first, and then continuous ranges.
import type { LinearProgram, LinearRow } from "../../milp/linear-program.js";
import { searchLpTree } from "../../milp/tree/lp-tree.js";
import type { NodeLp } from "../../milp/tree/node-lp.js";
import type { LpTreeOptions, Nonconvexity } from "../../milp/tree/options.js";
import { type Child, copyOf, type Tree, type TreeNode } from "../../milp/tree/tree.js";
import type { LpOptimum, WarmLp } from "../../milp/warm-lp.js";
import type { Budget } from "../../model/budget.js";
import type { MutableBox } from "../../model/interval/range.js";
import type { LiftedModel } from "../../presolve/propagation/lifted.js";
import { setsOf } from "../convex/lp-nlp.js";
import { Tangents } from "../convex/tangents.js";
import type { Incumbent } from "../incumbent.js";
import type { Outcome } from "../outcome.js";
import { teamOf } from "../team.js";
import { Envelopes } from "./envelopes.js";
import { liftedProgram } from "./lifted-program.js";
import { liftForSearch, type SearchForm } from "./lifting.js";
import { findFirstPoint, LocalSearch } from "./local-search.js";
import { OddCycles } from "./odd-cycles.js";
import type { Operation } from "./operation.js";
import { productsIn } from "./products.js";
import { rootBox } from "./root-box.js";
import { RowProducts } from "./row-products.js";
import { sidesNeeded } from "./sides.js";
import { SpatialBranching } from "./spatial-branching.js";
import { Tightening } from "./tightening.js";

/** A search with no bound at all is given up after this many nodes: its ranges grow without end. */
const MOST_UNBOUNDED = 400;
/** A tangent that cuts off a smaller share of its terms is lost in the LP's tolerance. */
const LEAST_EXCESS = 1e-8;

export class GlobalSearch implements Nonconvexity {
  readonly whole: Uint8Array;
  readonly rules: readonly Operation[];
  readonly program: LinearProgram;
  readonly #lifted: LiftedModel;
  readonly #envelopes: Envelopes;
  readonly #tangents: Tangents;
  readonly #cycles: OddCycles;
  readonly #rowProducts: RowProducts;
  readonly #branching: SpatialBranching;
  readonly tightening = new Tightening();
  readonly #local: LocalSearch;
  #lp: WarmLp | undefined;
  /** The solution whose tangents the LP has. */
  #touched: Float64Array | null = null;
  #blindSplits = 0;

  constructor(
    readonly incumbent: Incumbent,
    { lifted, implied, atoms }: SearchForm,
    root: MutableBox,
    readonly budget: Budget,
  ) {
    const withImplied = { ...lifted, rows: [...lifted.rows, ...implied] };
    const { program, whole, operations } = liftedProgram(withImplied, root);
    this.#lifted = lifted;
    this.program = program;
    this.whole = whole;
    this.rules = operations;
    this.#envelopes = new Envelopes(operations, sidesNeeded(withImplied, root), root);
    this.#tangents = new Tangents(atoms, program);
    const products = productsIn(lifted);
    const isImplied = new Set<LinearRow>(implied);
    this.#cycles = new OddCycles(products, [...program.rows, lifted.objective], root);
    this.#rowProducts = new RowProducts(
      program.rows.filter((row) => !isImplied.has(row)),
      products,
      root,
    );
    this.#branching = new SpatialBranching(this.rules, this.#envelopes, sidesNeeded(lifted, root), this.whole, root);
    this.#local = new LocalSearch(incumbent, budget);
  }

  get rows(): readonly LinearRow[] {
    return this.#envelopes.rows;
  }

  treeOptions(): LpTreeOptions {
    const { incumbent } = this;
    return {
      sets: setsOf(incumbent.model),
      cutoff: incumbent.objective,
      best: incumbent.point,
      forgetful: true,
      thorough: true,
      nonconvexity: this,
      separate: (point, relaxation) => this.separate(point, relaxation),
      settle: async (box, tree, point) => this.settle(box, tree, point),
      judge: (point, tree) => this.judge(point, tree),
      team: teamOf(incumbent, this.budget, { method: "global" }),
    };
  }

  isHopeless(tree: Tree): boolean {
    return this.#blindSplits > MOST_UNBOUNDED && tree.bound === -Infinity;
  }

  fit(lp: WarmLp, box: MutableBox): void {
    this.#lp = lp;
    this.#envelopes.fit(lp, box);
  }

  separate(point: Float64Array, { lp }: NodeLp): LinearRow[] {
    return [
      ...this.#tangents.violated(point, LEAST_EXCESS),
      ...this.#envelopes.separate(point, lp),
      ...this.#cycles.violated(point),
      ...this.#rowProducts.violated(point),
    ];
  }

  /** The tangents at a new solution make the relaxation exact there. */
  async judge(point: Float64Array, tree: Tree): Promise<LinearRow[]> {
    const { incumbent } = this;
    await this.#local.from(point, this.#lp?.work ?? 0);
    if (!incumbent.point) return [];
    tree.offer(incumbent.point, incumbent.objective);
    if (incumbent.point === this.#touched) return [];
    this.#touched = incumbent.point;
    const lifted = this.#lift(incumbent.point);
    return [...this.#tangents.at(lifted), ...this.#envelopes.tangentsAt(lifted)];
  }

  tighten(relaxation: NodeLp, solved: LpOptimum, tree: Tree) {
    const branching = this.#branching;
    branching.root = copyOf(relaxation.domain);
    return this.tightening.run(relaxation, solved, branching.ranked(relaxation.domain, solved), tree);
  }

  split({ domain }: NodeLp, solved?: LpOptimum): Child[] {
    if (this.incumbent.isSinglePoint(domain)) return [];
    if (!solved || solved.bound === -Infinity) this.#blindSplits++;
    return this.#branching.choose(domain, solved);
  }

  fixing({ domain }: NodeLp, solved: LpOptimum): number[] | undefined {
    return this.#branching.fixing(domain, solved);
  }

  learn(node: TreeNode, share: number): void {
    this.#branching.learn(node, share);
  }

  settle(box: MutableBox, tree: Tree, point?: Float64Array): number {
    const { incumbent } = this;
    const bound = incumbent.settle(box, point);
    if (incumbent.point) tree.offer(incumbent.point, incumbent.objective);
    return bound;
  }

  #lift(point: Float64Array): Float64Array {
    const lifted = new Float64Array(this.whole.length);
    lifted.set(point);
    let next = 0;
    for (const [j, { definition }] of this.#lifted.columns.entries()) {
      if (definition?.kind === "sum") {
        const { offset, indices, values } = definition.form;
        lifted[j] = indices.reduce((total, i, k) => total + values[k] * lifted[i], offset);
      } else if (definition) lifted[j] = this.rules[next++].valueAt(lifted);
    }
    return lifted;
  }
}

/** One search from the root. */
async function searchOnce(incumbent: Incumbent, form: SearchForm, budget: Budget, known: number) {
  const root = rootBox(form.lifted, incumbent.box, incumbent.objective);
  if (!root) return { bound: incumbent.objective, nodes: 0, rows: 0, restart: false };
  const search = new GlobalSearch(incumbent, form, root, budget);
  let restart = false;
  const { bound, nodes, rows } = await searchLpTree(search.program, budget, {
    ...search.treeOptions(),
    bound: known,
    enough: (tree) => {
      restart = search.tightening.isOutdated(tree);
      return restart || search.isHopeless(tree);
    },
  });
  return { bound, nodes, rows: rows.length, restart };
}

/** `known` is a bound that was already proven. */
export async function searchGlobally(incumbent: Incumbent, budget: Budget, known = -Infinity): Promise<Outcome> {
  const form = liftForSearch(incumbent.model);
  await findFirstPoint(incumbent, budget);
  budget.report(incumbent.objective, known, 0);
  let outcome: Outcome = { bound: known, nodes: 0, rows: 0 };
  const within = budget.within({
    onProgress: ({ bound, nodes }) => budget.report(incumbent.objective, bound, outcome.nodes + nodes),
  });
  for (let restart = true; restart && !budget.stopped(); ) {
    const next = await searchOnce(incumbent, form, within, outcome.bound);
    outcome = { bound: Math.max(outcome.bound, next.bound), nodes: outcome.nodes + next.nodes, rows: next.rows };
    restart = next.restart;
  }
  return outcome;
}

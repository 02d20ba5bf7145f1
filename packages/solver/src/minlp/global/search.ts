// Spatial branch and bound (Smith and Pantelides, 1999; Belotti and others, 2009). A node tightens its box, bounds it by
// the linear relaxation, looks for points with the local solver, and splits an integer or else a continuous range.
import { IntegerBranching, tightenByReducedCosts } from "../../milp/tree/branching.js";
import { type Branching, changesBetween, copyOf, Tree, type TreeNode } from "../../milp/tree/tree.js";
import type { LpOptimum, LpOutcome } from "../../milp/warm-lp.js";
import type { Budget } from "../../model/budget.js";
import { FEASIBILITY_TOLERANCE } from "../../model/evaluate.js";
import type { MutableBox } from "../../model/interval/range.js";
import { startOf } from "../../nlp/model-problem.js";
import type { LiftedModel } from "../../presolve/propagation/lifted.js";
import { LiftedPropagator } from "../../presolve/propagation/lifted-propagator.js";
import { withCompletedSquares } from "../../presolve/propagation/squares.js";
import { setsOf } from "../convex/lp-nlp.js";
import { Tangents } from "../convex/tangents.js";
import type { Incumbent } from "../incumbent.js";
import type { Outcome } from "../outcome.js";
import { liftForSearch } from "./lifting.js";
import { optimiseBounds } from "./optimise-bounds.js";
import { Relaxation, trueValue } from "./relaxation.js";
import { SpatialBranching } from "./spatial-branching.js";

const [ROOT_ROUNDS, NODE_ROUNDS] = [30, 6];
/** A search with no bound at all is given up after this many nodes: its ranges grow without end. */
const MOST_UNBOUNDED = 400;

class GlobalSearch {
  readonly tree: Tree;
  readonly #integer: Uint8Array;
  readonly #integers: IntegerBranching;
  readonly #spatial: SpatialBranching;
  readonly #tried = new Set<string>();
  #unbounded = 0;
  #optimised = { runs: 0, gains: 0 };

  constructor(
    readonly incumbent: Incumbent,
    readonly lifted: LiftedModel,
    readonly relaxation: Relaxation,
    readonly propagator: LiftedPropagator,
    root: MutableBox,
    readonly budget: Budget,
    known: number,
  ) {
    this.tree = new Tree(root, budget, incumbent.objective, known);
    this.#integer = Uint8Array.from(lifted.columns, ({ integer, definition }) => Number(integer && !definition));
    this.#integers = new IntegerBranching(this.#integer, setsOf(incumbent.model));
    this.#spatial = new SpatialBranching(lifted, relaxation.operations, copyOf(root));
  }

  get hopeless(): boolean {
    return this.#unbounded > MOST_UNBOUNDED;
  }

  async explore(node: TreeNode, box: MutableBox): Promise<Branching | null> {
    const { tree, relaxation, budget } = this;
    const given = copyOf(box);
    const gap = tree.target - node.bound;
    let { bound } = node;
    let solved: LpOutcome = { status: "failed" };
    for (let pass = 0; ; pass++) {
      if (!this.#propagate(box)) solved = { status: "infeasible" };
      else {
        relaxation.load(box, pass > 0);
        if (node.depth === 0 && this.incumbent.point) relaxation.touch(this.#lift(this.incumbent.point), box);
        solved = this.#bound(box, node.depth === 0 ? ROOT_ROUNDS : NODE_ROUNDS);
      }
      const before = bound;
      bound = Math.max(
        bound,
        solved.status === "optimal"
          ? solved.bound
          : solved.status === "infeasible"
            ? tree.target
            : this.#intervalBound(box),
      );
      if (pass === 0) {
        this.#spatial.learn(node, (bound - node.bound) / gap);
        if ((node.key ?? -1) >= 0 && solved.status === "optimal") this.#integers.learn(node, bound - node.bound);
      }
      if (solved.status === "optimal" && bound < tree.threshold) await this.#lookForPoints(solved, node, box);
      if (tree.prunes(bound)) return null;
      if (solved.status !== "optimal" || !this.#worthOptimising(node, pass, bound - before)) break;
      const runs = await optimiseBounds(relaxation, this.lifted, box, tree.target, budget);
      this.#optimised.runs += runs;
    }
    if (solved.status === "optimal") tightenByReducedCosts(solved, tree.target, box, this.#integer, true);
    if (bound === -Infinity) this.#unbounded++;
    const children = this.#children(box, solved, bound);
    if (children.length > 0) return { bound, children, shared: changesBetween(given, box) };
    if (solved.status === "optimal") this.#offer(solved.point, FEASIBILITY_TOLERANCE);
    return tree.prunes(bound) ? null : tree.giveUp(bound);
  }

  #children(box: MutableBox, solved: LpOutcome, bound: number) {
    const optimum = solved.status === "optimal" ? solved : undefined;
    if (optimum && !this.#integers.isWhole(optimum.point)) {
      const probe = { lp: this.relaxation.lp, bound, room: this.tree.target - bound };
      const children = this.#integers.choose(optimum.point, box, probe);
      if (children.length > 0) return children;
    }
    const spatial = this.#spatial.choose(box, optimum);
    return spatial.length > 0 ? spatial : (this.#integers.split(optimum?.point ?? box.lower, box) ?? []);
  }

  /** At the root while it pays, and afterwards as long as it stays a fixed share of the work. */
  #worthOptimising(node: TreeNode, pass: number, gain: number): boolean {
    if (this.budget.stopped()) return false;
    if (node.depth === 0)
      return (
        pass === 0 ||
        (pass < 12 && gain > 0.03 * (this.tree.target - node.bound < Infinity ? this.tree.target - node.bound : gain))
      );
    return pass === 0 && this.#optimised.runs < 2 * this.tree.nodes + 200;
  }

  #propagate(box: MutableBox): boolean {
    const { propagator } = this;
    if (!propagator.run(box, this.tree.target)) return false;
    box.lower.set(propagator.lower.subarray(0, box.lower.length));
    box.upper.set(propagator.upper.subarray(0, box.upper.length));
    return true;
  }

  #intervalBound({ lower, upper }: MutableBox): number {
    const { offset, indices, values } = this.lifted.objective;
    return (
      indices.reduce((total, j, k) => total + values[k] * (values[k] > 0 ? lower[j] : upper[j]), offset) || -Infinity
    );
  }

  /** Tangents are added while they close a fair share of the gap. */
  #bound(box: MutableBox, rounds: number): LpOutcome {
    const { relaxation, tree, budget } = this;
    let solved = relaxation.lp.solve(budget.remaining);
    for (let round = 0; round < rounds && solved.status === "optimal" && solved.bound < tree.threshold; round++) {
      if (relaxation.separate(solved, box, 1e-8) === 0) break;
      const next = relaxation.lp.solve(budget.remaining);
      if (next.status === "failed") break;
      const gap = Math.min(tree.target - solved.bound, 1 + Math.abs(solved.bound));
      const slow: boolean = next.status === "optimal" && next.bound - solved.bound < (0.3 / rounds) * gap;
      solved = next;
      if (slow && round >= rounds / 6 - 1) break;
    }
    return solved;
  }

  #offer(point: Float64Array, tolerance?: number): void {
    const { incumbent } = this;
    incumbent.offer(point, tolerance);
    if (incumbent.point) this.tree.offer(incumbent.point, incumbent.objective);
  }

  /** The local solver gets a share of the work that shrinks as the search goes on. */
  async #lookForPoints({ point }: LpOptimum, node: TreeNode, box: MutableBox): Promise<void> {
    const { incumbent, tree, budget } = this;
    const before = incumbent.objective;
    this.#offer(point);
    const whole = this.#integers.isWhole(point);
    const key = incumbent.assignment(point);
    const allowance = (incumbent.point ? 1 : 4) * Math.sqrt(tree.nodes) * (this.#tried.has(key) ? 0.5 : 2) + 3;
    if (incumbent.objective < before || ((whole || node.depth === 0) && incumbent.nlps < allowance)) {
      this.#tried.add(key);
      await incumbent.fix(point, budget, 100);
      this.#offer(point);
    }
    if (incumbent.point && incumbent.objective < before) this.relaxation.touch(this.#lift(incumbent.point), box);
  }

  #lift(point: Float64Array): Float64Array {
    const lifted = new Float64Array(this.lifted.columns.length);
    lifted.set(point);
    let next = 0;
    for (const [j, { definition }] of this.lifted.columns.entries()) {
      if (definition?.kind === "sum") {
        const { offset, indices, values } = definition.form;
        lifted[j] = indices.reduce((total, i, k) => total + values[k] * lifted[i], offset);
      } else if (definition) lifted[j] = trueValue(this.relaxation.operations[next++], lifted);
    }
    return lifted;
  }
}

/** `known` is a bound that was already proven. */
export async function searchGlobally(incumbent: Incumbent, budget: Budget, known = -Infinity): Promise<Outcome> {
  const { model } = incumbent;
  const { lifted, atoms } = liftForSearch(model);
  const propagator = new LiftedPropagator(withCompletedSquares(lifted), { effort: 8, tolerance: 1e-8 });
  if (!incumbent.point) await incumbent.relax(startOf(model), budget);
  if (!propagator.run(incumbent.box, incumbent.objective)) return { bound: incumbent.objective, nodes: 0, rows: 0 };
  const count = lifted.columns.length;
  const root = { lower: propagator.lower.slice(0, count), upper: propagator.upper.slice(0, count) };
  const relaxation = await Relaxation.create(lifted, root, new Tangents(atoms, root));
  try {
    const search = new GlobalSearch(incumbent, lifted, relaxation, propagator, root, budget, known);
    const { bound, nodes } = await search.tree.run(
      (node, box) => search.explore(node, box),
      () => search.hopeless,
    );
    return { bound, nodes, rows: relaxation.lp.rows.length };
  } finally {
    relaxation.lp.dispose();
  }
}

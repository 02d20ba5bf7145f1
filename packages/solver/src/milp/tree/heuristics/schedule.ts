// The heuristics take turns, on a share of the search's work that grows with their success.
import type { MutableBox } from "../../../model/interval/range.js";
import { seededRandom } from "../../../model/random.js";
import type { LpOptimum } from "../../warm-lp.js";
import type { Shared } from "../node-search.js";
import { copyOf, type Tree, type TreeNode } from "../tree.js";
import { type DiveRule, dive, nearest, towards, upward } from "./dive.js";
import { FirstSolution } from "./first-solution.js";
import { agreementOf, type Fixings, partOf, roundingsOf, searchNeighbourhood } from "./neighbourhood.js";

/** The shares of the work: before there is a solution, at the least, and what constant success would add. */
const SHARE_WITHOUT_SOLUTION = 0.4;
const LEAST_SHARE = 0.04;
const SHARE_FOR_SUCCESS = 0.5;
/** After this many turns without any solution, the search for a first one takes over, with this share. */
const TURNS_BEFORE_STUCK = 6;
const SHARE_WHEN_STUCK = 0.7;
/** One turn may take this many pivots, one more for each row, and this share of the work so far. */
const TURN_PIVOTS = 1000;
const TURN_SHARE = 0.05;
const TURN_SHARE_WHEN_STUCK = 0.3;
/** How much of the best solution a random neighbourhood keeps. */
const KEPT_SHARE = 0.7;

export class Heuristics {
  #work = 0;
  #turns = 0;
  #successes = 0;
  #lastNode = -1;
  #rootBox: MutableBox;
  #firstSolution: FirstSolution | undefined;
  readonly #random: () => number;

  constructor(
    readonly shared: Shared,
    readonly tree: Tree,
    seed: number,
  ) {
    this.#random = seededRandom(seed);
    this.#rootBox = shared.relaxation.program;
  }

  /** Leaves the relaxation as it was, and says whether it ran. */
  async run(solved: LpOptimum, node: TreeNode): Promise<boolean> {
    const { tree } = this;
    const { relaxation } = this.shared;
    const { domain, pool, lp } = relaxation;
    if (node.depth === 0) this.#rootBox = copyOf(domain);
    if (!this.#isDue() || (relaxation.isWhole(solved.point) && !relaxation.nonconvexity)) return false;
    const box = copyOf(domain);
    const basis = pool.basis();
    const before = { work: lp.work, target: tree.target };
    const wasStuck = this.#isStuck;
    const allowance = TURN_PIVOTS + lp.rows.length + (wasStuck ? TURN_SHARE_WHEN_STUCK : TURN_SHARE) * lp.work;
    await this.#takeTurn(solved, lp.work + allowance);
    domain.load(box);
    pool.restore(basis);
    this.#lastNode = tree.nodes;
    this.#turns++;
    this.#work += lp.work - before.work;
    if (tree.target < before.target) this.#successes++;
    // A first solution is seldom good, and what it took to find should not keep the others from improving it.
    if (wasStuck && tree.point) this.#work = 0;
    return true;
  }

  get #isStuck(): boolean {
    const hasIntegers = this.shared.relaxation.integers.length > 0;
    return this.tree.target === Infinity && this.#turns >= TURNS_BEFORE_STUCK && hasIntegers;
  }

  get #share(): number {
    if (this.#isStuck) return SHARE_WHEN_STUCK;
    if (this.tree.target === Infinity) return SHARE_WITHOUT_SOLUTION;
    return LEAST_SHARE + (SHARE_FOR_SUCCESS * this.#successes) / (this.#turns + 1);
  }

  #isDue(): boolean {
    // Turns that end at once cost no pivots, so they are also spaced by nodes.
    const isSpaced = this.tree.nodes > this.#lastNode + this.#turns;
    return isSpaced && this.#work <= this.#share * this.shared.relaxation.lp.work;
  }

  #takeTurn(solved: LpOptimum, lastWork: number): Promise<void> {
    const { shared, tree } = this;
    const { integers } = shared.relaxation;
    const { point } = solved;
    const diving = (rule: DiveRule) => dive(shared, tree, solved, rule, lastWork);
    const around = (fixings: Fixings) => searchNeighbourhood(shared, tree, this.#rootBox, fixings, lastWork);
    if (shared.relaxation.isWhole(point)) return diving(nearest);
    if (this.#isStuck) {
      this.#firstSolution ??= new FirstSolution(shared, this.#rootBox);
      return this.#firstSolution.search(tree, lastWork);
    }
    const best = tree.point;
    const roundings = () => around(roundingsOf(point, integers));
    const turns = best
      ? [
          () => diving(upward),
          () => around(agreementOf(point, best, integers)),
          () => diving(towards(best)),
          roundings,
          () => around(agreementOf(point, best, integers)),
          () => around(partOf(best, integers, () => this.#random() < KEPT_SHARE)),
        ]
      : [() => diving(upward), roundings, () => diving(nearest)];
    return turns[this.#turns % turns.length]();
  }
}

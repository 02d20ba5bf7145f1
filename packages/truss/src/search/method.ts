// One thread's part in the search: it explores nodes of the proof, and between them looks for better designs.
import { type Budget, type CreateMethod, SearchTree, type SharedMethod } from "@discreta/solver";
import { LayoutBound, layoutCase } from "../bounds/layout-bound.js";
import { Relaxation } from "../bounds/relaxation.js";
import { type Effort, Improver } from "../heuristics/improver.js";
import type { Goal } from "../heuristics/ranking.js";
import type { Screen } from "../heuristics/screen.js";
import type { TrussProblem } from "../problem.js";
import type { Choice } from "../structure/catalogue.js";
import { type LoadPart, withParts } from "../structure/symmetry.js";
import { CappedTarget } from "./ceiling.js";
import { Explorer, type Tools, type TrussNode } from "./explorer.js";
import { LayoutExplorer } from "./layout-explorer.js";
import type { Shaved } from "./root-shaving.js";
import { screenFor } from "./start.js";

/** What another thread needs to build its own method. */
interface Setup {
  readonly problem: TrussProblem;
  readonly goal: Goal;
  readonly parts: readonly LoadPart[];
}

export interface News {
  readonly designs: readonly Choice[];
  readonly shaved: Shaved;
  /** Only the first thread sets it. */
  readonly ceiling?: number;
}

/** For each unit of the proof's work the improver gets at most this much, and less with each attempt that fails. */
const IMPROVING = 2;
/** With a smaller gap the tree soon finds the best design by itself, and the improver's share falls with its square. */
const WIDE_GAP = 0.15;
/** But it never gets less than this, since a design that is 1% better can halve the tree. */
const LEAST_IMPROVING = 0.1;
/** The proof does this much work before the improver starts, which is all that a small truss needs. */
const HEAD_START = 3e8;
/** With fewer groups the first root is not shaved, since branching usually ends sooner. */
const FEWEST_SHAVED = 12;
/** What the improver is charged for each slice, beside the work that it counts. */
const WORK_A_SLICE = 5000;

export class TrussMethod implements SharedMethod<TrussNode, News> {
  readonly screen: Screen;
  readonly improver: Improver;
  /** Of the improver's short trees. */
  nearbyNodes = 0;
  /** This thread's work on the proof, and the part of that which was below a shaved root. */
  proofWork = 0;
  branchWork = 0;
  readonly #tools: Tools;
  readonly #proof: Explorer;
  readonly #budget: Budget;
  readonly #thread: number;
  /** The work that the improver may still do. */
  #credit = 0;

  constructor(screen: Screen, parts: readonly LoadPart[], budget: Budget, thread: number) {
    const { catalogue, layouts, ranking } = screen;
    const target = new CappedTarget(ranking);
    const structure = withParts(screen.structure, parts);
    this.screen = screen;
    this.improver = new Improver(this.screen, this.#searchAmong.bind(this), budget, thread + 1);
    const setting = { structure, catalogue, layouts, target, budget };
    const loadCase = layoutCase(structure, catalogue);
    const layoutExplorer =
      loadCase < 0 ? null : new LayoutExplorer(new LayoutBound({ ...setting, target: ranking }, loadCase), this.screen);
    this.#tools = { screen: this.screen, relaxation: new Relaxation(setting), target, layoutExplorer };
    this.#proof = new Explorer(this.#tools, "proving");
    this.#budget = budget;
    this.#thread = thread;
  }

  get ceiling(): number {
    return this.#proof.ceiling;
  }

  set ceiling(ceiling: number) {
    this.#proof.ceiling = ceiling;
  }

  /** The tree never claims a bound above this, which is how the ceiling enters its account. */
  get best(): number {
    return Math.min(this.#proof.best, this.ceiling);
  }

  get shown(): number {
    return this.#proof.best;
  }

  get cutoff(): number {
    return this.#proof.cutoff;
  }

  get diveShare(): number {
    return this.#proof.diveShare;
  }

  get work(): number {
    return this.screen.structure.meter.work;
  }

  bytesOf(node: TrussNode): number {
    return this.#proof.bytesOf(node);
  }

  root(): TrussNode {
    const { catalogue, structure } = this.screen;
    const root = this.#proof.rootOver(catalogue.groupOfOption.map((_, o) => o));
    const shaves = structure.groups.length >= FEWEST_SHAVED || this.proofWork > 0;
    return "parent" in root ? { ...root, shaves } : root;
  }

  news(): News {
    return {
      designs: this.screen.ranking.designs.map(({ choice }) => choice),
      shaved: this.#proof.boxes.rootShaving.shaved,
      ceiling: this.#thread === 0 ? this.ceiling : undefined,
    };
  }

  hear({ designs, shaved, ceiling = this.ceiling }: News): void {
    for (const choice of designs) this.screen.offer(choice);
    this.#proof.boxes.rootShaving.hear(shaved);
    this.ceiling = ceiling;
  }

  async explore(node: TrussNode, tree: SearchTree<TrussNode>): Promise<readonly TrussNode[] | null> {
    const before = this.work;
    const children = await this.#proof.explore(node);
    const spent = this.work - before;
    this.proofWork += spent;
    if ("parent" in node && !node.shaves && !node.pass) this.branchWork += spent;
    if (before > HEAD_START) await this.#improve(spent, 1 - tree.openBound / this.cutoff);
    tree.giveUp(this.screen.ranking.setAside);
    return children;
  }

  async #improve(earned: number, gap: number): Promise<void> {
    const { improver } = this;
    const budget = this.#budget;
    const share = (IMPROVING * Math.min(1, gap / WIDE_GAP) ** 2) / (1 + improver.idle);
    this.#credit += earned * Math.max(share, LEAST_IMPROVING);
    while (this.#credit > 0 && !budget.stopped()) {
      const before = this.work;
      await improver.advance();
      this.#credit -= WORK_A_SLICE + this.work - before;
      if (budget.pauseDue) await budget.pause();
    }
  }

  async *#searchAmong(options: Int32Array, { nodes, work }: Effort): AsyncGenerator<void, boolean> {
    const budget = this.#budget;
    const explorer = new Explorer(this.#tools, "hasty");
    const tree = new SearchTree(explorer, budget.within(), explorer.rootOver(options));
    for (let spent = 0; tree.nodes < nodes && spent < work && tree.open > 0 && !budget.stopped(); yield) {
      const before = { nodes: tree.nodes, work: this.work };
      await tree.run({ work: 1 });
      this.nearbyNodes += tree.nodes - before.nodes;
      spent += this.work - before.work;
    }
    return tree.open === 0;
  }
}

export const createMethod: CreateMethod<Setup, TrussNode, News> = ({ problem, goal, parts }, budget, thread) =>
  new TrussMethod(screenFor(problem, goal), parts, budget, thread);

/** Where another thread finds `createMethod`. */
export const METHOD_MODULE = import.meta.url;

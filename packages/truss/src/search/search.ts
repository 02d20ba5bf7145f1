// The default method: branch and bound over ranges of sections, on the shared tree. docs/truss-search.md describes it.
import { type Budget, type Findings, SearchTree, TreeTeam } from "@discreta/solver";
import type { Goal } from "../heuristics/ranking.js";
import type { DesignRow, TrussProblem } from "../problem.js";
import { designOf } from "../structure/catalogue.js";
import { Deepening, slownessTest } from "./deepening.js";
import type { TrussNode } from "./explorer.js";
import { METHOD_MODULE, type News, TrussMethod } from "./method.js";
import { findFirstDesign, screenFor, usefulParts } from "./start.js";

export interface Search extends Pick<Findings, "stopped" | "stats"> {
  /** Best first. All but the first are proven to be the next best. */
  readonly designs: readonly (readonly DesignRow[])[];
  readonly bound: number;
}

/** At first about a tenth of a second. A long search takes longer rounds, in which threads wait less for a dear node. */
const WORK_A_ROUND = { least: 5e7, shareSoFar: 0.05, most: 2e8 };

/** Searches under rising ceilings. The first, below everything, drops the nodes that are open. */
async function deepen(
  team: TreeTeam<TrussNode, News>,
  tree: SearchTree<TrussNode>,
  method: TrussMethod,
  budget: Budget,
) {
  const deepening = new Deepening(tree.bound, method.cutoff);
  method.ceiling = -Infinity;
  await team.run();
  while (!budget.stopped() && method.ceiling < method.cutoff) {
    const before = method.proofWork;
    method.ceiling = deepening.next(method.cutoff);
    tree.add([method.root()]);
    await team.run();
    tree.report();
    deepening.learn(method.proofWork - before);
  }
}

export async function searchDesigns(
  problem: TrussProblem,
  goal: Goal,
  budget: Budget,
  isSlow = slownessTest(),
): Promise<Search> {
  const screen = screenFor(problem, goal);
  const { structure, catalogue, ranking } = screen;
  await findFirstDesign(screen, budget);
  const setup = { problem, goal, parts: usefulParts(screen) };
  const method = new TrussMethod(screen, setup.parts, budget, 0);
  const tree = new SearchTree(method, budget, method.root());
  await tree.run({ until: () => tree.nodes > 0 });
  await method.improver.descend(async () => {
    tree.report();
    if (budget.pauseDue) await budget.pause();
    return tree.openBound < ranking.cutoff && !budget.stopped();
  });
  const team = new TreeTeam(tree, method, budget, {
    module: METHOD_MODULE,
    setup,
    get workARound() {
      const { least, shareSoFar, most } = WORK_A_ROUND;
      return Math.min(Math.max(least, shareSoFar * method.work), most);
    },
  });
  // Shaving needs the elastic bound at the root, and the ceilings need a design to aim at.
  const canDeepen = () => !catalogue.removable && ranking.cutoff < ranking.ceiling;
  try {
    await team.run(() => canDeepen() && isSlow(method.branchWork, tree.bound, ranking.cutoff));
    if (tree.open > 0 && !budget.stopped()) await deepen(team, tree, method, budget);
  } finally {
    team.close();
  }

  const openBound = Math.min(tree.openBound, method.ceiling);
  const settled = ranking.designs.filter(({ objective }, k) => k === 0 || objective * (1 - goal.gap) <= openBound);
  const bound = Math.min(tree.bound, ranking.setAside);
  return {
    designs: settled.map(({ choice }) => designOf(structure, catalogue, choice)),
    bound: bound >= ranking.ceiling ? Infinity : bound,
    stopped: openBound >= ranking.cutoff ? "finished" : (budget.stopped() ?? "finished"),
    stats: { seconds: budget.seconds, nodes: tree.nodes + method.nearbyNodes },
  };
}

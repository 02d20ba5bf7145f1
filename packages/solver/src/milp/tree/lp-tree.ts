// Branch and cut over warm LP re-solves, with SOS1 branching and rows that arrive during the search.
import type { Budget } from "../../model/budget.js";
import type { SharedMethod } from "../../search/protocol.js";
import type { LinearProgram, LinearRow } from "../linear-program.js";
import { withWholeBounds } from "../linear-program.js";
import type { MilpOutcome } from "../solve-milp.js";
import { IntegerBranching } from "./branching.js";
import { Heuristics } from "./heuristics/schedule.js";
import { NodeLp } from "./node-lp.js";
import { NodeSearch } from "./node-search.js";
import type { LpTreeOptions } from "./options.js";
import { Root } from "./root.js";
import { type Handover, type News, runInTeam, sharedMethod } from "./teamwork.js";
import { copyOf, type Explore, Tree, type TreeNode } from "./tree.js";

export interface LpTreeOutcome extends MilpOutcome {
  /** The LP's rows at the end. */
  readonly rows: readonly LinearRow[];
}

/** One thread's search. Each has heuristics of its own seed. */
function assemble(given: LinearProgram, budget: Budget, options: LpTreeOptions, thread: number) {
  const program = withWholeBounds(given);
  const relaxation = new NodeLp(program, budget, options);
  const shared = { relaxation, options, branching: new IntegerBranching(program.integer, options.sets) };
  const tree = new Tree(copyOf(program), budget, options.cutoff, options.bound);
  if (options.best) tree.point = options.best;
  const heuristics = options.thorough ? new Heuristics(shared, tree, thread + 1) : undefined;
  const root = new Root(relaxation, options);
  const search = new NodeSearch(shared, tree, {
    root,
    lookForSolutions: async (solved, node) => (await heuristics?.run(solved, node)) ?? false,
  });
  const explore: Explore = (node, box) => search.explore(node, box);
  return { relaxation, tree, root, explore };
}

export async function searchLpTree(
  given: LinearProgram,
  budget: Budget,
  options: LpTreeOptions,
): Promise<LpTreeOutcome> {
  const { relaxation, tree, explore } = assemble(given, budget, options, 0);
  const enough = () => Boolean(options.enough?.(tree));
  const { team } = options;
  const { outcome, refused } =
    team && budget.threads !== 1
      ? await runInTeam({ relaxation, tree, explore, team }, enough)
      : { outcome: await tree.run(explore, enough), refused: false };
  relaxation.lp.close();
  if (!refused || budget.stopped()) return { ...outcome, rows: relaxation.lp.rows };

  // Another thread has pruned by a point that does not count here, so the search starts again without it.
  const known = { cutoff: tree.target, best: tree.point, bound: outcome.bound };
  const alone = await searchLpTree(given, budget, { ...options, ...known, team: undefined });
  return { ...alone, nodes: outcome.nodes + alone.nodes };
}

/** A further thread's part in a search, whose root the first thread has explored. */
export function joinLpTree(
  given: LinearProgram,
  budget: Budget,
  options: LpTreeOptions,
  { box, cuts }: Handover,
  thread: number,
): SharedMethod<TreeNode, News> {
  const { relaxation, tree, root, explore } = assemble(given, budget, options, thread);
  const { domain, pool } = relaxation;
  if (!options.team || box.lower.length !== given.cost.length) throw new Error("The threads' problems differ.");
  // If these leave no point, each node will show that again.
  if (domain.intersect(box) && domain.propagate()) root.probe();
  pool.add(cuts, "cut");
  return sharedMethod({ relaxation, tree, explore, team: options.team });
}

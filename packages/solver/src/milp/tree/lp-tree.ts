// Branch and cut over warm LP re-solves, with SOS1 branching and rows that arrive during the search.
import type { Budget } from "../../model/budget.js";
import type { LinearProgram, LinearRow } from "../linear-program.js";
import { withWholeBounds } from "../linear-program.js";
import type { MilpOutcome } from "../solve-milp.js";
import { IntegerBranching } from "./branching.js";
import { Heuristics } from "./heuristics/schedule.js";
import { NodeLp } from "./node-lp.js";
import { NodeSearch } from "./node-search.js";
import type { LpTreeOptions } from "./options.js";
import { Root } from "./root.js";
import { copyOf, Tree } from "./tree.js";

export interface LpTreeOutcome extends MilpOutcome {
  /** The LP's rows at the end. */
  readonly rows: readonly LinearRow[];
}

export async function searchLpTree(
  given: LinearProgram,
  budget: Budget,
  options: LpTreeOptions,
): Promise<LpTreeOutcome> {
  const program = withWholeBounds(given);
  const relaxation = new NodeLp(program, budget, options);
  const shared = { relaxation, options, branching: new IntegerBranching(program.integer, options.sets) };
  const tree = new Tree(copyOf(program), budget, options.cutoff, options.bound);
  if (options.best) tree.point = options.best;
  const heuristics = options.thorough ? new Heuristics(shared, tree) : undefined;
  const search = new NodeSearch(shared, tree, {
    root: new Root(relaxation, options),
    lookForSolutions: async (solved, node) => (await heuristics?.run(solved, node)) ?? false,
  });
  const outcome = await tree.run(
    (node, box) => search.explore(node, box),
    () => Boolean(options.enough?.(tree)),
  );
  relaxation.lp.close();
  return { ...outcome, rows: relaxation.lp.rows };
}

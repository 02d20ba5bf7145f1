import { objectiveAt, polished } from "../milp/solve-milp.js";
import { searchLpTree } from "../milp/tree/lp-tree.js";
import { highsSearch } from "./highs-search.js";
import type { Search } from "./task.js";

/** Our own tree, which splits a variable's sizes into the smaller and the larger. */
export const sos1Search: Search = async (task, budget) => {
  const { program, choices, cutoff } = task;
  if (choices.length === 0) return highsSearch(task, budget);
  const outcome = await searchLpTree(program, budget, {
    sets: choices.map(({ binaries }) => binaries.map(({ index }) => index)),
    cutoff,
    judge: async (relaxed, tree) => {
      const point = await polished(program, relaxed, budget.within());
      const cuts = point ? task.judge(point) : [];
      if (point && cuts.length === 0) tree.offer(point, objectiveAt(program, point));
      return cuts;
    },
  });
  // The tree has no answer to an unbounded relaxation.
  return outcome.bound === -Infinity && !budget.stopped() ? highsSearch(task, budget) : outcome;
};

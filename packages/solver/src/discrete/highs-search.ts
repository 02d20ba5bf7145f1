// HiGHS's own branch and cut. It takes no rows during a search, so a rejected point costs a new one.
import { type MilpOptions, solveMilp } from "../milp/solve-milp.js";
import { type Search, stage, withRows } from "./task.js";

/** For a second try, when what the usual tolerances let through keeps the bound from the objective. */
const STRICT = { mip_feasibility_tolerance: 1e-10, primal_feasibility_tolerance: 1e-10 };

export const highsSearch: Search = async (first, budget) => {
  let [task, bound, nodes] = [first, -Infinity, 0];
  const run = async (tuning?: MilpOptions["tuning"]) => {
    const within = stage(budget, (best, least, count) => budget.report(best, Math.max(bound, least), nodes + count));
    const outcome = await solveMilp(task.program, within, { cutoff: task.cutoff, tuning });
    bound = Math.max(bound, outcome.bound);
    nodes += outcome.nodes;
    return outcome;
  };
  for (;;) {
    let outcome = await run();
    if (outcome.stopped === "numerical-trouble") {
      const strict = await run(STRICT);
      if (strict.point || strict.stopped === "finished") outcome = strict;
    }
    const cuts = outcome.point ? task.judge(outcome.point) : [];
    if (cuts.length === 0) return { ...outcome, bound, nodes };
    task = withRows(task, cuts);
    if (budget.pauseDue) await budget.pause();
  }
};

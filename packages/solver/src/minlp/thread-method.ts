// The module that a further thread of a nonlinear search loads.
import { joinLpTree } from "../milp/tree/lp-tree.js";
import type { News } from "../milp/tree/teamwork.js";
import type { TreeNode } from "../milp/tree/tree.js";
import type { Budget } from "../model/budget.js";
import { fromPortable } from "../model/portable.js";
import { Judge } from "../proof/feasibility.js";
import type { CreateMethod } from "../search/protocol.js";
import { Approximation } from "./convex/approximation.js";
import { convexForm } from "./convex/form.js";
import { lpNlpOptions } from "./convex/lp-nlp.js";
import { liftForSearch } from "./global/lifting.js";
import { GlobalSearch } from "./global/search.js";
import { Incumbent } from "./incumbent.js";
import type { ThreadSetup } from "./team.js";

async function searchOf({ kind, handover }: ThreadSetup, incumbent: Incumbent, budget: Budget) {
  if (kind.method === "global") {
    const search = new GlobalSearch(incumbent, liftForSearch(incumbent.model), handover.box, budget);
    return { program: search.program, options: search.treeOptions() };
  }
  const form = convexForm(incumbent.model);
  if (!form) throw new Error("The threads' problems differ.");
  const approximation = Approximation.around(kind.relaxed, form, incumbent, budget, {});
  await approximation.start();
  return { program: approximation.program, options: lpNlpOptions(approximation) };
}

export const createMethod: CreateMethod<ThreadSetup, TreeNode, News> = async (setup, outer, thread) => {
  const budget = outer.withScale(setup.scale);
  const judge = new Judge(fromPortable(setup.model));
  const incumbent = new Incumbent(judge.model, (point, tolerance) => judge.accepts(point, tolerance));
  const { program, options } = await searchOf(setup, incumbent, budget);
  return joinLpTree(program, budget, options, setup.handover, thread);
};

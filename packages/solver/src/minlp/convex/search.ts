import type { Budget } from "../../model/budget.js";
import type { Incumbent } from "../incumbent.js";
import { nlpBranchAndBound } from "../nlp-bb.js";
import type { Outcome } from "../outcome.js";
import { Approximation, type ConvexOptions } from "./approximation.js";
import { benders } from "./benders.js";
import type { ConvexForm } from "./form.js";
import { lpNlp } from "./lp-nlp.js";
import { outerApproximation } from "./oa.js";

export type ConvexMethod = "auto" | "oa" | "gbd" | "nlp-bb" | "lp-nlp";

/**
 * Our tree starts at once and never repeats itself; HiGHS has cutting planes, and wins where few masters are needed. So
 * they take turns, with growing allowances. Returns the one that ran last.
 */
async function alternate(approximation: Approximation): Promise<string> {
  const isOver = () => approximation.finished || approximation.stuck;
  for (let turn = 0; ; turn++) {
    const [nodes, before] = [300 * 20 ** turn, approximation.nodes];
    await lpNlp(approximation, (tree) => tree.nodes >= nodes);
    if (isOver() || approximation.nodes - before < nodes) return "lp-nlp";
    await outerApproximation(approximation, 4 * 3 ** turn);
    if (isOver()) return "oa";
  }
}

export async function searchConvex(
  form: ConvexForm,
  incumbent: Incumbent,
  budget: Budget,
  method: ConvexMethod,
  options: ConvexOptions,
): Promise<Outcome & { readonly method: string }> {
  const approximation = await Approximation.create(form, incumbent, budget, options);
  try {
    await approximation.start();
    let used: string = method === "auto" ? "lp-nlp" : method;
    let rows: number | undefined;
    if (approximation.finished) rows = approximation.lp.rows.length;
    else if (method === "gbd") rows = await benders(approximation);
    else if (method === "nlp-bb") approximation.nodes += await nlpBranchAndBound(incumbent, budget, approximation);
    else if (method === "oa") await outerApproximation(approximation);
    else if (method === "lp-nlp") await lpNlp(approximation);
    else used = await alternate(approximation);
    return {
      bound: approximation.bound,
      nodes: approximation.nodes,
      rows: rows ?? approximation.lp.rows.length,
      method: used,
    };
  } finally {
    approximation.lp.dispose();
  }
}

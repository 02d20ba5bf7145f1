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

export async function searchConvex(
  form: ConvexForm,
  incumbent: Incumbent,
  budget: Budget,
  method: ConvexMethod,
  options: ConvexOptions,
): Promise<Outcome & { readonly method: string }> {
  const approximation = await Approximation.create(form, incumbent, budget, options);
  await approximation.start();
  const used = method === "auto" ? "lp-nlp" : method;
  // The single tree bounds its own root, and can drop the tangents that it no longer needs.
  const ownRoot = used === "lp-nlp" && incumbent.integers.length > 0;
  if (!options.plain && !ownRoot) await approximation.boundRelaxation();
  let rows: number | undefined;
  if (approximation.finished) rows = approximation.lp.rows.length;
  else if (method === "gbd") rows = await benders(approximation);
  else if (method === "nlp-bb") approximation.nodes += await nlpBranchAndBound(incumbent, budget, approximation);
  else if (method === "oa") await outerApproximation(approximation);
  else await lpNlp(approximation);
  approximation.lp.close();
  return {
    bound: approximation.bound,
    nodes: approximation.nodes,
    rows: rows ?? approximation.lp.rows.length,
    method: used,
  };
}

// A limit on a ratio of linear forms is a linear row.
import { affineForm } from "../../model/curvature/quadratic.js";
import type { Model } from "../../model/model.js";
import { multipliedOut } from "./divisions.js";
import { rewriteRows, type Step } from "./step.js";

export const lineariseRatios = (model: Model): Step =>
  rewriteRows(model, "the ratio became a linear row", (row, curvatures) => {
    const relations = multipliedOut(row, curvatures);
    return relations?.every(({ body }) => affineForm(body)) ? relations : undefined;
  });

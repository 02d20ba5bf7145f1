// r + a·log g = b is g = exp((b − r)/a), which is defined everywhere. A limit on g from below implies g > 0; one from
// above alone does not, so that needs g > 0 from the bounds.
import { sumOf } from "../../model/curvature/curvature.js";
import { exp } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import type { Model } from "../../model/model.js";
import { bySides, rewriteRows, type Step } from "./step.js";

/** Beyond e to this power, or its inverse, the new row would be too badly scaled to hold. */
const LARGEST_EXPONENT = 12;

export const removeLogarithms = (model: Model): Step =>
  rewriteRows(model, "the logarithm became an exponential", (row, { range }) => {
    const { offset, linear, nonlinear } = decompose(row.body);
    const [first, ...others] = nonlinear;
    if (first?.[0].kind !== "call" || first[0].name !== "log" || others.length > 0) return undefined;
    const [{ argument }, weight] = first;
    const safe = range(argument).lower > 0;
    if (safe ? linear.size > 0 : !Number.isFinite(weight > 0 ? row.lower : row.upper)) return undefined;
    const exponent = (limit: number) => sumOf(linear, offset - limit).times(-1 / weight);
    const ranges = [row.lower, row.upper].filter(Number.isFinite).map((limit) => range(exponent(limit)));
    if (ranges.some(({ lower, upper }) => lower < -LARGEST_EXPONENT || upper > 2 * LARGEST_EXPONENT)) return undefined;
    return bySides(row, (limit) => argument.minus(exp(exponent(limit))).times(Math.sign(weight)));
  });

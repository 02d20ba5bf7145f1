// Variables and rows are scaled by powers of ten, towards sizes between 0.01 and 100.
import { sumOf } from "../../model/curvature/curvature.js";
import { evaluateAll } from "../../model/evaluate.js";
import type { Expression } from "../../model/expression.js";
import { decompose } from "../../model/graph.js";
import type { Column, Model } from "../../model/model.js";
import { substituted } from "../rewrite.js";
import { typicalValue } from "./start.js";
import { brief, type Step } from "./step.js";

const powerOfTen = (size: number) => Number(`1e${Math.floor(Math.log10(size))}`);

function scaleOf({ lower, upper, integer }: Column): number {
  const most = Math.max(Math.abs(lower), Math.abs(upper));
  const least = lower > 0 || upper < 0 ? Math.min(Math.abs(lower), Math.abs(upper)) : 0;
  // A bound far above the values that occur would push those into the tolerance.
  if (integer || lower === upper || most > 1e5 * Math.max(least, 1) || (most >= 0.01 && most <= 100)) return 1;
  return powerOfTen(most > 100 ? Math.max(most / 10, least) : most);
}

export function scale(given: Model): Step {
  const scales = given.columns.map((column) => (column.variable === given.objective.expression ? 1 : scaleOf(column)));
  const recast = given.columns.flatMap(({ variable }, j) =>
    scales[j] === 1
      ? []
      : { variable, forward: variable.over(scales[j]), back: variable.times(scales[j]), prefix: "scaled_" },
  );
  const backs = new Map<Expression, Expression>(recast.map(({ variable, back }) => [variable, back]));
  const model = substituted(given, (node) => backs.get(node));
  const changes = recast.map(({ variable }) => `${variable.name} is measured in units of ${scales[variable.index]}.`);
  for (const { variable } of recast) {
    const { lower, upper, start } = given.column(variable);
    const unit = scales[variable.index];
    model.update(variable, { lower: lower / unit, upper: upper / unit, start: start && start / unit });
  }

  const typical = model.columns.map(typicalValue);
  const rows = model.constraints.map((row) => {
    const { offset, linear, nonlinear } = decompose(row.body);
    const terms = [...linear, ...nonlinear];
    if ([...linear.keys()].some((x) => model.column(x).integer || x === model.objective.expression)) return row;
    // A linear term counts by its coefficient, which does not hang on a guess of the point.
    const sizes = evaluateAll(
      [...nonlinear].map(([term, weight]) => term.times(weight)),
      typical,
    )
      .concat([...linear.values()])
      .map(Math.abs);
    const [least, most] = [sizes.reduce((a, b) => Math.min(a, b), Infinity), sizes.reduce((a, b) => Math.max(a, b), 0)];
    const divisor =
      most > 100 && least >= 10
        ? powerOfTen(Math.min(least, 1e4))
        : most < 0.01 && most > 0
          ? powerOfTen(Math.max(most, 1e-6))
          : 1;
    if (divisor === 1) return row;
    changes.push(`${row.name} is divided by ${brief(divisor)}.`);
    return {
      name: row.name,
      body: sumOf(
        terms.map(([term, weight]) => [term, weight / divisor]),
        offset / divisor,
      ),
      lower: row.lower / divisor,
      upper: row.upper / divisor,
    };
  });
  return { model: model.copy(rows), changes, recast };
}

// A row in integers alone is dropped if their bounds imply it. Otherwise it is divided by the greatest common divisor
// of its coefficients, and its limits are rounded inwards.
import { Curvatures, sumOf } from "../../model/curvature/curvature.js";
import { decompose } from "../../model/graph.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import type { Step } from "./step.js";

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

export function tightenIntegerRows(model: Model): Step {
  const { range } = new Curvatures(boxOf(model));
  const changes: string[] = [];
  const rows = model.constraints.flatMap((row) => {
    const { offset, linear, nonlinear } = decompose(row.body);
    if (nonlinear.size > 0 || linear.size === 0 || ![...linear.keys()].every((x) => model.column(x).integer))
      return row;
    const { lower, upper } = range(row.body);
    if (lower >= row.lower && upper <= row.upper) {
      changes.push(`${row.name} always holds, and is dropped.`);
      return [];
    }
    if (![...linear.values()].every(Number.isSafeInteger)) return row;
    const divisor = [...linear.values()].reduce(gcd, 0);
    const [least, most] = [
      Math.ceil((row.lower - offset) / divisor - 1e-6),
      Math.floor((row.upper - offset) / divisor + 1e-6),
    ];
    if (least > most || (divisor === 1 && least === row.lower - offset && most === row.upper - offset)) return row;
    changes.push(`${row.name} is ${divisor > 1 ? `divided by ${divisor} and ` : ""}rounded to whole limits.`);
    return {
      name: row.name,
      body: sumOf([...linear].map(([x, weight]) => [x, weight / divisor])),
      lower: least + 0,
      upper: most + 0,
    };
  });
  return { model: model.copy(rows), changes };
}

// Coefficient reduction (Crowder, Johnson and Padberg, 1983; Amarger, Biegler and Grossmann, 1990). In g(x) + M·y ≤ b, one
// value of the binary y may leave the row slack by d wherever x is. Then M, and b if that value is 0, can move by d: the
// same integer points remain, and the relaxation is tighter.
import { Curvatures, sumOf } from "../model/curvature/curvature.js";
import type { Variable } from "../model/expression.js";
import { decompose } from "../model/graph.js";
import { boxOf } from "../model/interval/range.js";
import { addUp } from "../model/interval/rounding.js";
import type { Constraint, Model } from "../model/model.js";

export interface Shrinking {
  readonly row: string;
  readonly binary: Variable;
  readonly from: number;
  readonly to: number;
}

/** Smaller gains are not worth a changed row. */
const LEAST_GAIN = 1e-6;

export function shrinkBigM(model: Model): { model: Model; shrunk: Shrinking[] } {
  const { range } = new Curvatures(boxOf(model));
  const shrunk: Shrinking[] = [];
  const isBinary = (variable: Variable) => {
    const { integer, lower, upper } = model.column(variable);
    return integer && lower === 0 && upper === 1;
  };
  const rows = model.constraints.map((row): Constraint => {
    if (row.lower > -Infinity === row.upper < Infinity) return row;
    const { offset, linear, nonlinear } = decompose(row.body);
    const binaries = [...linear.keys()].filter(isBinary);
    if (binaries.length === 0) return row;
    const sign = row.upper < Infinity ? 1 : -1;
    const whole = range(sumOf([...linear, ...nonlinear]));
    const most = sign > 0 ? whole.upper : -whole.lower;
    let limit = sign * ((sign > 0 ? row.upper : row.lower) - offset);
    // By how much the row can be broken: no coefficient needs to be larger.
    const excess = addUp(most, -limit);
    const count = shrunk.length;
    for (const binary of excess > 0 ? binaries : []) {
      const from = linear.get(binary) as number;
      if (!(excess < Math.abs(from) * (1 - LEAST_GAIN))) continue;
      if (sign * from > 0) limit = addUp(limit, addUp(excess, -Math.abs(from)));
      linear.set(binary, Math.sign(from) * excess);
      shrunk.push({ row: row.name, binary, from, to: Math.sign(from) * excess });
    }
    if (shrunk.length === count) return row;
    const body = sumOf([...linear, ...nonlinear]);
    return { name: row.name, ...(sign > 0 ? body.le(limit) : body.ge(-limit)) };
  });
  return { model: model.copy(rows), shrunk };
}

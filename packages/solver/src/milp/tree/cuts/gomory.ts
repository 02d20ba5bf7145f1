// Gomory's mixed-integer cuts (1960), as rounding cuts from the rows of the simplex tableau. The basis only suggests the
// weights: the sum is worked out from the rows themselves.
import type { LinearRow } from "../../linear-program.js";
import { BASIC } from "../../simplex.js";
import type { NodeLp } from "../node-lp.js";
import type { Rounding } from "./rounding.js";
import { RowSum } from "./row-sum.js";

const MOST_ROWS = 50;
/** An integer nearer to a whole value gives a shallow cut with large coefficients. */
const LEAST_FRACTION = 0.02;

export function gomoryCuts(rounding: Rounding, { lp, integers }: NodeLp): LinearRow[] {
  const { value, rows, n } = rounding.at;
  const fraction = (j: number) => Math.abs(value[j] - Math.round(value[j]));
  const { states } = lp.simplex;
  const columns = [...integers].filter((j) => states[j] === BASIC && fraction(j) > LEAST_FRACTION);
  columns.sort((a, b) => fraction(b) - fraction(a));
  const sum = new RowSum(value.length);
  const cuts: LinearRow[] = [];
  for (const j of columns.slice(0, MOST_ROWS)) {
    const weights = lp.simplex.weightsFor(j);
    sum.clear();
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      sum.addRow(rows[i], weights[i]);
      sum.add(n + i, -weights[i]);
    }
    const cut = rounding.cutFrom(sum, 1) ?? rounding.cutFrom(sum, -1);
    if (cut) cuts.push(cut);
  }
  return cuts;
}

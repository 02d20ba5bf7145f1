import type { LinearRow } from "../../linear-program.js";
import type { NodeLp } from "../node-lp.js";
import { gomoryCuts } from "./gomory.js";
import { Rounding } from "./rounding.js";
import { pathCuts } from "./row-paths.js";
import { selectCuts } from "./select.js";
import { SeparationPoint } from "./separation-point.js";
import type { VariableBounds } from "./variable-bounds.js";

/** One round of cuts against the optimum that the relaxation has just reached. They hold wherever its rows do. */
export function cutsAt(point: Float64Array, relaxation: NodeLp, variableBounds: VariableBounds): LinearRow[] {
  const { units } = relaxation.lp.simplex;
  const rounding = new Rounding(new SeparationPoint(relaxation, point, variableBounds), units);
  const cuts = [...variableBounds.violated(point), ...pathCuts(rounding), ...gomoryCuts(rounding, relaxation)];
  return selectCuts(cuts, point, units);
}

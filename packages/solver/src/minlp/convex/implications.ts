// What each binary implies for the variables of the nonlinear terms, found by probing the model with its nonlinear rows.
// The outer approximation cannot show that by itself, since it holds those rows only as tangents.
import type { LinearRow } from "../../milp/linear-program.js";
import { Domain } from "../../milp/tree/domain.js";
import { type Implication, probe, rowOfImplication } from "../../milp/tree/probing.js";
import type { Budget } from "../../model/budget.js";
import { variablesOf } from "../../model/graph.js";
import { type Box, boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";
import { lift } from "../../presolve/propagation/lift.js";
import { liftedProgram } from "../global/lifted-program.js";
import { rootBox } from "../global/root-box.js";
import type { ConvexForm } from "./form.js";

/** For each column, the binaries that fix it when they are 0, and the value that they fix it at. */
export type Switches = ReadonlyMap<number, ReadonlyMap<number, number>>;

export interface Implications {
  readonly switches: Switches;
  /** Each ties one column to one binary. */
  readonly rows: readonly LinearRow[];
}

export const NO_IMPLICATIONS: Implications = { switches: new Map(), rows: [] };

/** The box holds the bounds that no binary moves. */
function switchesIn(implications: readonly Implication[], box: Box): Switches {
  const keyOf = (column: number, side: number, binary: number) => side * (1 + column * box.lower.length + binary);
  const boundsIfOff = new Map(implications.map(({ column, side, binary, off }) => [keyOf(column, side, binary), off]));
  const switches = new Map<number, Map<number, number>>();
  for (const { column, side, binary, off } of implications) {
    const opposite = boundsIfOff.get(keyOf(column, -side, binary)) ?? (side > 0 ? box.lower : box.upper)[column];
    if (off === opposite) switches.set(column, (switches.get(column) ?? new Map()).set(binary, off));
  }
  return switches;
}

export function implicationsOf(model: Model, { atoms }: ConvexForm, budget: Budget): Implications {
  const binaries = model.columns.flatMap(({ integer, lower, upper }, j) => (integer && upper - lower === 1 ? j : []));
  if (binaries.length === 0) return NO_IMPLICATIONS;
  const lifted = lift(model);
  const root = rootBox(lifted, boxOf(model), Infinity);
  if (!root) return NO_IMPLICATIONS;
  const { program, whole, operations } = liftedProgram(lifted, root);
  const domain = new Domain(program, whole, operations);
  const nonlinear = new Set(variablesOf(atoms.map(({ below }) => below)).map(({ index }) => index));
  const found = (domain.propagate() && probe(domain, binaries, budget)) || [];
  const wanted = found.filter(({ column }) => column < model.columns.length && nonlinear.has(column));
  return { switches: switchesIn(wanted, domain), rows: wanted.flatMap((one) => rowOfImplication(one) ?? []) };
}

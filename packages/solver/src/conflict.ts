// Why a model has no solution: a set of its rows and bounds that has none either.
import { Budget, type SearchOptions } from "./model/budget.js";
import type { Variable } from "./model/expression.js";
import { variablesOf } from "./model/graph.js";
import type { Constraint, Model } from "./model/model.js";
import { tightenBounds } from "./presolve/propagation/tighten.js";
import { solve } from "./solve.js";

/**
 * A part of the items that still conflicts, and from which none can be dropped as far as `conflicts` can tell. The whole
 * must conflict. Blocks are dropped first, so that k items among n take about 2k·log(n/k) tests.
 */
export async function irreducible<Item>(
  items: readonly Item[],
  conflicts: (part: readonly Item[]) => Promise<boolean>,
): Promise<Item[]> {
  // Each step keeps a set that was shown to conflict, so a test that cannot tell costs only size.
  let kept = [...items];
  for (let size = Math.ceil(kept.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let from = 0; from < kept.length; ) {
      const rest = kept.toSpliced(from, size);
      if (await conflicts(rest)) kept = rest;
      else from += size;
    }
  }
  return kept;
}

export interface Conflict {
  readonly constraints: readonly string[];
  readonly bounds: readonly { readonly variable: string; readonly side: "lower" | "upper"; readonly value: number }[];
}

type Item = Constraint | { readonly variable: Variable; readonly side: "lower" | "upper"; readonly value: number };

/** Seconds for each test. */
const LONGEST_TEST = 2;

/** For a model that is proven infeasible. What it returns is proven infeasible too, with integers still whole. */
export async function findConflict(model: Model, options: SearchOptions = {}): Promise<Conflict> {
  const budget = new Budget(options);
  const bounds = model.columns.flatMap((column) =>
    (["lower", "upper"] as const).flatMap((side) =>
      Number.isFinite(column[side]) && !column.sizes ? { variable: column.variable, side, value: column[side] } : [],
    ),
  );
  const conflicts = async (part: readonly Item[]) => {
    if (budget.stopped()) return false;
    const trial = model.withRows(part.filter((item) => "body" in item));
    trial.minimize(0);
    for (const { variable, sizes } of model.columns)
      if (!sizes) trial.update(variable, { lower: -Infinity, upper: Infinity });
    for (const item of part) if ("side" in item) trial.update(item.variable, { [item.side]: item.value });
    if (tightenBounds(trial).infeasible) return true;
    return (await solve(trial, budget.options({ timeLimit: LONGEST_TEST }))).status === "infeasible";
  };
  const rows = await irreducible<Item>(model.constraints, (part) => conflicts([...part, ...bounds]));
  const used = new Set(
    variablesOf([model.objective.expression, ...rows.flatMap((row) => ("body" in row ? row.body : []))]),
  );
  const relevant = bounds.filter(
    ({ variable }) => used.has(variable) || model.column(variable).lower > model.column(variable).upper - 1,
  );
  const needed = await irreducible(relevant, (part) => conflicts([...rows, ...part]));
  return {
    constraints: rows.flatMap((row) => ("name" in row ? row.name : [])),
    bounds: needed.map(({ variable, side, value }) => ({ variable: variable.name, side, value })),
  };
}

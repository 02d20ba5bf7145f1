// OA and LP/NLP on models that are not convex (Viswanathan and Grossmann, 1990; Quesada and Grossmann, 1992). A tangent
// may then cut off good points, so each nonlinear row gets a slack that is charged for, and an equality is relaxed to
// the side that its multiplier points to. This is a heuristic, and proves nothing.
import type { LinearProgram, LinearRow } from "../milp/linear-program.js";
import { solveMilp } from "../milp/solve-milp.js";
import { searchLpTree } from "../milp/tree/lp-tree.js";
import type { Budget } from "../model/budget.js";
import { startOf } from "../nlp/model-problem.js";
import type { NlpResult } from "../nlp/problem.js";
import { setsOf } from "./convex/lp-nlp.js";
import type { Incumbent } from "./incumbent.js";
import { excluding, type Outcome } from "./outcome.js";
import { safeRow } from "./safe-row.js";

const PENALTY = 1000;
/** OA ends after this many NLPs in a row that bring nothing. */
const PATIENCE = 3;
const MOST_NLPS = 200;

/** The master's columns are the model's, a slack for each row, and the objective. */
function linearisations(
  { problem }: Incumbent,
  { point, rows, objective, multipliers }: NlpResult,
  master: LinearProgram,
  first: boolean,
): LinearRow[] {
  const { rowStart, columns } = problem.jacobianPattern;
  const [gradient, jacobian] = [point.slice(), new Float64Array(columns.length)];
  problem.differentiate(point, gradient, jacobian);
  const tangent = (slopes: [number, number][], value: number, side: number, limit: number, slack: number[]) => {
    const at = slopes.reduce((total, [j, slope]) => total + slope * point[j], 0);
    const entries = [...slopes.map(([j, slope]) => [j, side * slope] as const), ...slack.map((j) => [j, -1] as const)];
    return safeRow(entries, side * (limit - value + at), Math.abs(at), master) ?? [];
  };
  const cuts = Array.from(rows).flatMap((value, i) => {
    const affine = problem.affineRows[i] === 1;
    if (affine && !first) return [];
    const slopes = Array.from(columns.subarray(rowStart[i], rowStart[i + 1]), (j, k): [number, number] => [
      j,
      jacobian[rowStart[i] + k],
    ]);
    const [lower, upper] = [problem.rowLower[i], problem.rowUpper[i]];
    const sides =
      affine || lower < upper ? [1, -1] : Math.abs(multipliers[i]) > 1e-9 ? [Math.sign(multipliers[i])] : [];
    return sides.flatMap((side) =>
      tangent(slopes, value, side, side > 0 ? upper : lower, affine ? [] : [point.length + i]),
    );
  });
  return cuts.concat(tangent([...gradient.entries()], objective, 1, 0, [master.cost.length - 1]));
}

export async function penaltySearch(incumbent: Incumbent, budget: Budget, singleTree: boolean): Promise<Outcome> {
  const { model, box, integers } = incumbent;
  const relaxed = await incumbent.relax(startOf(model), budget);
  if (integers.length === 0) return { bound: -Infinity, nodes: 0, rows: 0 };
  const slacks = (value: number) => model.constraints.map(() => value);
  const weights = Array.from(
    relaxed.multipliers,
    (multiplier) => PENALTY * Math.min(Math.max(Math.abs(multiplier) || 0, 1e-2), 1e6),
  );
  const floor = Number.isFinite(relaxed.objective)
    ? relaxed.objective - PENALTY * (1 + Math.abs(relaxed.objective))
    : 0;
  const empty: LinearProgram = {
    offset: 0,
    cost: Float64Array.from([...box.lower.map(() => 0), ...weights, 1]),
    lower: Float64Array.from([...box.lower, ...slacks(0), floor]),
    upper: Float64Array.from([...box.upper, ...slacks(Infinity), Infinity]),
    integer: Uint8Array.from([...model.columns.map(({ integer }) => Number(integer)), ...slacks(0), 0]),
    rows: [],
  };
  const rows = linearisations(incumbent, relaxed, empty, true);
  const seen = new Set<string>();
  const visit = async (point: Float64Array): Promise<LinearRow[]> => {
    if (seen.has(incumbent.assignment(point))) return [];
    seen.add(incumbent.assignment(point));
    return linearisations(incumbent, await incumbent.fix(point, budget), empty, false).concat(
      excluding(incumbent, point) ?? [],
    );
  };

  if (singleTree) {
    const outcome = await searchLpTree({ ...empty, rows }, budget.within(), {
      sets: setsOf(model),
      enough: () => seen.size >= MOST_NLPS,
      judge: async (point, tree) => {
        const added = await visit(point);
        if (incumbent.point) tree.offer(incumbent.point, incumbent.objective);
        return added;
      },
    });
    return { bound: -Infinity, nodes: outcome.nodes, rows: outcome.rows.length };
  }
  let nodes = 0;
  for (let idle = 0; idle < PATIENCE && seen.size < MOST_NLPS && !budget.stopped(); ) {
    const master = await solveMilp({ ...empty, rows }, budget.within());
    const before = incumbent.objective;
    const added = master.point ? await visit(master.point) : [];
    nodes += master.nodes;
    if (added.length === 0) break;
    for (const row of added) rows.push(row);
    idle = incumbent.objective < before || !incumbent.point ? 0 : idle + 1;
  }
  return { bound: -Infinity, nodes, rows: rows.length };
}

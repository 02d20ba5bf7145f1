// Generalised Benders decomposition (Geoffrion, 1972). The master holds the integers y and one column η. Each cut is
// η ≥ v + d·(y − yᵏ), with v and d from the checked duals of the linearised subproblem at yᵏ. Where that has no point, the
// same is done for the distance from yᵏ to the nearest y that has one, which must be 0.
import type { LinearProgram, LinearRow } from "../../milp/linear-program.js";
import { objectiveAt } from "../../milp/linear-program.js";
import { searchLpTree } from "../../milp/tree/lp-tree.js";
import { type LpOptimum, WarmLp } from "../../milp/warm-lp.js";
import { excluding } from "../outcome.js";
import { safeRow } from "../safe-row.js";
import type { Approximation } from "./approximation.js";

/** v + d·(y − yᵏ) ≤ weight·η, over the master's columns. */
function cutOf(
  { bound, reducedCosts, point }: LpOptimum,
  columns: readonly number[],
  weight: number,
  master: LinearProgram,
) {
  const at = columns.reduce((total, j) => total + reducedCosts[j] * point[j], 0);
  const entries = [...columns.map((j, k) => [k, reducedCosts[j]] as const), [columns.length, -weight] as const];
  return safeRow(entries, at - bound, Math.abs(at) + Math.abs(bound), master);
}

function feasibilityCut(
  { program, incumbent: { integers }, budget }: Approximation,
  point: Float64Array,
  master: LinearProgram,
) {
  const [n, m] = [program.cost.length, integers.length];
  const grown = (own: ArrayLike<number>, target: (j: number) => number, slack: number) =>
    Float64Array.from([...Array.from(own), ...integers.map(target), ...new Array<number>(2 * m).fill(slack)]);
  const links = integers.map((j, k) => ({
    indices: [j, n + k, n + m + k, n + 2 * m + k],
    values: [1, -1, 1, -1],
    lower: 0,
    upper: 0,
  }));
  const lp = new WarmLp({
    offset: 0,
    cost: grown(new Float64Array(n), () => 0, 1),
    lower: grown(program.lower, (j) => point[j], 0),
    upper: grown(program.upper, (j) => point[j], Infinity),
    integer: new Uint8Array(n + 3 * m),
    rows: [...program.rows, ...links],
  });
  const solved = lp.solve(budget.remaining);
  lp.close();
  if (solved.status === "infeasible") return { indices: [], values: [], lower: 1, upper: Infinity };
  return solved.status === "optimal"
    ? cutOf(
        solved,
        integers.map((_, k) => n + k),
        0,
        master,
      )
    : undefined;
}

/** The rows in the integers alone, and η from the bound so far. */
function firstMaster({ form: { program }, incumbent: { integers }, bound }: Approximation): LinearProgram {
  const place = new Map(integers.map((j, k) => [j, k]));
  const column = (values: ArrayLike<number>, last: number) =>
    Float64Array.from([...integers.map((j) => values[j]), last]);
  return {
    offset: 0,
    cost: new Float64Array(integers.length + 1).with(-1, 1),
    lower: column(program.lower, bound),
    upper: column(program.upper, Infinity),
    integer: Uint8Array.from(column(program.integer, 0)),
    rows: program.rows
      .filter(({ indices }) => indices.every((j) => place.has(j)))
      .map((row) => ({ ...row, indices: Array.from(row.indices, (j) => place.get(j) as number) })),
  };
}

/** Returns the rows of the last master. */
export async function benders(approximation: Approximation): Promise<number> {
  const { incumbent, lp, budget, form } = approximation;
  const { integers } = incumbent;
  const empty = firstMaster(approximation);
  const rows: LinearRow[] = [...empty.rows];
  const seen = new Set<string>();
  let floor = Infinity;
  let point = incumbent.point ? form.extend(incumbent.point) : approximation.tangents.centre;
  while (!approximation.finished && !approximation.stuck) {
    const key = incumbent.assignment(point);
    if (!approximation.solved.has(key)) lp.addRows(await approximation.subproblem(point));
    const fixed = approximation.fixedAt(point);
    const { bound, last } = await approximation.refine(fixed);
    approximation.stuck = !approximation.closes(bound) && !form.exact;
    let cut: LinearRow | undefined;
    if (seen.has(key)) {
      const exclusion = excluding(incumbent, point);
      cut = exclusion && { ...exclusion, indices: integers.map((_, k) => k) };
      floor = Math.min(floor, bound);
    } else if (last.status === "optimal") cut = cutOf(last, integers, 1, empty);
    else if (last.status === "infeasible") cut = feasibilityCut(approximation, fixed.lower, empty);
    if (!cut && seen.has(key)) break;
    seen.add(key);
    if (cut) rows.push(cut);

    const program = { ...empty, rows };
    const master = await searchLpTree(program, budget.within(), {
      cutoff: incumbent.objective,
      judge: async (found, tree) => {
        tree.offer(found, objectiveAt(program, found));
        return [];
      },
    });
    approximation.nodes += master.nodes;
    approximation.raise(Math.min(master.bound, floor));
    if (!master.point) break;
    point = point.slice();
    for (const [k, j] of integers.entries()) point[j] = Math.round(master.point[k]);
  }
  return rows.length;
}

// Grossmann, Voudouris and Ghattas (1991), section 4. The relaxation favours sizes that are too small, so:
//   1. solve with only the sizes from the relaxation's upward, for an upper bound;
//   2. find the least size that each variable can take in the relaxation, under that bound;
//   3. solve with the smaller sizes fixed out, and with that bound as the cutoff.
import type { LinearProgram, LinearRow } from "../milp/linear-program.js";
import { WHOLE } from "../milp/tree/domain.js";
import { WarmLp } from "../milp/warm-lp.js";
import type { Budget } from "../model/budget.js";
import type { SizeChoice } from "./choices.js";
import { restricted, type Search, stage, type Task } from "./task.js";

/** The cutoff is raised by this share, so that rounding cannot cut its own design off. */
const CUTOFF_MARGIN = 1e-9;

/** Step 1 is a heuristic, so it gets only this share of the time. */
const FIRST_STEP = 0.25;

/** Sizes are measured by their place in the list, which holds no unit. */
const placeIn = ({ binaries }: SizeChoice, point: Float64Array) =>
  binaries.reduce((mean, { index }, s) => mean + s * point[index], 0);

function objectiveRow({ cost, offset }: LinearProgram, cutoff: number): LinearRow {
  const indices = [...cost.keys()].filter((j) => cost[j] !== 0);
  const scale = indices.reduce((most, j) => Math.max(most, Math.abs(cost[j])), 0);
  return {
    indices,
    values: indices.map((j) => cost[j] / scale),
    lower: -Infinity,
    upper: (cutoff - offset + CUTOFF_MARGIN * Math.abs(cutoff)) / (scale || 1),
  };
}

async function leastPlaces(lp: WarmLp, task: Task, budget: Budget): Promise<Map<SizeChoice, number>> {
  const least = new Map<SizeChoice, number>();
  if (task.cutoff < Infinity) lp.addRows([objectiveRow(task.program, task.cutoff)]);
  for (const choice of task.choices) {
    if (budget.stopped()) break;
    const cost = new Float64Array(task.program.cost.length);
    for (const [s, { index }] of choice.binaries.entries()) cost[index] = s;
    lp.setCost(cost);
    const solved = lp.solve(budget.remaining);
    if (solved.status !== "optimal") continue;
    least.set(choice, Math.ceil(solved.bound - WHOLE));
    for (const { index } of choice.binaries.slice(0, Math.max(0, least.get(choice) ?? 0)))
      lp.setBound(index, task.program.lower[index], 0);
    if (budget.pauseDue) await budget.pause();
  }
  return least;
}

export function threeStep(search: Search): Search {
  return async (task, budget) => {
    if (task.choices.length === 0) return search(task, budget);
    const lp = new WarmLp(task.program);
    const relaxed = lp.solve(budget.remaining);
    if (relaxed.status !== "optimal") return search(task, budget);
    const upward = restricted(task, (choice, s) => s >= Math.floor(placeIn(choice, relaxed.point) + WHOLE));
    const heuristic = stage(
      budget,
      (best, _, nodes) => budget.report(best, relaxed.bound, nodes),
      FIRST_STEP * budget.remaining,
    );
    const first = await search(upward, heuristic);

    const bounded = { ...task, cutoff: Math.min(task.cutoff, first.objective) };
    const least = await leastPlaces(lp, bounded, budget);
    lp.close();
    const within = stage(budget, (best, bound, nodes) =>
      budget.report(Math.min(best, first.objective), bound, first.nodes + nodes),
    );
    const last = await search(
      restricted(bounded, (choice, s) => s >= (least.get(choice) ?? 0)),
      within,
    );
    const { point, objective } = last.objective < first.objective ? last : first;
    const bound = Math.min(Math.max(last.bound, relaxed.bound), bounded.cutoff);
    return { ...last, point, objective, bound, nodes: first.nodes + last.nodes };
  };
}

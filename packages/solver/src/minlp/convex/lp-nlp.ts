// LP/NLP branch and bound (Quesada and Grossmann, 1992): one tree over the outer approximation, which gains the
// linearisations of an NLP wherever an integer point turns up.
import type { LinearRow } from "../../milp/linear-program.js";
import { searchLpTree } from "../../milp/tree/lp-tree.js";
import type { LpTreeOptions } from "../../milp/tree/options.js";
import type { Model } from "../../model/model.js";
import { FEASIBILITY_TOLERANCE } from "../../proof/tolerances.js";
import { teamOf } from "../team.js";
import { type Approximation, FINEST } from "./approximation.js";

/** Tangents at the LP's own point are far cheaper than an NLP, and often rule an assignment out. */
const ROUNDS_BEFORE_NLP = 4;

/** At a fractional point, a tangent that cuts off a smaller share of its terms is not worth a re-solve. */
const WORTH_SEPARATING = 1e-4;

export const setsOf = (model: Model): number[][] => model.choices.map((set) => set.map(({ index }) => index));

export function lpNlpOptions(approximation: Approximation): LpTreeOptions {
  const { incumbent, tangents, options, budget, form, relaxed } = approximation;
  const sparing = options.plain || options.cuts === "surrogate";
  const visits = new Map<string, number>();
  const rowsAt = async (point: Float64Array): Promise<readonly LinearRow[]> => {
    const key = incumbent.assignment(point);
    const count = (visits.get(key) ?? 0) + 1;
    visits.set(key, count);
    if (!sparing) incumbent.offer(point);
    const violated = tangents.violated(point, FINEST);
    const due = sparing || count > ROUNDS_BEFORE_NLP || violated.length === 0;
    if (due && !approximation.solved.has(key)) return approximation.subproblem(point);
    if (violated.length > 0) return violated;
    incumbent.offer(point, FEASIBILITY_TOLERANCE);
    const value = form.program.cost.reduce((total, cost, j) => total + cost * point[j], form.program.offset);
    approximation.stuck ||= !form.exact && !approximation.closes(value);
    return [];
  };
  return {
    sets: setsOf(incumbent.model),
    cutoff: incumbent.objective,
    forgetful: !sparing,
    enough: () => approximation.stuck,
    settle: async (box, tree, point) => {
      const bound = incumbent.settle(box, point);
      if (incumbent.point) tree.offer(incumbent.point, incumbent.objective);
      return bound;
    },
    judge: async (point, tree) => {
      const rows = await rowsAt(point);
      if (incumbent.point) tree.offer(incumbent.point, incumbent.objective);
      return rows;
    },
    thorough: !sparing,
    implied: approximation.implications.rows,
    best: incumbent.point,
    separate: sparing ? undefined : (point) => tangents.violated(point, WORTH_SEPARATING),
    // Where the form is not exact, the search must end as soon as any node shows that.
    team: relaxed && form.exact && !sparing ? teamOf(incumbent, budget, { method: "lp-nlp", relaxed }) : undefined,
  };
}

/** The approximation keeps the rows that the tree ended with. */
export async function lpNlp(approximation: Approximation): Promise<void> {
  const { incumbent, budget, lp } = approximation;
  const before = approximation.nodes;
  const within = budget.within({
    onProgress: ({ bound, nodes }) =>
      budget.report(incumbent.objective, Math.max(bound ?? -Infinity, approximation.bound), before + nodes),
  });
  const outcome = await searchLpTree(approximation.program, within, lpNlpOptions(approximation));
  const known = new Set(lp.rows);
  lp.addRows(outcome.rows.filter((row) => !known.has(row)));
  approximation.nodes += outcome.nodes;
  approximation.raise(outcome.bound);
}

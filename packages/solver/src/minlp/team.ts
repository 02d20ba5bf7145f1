// What the threads of a nonlinear search share: the model, and their solutions.
import type { Handover, Team } from "../milp/tree/teamwork.js";
import type { Budget } from "../model/budget.js";
import { type PortableModel, toPortable } from "../model/portable.js";
import { FEASIBILITY_TOLERANCE } from "../proof/tolerances.js";
import type { Incumbent } from "./incumbent.js";

/** About 0.1 s. */
const EFFORT_A_ROUND = 4e6;

/** A convex search's columns depend on the optimum of its relaxation. */
export type SearchKind = { readonly method: "global" } | { readonly method: "lp-nlp"; readonly relaxed: Float64Array };

export interface ThreadSetup {
  readonly kind: SearchKind;
  readonly model: PortableModel;
  readonly scale: number;
  readonly handover: Handover;
}

/** Only the first thread has the caller's test of a point, and another's solution counts only once it has passed that. */
export function teamOf(incumbent: Incumbent, budget: Budget, kind: SearchKind): Team {
  return {
    effortARound: EFFORT_A_ROUND,
    module: () => new URL("./thread-method.js", import.meta.url).href,
    setup: (handover): ThreadSetup => ({ kind, model: toPortable(incumbent.model), scale: budget.scale, handover }),
    hear(point, tree) {
      const passes = !incumbent.isBeatenBy(point) || incumbent.offer(point, FEASIBILITY_TOLERANCE);
      if (incumbent.point) tree.offer(incumbent.point, incumbent.objective);
      return passes;
    },
  };
}

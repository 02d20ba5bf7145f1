// R2 (Grossmann, Voudouris and Ghattas, 1991, Case 2). With a copy vₛ = yₛ·v of the state for each size,
// f(x)·v = Σₛ f(dₛ)·vₛ. Let [Lₛ, Uₛ] be the state's range at size s, and [L, U] that over all sizes.
//   hull     v = Σₛ vₛ,   Lₛ·yₛ ≤ vₛ ≤ Uₛ·yₛ                                                            (12), (13)
//   Glover   Lₛ·yₛ ≤ vₛ ≤ Uₛ·yₛ,   v − U·(1 − yₛ) ≤ vₛ ≤ v − L·(1 − yₛ)                                       (16)
//   Torres   of Glover's rows, only those on the side towards which the inequalities push the copy            (18)
import { type Variable, weightedSum } from "../model/expression.js";
import type { Model } from "../model/model.js";
import type { SizeChoice } from "./choices.js";
import type { Linearisation } from "./options.js";
import type { Range, Side } from "./ranges.js";
import type { State } from "./terms.js";

/** The copies of one state over the sizes of one choice. Every row with this pair shares them. */
export interface Copies {
  readonly choice: SizeChoice;
  readonly state: State;
  readonly ranges: readonly Range[];
  readonly variables: readonly Variable[];
  /** For each copy, the sides on which the model would gain if the copy strayed from yₛ·v. */
  readonly pushed: readonly Set<Side>[];
}

export function declareCopies(model: Model, choice: SizeChoice, state: State, ranges: readonly Range[]): Copies {
  const stem = state.variables[0].name + (state.variables.length > 1 ? "+" : "");
  const variables = ranges.map(({ lower, upper }, s) => {
    const name = model.freshName(`${stem}|${choice.binaries[s].name}`);
    return model.continuous(name, { lower: Math.min(0, lower), upper: Math.max(0, upper) });
  });
  return { choice, state, ranges, variables, pushed: ranges.map(() => new Set()) };
}

/** Lₛ·yₛ ≤ vₛ or vₛ ≤ Uₛ·yₛ. With a limit of 0 the copy's own bound says as much. */
function addSwitchRow(model: Model, { choice, ranges, variables }: Copies, s: number, side: Side): void {
  if (ranges[s][side] === 0) return;
  const excess = weightedSum([1, -ranges[s][side]], [variables[s], choice.binaries[s]]);
  model.require(side === "lower" ? excess.ge(0) : excess.le(0), `${side} limit of ${variables[s].name}`);
}

/** vₛ ≥ v − U·(1 − yₛ) or vₛ ≤ v − L·(1 − yₛ). */
function addFollowRow(model: Model, { choice, state, ranges, variables }: Copies, s: number, side: Side): void {
  const far =
    side === "lower" ? Math.max(...ranges.map(({ upper }) => upper)) : Math.min(...ranges.map(({ lower }) => lower));
  const weights = [1, -far, ...state.coefficients.map((a) => -a)];
  const excess = weightedSum(weights, [variables[s], choice.binaries[s], ...state.variables]);
  model.require(side === "lower" ? excess.ge(-far) : excess.le(-far), `${side} tie of ${variables[s].name}`);
}

export function addCopyRows(model: Model, copies: Copies, linearisation: Linearisation): void {
  const { choice, state, variables, pushed } = copies;
  if (linearisation === "hull") {
    const weights = [...state.coefficients, ...variables.map(() => -1)];
    const name = `copies of ${state.variables[0].name} by ${choice.variable.name}`;
    model.require(weightedSum(weights, [...state.variables, ...variables]).eq(0), name);
  }
  variables.forEach((_, s) => {
    for (const side of ["lower", "upper"] as const) {
      if (linearisation === "torres" && !pushed[s].has(side)) continue;
      addSwitchRow(model, copies, s, side);
      if (linearisation !== "hull") addFollowRow(model, copies, s, side);
    }
  });
}

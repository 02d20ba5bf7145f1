// The range of each state at each size. A row in one size and one state,  l ≤ a(x)·v + b(x) ≤ u,  is no more than
// such a range: that is the paper's Case 1. It also gives Case 2 its bounds, which decide how tight R2 is.
import { MissingBoundError } from "../model/errors.js";
import type { Relation, Variable } from "../model/expression.js";
import type { Choices, SizeChoice, Table } from "./choices.js";
import { asState, pairKey, type State, type Terms } from "./terms.js";

export interface Range {
  readonly lower: number;
  readonly upper: number;
}

export type Side = keyof Range;

/** A row that only limits one state, by the size of one choice. */
export interface Limit {
  readonly choice: SizeChoice;
  readonly state: State;
  readonly ranges: readonly Range[];
}

/** A range is empty only if it is so by more than this share of its ends: rounding must not rule a size out. */
const SLACK = 1e-9;
const EVERYTHING: Range = { lower: -Infinity, upper: Infinity };
const NOTHING: Range = { lower: Infinity, upper: -Infinity };

const intersect = (a: Range, b: Range): Range => ({
  lower: Math.max(a.lower, b.lower),
  upper: Math.min(a.upper, b.upper),
});

function exceeds(a: number, b: number): boolean {
  return a > b && !(a - b <= SLACK * Math.min(Math.abs(a), Math.abs(b)));
}

/** The v with lower ≤ a·v + b ≤ upper. */
function solveFor(a: number, b: number, { lower, upper }: Range): Range {
  if (a === 0) return exceeds(lower, b) || exceeds(b, upper) ? NOTHING : EVERYTHING;
  const [first, second] = [(lower - b) / a, (upper - b) / a];
  return a > 0 ? { lower: first, upper: second } : { lower: second, upper: first };
}

export class StateRanges {
  readonly #choices: Choices;
  readonly #boundsOf: (variable: Variable) => Range;
  readonly #byState = new Map<string, Range>();
  readonly #byPair = new Map<string, readonly Range[]>();

  constructor(choices: Choices, boundsOf: (variable: Variable) => Range) {
    this.#choices = choices;
    this.#boundsOf = boundsOf;
  }

  /** Takes note of what a row says about one state, and returns it if it depends on one size. */
  learn(terms: Terms, row: Relation): Limit | undefined {
    if (terms.rest.size > 0 || terms.bilinear.size > 1 || terms.tables.size > 1) return undefined;
    const [product] = terms.bilinear.values();
    const [tabulated] = terms.tables.keys();
    const linear = asState(terms.linear);
    const state = product?.state ?? linear?.state;
    const choice: SizeChoice | undefined = product?.choice ?? tabulated;
    if (!state || (linear && linear.state.key !== state.key) || (tabulated && tabulated !== choice)) return undefined;

    const scale = linear?.scale ?? 0;
    if (!choice) {
      const range = solveFor(scale, terms.offset, row);
      this.#byState.set(state.key, intersect(this.#byState.get(state.key) ?? EVERYTHING, range));
      return undefined;
    }
    const table: Table | undefined = terms.tables.get(choice);
    const ranges = choice.sizes.map((_, s) =>
      solveFor(scale + (product?.table[s] ?? 0), terms.offset + (table?.[s] ?? 0), row),
    );
    const earlier = this.#byPair.get(pairKey(choice, state));
    this.#byPair.set(pairKey(choice, state), earlier?.map((range, s) => intersect(range, ranges[s])) ?? ranges);
    return { choice, state, ranges };
  }

  /** The state's range at each size. A size that leaves it none is ruled out; sizes that are out get [0, 0]. */
  bySize(choice: SizeChoice, state: State): Range[] {
    const overall = intersect(this.#fromVariables(state), this.#byState.get(state.key) ?? EVERYTHING);
    const learnt = this.#byPair.get(pairKey(choice, state));
    return choice.sizes.map((_, s) => {
      const { lower, upper } = intersect(overall, learnt?.[s] ?? EVERYTHING);
      if (lower === Infinity || exceeds(lower, upper)) this.#choices.ruleOut(choice, s);
      if (!this.#choices.isOpen(choice, s)) return { lower: 0, upper: 0 };
      return { lower: Math.min(lower, upper), upper: Math.max(lower, upper) };
    });
  }

  /** Throws unless one side of all the ranges is finite. */
  requireFinite(choice: SizeChoice, state: State, ranges: readonly Range[], side: Side): void {
    if (ranges.every((range) => Number.isFinite(range[side]))) return;
    const sides = state.coefficients.map((a): Side => (a > 0 === (side === "lower") ? "lower" : "upper"));
    const k = state.variables.findIndex((variable, k) => !Number.isFinite(this.#boundsOf(variable)[sides[k]]));
    const at = Math.max(k, 0);
    throw new MissingBoundError(state.variables[at].name, sides[at], `its product with "${choice.variable.name}"`);
  }

  #fromVariables({ variables, coefficients }: State): Range {
    let [lower, upper] = [0, 0];
    variables.forEach((variable, k) => {
      const [a, bounds] = [coefficients[k], this.#boundsOf(variable)];
      lower += a * (a > 0 ? bounds.lower : bounds.upper);
      upper += a * (a > 0 ? bounds.upper : bounds.lower);
    });
    return { lower, upper };
  }
}

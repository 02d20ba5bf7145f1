import { ModelError } from "../model/errors.js";

/** How a product of a size and a state is made linear. `hull` is the paper's own R2, and the tightest. */
export const LINEARISATIONS = ["hull", "glover", "torres"] as const;
export type Linearisation = (typeof LINEARISATIONS)[number];

/** How the MILP is searched. */
export const DISCRETE_SEARCHES = ["auto", "highs", "sos1", "three-step"] as const;
export type DiscreteSearch = (typeof DISCRETE_SEARCHES)[number];

export function requireOneOf(option: string, value: string, values: readonly string[]): void {
  if (!values.includes(value)) throw new ModelError(`Unknown ${option} "${value}". Use one of: ${values.join(", ")}.`);
}

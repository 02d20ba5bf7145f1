export type { SizeChoice } from "./choices.js";
export { type MonotoneOutcome, type MonotoneProblem, searchMonotone } from "./monotone.js";
export { DISCRETE_SEARCHES, type DiscreteSearch, LINEARISATIONS, type Linearisation } from "./options.js";
export { type DiscreteReformulation, type ReformulationOptions, reformulateDiscrete } from "./reformulate.js";
export { type Candidate, type DiscreteOptions, type DiscreteResult, solveDiscrete } from "./solve-discrete.js";

export { domain, read } from "./domain.js";
export { type Campaign, evaluate, type MultipurposeDetails, type RouteState } from "./evaluate.js";
export type { DesignRow, MultipurposeProblem, RecipeStep, Route, StandardSize, Unit } from "./problem.js";
export { formulate, type MultipurposeOptions, type MultipurposeResult, solve } from "./solve.js";

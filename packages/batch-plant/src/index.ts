export { domain, read } from "./domain.js";
export { type BatchPlantDetails, type Campaign, type EvaluateOptions, evaluate } from "./evaluate.js";
export type { BatchPlantProblem, DesignRow, RecipeStep, Stage, StandardSize } from "./problem.js";
export { type BatchPlantOptions, type BatchPlantResult, formulate, solve } from "./solve.js";

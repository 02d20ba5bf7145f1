export { domain, read } from "./domain.js";
export { evaluate, type ProductDetails, type PropertyState } from "./evaluate.js";
export type { AppliedBranch } from "./language/interpret.js";
export type { DesignRow, Ingredient, ProductProblem, Target } from "./problem.js";
export { explain, formulate, type ProductOptions, type ProductResult, solve } from "./solve.js";

export { isLinear, type LinearProgram, type LinearRow, toLinearProgram } from "./linear-program.js";
export { type MilpOptions, type MilpOutcome, solveMilp } from "./solve-milp.js";
export { type LpOptimum, type LpOutcome, WarmLp } from "./warm-lp.js";

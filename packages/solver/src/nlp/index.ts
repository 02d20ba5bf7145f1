export { CompiledFunctions, type Pattern } from "../model/derivatives/index.js";
export { ModelProblem, startOf } from "./model-problem.js";
export type { NlpOptions, NlpProblem, NlpResult, NlpStatus } from "./problem.js";
export { solveNlp } from "./solve-nlp.js";

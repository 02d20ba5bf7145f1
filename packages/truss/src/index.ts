export type { LoadCaseState, MemberState, TrussCheck } from "./analysis/load-case.js";
export type { GivenSection } from "./design.js";
export { domain, read } from "./domain.js";
export {
  type EvaluateOptions,
  evaluate,
  type GroupState,
  type TrussDetails,
  type TrussEvaluation,
} from "./evaluate.js";
export type { Axis, DesignRow, Load, Material, Member, Node, Section, TrussProblem } from "./problem.js";
export { formulate, solve, type TrussOptions, type TrussResult } from "./solve.js";
export type { Mechanism } from "./stability.js";

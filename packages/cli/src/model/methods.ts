import {
  APPROXIMATE_FORMS,
  type LocalOptimum,
  METHODS,
  type Method,
  type Model,
  type ModelResult,
  type SearchOptions,
  type SolveOptions,
  solve,
  solveContinuous,
} from "@discreta/solver";
import { tuneCompiler } from "./compiler.js";

export const MODEL_METHODS = { ...METHODS, ...APPROXIMATE_FORMS };

export interface ModelOptions extends SearchOptions, Pick<SolveOptions, "cuts" | "plain"> {
  readonly method?: string;
  readonly starts?: number;
  readonly seed?: number;
}

export type Solved = ModelResult & { readonly optima?: readonly LocalOptimum[] };

export function solveModel(model: Model, { method = "auto", ...options }: ModelOptions): Promise<Solved> {
  tuneCompiler();
  if (Object.hasOwn(APPROXIMATE_FORMS, method))
    return solveContinuous(model, { ...options, form: method as keyof typeof APPROXIMATE_FORMS });
  return solve(model, { ...options, method: method as Method });
}

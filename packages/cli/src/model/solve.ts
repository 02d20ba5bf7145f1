import {
  exitCodeOf,
  formatNumber,
  print,
  printJson,
  resultVerdict,
  type SearchFlags,
  textTable,
  verdictText,
  watched,
} from "@discreta/command";
import {
  APPROXIMATE_FORMS,
  Budget,
  type Conflict,
  findConflict,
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
import { loadModel } from "./load.js";

export const MODEL_METHODS = { ...METHODS, ...APPROXIMATE_FORMS };

export interface ModelOptions extends SearchOptions, Pick<SolveOptions, "cuts" | "plain"> {
  readonly method?: string;
  readonly starts?: number;
  readonly seed?: number;
}

/** Seconds for finding a conflict, within what is left of the time limit. */
const LONGEST_CONFLICT_SEARCH = 15;

export function solveModel(
  model: Model,
  { method = "auto", ...options }: ModelOptions,
): Promise<ModelResult & { readonly optima?: readonly LocalOptimum[] }> {
  if (Object.hasOwn(APPROXIMATE_FORMS, method))
    return solveContinuous(model, { ...options, form: method as keyof typeof APPROXIMATE_FORMS });
  return solve(model, { ...options, method: method as Method });
}

function conflictLines({ constraints, bounds }: Conflict): string[] {
  const limits = bounds.map(
    ({ variable, side, value }) => `${variable} ${side === "lower" ? ">=" : "<="} ${formatNumber(value)}`,
  );
  return [`These cannot all hold: ${[...constraints.map((name) => `equation ${name}`), ...limits].join(", ")}.`];
}

export async function solveFile(name: string, flags: SearchFlags & ModelOptions): Promise<void> {
  const { model, report } = loadModel(name);
  const { found, conflict } = await watched(async (control) => {
    const budget = new Budget({ ...flags, ...control });
    const result = await solveModel(model, { ...flags, ...control });
    const within = budget.options({ timeLimit: LONGEST_CONFLICT_SEARCH });
    return { found: result, conflict: result.status === "infeasible" ? await findConflict(model, within) : undefined };
  });
  const optima = found.optima?.map(({ objective, count }) => ({ objective, count }));
  const explanation = [
    ...(found.explanation ?? []),
    ...(conflict ? conflictLines(conflict) : []),
    ...(optima ?? []).map(
      ({ objective, count }) =>
        `A local optimum of ${formatNumber(objective)} was reached from ${count} of ${found.stats.starts} starts.`,
    ),
  ];
  const values =
    found.objective === null
      ? { variables: {}, parameters: {} }
      : { variables: found.variables, parameters: report(found.point) };
  const result = {
    checks: [],
    ...found,
    ...values,
    explanation: explanation.length > 0 ? explanation : undefined,
    conflict,
    optima,
  };
  process.exitCode = exitCodeOf(result.status);
  if (flags.json) return printJson(result);
  const tables = Object.entries({ Variables: values.variables, Parameters: values.parameters })
    .map(([title, named]) => ({
      name: title,
      title,
      columns: [{ name: "name" }, { name: "value" }],
      rows: Object.entries<number>(named),
    }))
    .filter(({ rows }) => rows.length > 0);
  print([verdictText(resultVerdict(result, { name: "objective" })), ...tables.map(textTable)].join("\n\n"));
}

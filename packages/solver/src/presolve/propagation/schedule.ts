import { argumentsOf, type LiftedModel, type LiftedRow, rowOf, sumRow } from "./lifted.js";
import type { Operation, Terms } from "./revise.js";

/** A linear row, or the operation that defines `column`. `indices` lists its columns either way. */
export interface Step extends Terms {
  /** The constraint on whose behalf it runs. */
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly column: number;
  readonly operation: Operation | null;
}

export interface Schedule {
  /** One pass. A definition occurs twice: before the first row that needs it, and after. */
  readonly steps: readonly Step[];
  readonly objective: Step;
  /** For each column, the places of the steps that hold it. */
  readonly watchers: readonly Int32Array[];
}

function stepOf(row: LiftedRow, column = -1, operation: Operation | null = null): Step {
  const { name, lower, upper } = row;
  const indices = new Int32Array(row.indices);
  const values = new Float64Array(row.values);
  return { name, indices, values, lower, upper, column, operation };
}

function definitionStep(model: LiftedModel, column: number, name: string): Step[] {
  const { definition } = model.columns[column];
  if (!definition) return [];
  if (definition.kind === "sum") return [stepOf({ ...sumRow(column, definition.form), name }, column)];
  const indices = [...argumentsOf(definition), column];
  return [stepOf({ name, indices, values: [], lower: -Infinity, upper: Infinity }, column, definition)];
}

/** The columns under `roots` that are not yet in `seen`, arguments first. */
function newColumns(model: LiftedModel, roots: Iterable<number>, seen: Uint8Array): number[] {
  const found: number[] = [];
  const pending = [...roots];
  for (const j of pending) {
    if (seen[j]) continue;
    seen[j] = 1;
    found.push(j);
    const { definition } = model.columns[j];
    if (definition) for (const argument of argumentsOf(definition)) pending.push(argument);
  }
  return found.sort((a, b) => a - b);
}

/** Rows run in the model's order, each up through its definitions and down again, and see their forerunners' bounds. */
export function scheduleOf(model: LiftedModel): Schedule {
  const seen = new Uint8Array(model.columns.length);
  const around = (middle: Step[], roots: Iterable<number>, name: string) => {
    const upward = newColumns(model, roots, seen).flatMap((j) => definitionStep(model, j, name));
    return [...upward, ...middle, ...upward.toReversed()];
  };
  const objective = stepOf(rowOf("objective", model.objective, -Infinity, 0));
  const rows = [...model.rows.map((row) => stepOf(row)), objective];
  const steps = rows.flatMap((row) => around([row], row.indices, row.name));
  // Terms that cancelled out of every row must still be defined.
  for (const step of around([], model.columns.keys(), "a function's domain")) steps.push(step);

  const watchers = model.columns.map((): number[] => []);
  steps.forEach((step, place) => {
    for (const j of step.indices) watchers[j].push(place);
  });
  return { steps, objective, watchers: watchers.map((places) => new Int32Array(places)) };
}

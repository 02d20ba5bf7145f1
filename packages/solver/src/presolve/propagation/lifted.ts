// A model in factorable standard form: each operation gets a column of its own, so that every row is linear and every
// nonlinearity is one definition, column = operation(earlier columns). Equal subexpressions share a column.

import type { OperatorName, Unary } from "../../model/operators/index.js";
import { cancellingSum } from "../../proof/tolerances.js";

/** offset + Σ values[k]·x[indices[k]], with ascending indices. */
export interface Affine {
  readonly offset: number;
  readonly indices: readonly number[];
  readonly values: readonly number[];
}

export type Definition =
  | { readonly kind: "sum"; readonly form: Affine }
  | { readonly kind: "product"; readonly x: number; readonly y: number }
  | { readonly kind: "quotient"; readonly x: number; readonly y: number }
  | { readonly kind: "power"; readonly x: number; readonly exponent: number }
  | { readonly kind: "variable-power"; readonly x: number; readonly y: number }
  | { readonly kind: "call"; readonly x: number; readonly name: OperatorName }
  | {
      readonly kind: "table";
      readonly x: number;
      readonly sizes: readonly number[];
      readonly values: readonly number[];
    };

export interface LiftedColumn {
  readonly lower: number;
  readonly upper: number;
  /** Declared, or implied by the definition. */
  readonly integer: boolean;
  readonly sizes?: readonly number[];
  /** Absent for the model's own variables. */
  readonly definition?: Definition;
}

export interface LiftedRow {
  readonly name: string;
  readonly indices: readonly number[];
  readonly values: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export interface LiftedModel {
  /** The model's own variables come first, and this is their number. */
  readonly variableCount: number;
  readonly columns: readonly LiftedColumn[];
  readonly rows: readonly LiftedRow[];
  /** To be minimised: a maximised objective is negated. */
  readonly objective: Affine;
}

export function argumentsOf(definition: Definition): readonly number[] {
  if (definition.kind === "sum") return definition.form.indices;
  return "y" in definition ? [definition.x, definition.y] : [definition.x];
}

/** The function of one argument that a definition applies, if it is of that kind. */
export function unaryIn(definition: Definition): Unary | undefined {
  if (definition.kind === "power") return definition.exponent;
  return definition.kind === "call" ? definition.name : undefined;
}

export const constantForm = (offset: number): Affine => ({ offset, indices: [], values: [] });
export const columnForm = (column: number, value = 1): Affine => ({ offset: 0, indices: [column], values: [value] });

/** offset + Σ weight·form. */
export function combine(parts: Iterable<readonly [form: Affine, weight: number]>, offset = 0): Affine {
  const weights = new Map<number, number>();
  let total = offset;
  for (const [form, weight] of parts) {
    total = cancellingSum(total, weight * form.offset);
    const { indices, values } = form;
    for (let k = 0; k < indices.length; k++) {
      weights.set(indices[k], cancellingSum(weights.get(indices[k]) ?? 0, weight * values[k]));
    }
  }
  const indices = [...weights.keys()].filter((j) => weights.get(j) !== 0).sort((a, b) => a - b);
  return { offset: total, indices, values: indices.map((j) => weights.get(j) as number) };
}

export function rowOf(name: string, form: Affine, lower: number, upper: number): LiftedRow {
  return { name, indices: form.indices, values: form.values, lower: lower - form.offset, upper: upper - form.offset };
}

/** The equation form − column = 0 that a sum's column stands for. */
export function sumRow(column: number, { offset, indices, values }: Affine): LiftedRow {
  return { name: "", indices: [...indices, column], values: [...values, -1], lower: -offset, upper: -offset };
}

import { Curvatures } from "../../model/curvature/curvature.js";
import { affineForm } from "../../model/curvature/quadratic.js";
import { CONCAVE, CONVEX } from "../../model/curvature/shape.js";
import type { Expression, Relation, Variable } from "../../model/expression.js";
import { boxOf } from "../../model/interval/range.js";
import type { Model } from "../../model/model.js";

/** A column that a rewrite added, or that now stands for something else. */
export interface Recast {
  readonly variable: Variable;
  /** The new column, in the old ones. */
  readonly forward: Expression;
  /** The old column in the new ones, and what its name gains; neither for an added column. */
  readonly back?: Expression;
  readonly prefix?: string;
}

/** What one rewrite did. The model keeps the columns that it was given, in order. */
export interface Step {
  readonly model: Model;
  /** A sentence for each change. */
  readonly changes: readonly string[];
  readonly recast?: readonly Recast[];
}

export const brief = (value: number): string => String(Number(value.toPrecision(6)));

/** 0 linear, 1 convex, 2 an equality or range with one convex side, 3 none of these. */
export function difficulty({ body, lower, upper }: Relation, curvatures: Curvatures): number {
  if (affineForm(body)) return 0;
  const needed = (upper < Infinity ? CONVEX : 0) | (lower > -Infinity ? CONCAVE : 0);
  const has = curvatures.bend(body) & needed;
  return has === needed ? 1 : has ? 2 : 3;
}

/** Replaces each row for which `rewrite` gives relations, unless they are harder to solve. */
export function rewriteRows(
  model: Model,
  what: string,
  rewrite: (row: Relation, curvatures: Curvatures) => Relation[] | undefined,
): Step {
  const curvatures = new Curvatures(boxOf(model));
  const changes: string[] = [];
  const rows = model.constraints.flatMap((row) => {
    const relations = affineForm(row.body) ? undefined : rewrite(row, curvatures);
    if (!relations || relations.some((one) => difficulty(one, curvatures) > difficulty(row, curvatures))) return row;
    changes.push(`${row.name}: ${what}.`);
    return relations.map((one, k) => ({ ...one, name: k === 0 ? row.name : `${row.name}_upper` }));
  });
  return { model: model.copy(rows), changes };
}

/** The row's limits one by one, each through `past`, which must have the sign of body − limit. */
export function bySides({ lower, upper }: Relation, past: (limit: number) => Expression): Relation[] {
  if (lower === upper) return [past(lower).eq(0)];
  return [...(lower > -Infinity ? [past(lower).ge(0)] : []), ...(upper < Infinity ? [past(upper).le(0)] : [])];
}

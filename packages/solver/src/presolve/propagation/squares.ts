import { ColumnTable } from "./lift.js";
import { type Affine, columnForm, combine, constantForm, type LiftedModel, rowOf, sumRow } from "./lifted.js";

/** Beyond this shift, the square's constant would swamp the row in rounding. */
const LARGEST_SHIFT = 1e4;

/** The form with each a·x² + b·x written as a·(x + b/2a)² − b²/4a; nothing if it has no such pair. */
function completed(table: ColumnTable, form: Affine): Affine | undefined {
  const weights = new Map(form.indices.map((j, k) => [j, form.values[k]]));
  const changes: [Affine, number][] = [];
  for (const [square, a] of weights) {
    const { definition } = table.columns[square];
    if (definition?.kind !== "power" || definition.exponent !== 2) continue;
    const b = weights.get(definition.x);
    if (b === undefined || Math.abs(b / a) > LARGEST_SHIFT) continue;
    const shift = b / (2 * a);
    const x = table.columnOf({ ...columnForm(definition.x), offset: shift });
    changes.push([columnForm(table.define({ kind: "power", x, exponent: 2 })), a], [constantForm(shift * shift), -a]);
    changes.push([columnForm(square), -a], [columnForm(definition.x), -b]);
  }
  return changes.length > 0 ? combine([[form, 1], ...changes]) : undefined;
}

/**
 * Interval arithmetic is exact only where a variable occurs once, and learns nothing from x² − 6x ≤ 0 while x is
 * unbounded. So such rows are stated a second time with their squares completed.
 */
export function withCompletedSquares(model: LiftedModel): LiftedModel {
  const table = new ColumnTable(model.columns);
  const sums = model.columns.flatMap(({ definition }, j) =>
    definition?.kind === "sum" ? [sumRow(j, definition.form)] : [],
  );
  const restated = [...model.rows, ...sums].flatMap((row) => {
    const form = completed(table, { ...row, offset: 0 });
    return form ? [rowOf(row.name, form, row.lower, row.upper)] : [];
  });
  const objective = completed(table, model.objective) ?? model.objective;
  return { variableCount: model.variableCount, columns: table.columns, rows: [...model.rows, ...restated], objective };
}

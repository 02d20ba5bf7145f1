// Changes to a dataset's values, applied as it is read, so that they meet the same checks as the files do.
import { nameKey } from "./grid.js";

export interface Edit {
  /** SETTING, FILE.ROW.COLUMN, FILE.COLUMN (every row) or FILE (every number). ROW is the row's names, or @LINE. */
  readonly target: string;
  /** A new value, or a factor such as "x1.2". */
  readonly value: string;
}

export interface CellAddress {
  /** Without ".csv". */
  readonly table: string;
  /** The ways to name the row. */
  readonly rows: readonly string[];
  readonly column: string;
  readonly numeric: boolean;
}

export function factorOf({ value }: Edit): number | undefined {
  const factor = /^[x×*]/i.test(value) && value.length > 1 ? Number(value.slice(1)) : Number.NaN;
  return Number.isFinite(factor) ? factor : undefined;
}

export function reaches(edit: Edit, { table, rows, column, numeric }: CellAddress): boolean {
  const parts = edit.target.replace(/^([^.]*)\.csv\b/i, "$1").split(".");
  const sameColumn = nameKey(parts[parts.length - 1]) === nameKey(column);
  if (table === "settings" && parts.length === 1) return sameColumn;
  if (nameKey(parts[0]) !== nameKey(table) || (!numeric && parts.length < 3)) return false;
  if (parts.length === 1) return factorOf(edit) !== undefined;
  return sameColumn && (parts.length === 2 || rows.includes(parts.slice(1, -1).join(".")));
}

import { type Complaint, quoted } from "./faults.js";
import { type Notation, readNumber } from "./numbers.js";

export interface NumberColumn {
  readonly kind: "number";
  /** Completes "Give …". */
  readonly expected: string;
  readonly accepts: (value: number) => boolean;
  /** Whether "35%" may stand for 0.35. */
  readonly share?: boolean;
}

export interface TextColumn {
  readonly kind: "text";
}

/** An optional column may be left out, unless it is `listed`: then only its cells may be empty. */
export type Column = (NumberColumn | TextColumn) & { readonly optional?: boolean; readonly listed?: boolean };
export type Schema = Readonly<Record<string, Column>>;

type Value<C extends Column> =
  (C extends NumberColumn ? number : string) | (C extends { optional: true } ? undefined : never);
export type Row<S extends Schema> = { readonly [Name in keyof S]: Value<S[Name]> };

/** Beyond this, products of a few inputs overflow, or the solvers take a number for infinity. */
const LARGEST_NUMBER = 1e18;

export function numberColumn(expected: string, accepts: (value: number) => boolean): NumberColumn {
  return { kind: "number", expected, accepts };
}

export const text: TextColumn = { kind: "text" };
export const anyNumber = numberColumn("a number", () => true);
export const positive = numberColumn("a number above 0", (value) => value > 0);
export const nonNegative = numberColumn("a number, 0 or more", (value) => value >= 0);
export const count = numberColumn("a whole number, 1 or more", (value) => Number.isInteger(value) && value >= 1);
export const fraction: NumberColumn = {
  ...numberColumn("a fraction from 0 to 1, or a percentage with its % sign", (value) => value >= 0 && value <= 1),
  share: true,
};

export function optional<C extends Column>(column: C): C & { optional: true } {
  return { ...column, optional: true };
}

/** The column must be there, but its cells may be empty. */
export function blankable<C extends Column>(column: C): C & { optional: true; listed: true } {
  return { ...column, optional: true, listed: true };
}

/** What a spreadsheet would take for a formula, with any apostrophes that already guard it. */
export const FORMULA = /^'*[=+\-@\t\r]/;

/** `factor` multiplies a number. */
export function readCell(
  cell: string,
  column: Column,
  notation: Notation,
  factor = 1,
): string | number | undefined | Complaint {
  if (cell === "") {
    if (column.optional) return undefined;
    return { message: "the cell is empty", cure: `Give ${column.kind === "number" ? column.expected : "a name"}.` };
  }
  if (column.kind === "text") return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
  const percent = column.share && cell.endsWith("%");
  const read = readNumber(percent ? cell.slice(0, -1).trim() : cell, notation);
  if (typeof read !== "number") return read;
  const value = (percent ? Number((read / 100).toPrecision(15)) : read) * factor;
  const shown = quoted(factor === 1 ? cell : String(value));
  if (Math.abs(value) > LARGEST_NUMBER) return { message: `${shown} is too large`, cure: "Keep numbers within ±1e18." };
  return column.accepts(value) ? value : { message: `${shown} is out of range`, cure: `Give ${column.expected}.` };
}

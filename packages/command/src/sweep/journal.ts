// A sweep's rows, one line each, appended as they end. The file is its own record of what is done: each row carries a
// key made from its dataset, options and values, and a line without its ending was cut off by a kill.
import { appendFileSync, existsSync, readFileSync, truncateSync } from "node:fs";
import { type CsvCell, csvLines, readGrid } from "@discreta/tables";
import { UsageError } from "../exit-codes.js";
import { writeWhole } from "../output.js";
import type { SweepOutcome } from "./job.js";
import type { Scenario } from "./scenarios.js";

export interface SweepRow extends SweepOutcome {
  readonly scenario: Scenario;
  readonly key: string;
}

/** What resuming and the report need of a row. */
export type Recorded = Pick<SweepRow, "status" | "objective">;

export interface RowFormat {
  readonly header: string;
  line(row: SweepRow): string;
  /** The rows of complete lines by their keys; null if the text is not in this format. */
  read(text: string): Map<string, Recorded> | null;
}

const asValue = (text: string) => (text !== "" && Number.isFinite(Number(text)) ? Number(text) : text);
const OUTCOME = ["status", "objective", "bound", "gap", "stopped", "seconds", "design", "message", "key"];

export function csvFormat(targets: readonly string[], describe: (design: readonly unknown[]) => string): RowFormat {
  const oneLine = (cell: CsvCell) => (typeof cell === "string" ? cell.replace(/\p{Cc}+/gu, " ") : cell);
  const header = csvLines([["scenario", ...targets, ...OUTCOME].map(oneLine)]);
  return {
    header,
    line: ({ scenario, status, objective, bound, gap, stopped, seconds, design, message, key }) => {
      const outcome = [status, objective, bound, gap, stopped, seconds, describe(design), message, key];
      return csvLines([[scenario.name || scenario.number, ...scenario.values.map(asValue), ...outcome].map(oneLine)]);
    },
    read: (text) => {
      if (!text.startsWith(header)) return null;
      const rows = text.slice(header.length).split("\n").filter(Boolean);
      const recorded = rows.map((line): [string, Recorded] => {
        const grid = readGrid(header + line, OUTCOME);
        const cells = "cure" in grid ? [] : (grid.rows[0]?.cells.slice(-OUTCOME.length) ?? []);
        return [
          cells.at(-1) ?? "",
          { status: cells[0] as Recorded["status"], objective: cells[1] ? Number(cells[1]) : null },
        ];
      });
      return new Map(recorded);
    },
  };
}

export function jsonLinesFormat(targets: readonly string[]): RowFormat {
  return {
    header: "",
    line: ({ scenario: { number, name, values }, ...outcome }) => {
      const varied = Object.fromEntries(targets.map((target, j) => [target, asValue(values[j])]));
      return `${JSON.stringify({ scenario: number, name, values: varied, ...outcome })}\n`;
    },
    read: (text) => {
      try {
        const rows: SweepRow[] = text
          .split("\n")
          .filter(Boolean)
          .map((line) => JSON.parse(line));
        return new Map(rows.map(({ key, status, objective }) => [key, { status, objective }]));
      } catch {
        return null;
      }
    },
  };
}

/** Opens the file for appending, and returns the rows that it already has. They must all be among `keys`. */
export function resume(file: string, format: RowFormat, keys: Iterable<string>): Map<string, Recorded> {
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  if (bytes.length === 0) {
    writeWhole(file, format.header);
    return new Map();
  }
  const whole = bytes.lastIndexOf("\n") + 1;
  const torn = whole === 0 && !bytes.toString().startsWith('{"scenario":');
  const done = torn ? null : format.read(bytes.toString("utf8", 0, whole));
  const foreign = new Set(done?.keys());
  for (const key of keys) foreign.delete(key);
  if (!done || foreign.size > 0) {
    throw new UsageError(
      `${file} holds something other than rows of this sweep, so it was left alone. Choose another file.`,
    );
  }
  truncateSync(file, whole);
  return done;
}

export function append(file: string, line: string): void {
  try {
    appendFileSync(file, line);
  } catch (error) {
    throw new UsageError(`Cannot write ${file}: ${(error as Error).message}. Run the same command again to resume.`);
  }
}

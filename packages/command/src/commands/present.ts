// What `solve` and `check` show and write about a design.
import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Alternative, Check } from "@discreta/solver";
import { csvFile, type Dataset } from "@discreta/tables";
import type { Command } from "commander";
import { type Domain, designCells } from "../domain.js";
import { renderReport, tableSection } from "../html/page.js";
import { checkOutputs, writeWhole } from "../output.js";
import { type ResultTable, tablesFor } from "../result-table.js";
import { type Verdict, verdictText } from "../summary.js";
import { print, printJson, textTable } from "../terminal.js";

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly report?: string;
}

export interface Presentation {
  /** What `--json` prints. */
  readonly json: object;
  readonly verdict: Verdict;
  readonly checks: readonly Check[];
  readonly details: unknown;
  readonly tables: readonly ResultTable[];
}

const LIMITS_IN_BRIEF = 8;

export function addOutputFlags(command: Command): Command {
  return command
    .option("--out <folder>", "write the result's tables there as CSV")
    .option("--report <file.html>", "write a report that stands alone");
}

/** The dataset's files, with those that it could have: writing one of them would change the problem. */
export function inputsOf(domain: Domain, { folder }: Dataset): string[] {
  const present = readdirSync(folder).filter((name) => domain.files.includes(name.toLowerCase()));
  return [...domain.files, ...present].map((name) => join(folder, name));
}

export const titleOf = ({ folder }: Dataset): string => basename(resolve(folder));

function checkTables(checks: readonly Check[]): ResultTable[] {
  if (checks.length === 0) return [];
  const columns = [
    { name: "check" },
    { name: "value" },
    { name: "limit" },
    { name: "utilisation", format: "percent" as const },
  ];
  const rowOf = ({ name, value, limit, utilisation }: Check) => [name, value, limit, utilisation];
  const mostUsed = checks.toSorted((a, b) => b.utilisation - a.utilisation).slice(0, LIMITS_IN_BRIEF);
  return [
    { name: "limits", title: "Governing limits", columns, rows: mostUsed.map(rowOf), shownIn: ["terminal", "report"] },
    { name: "checks", title: "All limits", columns, rows: checks.map(rowOf), shownIn: ["csv"] },
  ];
}

export function designTables(
  domain: Domain,
  problem: unknown,
  design: readonly unknown[],
  alternatives: readonly Alternative<unknown>[],
): ResultTable[] {
  const columns = domain.designColumns.map((name) => ({ name }));
  const cells = (row: unknown) => designCells(domain, row);
  const own: ResultTable = { name: "design", title: "Design", columns, rows: design.map(cells), shownIn: ["csv"] };
  if (alternatives.length === 0) return [own];
  const listed = { name: "alternatives", title: "Alternatives, best first" };
  return [
    own,
    {
      ...listed,
      columns: [{ name: "rank" }, { ...domain.objective(problem), format: "objective" }, { name: "design" }],
      rows: alternatives.map((one, k) => [k + 1, one.objective, domain.describe(one.design)]),
      shownIn: ["terminal", "report"],
    },
    {
      ...listed,
      columns: [{ name: "rank" }, { name: "objective" }, ...columns],
      rows: alternatives.flatMap((one, k) => one.design.map((row) => [k + 1, one.objective, ...cells(row)])),
      shownIn: ["csv"],
    },
  ];
}

export function present(
  { domain, dataset, problem }: { domain: Domain; dataset: Dataset; problem: unknown },
  { json, verdict, checks, details, tables: more }: Presentation,
  flags: OutputFlags,
  inputs: readonly string[],
): void {
  const tables = [...(details === null ? [] : domain.tables(problem, details)), ...checkTables(checks), ...more];
  if (flags.json) printJson(json);
  else print([verdictText(verdict), ...tablesFor("terminal", tables).map(textTable)].join("\n\n"));

  const { out, report } = flags;
  if (out !== undefined) {
    const files = tablesFor("csv", tables).map((table) => ({ path: join(out, `${table.name}.csv`), table }));
    checkOutputs(
      files.map(({ path }) => path),
      inputs,
    );
    for (const { path, table } of files)
      writeWhole(
        path,
        csvFile(
          table.columns.map(({ name }) => name),
          table.rows,
        ),
      );
  }
  if (report !== undefined) {
    const sections = [...domain.figures(problem, details), ...tablesFor("report", tables).map(tableSection)];
    const footer = "Every figure here comes from the independent check of the design.";
    writeWhole(
      report,
      renderReport({ kind: `${domain.name} design`, title: titleOf(dataset), verdict, sections, footer }),
    );
  }
}

/** An earlier run's design, which could be taken for this one's. */
export function staleDesign({ out }: OutputFlags): string | undefined {
  return out !== undefined && existsSync(join(out, "design.csv")) ? join(out, "design.csv") : undefined;
}

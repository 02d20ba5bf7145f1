import type { DesignResult, Evaluation, Model, SearchOptions } from "@discreta/solver";
import { type Dataset, DatasetReader, type Fault, loadFolder } from "@discreta/tables";
import { locateDataset } from "./datasets.js";
import type { ReportSection } from "./html/page.js";
import type { Cell, ResultTable } from "./result-table.js";
import type { ObjectiveLabel } from "./summary.js";

export interface DomainOptions extends SearchOptions {
  /** Default: auto. */
  readonly method?: string;
  /** How many of the best designs to list, the optimum included. */
  readonly alternatives?: number;
}

/** A flag of one domain. It sets the option of the same name, in camel case. */
export interface DomainFlag {
  readonly flag: string;
  readonly about: string;
  readonly choices?: readonly string[];
  readonly parse?: (text: string) => number;
  /** Whether `check` takes it too. */
  readonly judges?: boolean;
}

/** All that the shared commands need to know of a kind of design problem. */
export interface Domain<Problem = unknown, Row = unknown, Details = unknown, Options = DomainOptions, Given = Row> {
  readonly name: string;
  readonly summary: string;
  /** The URL of a module that exports this as `domain`, for worker threads. */
  readonly module: string;
  readonly files: readonly string[];
  /** A line about each method, `auto` included. */
  readonly methods: Readonly<Record<string, string>>;
  readonly flags: readonly DomainFlag[];
  /** The files that `init` writes. */
  readonly starter: Readonly<Record<string, string>>;
  /** The columns of design.csv, which are also the fields of a row. */
  readonly designColumns: readonly string[];
  parse(reader: DatasetReader): Problem;
  parseDesign(problem: Problem, reader: DatasetReader, file: string): Given[];
  solve(problem: Problem, options: Options): Promise<DesignResult<Row, Details>>;
  evaluate(problem: Problem, design: readonly Given[], options: Options): Evaluation<Details>;
  /** The model that `--export` writes. */
  formulate(problem: Problem, options: Options): Model;
  objective(problem: Problem): ObjectiveLabel;
  /** A design in one line. */
  describe(design: readonly Row[]): string;
  tables(problem: Problem, details: Details): ResultTable[];
  figures(problem: Problem, details: Details | null): ReportSection[];
  /** What `--explain` prints. */
  explain?(problem: Problem): string;
}

export type OnWarning = (warning: Fault) => void;

/** A folder or, failing that, a bundled dataset. */
export function loadDataset(domain: Pick<Domain, "name" | "files">, folderOrName: string): Promise<Dataset> {
  return loadFolder(locateDataset(domain.name, folderOrName), domain.files);
}

/** What every domain's `read` does. It takes a folder, the name of a bundled dataset, or files in memory. */
export async function readProblem<Problem>(
  domain: Pick<Domain<Problem>, "name" | "files" | "parse">,
  source: string | Dataset,
  onWarning?: OnWarning,
): Promise<Problem> {
  const dataset = typeof source === "string" ? await loadDataset(domain, source) : source;
  return domain.parse(new DatasetReader(dataset, onWarning));
}

export function designCells(domain: Domain, row: unknown): Cell[] {
  return domain.designColumns.map((column) => (row as Record<string, Cell | undefined>)[column] ?? null);
}

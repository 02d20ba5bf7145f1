import { join } from "node:path";
import { anyNumber, type Column, optional, type Row, readCell, type Schema, text } from "./columns.js";
import { decodeText, garbledLine } from "./decode.js";
import { type CellAddress, type Edit, factorOf, reaches } from "./edits.js";
import { type Complaint, type Fault, InputError, nearest, quoted, suggestion } from "./faults.js";
import { type Dataset, tooLarge } from "./folder.js";
import { type Grid, LIMITS, type Line, nameKey, readGrid } from "./grid.js";
import { layoutOf, looksLikeData } from "./header.js";
import { type Notation, notationOf } from "./numbers.js";
import { Table } from "./table.js";

export interface TableOptions<S extends Schema> {
  /** The columns that name a row; no two rows may share them. */
  readonly key?: readonly (keyof S & string)[];
  /** The columns that name a row for edits, where rows may share them. Default: the key. */
  readonly name?: readonly (keyof S & string)[];
  /** The file may be absent, and its table is then empty. */
  readonly optional?: boolean;
  /** The file may have a header and no rows. */
  readonly mayBeEmpty?: boolean;
  /** Numeric columns outside the schema are read too. */
  readonly further?: boolean;
}

type Place = Omit<Fault, "message" | "cure">;
const SETTINGS = "settings.csv";

/** Reads a dataset's files, and collects every fault until `finish`. */
export class DatasetReader {
  readonly #dataset: Dataset;
  readonly #onWarning: (warning: Fault) => void;
  readonly #faults: Fault[] = [];
  readonly #unusedEdits: Set<Edit>;
  /** What an edit could have named, for suggestions. */
  readonly #targets: string[] = [];
  readonly #notations = new Map<string, Notation>();
  readonly #settingFaults = new Map<string, (complaint: Complaint) => void>();
  #semicolons = false;

  constructor(dataset: Dataset, onWarning: (warning: Fault) => void = () => {}) {
    this.#dataset = dataset;
    this.#onWarning = onWarning;
    this.#unusedEdits = new Set(dataset.edits);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#dataset.files, name);
  }

  pathOf(name: string): string {
    return join(this.#dataset.folder, name);
  }

  fault(fault: Fault): void {
    this.#faults.push(fault);
  }

  /** A file's text; undefined, with a fault recorded, if it cannot be had. */
  text(name: string): string | undefined {
    const file = this.pathOf(name);
    if (!this.has(name)) {
      const meant = nearest(name, this.#dataset.others ?? []);
      const cure = meant ? `Save or rename ${quoted(meant)} as ${name}.` : "Add it; `init` writes an example.";
      this.fault({ file, message: "the file is missing", cure });
      return undefined;
    }
    const content = this.#dataset.files[name];
    const decoded = content.length > LIMITS.bytes ? tooLarge(LIMITS.bytes) : decodeText(content);
    if (typeof decoded !== "string") {
      this.fault({ file, ...decoded });
      return undefined;
    }
    const line = garbledLine(content, decoded);
    const message = "the file is not UTF-8, and as Windows-1252 this line looks garbled";
    if (line) this.#onWarning({ file, line, message, cure: "Save it as UTF-8." });
    return decoded;
  }

  table<S extends Schema>(name: string, schema: S, options: TableOptions<S> = {}): Table<S> {
    const file = this.pathOf(name);
    const unread = (readable: boolean) =>
      new Table<S>({ file, rows: [], lines: [], places: new Map(), readable }, this.#faults);
    if (options.optional && !this.has(name)) {
      const meant = nearest(name, this.#dataset.others ?? []);
      if (meant) this.#onWarning({ file: this.pathOf(meant), message: "it is ignored", cure: `Did you mean ${name}?` });
      return unread(true);
    }
    const grid = this.#grid(name, schema);
    if (!grid) return unread(false);

    const { places, further, faults, warnings } = layoutOf(grid, schema, options.further ?? false);
    for (const warning of warnings) this.#onWarning({ file, ...warning });
    for (const fault of faults) this.fault({ file, ...fault });
    const columns = Object.entries(schema).concat(further.map((title) => [title, optional(anyNumber)]));
    const lines = this.#dataLines(file, grid, schema, places);
    if (lines.length === 0 && !options.mayBeEmpty) {
      this.fault({ file, line: grid.header.line, message: "there are no rows", cure: "Add one below the header." });
    }

    const numeric = columns.filter(
      ([field, { kind }]) => kind === "number" || (name === SETTINGS && field === "value"),
    );
    const numbers = lines.flatMap(({ cells }) => numeric.map(([field]) => cells[places.get(field) ?? -1] ?? ""));
    const notation = notationOf(numbers, grid.delimiter === "," || (grid.delimiter === null && !this.#semicolons));
    this.#notations.set(name, notation);
    const table = name.replace(/\.csv$/, "");
    if (name !== SETTINGS) this.#targets.push(...numeric.map(([field]) => `${table}.${field}`));

    const rows = lines.map(({ line, cells }) => {
      const cellOf = (field: string) => cells[places.get(field) ?? -1] ?? "";
      const names = [`@${line}`, (options.name ?? options.key ?? []).map(cellOf).filter(Boolean).join(".")];
      const values = columns.map(([field, column]) => {
        const j = places.get(field);
        if (j === undefined && !column.optional) return [field, undefined];
        const address = { table, rows: names, column: field, numeric: column.kind === "number" };
        const place = { file, line, column: j === undefined ? j : j + 1, field };
        return [field, this.#value(cellOf(field), column, notation, address, place)];
      });
      return Object.fromEntries(values) as Row<S>;
    });
    const readable = faults.length === 0;
    const result = new Table({ file, rows, lines: lines.map(({ line }) => line), places, readable }, this.#faults);
    if (options.key && readable) result.unique(...options.key);
    return result;
  }

  /** Reads settings.csv. Settings that end in `_unit`, and `currency`, are labels and always allowed. */
  settings<S extends Schema>(
    schema: S,
    isNeeded = (name: string) => !schema[name].optional,
  ): Row<S> & { labels: Record<string, string | undefined> } {
    const needed = Object.keys(schema).some(isNeeded);
    const columns = { setting: text, value: { ...optional(text), listed: true }, unit: optional(text) };
    const table = this.table(SETTINGS, columns, { optional: !needed, mayBeEmpty: true });
    const byKey = new Map(Object.keys(schema).map((name) => [nameKey(name), name]));
    const labels: Record<string, string | undefined> = {};
    const given = new Map<string, number>();
    table.rows.forEach(({ setting, value }, i) => {
      if (setting === undefined) return;
      const key = nameKey(setting);
      const name = byKey.get(key) ?? (/.unit$|^currency$/.test(key) ? key.replace(/unit$/, "_unit") : undefined);
      if (name === undefined) {
        const cure = suggestion(setting, [...byKey.values(), "currency"]);
        table.fault(i, "setting", { message: `there is no setting ${quoted(setting)}`, cure });
      } else if (given.has(name)) {
        table.fault(i, "setting", { message: `duplicate: "${name}" is already set`, cure: "Remove one of the two." });
      } else given.set(name, i);
      if (name && !byKey.has(key)) labels[name] = value;
    });

    const values = Object.entries(schema).map(([name, column]) => {
      this.#targets.push(name);
      const i = given.get(name) ?? -1;
      this.#settingFaults.set(name, (complaint) => table.fault(i, "value", complaint));
      const address = { table: "settings", rows: [], column: name, numeric: column.kind === "number" };
      const [cell, notation, factor] = this.#edited(table.rows[i]?.value ?? "", this.#notations.get(SETTINGS), address);
      const value = readCell(cell, { ...column, optional: !isNeeded(name) }, notation, factor);
      if (typeof value !== "object") return [name, value];
      const missing = { message: `setting "${name}" is missing`, cure: `Add a row "${name}" with its value.` };
      if (i >= 0 || cell !== "") table.fault(i, "value", { ...value, message: `for "${name}", ${value.message}` });
      else if (table.readable) this.fault({ file: table.file, ...missing });
      return [name, undefined];
    });
    return { ...(Object.fromEntries(values) as Row<S>), labels };
  }

  /** Records a fault at a setting that has been read. */
  settingFault(name: string, complaint: Complaint): void {
    this.#settingFaults.get(name)?.(complaint);
  }

  /** Throws an `InputError` with every fault so far. */
  finish(): void {
    for (const { target } of this.#faults.length === 0 ? this.#unusedEdits : []) {
      const message = `${quoted(target)} names no setting, column or cell`;
      this.fault({ file: this.#dataset.folder, message, cure: suggestion(target, this.#targets) });
    }
    if (this.#faults.length === 0) return;
    const files = [...new Set(this.#faults.map((fault) => fault.file))];
    const order = (a: Fault, b: Fault) =>
      files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0);
    throw new InputError(this.#faults.toSorted(order));
  }

  #grid(name: string, schema: Schema): Grid | undefined {
    const source = this.text(name);
    if (source === undefined) return undefined;
    const grid = readGrid(source, Object.keys(schema));
    if ("cure" in grid) {
      this.fault({ file: this.pathOf(name), ...grid });
      return undefined;
    }
    this.#semicolons ||= grid.delimiter === ";";
    return grid;
  }

  /** The rows without comments and repeats of the header. */
  #dataLines(file: string, { above, header, rows }: Grid, schema: Schema, places: Map<string, number>): Line[] {
    for (const { line } of above.filter((one) => looksLikeData(one, schema, places))) {
      this.fault({ file, line, column: 1, message: "this row is above the header", cure: "Move it below." });
    }
    const width = header.cells.length;
    return rows.filter(({ line, cells }) => {
      const comment = cells[0].startsWith("# ") || (cells[0].startsWith("#") && cells.length === 1);
      if (comment || cells.join("\n") === header.cells.join("\n")) return false;
      if (cells.length > width) {
        const cure = "Name its column, or put quotes around a value that holds the separator.";
        this.fault({ file, line, column: cells.length, message: "there is a value beyond the last column", cure });
      }
      return true;
    });
  }

  #edited(cell: string, notation: Notation = "point", address: CellAddress): [string, Notation, number] {
    const edited: [string, Notation, number] = [cell, notation, 1];
    for (const edit of this.#dataset.edits ?? []) {
      if (!reaches(edit, address)) continue;
      const factor = address.numeric ? factorOf(edit) : undefined;
      if (factor === undefined) edited.splice(0, 2, edit.value, ".");
      else edited[2] *= factor;
      if (factor === undefined || edited[0] !== "") this.#unusedEdits.delete(edit);
    }
    return edited;
  }

  #value(cell: string, column: Column, notation: Notation, address: CellAddress, place: Place) {
    // The reader of settings applies their edits itself, by the setting's name.
    const [given, form, factor] =
      address.table === "settings" ? [cell, notation, 1] : this.#edited(cell, notation, address);
    const value = readCell(given, column, form, factor);
    if (typeof value !== "object") return value;
    this.fault({ ...place, ...value });
    return undefined;
  }
}

import type { Row, Schema } from "./columns.js";
import { type Complaint, type Fault, MOST_FAULTS_SHOWN, quoted, suggestion } from "./faults.js";

export interface TableContent<S extends Schema> {
  readonly file: string;
  readonly rows: readonly Row<S>[];
  readonly lines: readonly number[];
  readonly places: ReadonlyMap<string, number>;
  /** False if the file or its header could not be read, so that its names are not known. */
  readonly readable: boolean;
}

/** The typed rows of one file. A cell that was at fault is undefined, so use the values only after `finish`. */
export class Table<S extends Schema> {
  readonly file: string;
  readonly rows: readonly Row<S>[];
  readonly readable: boolean;
  readonly #content: TableContent<S>;
  readonly #faults: Fault[];

  constructor(content: TableContent<S>, faults: Fault[]) {
    this.file = content.file;
    this.rows = content.rows;
    this.readable = content.readable;
    this.#content = content;
    this.#faults = faults;
  }

  /** Whether the file has had no fault so far. */
  get sound(): boolean {
    return this.readable && !this.#faults.some((fault) => fault.file === this.file);
  }

  /** The names of the columns that the file has. */
  get columns(): string[] {
    return [...this.#content.places.keys()];
  }

  /** Records a fault in the row with this index; in the file as a whole if there is no such row. */
  fault(index: number, field: string, { message, cure }: Complaint): void {
    const { file, lines, places } = this.#content;
    const place = places.get(field);
    this.#faults.push({
      file,
      line: lines[index],
      column: place === undefined ? place : place + 1,
      field,
      message,
      cure,
    });
  }

  /** The distinct names in a column, or null if they are not known. */
  names(field: keyof S & string): string[] | null {
    const names = this.rows.flatMap((row) => (row[field] === undefined ? [] : String(row[field])));
    return this.readable ? [...new Set(names)] : null;
  }

  /** Every name in the column must be one of `known`. */
  refer(field: keyof S & string, known: readonly string[] | null, noun: string = field): void {
    if (!known?.length) return;
    const names = new Set(known);
    this.rows.forEach((row, i) => {
      const name = row[field];
      if (typeof name !== "string" || names.has(name)) return;
      const cure = this.#faults.length < MOST_FAULTS_SHOWN ? suggestion(name, known) : `Name a known ${noun}.`;
      this.fault(i, field, { message: `there is no ${noun} ${quoted(name)}`, cure });
    });
  }

  /** The column must hold each of `known`, and nothing else. */
  cover(field: keyof S & string, known: readonly string[]): void {
    this.refer(field, known);
    const given = new Set(this.names(field) ?? known);
    for (const name of known.filter((one) => !given.has(one))) {
      this.fault(-1, field, { message: `there is no row for ${field} ${quoted(name)}`, cure: "Add one." });
    }
  }

  /** No two rows may agree in all of these columns. */
  unique(...fields: (keyof S & string)[]): void {
    const first = new Map<string, number>();
    this.rows.forEach((row, i) => {
      if (row[fields[0]] === undefined) return;
      const key = JSON.stringify(fields.map((field) => row[field]));
      const earlier = first.get(key);
      if (earlier === undefined) first.set(key, this.#content.lines[i]);
      else {
        const given = fields.filter((field) => row[field] !== undefined);
        const what = given.map((field) => `${field} ${quoted(String(row[field]))}`).join(" with ");
        const message = `duplicate: ${what} is already on line ${earlier}`;
        this.fault(i, fields[0], { message, cure: "Remove or change one of the two." });
      }
    });
  }
}

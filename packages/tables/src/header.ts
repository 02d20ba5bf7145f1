// Matches a file's header with the columns that it should have.
import type { Schema } from "./columns.js";
import { type Fault, nearest, quoted } from "./faults.js";
import { type Grid, type Line, nameKey } from "./grid.js";
import { isNumber } from "./numbers.js";

type Remark = Omit<Fault, "file">;

export interface Layout {
  /** Where each column of the schema, and each further one, is among the cells. */
  readonly places: Map<string, number>;
  readonly further: string[];
  readonly faults: Remark[];
  readonly warnings: Remark[];
}

const NOTES = /^(notes?|comments?|remarks?|descriptions?|sources?|references?|unnamed\d*)$/;

/** Whether a column without a name just numbers the rows, as data frames do. */
function numbersRows(cells: readonly string[]): boolean {
  return cells.every((cell, i) => cell === String(i + Number(cells[0])));
}

/** With `further`, numeric columns outside the schema are data too. */
export function layoutOf({ header, rows }: Grid, schema: Schema, further: boolean): Layout {
  const layout: Layout = { places: new Map(), further: [], faults: [], warnings: [] };
  const { places, faults } = layout;
  const byKey = new Map(Object.keys(schema).map((name) => [nameKey(name), name]));
  const present = new Set(header.cells.map(nameKey));
  const absent = new Set([...byKey].flatMap(([key, name]) => (present.has(key) ? [] : name)));

  for (const [j, title] of header.cells.entries()) {
    const at = { line: header.line, column: j + 1 };
    const cells = rows.map((row) => row.cells[j] ?? "");
    const known = byKey.get(nameKey(title));
    if (places.has(known ?? title)) {
      faults.push({ ...at, message: `column ${quoted(title)} is there twice`, cure: "Remove or rename one." });
    } else if (known) places.set(known, j);
    else if (title === "") {
      if (cells.every((cell) => cell === "") || (j === 0 && numbersRows(cells))) continue;
      faults.push({ ...at, message: "this column has values but no name", cure: "Name it, or remove it." });
    } else if (!(NOTES.test(nameKey(title)) || title.startsWith("#"))) {
      const meant = nearest(title.replace(/\W+/g, "_"), absent);
      const numeric = cells.some(isNumber);
      const unknown = { ...at, message: `there is no column ${quoted(title)}` };
      if (further && numeric && (!meant || schema[meant].optional)) {
        places.set(title, j);
        layout.further.push(title);
      } else if (meant) {
        absent.delete(meant);
        faults.push({ ...unknown, cure: `Did you mean "${meant}"?` });
      } else if (numeric) {
        // Numbers under an unknown name may be a limit, and ignoring a limit would give a wrong design.
        const cure = `Use one of: ${Object.keys(schema).join(", ")}; or start its name with # to keep it as a note.`;
        faults.push({ ...unknown, cure });
      } else layout.warnings.push({ ...unknown, cure: "It is ignored." });
    }
  }
  for (const name of absent) {
    if (schema[name].optional && !schema[name].listed) continue;
    const column = header.cells.length + 1;
    faults.push({ line: header.line, column, message: `column "${name}" is missing`, cure: "Add it to the header." });
  }
  return layout;
}

/** Whether a line above the header is a row of the table, and so not a title to skip. */
export function looksLikeData({ cells }: Line, schema: Schema, places: ReadonlyMap<string, number>): boolean {
  const required = [...places].filter(([name]) => schema[name] && !schema[name].optional);
  const fits = required.every(([name, j]) => (schema[name].kind === "number" ? isNumber(cells[j] ?? "") : cells[j]));
  return fits && cells.some(isNumber);
}

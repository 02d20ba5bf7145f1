// Data lists between slashes, and tables.
import { CONSTANTS } from "./expressions.js";
import { GAMS_LIMITS } from "./limits.js";
import type { Scanner } from "./scanner.js";
import { keyOf, type ParameterSymbol, type SetSymbol, type Symbols, type Tuple } from "./symbols.js";

const LABEL = /[\p{L}\p{N}_][\p{L}\p{N}_+-]*/uy;
const SET_MEMBERS = /#|set\.(?=[a-z])/iy;
const SPECIAL = /(?:inf|eps|na|undf|yes|no)\b/iy;
export const KEYWORD =
  /(?:sets?|parameters?|scalars?|tables?|variables?|equations?|models?|alias|solve|display|options?|positive|nonnegative|negative|binary|integer|free|sos[12]|semicont|semiint|singleton|acronyms?|files?|loop|if|abort)\b/iy;
const TAB = 8;

/** Explanatory text: quoted, or the rest of the line up to a comma, a slash or a semicolon. */
export function skipText(scanner: Scanner): void {
  if (!scanner.atLineEnd() && scanner.quoted() === undefined) scanner.match(/[^,;/\n]*/y);
}

function requireRoom(scanner: Scanner, count: number, at: number): void {
  if (count > GAMS_LIMITS.product)
    scanner.fail(`This makes ${count} entries, more than the limit of ${GAMS_LIMITS.product}.`, at);
}

/** a1*a9 counts up or down, and keeps leading zeros. */
function range(scanner: Scanner, first: string, last: string, at: number): string[] {
  const digitsAt = (text: string) => [...text.matchAll(/\d+/g)];
  const [from, to] = [digitsAt(first), digitsAt(last)];
  const k = Math.max(
    0,
    from.findIndex((run, i) => run[0] !== to[i]?.[0]),
  );
  const withNumber = (digits: string) =>
    first.slice(0, from[k].index) + digits + first.slice(from[k].index + from[k][0].length);
  if (!from[k] || !to[k] || withNumber(to[k][0]).toLowerCase() !== last.toLowerCase()) {
    scanner.fail(`The ends of the range ${first}*${last} must differ in one number only.`, at);
  }
  const [start, end] = [Number(from[k][0]), Number(to[k][0])];
  requireRoom(scanner, Math.abs(end - start) + 1, at);
  const width = Math.min(from[k][0].length, to[k][0].length);
  return Array.from({ length: Math.abs(end - start) + 1 }, (_, i) =>
    withNumber(String(start + Math.sign(end - start) * i).padStart(width, "0")),
  );
}

function labelFactor(symbols: Symbols): readonly Tuple[] {
  const scanner: Scanner = symbols.scanner;
  const at = scanner.here();
  if (scanner.match(SET_MEMBERS)) return symbols.read("set").data.tuples;
  const group = scanner.bracketed(() => {
    let tuples: readonly Tuple[] = [];
    do {
      tuples = tuples.concat(labelProduct(symbols));
      requireRoom(scanner, tuples.length, at);
    } while (scanner.take(",") || (scanner.atLineEnd() && !scanner.sees(/[)\]}]/y)));
    return tuples;
  });
  if (group) return group;
  const label = () => scanner.quoted() ?? scanner.match(LABEL) ?? scanner.expected("a label");
  const first = label();
  const texts = takeInLine(scanner, "*") ? range(scanner, first, label(), at) : [first];
  return texts.map((text) => [symbols.label(text)]);
}

/** In "a .5" the point starts a number, and in "a .b" or "a.5" it joins labels. */
function takeInLine(scanner: Scanner, symbol: string): boolean {
  const before = scanner.position;
  const found =
    !scanner.atLineEnd() &&
    !(scanner.position > before && symbol === "." && startsLastNumber(scanner)) &&
    scanner.take(symbol);
  if (!found) scanner.position = before;
  return found;
}

const startsLastNumber = (scanner: Scanner) => scanner.sees(/\.\d+(?:e[+-]?\d+)?(?![\w.])/iy);

function labelProduct(symbols: Symbols): readonly Tuple[] {
  const at = symbols.scanner.here();
  let tuples = labelFactor(symbols);
  while (takeInLine(symbols.scanner, ".")) {
    const next = labelFactor(symbols);
    requireRoom(symbols.scanner, tuples.length * next.length, at);
    if (tuples[0]?.length >= 20) symbols.scanner.fail("There are more than 20 indices.", at);
    tuples = tuples.flatMap((head) => next.map((tail) => [...head, ...tail]));
  }
  return tuples;
}

function signedNumber(scanner: Scanner): number {
  const sign = scanner.match(/[+-]/y) === "-" ? -1 : 1;
  return (
    sign *
    (scanner.number() ?? CONSTANTS.get(scanner.match(SPECIAL)?.toLowerCase() ?? "") ?? scanner.expected("a number"))
  );
}

function storer(symbols: Symbols, symbol: SetSymbol | ParameterSymbol, start: number) {
  if (symbol.data.given) symbols.scanner.fail(`"${symbol.name}" already has its data.`, start);
  symbol.data.given = true;
  const seen = new Set<string>();
  return (tuple: Tuple, value: number, at: number) => {
    symbols.requireDimension(symbol, tuple.length, at);
    for (const [place, label] of tuple.entries()) symbols.requireMember(symbol, place, label, at);
    const key = keyOf(tuple);
    if (seen.has(key)) symbols.scanner.fail(`${symbols.nameOf(symbol, tuple)} is given twice.`, at);
    requireRoom(symbols.scanner, seen.add(key).size, at);
    symbol.data.set(key, value);
  };
}

/** After the opening slash. */
export function readList(symbols: Symbols, symbol: SetSymbol | ParameterSymbol): void {
  const scanner: Scanner = symbols.scanner;
  const store = storer(symbols, symbol, scanner.position);
  while (!scanner.take("/")) {
    const at = scanner.here();
    const scalar = symbol.kind === "parameter" && !symbol.domain?.length && scanner.sees(/[+-]?\s*[\w.+-]+\s*\//y);
    const tuples = scalar ? [[]] : labelProduct(symbols);
    if (symbol.kind === "set") skipText(scanner);
    else scanner.take("=");
    const value = symbol.kind === "set" ? 1 : signedNumber(scanner);
    for (const tuple of tuples) store(tuple, value, at);
    if (!scanner.take(",") && !scanner.atLineEnd() && scanner.peek() !== "/") scanner.expected('"," or "/"');
  }
}

/** A value belongs to the one heading that it shares a column of the text with. */
export function readTable(symbols: Symbols, symbol: SetSymbol | ParameterSymbol): void {
  const scanner: Scanner = symbols.scanner;
  const store = storer(symbols, symbol, scanner.position);
  let [counted, column] = [0, 0];
  const columnHere = () => {
    for (; counted < scanner.position; counted++) {
      const character = scanner.text[counted];
      column = character === "\n" ? 0 : character === "\t" ? column + TAB - (column % TAB) : column + 1;
    }
    return column;
  };
  const cellsOfLine = <T>(read: () => T) => {
    const cells: { at: number; from: number; value: T; to: number }[] = [];
    while (!scanner.atLineEnd() && scanner.peek() !== ";")
      cells.push({ at: scanner.position, from: columnHere(), value: read(), to: columnHere() });
    return cells;
  };
  const ended = () =>
    scanner.peek() === "" ||
    scanner.peek() === ";" ||
    scanner.sees(new RegExp(`${KEYWORD.source}[ \\t]*[a-z(\\n]`, "iy"));

  do {
    scanner.here();
    const headings = cellsOfLine(() => labelProduct(symbols));
    while (!ended() && scanner.peek() !== "+") {
      const rows = labelProduct(symbols);
      const used = new Set<number>();
      for (const { at, from, to, value } of cellsOfLine(() => signedNumber(scanner))) {
        const k = headings.findIndex((heading) => heading.to > from);
        if (k < 0 || headings[k].from >= to || headings[k + 1]?.from < to || used.has(k)) {
          scanner.fail("This value is not under exactly one heading of its own. Line it up with its column.", at);
        }
        used.add(k);
        for (const row of rows) for (const heading of headings[k].value) store([...row, ...heading], value, at);
      }
    }
  } while (scanner.take("+"));
}

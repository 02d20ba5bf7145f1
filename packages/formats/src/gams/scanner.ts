// What a token is depends on where it stands (a label, a text, a number), so the parser asks for each kind by name.
import { FormatError } from "../errors.js";
import { GAMS_LIMITS } from "./limits.js";

const NAME = /[A-Za-z_]\w*/y;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const QUOTED = /"[^"\n]*"|'[^'\n]*'/y;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

export class Scanner {
  position = 0;
  #depth = 0;

  constructor(
    readonly text: string,
    readonly file: string,
  ) {}

  locate(at: number): [line: number, column: number] {
    const before = this.text.slice(0, at);
    return [before.split("\n").length, at - before.lastIndexOf("\n")];
  }

  fail(reason: string, at = this.here()): never {
    throw new FormatError(this.file, ...this.locate(at), reason);
  }

  expected(what: string): never {
    const found = /\w+|\S/.exec(this.text.slice(this.here(), this.position + 40))?.[0];
    return this.fail(`Expected ${what}, but found ${found ? `"${found}"` : "the end of the file"}.`);
  }

  /** Skips white space, and returns the position. */
  here(): number {
    while (this.text.charCodeAt(this.position) <= 32 || this.text[this.position] === "\u00a0") this.position++;
    return this.position;
  }

  /** The next character after white space; "" at the end. */
  peek(): string {
    return this.text[this.here()] ?? "";
  }

  /** Skips blanks within the line, and says whether it ends there. */
  atLineEnd(): boolean {
    while (this.text[this.position] === " " || this.text[this.position] === "\t") this.position++;
    return this.position >= this.text.length || this.text[this.position] === "\n";
  }

  /** Takes a sticky pattern. */
  match(pattern: RegExp): string | undefined {
    const before = this.position;
    pattern.lastIndex = this.here();
    const found = pattern.exec(this.text)?.[0];
    this.position = found === undefined ? before : pattern.lastIndex;
    return found;
  }

  sees(pattern: RegExp): boolean {
    const before = this.position;
    const found = this.match(pattern) !== undefined;
    this.position = before;
    return found;
  }

  take(symbol: string): boolean {
    const before = this.position;
    const found = this.text.startsWith(symbol, this.here());
    this.position = found ? this.position + symbol.length : before;
    return found;
  }

  expect(symbol: string): void {
    if (!this.take(symbol)) this.expected(`"${symbol}"`);
  }

  name(what = "a name"): string {
    return this.match(NAME) ?? this.expected(what);
  }

  number(): number | undefined {
    const digits = this.match(NUMBER);
    return digits === undefined ? undefined : Number(digits);
  }

  quoted(): string | undefined {
    return this.match(QUOTED)?.slice(1, -1);
  }

  /** Parses between brackets of any of the three kinds; undefined if none opens here. */
  bracketed<T>(inside: () => T): T | undefined {
    const before = this.position;
    const closer = CLOSERS[this.peek()];
    if (!closer) {
      this.position = before;
      return undefined;
    }
    this.position++;
    const value = this.nested(inside);
    this.expect(closer);
    return value;
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > GAMS_LIMITS.nesting)
      this.fail(`This is nested deeper than the limit of ${GAMS_LIMITS.nesting}.`);
    const value = parse();
    this.#depth--;
    return value;
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(",")) items.push(item());
    return items;
  }
}

import { quoted } from "@discreta/tables";
import type { LanguageFault, Place } from "./syntax.js";

export interface Token extends Place {
  /** A keyword and an operator are both symbols. */
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export class SyntaxFault extends Error {
  constructor(readonly fault: LanguageFault) {
    super(fault.message);
  }
}

export function fail({ line, column }: Place, message: string, cure: string): never {
  throw new SyntaxFault({ line, column, message, cure });
}

const KEYWORDS = new Set(["if", "then", "else", "end", "and", "or", "not"]);
const TOKEN =
  /(\r\n?|\n)|[^\S\r\n]+|#[^\r\n]*|((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{M}\p{N}_]*)|"([^"\r\n]+)"|(<=|>=|==|!=|\*\*|[-+*/^()<>=,≤≥−×])/uy;
/** What a word processor puts in their place. */
const TYPESET: Readonly<Record<string, string>> = { "≤": "<=", "≥": ">=", "−": "-", "×": "*", "**": "^" };

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart] = [1, 0];
  for (let start = 0; start < source.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start;
    const match = TOKEN.exec(source);
    const place = { line, column: start - lineStart + 1, start, end: TOKEN.lastIndex };
    if (!match) {
      const character = String.fromCodePoint(source.codePointAt(start) as number);
      fail(
        place,
        `${quoted(character)} has no meaning here`,
        character === '"'
          ? "Close the quoted name on the same line."
          : "Remove it; a name with such characters goes in double quotes.",
      );
    }
    const [, newline, number, word, name, symbol] = match;
    if (newline) [line, lineStart] = [line + 1, TOKEN.lastIndex];
    else if (number) tokens.push({ ...place, kind: "number", text: number });
    else if (word && KEYWORDS.has(word.toLowerCase()))
      tokens.push({ ...place, kind: "symbol", text: word.toLowerCase() });
    else if (word ?? name) tokens.push({ ...place, kind: "name", text: word ?? name });
    else if (symbol) tokens.push({ ...place, kind: "symbol", text: TYPESET[symbol] ?? symbol });
  }
  const last = tokens.at(-1) ?? { line: 1, column: 1, start: 0, end: 0 };
  return [...tokens, { ...last, column: last.column + last.end - last.start, kind: "end", text: "" }];
}

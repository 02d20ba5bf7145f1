// Recursive descent. From loosest to tightest: or, and, not, comparisons, + −, * /, a sign, ^.
import { quoted, suggestion } from "@discreta/tables";
import {
  ARITY,
  type Arm,
  type FunctionName,
  LANGUAGE_LIMITS,
  type Line,
  type Place,
  type Test,
  type Value,
} from "./syntax.js";
import { fail, type Token, tokensOf } from "./tokens.js";

type Node = Value | Test;

const isTest = (node: Node): node is Test => ["compare", "and", "or", "not"].includes(node.kind);
const placeOf = ({ line, column }: Place): Place => ({ line, column });
const shown = (token: Token) => (token.kind === "end" ? "the end of the file" : quoted(token.text));

function asValue(node: Node): Value {
  return isTest(node)
    ? fail(node, "a condition stands where a number is needed", "Use if … then … else … end to choose between numbers.")
    : node;
}

function asTest(node: Node): Test {
  return isTest(node)
    ? node
    : fail(node, "a number stands where a condition is needed", "Compare it, with <, <=, > or >=.");
}

class Parser {
  #next = 0;
  #depth = 0;

  constructor(
    readonly source: string,
    readonly tokens: readonly Token[],
  ) {}

  get #token(): Token {
    return this.tokens[this.#next];
  }

  program(): Line[] {
    const lines = this.#block();
    if (this.#token.kind !== "end") fail(this.#token, `${shown(this.#token)} has no "if" before it`, "Remove it.");
    return lines;
  }

  #take<Text extends string>(...texts: Text[]): Text | undefined {
    const found = this.#token.kind === "symbol" ? texts.find((text) => text === this.#token.text) : undefined;
    if (found) this.#next++;
    return found;
  }

  /** What is missing at the end of a line is reported there, not on the next. */
  #missing(what: string, cure: string): never {
    const [last, token] = [this.tokens[this.#next - 1], this.#token];
    if (last && last.line < token.line)
      fail(
        { line: last.line, column: last.column + last.end - last.start },
        `${what} is missing after ${shown(last)}`,
        cure,
      );
    return fail(token, `${what} is needed, not ${shown(token)}`, cure);
  }

  #nested<T>(parse: () => T): T {
    if (++this.#depth > LANGUAGE_LIMITS.depth)
      fail(
        this.#token,
        `this is nested more than ${LANGUAGE_LIMITS.depth} deep`,
        "Give an inner part a name of its own.",
      );
    const result = parse();
    this.#depth--;
    return result;
  }

  #block(): Line[] {
    const lines: Line[] = [];
    for (
      let token = this.#token;
      token.kind !== "end" && !(token.kind === "symbol" && /^(else|end)$/.test(token.text));
      token = this.#token
    ) {
      if (this.#take("if")) lines.push(this.#nested(() => this.#ladder(token)));
      else if (token.kind !== "name")
        fail(token, `a line cannot start with ${shown(token)}`, 'Start it with "if", or with a name and "=".');
      else {
        this.#next++;
        const cure = /^el(se)?_?if$/i.test(token.text) ? 'Write "else if".' : 'Write "name = value".';
        if (!this.#take("=")) this.#missing('"="', cure);
        lines.push({ ...placeOf(token), kind: "set", name: token.text, value: asValue(this.#or()) });
        const [last, next] = [this.tokens[this.#next - 1], this.#token];
        if (next.line === last.line && next.kind !== "end" && !/^(else|end)$/.test(next.text)) {
          fail(
            next,
            `${shown(next)} cannot follow ${shown(last)}`,
            next.text === "," ? "Write decimals with a point." : "Put an operator between them, or start a new line.",
          );
        }
      }
    }
    return lines;
  }

  #ladder(opening: Token): Line {
    const arms: Arm[] = [];
    for (let first = opening, tested = true; ; ) {
      const test = tested ? asTest(this.#or()) : undefined;
      const text = this.source.slice(first.start, this.tokens[this.#next - 1].end).replace(/\s+/g, " ");
      if (tested && !this.#take("then")) this.#missing('"then"', 'Write "if condition then".');
      arms.push({ line: first.line, text, test, body: this.#block() });
      if (this.#take("end")) return { ...placeOf(opening), kind: "if", arms };
      first = this.#token;
      if (!this.#take("else")) fail(opening, 'this "if" has no "end"', 'Close it with "end".');
      if (!tested) fail(first, 'this "else" follows the last one', 'Close the "if" with "end" first.');
      if (arms.length >= LANGUAGE_LIMITS.arms)
        fail(first, `an "if" may have at most ${LANGUAGE_LIMITS.arms} branches`, "Split it.");
      tested = this.#token.line === first.line && this.#take("if") !== undefined;
    }
  }

  #series<Operator extends string>(allowed: Operator[], part: () => Node) {
    const [operands, operators] = [[part()], [] as Operator[]];
    for (let operator = this.#take(...allowed); operator; operator = this.#take(...allowed)) {
      operators.push(operator);
      operands.push(part());
    }
    return { ...placeOf(operands[0]), operands, operators };
  }

  #logic(kind: "and" | "or", part: () => Node): Node {
    const { operands } = this.#series([kind], part);
    return operands.length === 1 ? operands[0] : { ...placeOf(operands[0]), kind, operands: operands.map(asTest) };
  }

  #chain(allowed: ("+" | "-" | "*" | "/")[], part: () => Node): Node {
    const series = this.#series(allowed, part);
    return series.operators.length === 0
      ? series.operands[0]
      : { ...series, kind: "chain", operands: series.operands.map(asValue) };
  }

  #or(): Node {
    return this.#logic("or", () => this.#logic("and", () => this.#comparison()));
  }

  #comparison(): Node {
    const token = this.#token;
    if (this.#take("not"))
      return { ...placeOf(token), kind: "not", operands: [asTest(this.#nested(() => this.#comparison()))] };
    const series = this.#series(["<", "<=", ">", ">="], () =>
      this.#chain(["+", "-"], () => this.#chain(["*", "/"], () => this.#signed())),
    );
    const after = this.#token;
    if (after.line === this.tokens[this.#next - 1].line && this.#take("=", "==", "!=")) {
      fail(after, "numbers cannot be tested for equality", "Use <, <=, > or >=, and set one name a line.");
    }
    return series.operators.length === 0
      ? series.operands[0]
      : { ...series, kind: "compare", operands: series.operands.map(asValue) };
  }

  #signed(): Node {
    const place = placeOf(this.#token);
    const sign = this.#take("+", "-");
    const left: Node = sign ? { ...place, kind: "number", value: 0 } : this.#atom();
    const operator = sign ?? this.#take("^");
    if (!operator) return left;
    return {
      ...place,
      kind: "chain",
      operands: [asValue(left), asValue(this.#nested(() => this.#signed()))],
      operators: [operator],
    };
  }

  #atom(): Node {
    const token = this.#token;
    const place = placeOf(token);
    if (this.#take("(")) return this.#closed(this.#nested(() => this.#or()));
    const startsNextLine = token.line > this.tokens[this.#next - 1].line && this.tokens[this.#next + 1]?.text === "=";
    if (token.kind === "symbol" || token.kind === "end" || startsNextLine)
      this.#missing("a number or a name", "Complete the expression.");
    this.#next++;
    if (token.kind === "number") {
      const value = Number(token.text);
      return value < 1e100
        ? { ...place, kind: "number", value }
        : fail(token, `${shown(token)} is too large`, "Keep numbers below 1e100.");
    }
    if (this.#token.line > token.line || !this.#take("(")) return { ...place, kind: "name", name: token.text };
    const name = token.text.toLowerCase();
    if (name === "mix") {
      const column = this.#token;
      if (column.kind !== "name")
        this.#missing("a column's name", "Write mix(column), for a column of ingredients.csv.");
      this.#next++;
      return this.#closed({ ...placeOf(column), kind: "mix", name: column.text });
    }
    if (!Object.hasOwn(ARITY, name))
      fail(
        token,
        `there is no function ${shown(token)}`,
        name === "ln" ? 'Use "log".' : suggestion(name, [...Object.keys(ARITY), "mix"]),
      );
    const operands = this.#closed(this.#series([","], () => this.#nested(() => this.#or()))).operands.map(asValue);
    if (operands.length > ARITY[name as FunctionName])
      fail(token, `${name} takes one number, not ${operands.length}`, "Write decimals with a point.");
    return { ...place, kind: "call", name: name as FunctionName, operands };
  }

  #closed<T>(inside: T): T {
    return this.#take(")") ? inside : this.#missing('")"', "Close the bracket.");
  }
}

/** Throws a `SyntaxFault` at the first thing that cannot be read. */
export function parseProgram(source: string): Line[] {
  if (source.length > LANGUAGE_LIMITS.characters)
    fail({ line: 1, column: 1 }, `the model is longer than ${LANGUAGE_LIMITS.characters} characters`, "Shorten it.");
  return new Parser(source, tokensOf(source)).program();
}

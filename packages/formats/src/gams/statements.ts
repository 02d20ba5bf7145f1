import { KEYWORD } from "./data.js";
import {
  declareAliases,
  declareData,
  declareEquations,
  declareModels,
  declareTable,
  declareVariables,
} from "./declarations.js";
import { ExpressionParser } from "./expressions.js";
import type { Solve } from "./generate.js";
import type { Scanner } from "./scanner.js";
import type { Symbols, VariableType } from "./symbols.js";
import type { Node, Reference, Statement } from "./syntax.js";

const REST = /(?:"[^"\n]*"|'[^'\n]*'|[^;])/y;
const RELATION = /=[a-z]=/iy;
const OUTPUT = /^(display|files?|put|putclose|putpage|puttl|puthd)$/;
const UNSUPPORTED =
  /^(sos[12]|semicont|semiint|singleton|acronyms?|while|for|repeat|break|continue|execute\w*|put_utilit\w*|embeddedcode\w*)$/;
/** Options that change data or bounds. The others steer GAMS's own solvers and listing. */
const CHANGES_MODEL = /\b(clear|kill|intvarup|shuffle)\b|[<>]/i;

export class StatementParser {
  readonly #scanner: Scanner;
  readonly #symbols: Symbols;
  readonly #expressions: ExpressionParser;
  readonly #warn: (reason: string, at: number) => void;

  constructor(symbols: Symbols, warn: (reason: string, at: number) => void) {
    this.#scanner = symbols.scanner;
    this.#symbols = symbols;
    this.#expressions = new ExpressionParser(symbols);
    this.#warn = warn;
  }

  /** Declarations take effect at once, and give nothing. */
  next(): Statement | Solve | undefined {
    const scanner = this.#scanner;
    if (scanner.take(";")) return undefined;
    const at = scanner.here();
    const word = scanner.name("a statement").toLowerCase();
    const parsed =
      word === "solve" ? this.#solve(at) : this.#declaration(word) ? undefined : this.#executable(word, at, false);
    if (!scanner.take(";") && scanner.peek() !== "" && !scanner.sees(KEYWORD)) scanner.expected('";"');
    return parsed;
  }

  #declaration(word: string): boolean {
    const [scanner, symbols] = [this.#scanner, this.#symbols];
    const kind = word.replace(/s$/, "");
    if (kind === "table") declareTable(symbols, "parameter");
    else if (kind === "set" || kind === "parameter")
      (scanner.match(/table\b/iy) ? declareTable : declareData)(symbols, kind);
    else if (kind === "scalar") declareData(symbols, "parameter", true);
    else if (kind === "variable") declareVariables(symbols, undefined);
    else if (kind === "equation") declareEquations(symbols);
    else if (kind === "model") declareModels(symbols);
    else if (word === "alias") declareAliases(symbols);
    else if (/^(free|positive|nonnegative|negative|binary|integer)$/.test(word)) {
      if (!scanner.match(/variables?\b/iy)) scanner.expected('"variables"');
      declareVariables(symbols, word === "nonnegative" ? "positive" : (word as VariableType));
    } else return false;
    return true;
  }

  /** The text up to the end of the statement, which in a block may be its closing bracket. */
  #rest(): string {
    const scanner = this.#scanner;
    const start = scanner.position;
    const nextStatement = /(?:solve|models?|display|options?)\b/iy;
    for (let depth = 0; !scanner.sees(nextStatement) && !(depth === 0 && scanner.sees(/[)\]}]/y)); ) {
      const token = scanner.match(/\w+/y) ?? scanner.match(REST);
      if (token === undefined) break;
      if (token.length === 1) depth += Number("([{".includes(token)) - Number(")]}".includes(token));
    }
    return scanner.text.slice(start, scanner.position);
  }

  #executable(word: string, at: number, inBlock: boolean): Statement | undefined {
    const scanner: Scanner = this.#scanner;
    const symbol = this.#symbols.find(word);
    if (word === "loop" || word === "if") {
      return scanner.bracketed(() => (word === "loop" ? this.#loop() : this.#branches())) ?? scanner.expected('"("');
    }
    if (word === "abort") {
      const condition = this.#expressions.condition();
      this.#rest();
      return { kind: "abort", at, condition };
    }
    if (/^options?$/.test(word) || symbol?.kind === "model") {
      const text = this.#rest();
      const refused = symbol ? undefined : CHANGES_MODEL.exec(text)?.[0];
      if (refused) scanner.fail(`The option "${refused}" changes the model, and is not supported.`, at);
      if (/\b(optc[ra]|reslim|cutoff|cheat)\b/i.test(text))
        this.#warn("GAMS's own limits do not apply. Use --gap and --time-limit.", at);
      return undefined;
    }
    if (!symbol && OUTPUT.test(word)) {
      if (word !== "display") this.#warn(`"${word}" is ignored: no file is written.`, at);
      this.#rest();
      return undefined;
    }
    if (!symbol && UNSUPPORTED.test(word)) scanner.fail(`"${word}" is not supported.`, at);
    scanner.position = at;
    if (inBlock && scanner.sees(KEYWORD)) scanner.fail(`"${word}" inside a loop or an if is not supported.`);
    const target = this.#expressions.reference();
    const condition = this.#expressions.condition();
    if (!inBlock && scanner.take("..")) return this.#define(target, condition);
    if (scanner.sees(RELATION) || !scanner.take("="))
      scanner.expected(target.symbol.kind === "equation" ? '".."' : '"="');
    return { kind: "assignment", target, condition, value: this.#expressions.expression() };
  }

  #define({ symbol, indices, at }: Reference, condition: Node | undefined): undefined {
    const scanner: Scanner = this.#scanner;
    if (symbol.kind !== "equation") scanner.fail(`"${symbol.name}" is a ${symbol.kind}, not an equation.`, at);
    if (symbol.definition) scanner.fail(`Equation "${symbol.name}" is already defined.`, at);
    const left = this.#expressions.expression();
    const where = scanner.here();
    const relation = (scanner.match(RELATION) ?? scanner.expected("=e=, =l= or =g="))[1].toLowerCase();
    if (!"elgn".includes(relation)) scanner.fail(`Equations of type =${relation}= are not supported.`, where);
    symbol.definition = {
      at,
      domain: { at, indices, condition },
      left,
      relation,
      right: this.#expressions.expression(),
    };
  }

  #block(): Statement[] {
    const scanner = this.#scanner;
    const body: Statement[] = [];
    while (!scanner.sees(/[)\]}]|else(?:if)?\b/iy)) {
      if (scanner.take(";")) continue;
      const at = scanner.here();
      const statement = this.#executable(scanner.name("a statement").toLowerCase(), at, true);
      if (statement) body.push(statement);
    }
    return body;
  }

  #loop(): Statement {
    const domain = this.#expressions.domain();
    this.#scanner.expect(",");
    return { kind: "loop", domain, body: this.#block() };
  }

  #branches(): Statement {
    const branches: { condition?: Node; body: Statement[] }[] = [];
    do {
      const condition = this.#expressions.expression();
      this.#scanner.expect(",");
      branches.push({ condition, body: this.#block() });
    } while (this.#scanner.match(/elseif\b/iy));
    if (this.#scanner.match(/else\b/iy)) branches.push({ body: this.#block() });
    return { kind: "if", branches };
  }

  #solve(at: number): Solve {
    const scanner: Scanner = this.#scanner;
    const model = this.#symbols.read("model");
    let relaxed = false;
    let goal: Pick<Solve, "sense" | "objective"> | undefined;
    for (let clause = 0; clause < 2; clause++) {
      const word = scanner.match(/us(?:ing|e)?\b|m(?:in|ax)\w*/iy)?.toLowerCase();
      if (word?.startsWith("us")) {
        const type = scanner.name("a model type, such as minlp").toLowerCase();
        if (!/^(r?mi(p|nlp|qcp|dnlp)|lp|d?nlp|qcp)$/.test(type))
          scanner.fail(`Model type ${type.toUpperCase()} is not supported.`, at);
        relaxed = type.startsWith("r");
      } else if (word)
        goal = { sense: word.startsWith("min") ? "minimize" : "maximize", objective: this.#symbols.read("variable") };
    }
    if (!goal) scanner.expected('"minimizing" or "maximizing"');
    this.#symbols.requireDimension(goal.objective, 0, at);
    return { at, model, relaxed, ...goal };
  }
}

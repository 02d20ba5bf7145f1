// GAMS's precedence, from the tightest: $, **, * /, + -, comparisons, not, and, then or, xor, imp and eqv.
import { isFunction } from "./operations.js";
import type { Scanner } from "./scanner.js";
import { dimensionOf, type GamsSymbol, type SetSymbol, type Symbols } from "./symbols.js";
import type { Domain, Index, Node, Reference } from "./syntax.js";

const DISJUNCTION = /(?:or|xor|imp|eqv)\b|->|<=>/iy;
const CONJUNCTION = /and\b/iy;
const NEGATION = /not\b/iy;
const COMPARISON = /<=(?!>)|>=|<>|<(?!=)|>|=(?![a-z]=)|(?:lt|le|eq|ne|ge|gt)\b/iy;
const SIGN = /\+|-(?!>)/y;
const PRODUCT = /\*(?!\*)|\//y;
const POWER = /\*\*/y;
const SHIFT = /\+\+|--|\+|-/y;
const ATTRIBUTE = /\.[A-Za-z]\w*/y;

/** EPS is 0 in arithmetic, but counts as present in a condition. */
export const EPS = Number.MIN_VALUE;
export const CONSTANTS = new Map(
  Object.entries({ inf: Infinity, eps: EPS, na: Number.NaN, undf: Number.NaN, yes: 1, no: 0, pi: Math.PI }),
);

function isWithin(set: SetSymbol, domain: SetSymbol): boolean {
  for (let one: SetSymbol | null | undefined = set; one; one = one.domain?.[0])
    if (one.data === domain.data) return true;
  return false;
}

export class ExpressionParser {
  readonly #scanner: Scanner;
  readonly #symbols: Symbols;

  constructor(symbols: Symbols) {
    this.#scanner = symbols.scanner;
    this.#symbols = symbols;
  }

  expression(): Node {
    return this.#chain(DISJUNCTION, () => this.#chain(CONJUNCTION, () => this.#negation()));
  }

  /** What follows a $, if one does. */
  condition(): Node | undefined {
    const at = this.#scanner.position;
    const operands = this.#conditions();
    return operands.length > 1 ? { kind: "chain", at, operators: operands.map(() => "and"), operands } : operands[0];
  }

  domain(): Domain {
    const scanner = this.#scanner;
    const at = scanner.here();
    const grouped = scanner.bracketed(() => {
      const indices = scanner.list(() => this.#index());
      return { indices, condition: this.condition() };
    });
    const indices = grouped?.indices ?? [this.#index()];
    return { at, indices, condition: grouped?.condition ?? this.condition() };
  }

  reference(): Reference {
    const scanner = this.#scanner;
    const at = scanner.here();
    const symbol = this.#symbols.read<GamsSymbol["kind"]>();
    const attribute =
      scanner.text[scanner.position] === "." ? scanner.match(ATTRIBUTE)?.slice(1).toLowerCase() : undefined;
    const indices = scanner.bracketed(() => scanner.list(() => this.#index())) ?? [];
    if (!(symbol.kind === "set" && attribute)) this.#checkIndices(symbol, indices, at);
    return { kind: "reference", at, symbol, attribute, indices };
  }

  #checkIndices(symbol: GamsSymbol, indices: readonly Index[], at: number): void {
    const widths = indices.map((index) => ("set" in index ? dimensionOf(index.set) : 1));
    this.#symbols.requireDimension(
      symbol,
      widths.reduce((total, width) => total + width, 0),
      at,
    );
    let place = 0;
    for (const [k, index] of indices.entries()) {
      for (let part = 0; part < widths[k]; part++, place++) {
        const domain = symbol.domain?.[place];
        if ("label" in index) this.#symbols.requireMember(symbol, place, index.label, index.at);
        const set = "set" in index && (widths[k] === 1 ? index.set : index.set.domain?.[part]);
        if (!set || !domain || isWithin(set, domain)) continue;
        this.#scanner.fail(
          `Domain violation: "${symbol.name}" takes "${domain.name}" here, not "${set.name}".`,
          index.at,
        );
      }
    }
  }

  #index(): Index {
    const scanner = this.#scanner;
    const at = scanner.here();
    const label = scanner.quoted();
    if (label !== undefined) return { at, label: this.#symbols.label(label) };
    const set = this.#symbols.read("set");
    const inner = scanner.bracketed(() => scanner.list(() => this.#index()));
    if (inner) this.#checkIndices(set, inner, at);
    if (inner?.some((index) => "set" in index && dimensionOf(index.set) > 1)) {
      scanner.fail("A set of several dimensions inside an index is not supported. Name its indices.", at);
    }
    const operator = scanner.match(SHIFT);
    if (!operator) return { at, set, inner };
    if (dimensionOf(set) > 1) scanner.fail("A lead or lag needs a set of one dimension.", at);
    // In t-1+k the sign belongs to the first term alone.
    const amount = this.#sum(operator[0]);
    return { at, set, inner, shift: { amount, circular: operator.length === 2 } };
  }

  #chain(operator: RegExp, operand: () => Node): Node {
    const first = operand();
    const [operators, operands] = [[""], [first]];
    for (let next = this.#scanner.match(operator); next; next = this.#scanner.match(operator)) {
      operators.push(next.toLowerCase());
      operands.push(operand());
    }
    return operands.length === 1 ? first : { kind: "chain", at: first.at, operators, operands };
  }

  #negation(): Node {
    const at = this.#scanner.here();
    if (!this.#scanner.match(NEGATION)) return this.#chain(COMPARISON, () => this.#sum());
    return { kind: "not", at, operand: this.#scanner.nested(() => this.#negation()) };
  }

  #sum(firstSign?: string): Node {
    const scanner = this.#scanner;
    const at = scanner.here();
    const [operators, operands]: [string[], Node[]] = [[], []];
    for (let sign: string | undefined = firstSign ?? scanner.match(SIGN) ?? "+"; sign; sign = scanner.match(SIGN)) {
      operators.push(sign);
      operands.push(this.#chain(PRODUCT, () => this.#chain(POWER, () => this.#conditional())));
    }
    return operands.length === 1 && operators[0] === "+" ? operands[0] : { kind: "sum", at, operators, operands };
  }

  #conditions(): Node[] {
    const conditions: Node[] = [];
    while (this.#scanner.take("$")) conditions.push(this.#primary());
    return conditions;
  }

  #conditional(): Node {
    const operand = this.#primary();
    const conditions = this.#conditions();
    return conditions.length > 0 ? { kind: "conditional", at: operand.at, operand, conditions } : operand;
  }

  #primary(): Node {
    const scanner = this.#scanner;
    const at = scanner.here();
    const value = scanner.number();
    if (value !== undefined) return { kind: "number", at, value };
    const inner = scanner.bracketed(() => this.expression());
    if (inner) return inner;
    const sign = scanner.match(SIGN);
    if (sign) {
      const operand = scanner.nested(() => this.#chain(POWER, () => this.#conditional()));
      return { kind: "sum", at, operators: [sign], operands: [operand] };
    }

    const name = scanner.name("a number, a name or a bracket").toLowerCase();
    const known = this.#symbols.find(name) && !/^(sum|prod|smin|smax|ord|card)$/.test(name);
    const constant = CONSTANTS.get(name);
    if (!known && constant !== undefined) return { kind: "number", at, value: constant };
    const call = known ? undefined : scanner.bracketed(() => this.#call(name, at));
    if (call) return call;
    scanner.position = at;
    return this.reference();
  }

  #call(name: string, at: number): Node {
    const scanner = this.#scanner;
    if (/^(sum|prod|smin|smax|sand|sor)$/.test(name)) {
      const domain = this.domain();
      scanner.expect(",");
      return { kind: "iterated", at, name, domain, body: this.expression() };
    }
    if (name === "ord")
      return { kind: "reference", at, symbol: this.#symbols.read("set"), attribute: "ord", indices: [] };
    if (name === "card") return { kind: "card", at, symbol: this.#symbols.read("set", "parameter") };
    if (name === "sameas" || name === "diag") {
      const first = this.#index();
      scanner.expect(",");
      return { kind: "sameas", at, indices: [first, this.#index()] };
    }
    if (isFunction(name)) return { kind: "call", at, name, operands: scanner.list(() => this.expression()) };
    return scanner.fail(`"${name}" is neither declared nor a function that is supported.`, at);
  }
}

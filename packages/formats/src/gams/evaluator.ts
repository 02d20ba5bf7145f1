import { type Expression, ModelError, weightedSum } from "@discreta/solver";
import { FormatError } from "../errors.js";
import { Iteration } from "./iteration.js";
import { applyFunction, applyOperator, asExpression, extreme, flushed, type Value } from "./operations.js";
import type { Scanner } from "./scanner.js";
import { keyOf, type SetSymbol, type Symbols, type Tuple, type VariableSymbol } from "./symbols.js";
import type { Domain, Index, Node, Reference } from "./syntax.js";

export function attributeOf({ type, attributes }: VariableSymbol, attribute: "lo" | "up" | "l", key: string): number {
  const lo = type === "free" || type === "negative" ? -Infinity : 0;
  const up = type === "binary" ? 1 : type === "negative" ? 0 : Infinity;
  return attributes[attribute].get(key) ?? { lo, up, l: 0 }[attribute];
}

/** Between sets, + is union and − is difference. */
function isSetExpression(node: Node): boolean {
  if (node.kind === "reference") return node.symbol.kind === "set" && !node.attribute;
  if (node.kind === "not") return isSetExpression(node.operand);
  return (node.kind === "sum" || node.kind === "chain") && node.operands.every(isSetExpression);
}

function total(weights: readonly number[], values: readonly Value[]): Value {
  const [coefficients, terms]: [number[], Expression[]] = [[], []];
  let offset = 0;
  values.forEach((value, k) => {
    if (typeof value === "number") offset += weights[k] * value;
    else if (coefficients.push(weights[k])) terms.push(value);
  });
  return terms.length === 0 ? offset : weightedSum(coefficients, terms, flushed(offset));
}

export class Evaluator {
  /** Set while a model is generated; variables may not stand in data. */
  column: ((symbol: VariableSymbol, tuple: Tuple) => Expression) | undefined;
  readonly #scanner: Scanner;
  readonly #symbols: Symbols;
  readonly #iteration: Iteration;

  constructor(symbols: Symbols) {
    this.#scanner = symbols.scanner;
    this.#symbols = symbols;
    this.#iteration = new Iteration(symbols.scanner);
  }

  /** Runs work whose `ModelError`s are about this place. */
  located<T>(at: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof ModelError && !(error instanceof FormatError)) this.#scanner.fail(error.message, at);
      throw error;
    }
  }

  each(domain: Domain, use: "sum" | "loop" | "target", visit: () => void): void {
    this.#iteration.each(domain, use, () => this.holds(domain.condition) && visit());
  }

  holds(condition: Node | undefined): boolean {
    return condition === undefined || this.number(condition) !== 0;
  }

  number(node: Node): number {
    const value = this.value(node);
    if (typeof value === "number") return value;
    return this.#scanner.fail("This must be data, but it depends on a variable. Its level is x.l.", node.at);
  }

  /** The labels that the indices stand for; null where a lead or lag runs off its set. */
  tuple(indices: readonly Index[]): Tuple | null {
    const tuple: number[] = [];
    for (const index of indices) {
      if ("label" in index) {
        tuple.push(index.label);
        continue;
      }
      const { set, shift, inner, at } = index;
      let member = inner && !set.current ? this.tuple(inner) : this.#current(set, at);
      if (member && inner && !set.data.values.has(keyOf(member))) return null;
      if (member && shift) {
        const { tuples } = set.data;
        const place = set.data.position(member) + this.number(shift.amount);
        if (!Number.isInteger(place)) this.#scanner.fail("A lead or lag must be a whole number.", at);
        member = tuples[shift.circular ? ((place % tuples.length) + tuples.length) % tuples.length : place];
      }
      if (!member) return null;
      tuple.push(...member);
    }
    return tuple;
  }

  value(node: Node): Value {
    if (node.kind === "number") return node.value;
    return node.kind === "reference" ? this.#reference(node) : this.located(node.at, () => this.#compound(node));
  }

  #compound(node: Exclude<Node, { kind: "number" | "reference" }>): Value {
    switch (node.kind) {
      case "sum": {
        const values = node.operands.map((operand) => this.value(operand));
        const signs = node.operators.map((sign) => (sign === "-" ? -1 : 1));
        if (signs[0] < 0 || !isSetExpression(node)) return total(signs, values);
        return values.reduce((all, value, k) => (value === 0 ? all : Number(signs[k] > 0)), 0);
      }
      case "chain":
        return node.operands.reduce<Value>((left, operand, k) => {
          if (node.operators[k] === "and" && left === 0) return 0;
          return k === 0 ? this.value(operand) : applyOperator(node.operators[k], left, this.value(operand));
        }, 0);
      case "not":
        return Number(!this.holds(node.operand));
      case "conditional":
        return node.conditions.every((condition) => this.holds(condition)) ? this.value(node.operand) : 0;
      case "call":
        if (node.name !== "ifthen")
          return applyFunction(
            node.name,
            node.operands.map((operand) => this.value(operand)),
          );
        if (node.operands.length !== 3) throw new ModelError("ifthen takes 3 arguments.");
        return this.value(node.operands[this.holds(node.operands[0]) ? 1 : 2]);
      case "iterated":
        return this.#iterated(node.name, node.domain, node.body);
      case "card":
        return "data" in node.symbol ? node.symbol.data.values.size : 0;
      case "sameas": {
        const [a, b] = node.indices.map((index) => this.tuple([index]));
        return Number(a !== null && b !== null && keyOf(a) === keyOf(b));
      }
    }
  }

  #iterated(name: string, domain: Domain, body: Node): Value {
    const values: Value[] = [];
    this.each(domain, "sum", () => values.push(this.value(body)));
    if (name === "sum")
      return total(
        values.map(() => 1),
        values,
      );
    if (name === "smin" || name === "smax") return extreme(name, values);
    const operator = name === "prod" ? "*" : name.slice(1);
    return values.reduce((all, value) => applyOperator(operator, all, value), name === "sor" ? 0 : 1);
  }

  #current(set: SetSymbol, at: number): Tuple {
    return (
      set.current ??
      this.#scanner.fail(`Set "${set.name}" is not under control here. Sum over it, or index the left side by it.`, at)
    );
  }

  #reference({ symbol, attribute, indices, at }: Reference): Value {
    if (symbol.kind === "set" && attribute) return this.#setAttribute(symbol, attribute, at);
    const tuple = this.tuple(indices);
    if ("data" in symbol && !attribute) {
      if (!symbol.data.given) this.#scanner.fail(`"${symbol.name}" is declared, but has been given no values.`, at);
      return (tuple && symbol.data.values.get(keyOf(tuple))) ?? 0;
    }
    if (symbol.kind === "variable" && !attribute) {
      if (!this.column)
        this.#scanner.fail(`Variable "${symbol.name}" cannot stand in data. Its level is ${symbol.name}.l.`, at);
      return tuple ? this.column(symbol, tuple) : 0;
    }
    if (symbol.kind === "variable" && (attribute === "lo" || attribute === "up" || attribute === "l")) {
      return tuple ? attributeOf(symbol, attribute, keyOf(tuple)) : 0;
    }
    return this.#scanner.fail(
      `The value of ${symbol.kind} ${symbol.name}${attribute ? `.${attribute}` : ""} is not supported.`,
      at,
    );
  }

  #setAttribute(set: SetSymbol, attribute: string, at: number): number {
    const member = this.#current(set, at);
    const [place, last] = [set.data.position(member), set.data.values.size - 1];
    const val = Number(this.#symbols.labels[member[0]]);
    const values = {
      ord: place + 1,
      pos: place + 1,
      off: place,
      rev: last - place,
      first: +(place === 0),
      last: +(place === last),
      val,
    };
    const value = new Map(Object.entries(values)).get(attribute);
    if (value === undefined) this.#scanner.fail(`The attribute .${attribute} of a set is not supported.`, at);
    if (Number.isNaN(value)) this.#scanner.fail(`The label "${this.#symbols.labels[member[0]]}" is not a number.`, at);
    return value;
  }

  /** An infinite side, as from a parameter set to INF, is left to the caller. */
  side(node: Node): Expression | number {
    const value = this.value(node);
    return typeof value === "number" && Math.abs(value) === Infinity
      ? value
      : this.located(node.at, () => asExpression(value));
  }
}

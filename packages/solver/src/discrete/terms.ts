// Reads an expression as   offset + Σ a·z + Σ f(x) + Σ f(x)·v + the rest,
// where each x is a standard size, f is any function of it, and each v is a state: a linear form in other variables.
import { type Expression, type Variable, weightedSum } from "../model/expression.js";
import { children, decompose, postOrder, withChildren } from "../model/graph.js";
import type { Model } from "../model/model.js";
import type { Choices, SizeChoice, Table } from "./choices.js";

/** A linear form whose first coefficient is 1, so that its multiples have the same key. */
export interface State {
  readonly key: string;
  readonly variables: readonly Variable[];
  readonly coefficients: readonly number[];
}

/** table(x)·state. */
export interface Bilinear {
  readonly choice: SizeChoice;
  readonly table: Table;
  readonly state: State;
}

export interface Terms {
  offset: number;
  readonly linear: Map<Variable, number>;
  readonly tables: Map<SizeChoice, Table>;
  /** By `pairKey`. */
  readonly bilinear: Map<string, Bilinear>;
  readonly rest: Map<Expression, number>;
}

/** A bilinear term that is itself multiplied by another size, and the variable that stands for it there. */
export interface Nested {
  readonly variable: Variable;
  readonly term: Bilinear;
}

/** Products with more factors or levels than this are left nonlinear. */
const MOST_FACTORS = 64;

export const pairKey = (choice: SizeChoice, state: State): string => `${choice.variable.index}|${state.key}`;

/** Σ a·z as scale·state; undefined if nothing is left of it. */
export function asState(linear: ReadonlyMap<Variable, number>): { scale: number; state: State } | undefined {
  const entries = [...linear].filter(([, a]) => a !== 0).sort(([a], [b]) => a.index - b.index);
  if (entries.length === 0) return undefined;
  const scale = entries[0][1];
  const variables = entries.map(([variable]) => variable);
  const coefficients = entries.map(([, a]) => a / scale);
  const key = variables.map(({ index }, k) => (k === 0 ? index : `${index}*${coefficients[k].toPrecision(14)}`)).join();
  return { scale, state: { key, variables, coefficients } };
}

function noTerms(offset = 0): Terms {
  return { offset, linear: new Map(), tables: new Map(), bilinear: new Map(), rest: new Map() };
}

function addTo<Key>(sums: Map<Key, number>, key: Key, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}

const plus = (a: Table | undefined, weight: number, b: Table): Table => b.map((v, s) => (a?.[s] ?? 0) + weight * v);
const times = (a: Table, b: Table): Table => a.map((value, s) => value * b[s]);

function addTable(terms: Terms, weight: number, choice: SizeChoice, table: Table): void {
  terms.tables.set(choice, plus(terms.tables.get(choice), weight, table));
}

function addBilinear(terms: Terms, weight: number, { choice, table, state }: Bilinear): void {
  const key = pairKey(choice, state);
  terms.bilinear.set(key, { choice, state, table: plus(terms.bilinear.get(key)?.table, weight, table) });
}

export class TermReader {
  /** Inner terms come before those that use them. */
  readonly nested: Nested[] = [];
  readonly #model: Model;
  readonly #choices: Choices;
  /** The one choice that a node depends on; "none" for a constant, and "other" if it depends on anything else. */
  readonly #dependence = new Map<Expression, SizeChoice | "none" | "other">();
  readonly #products = new Map<Expression, Terms | undefined>();
  readonly #withoutSizes = new Map<Expression, Expression>();
  readonly #nestedByKey = new Map<string, Variable>();

  constructor(model: Model, choices: Choices) {
    this.#model = model;
    this.#choices = choices;
  }

  read(expression: Expression, depth = 0): Terms {
    const { offset, linear, nonlinear } = decompose(expression);
    const terms = noTerms(offset);
    for (const [variable, weight] of linear) {
      const choice = this.#choices.of(variable);
      if (choice) addTable(terms, weight, choice, choice.sizes);
      else terms.linear.set(variable, weight);
    }
    for (const [node, weight] of nonlinear) {
      const choice = this.#soleChoice(node);
      if (choice) {
        addTable(terms, weight, choice, this.#choices.tabulate(choice, node));
        continue;
      }
      if (!this.#products.has(node)) this.#products.set(node, this.#readProduct(node, depth));
      const product = this.#products.get(node);
      if (!product) terms.rest.set(node, weight);
      for (const [size, table] of product?.tables ?? []) addTable(terms, weight, size, table);
      for (const term of product?.bilinear.values() ?? []) addBilinear(terms, weight, term);
    }
    return terms;
  }

  /** What stays nonlinear, with a bounded variable in place of each function of one size. */
  rest({ rest }: Terms): Expression {
    const done = this.#withoutSizes;
    const below = (node: Expression) => (done.has(node) || this.#soleChoice(node) ? [] : children(node));
    const of = (node: Expression) => done.get(node) ?? node;
    for (const node of postOrder([...rest.keys()], below)) {
      if (done.has(node)) continue;
      const choice = this.#soleChoice(node);
      done.set(
        node,
        choice ? this.#choices.standIn(choice, this.#choices.tabulate(choice, node)) : withChildren(node, of),
      );
    }
    return weightedSum([...rest.values()], [...rest.keys()].map(of));
  }

  #soleChoice(root: Expression): SizeChoice | undefined {
    const known = this.#dependence;
    for (const node of known.has(root) ? [] : postOrder([root], (node) => (known.has(node) ? [] : children(node)))) {
      if (known.has(node)) continue;
      const below = new Set(children(node).map((child) => known.get(child) ?? "other"));
      if (node.kind === "variable") below.add(this.#choices.of(node) ?? "other");
      below.delete("none");
      known.set(node, below.size > 1 ? "other" : ([...below][0] ?? "none"));
    }
    const dependence = known.get(root);
    return typeof dependence === "object" ? dependence : undefined;
  }

  /** A product of functions of single sizes and at most one factor that is linear or can be made so. */
  #readProduct(root: Expression, depth: number): Terms | undefined {
    const tables = new Map<SizeChoice, Table>();
    const others: Expression[] = [];
    let scale = 1;
    const stack: [factor: Expression, divides: boolean][] = [[root, false]];
    for (let count = depth, next = stack.pop(); next; next = stack.pop()) {
      if (++count > MOST_FACTORS) return undefined;
      const [node, divides] = next;
      const choice = this.#soleChoice(node);
      if (choice) {
        const table = this.#choices.tabulate(choice, node).map((value) => (divides ? 1 / value : value));
        tables.set(choice, times(this.#choices.defined(choice, table), tables.get(choice) ?? table.map(() => 1)));
      } else if (node.kind === "constant") scale *= divides ? 1 / node.value : node.value;
      else if (node.kind === "product") stack.push([node.left, divides], [node.right, divides]);
      else if (node.kind === "quotient" && !divides) stack.push([node.numerator, false], [node.denominator, true]);
      else if (node.kind === "sum" && node.terms.length === 1 && node.offset === 0) {
        scale *= divides ? 1 / node.coefficients[0] : node.coefficients[0];
        stack.push([node.terms[0], divides]);
      } else if (divides) return undefined;
      else others.push(node);
    }
    if (tables.size === 0 || others.length > 1) return undefined;
    let product = others.length === 0 ? noTerms(1) : this.read(others[0], depth + 1);
    if (product.rest.size > 0) return undefined;
    for (const [choice, table] of tables) {
      product = this.#multiply(choice, plus(undefined, scale, table), product);
      scale = 1;
    }
    return product;
  }

  #multiply(choice: SizeChoice, table: Table, factor: Terms): Terms {
    const product = noTerms();
    const linear = new Map(factor.linear);
    if (factor.offset !== 0) addTable(product, factor.offset, choice, table);
    for (const [other, values] of factor.tables) {
      if (other === choice) addTable(product, 1, choice, times(table, values));
      else addTo(linear, this.#choices.standIn(other, values), 1);
    }
    for (const term of factor.bilinear.values()) {
      if (term.choice === choice) addBilinear(product, 1, { ...term, table: times(table, term.table) });
      else addTo(linear, this.#nestedVariable(term), 1);
    }
    const form = asState(linear);
    if (form) addBilinear(product, form.scale, { choice, table, state: form.state });
    return product;
  }

  #nestedVariable(term: Bilinear): Variable {
    const key = `${pairKey(term.choice, term.state)}:${term.table.join()}`;
    let variable = this.#nestedByKey.get(key);
    if (!variable) {
      const name = `${term.choice.variable.name}*${term.state.variables[0].name}`;
      variable = this.#model.continuous(this.#model.freshName(name));
      this.#nestedByKey.set(key, variable);
      this.nested.push({ variable, term });
    }
    return variable;
  }
}

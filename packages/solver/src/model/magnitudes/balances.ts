// Dimensional analysis of a model. The terms of a sum share a unit, so each sum says that its terms are of about one
// size. In logarithms a term is linear in the sizes of its factors: log|c| + Σ power·size(quantity).
import { ROUNDING } from "../../proof/tolerances.js";
import { monomialOf } from "../curvature/monomial.js";
import type { Expression, Relation } from "../expression.js";
import { type Decomposition, decompose, postOrder } from "../graph.js";
import type { Interval } from "../interval/arithmetic.js";
import { boxOf, nodeRanges } from "../interval/range.js";
import { type Column, isSettled, type Model } from "../model.js";
import { FUNCTIONS } from "../operators/index.js";
import type { Work } from "../work.js";

/** How far a number can be believed to tell a size. Lower is better. */
export const Evidence = {
  /** A row's own constant, such as a demand. */
  firm: 0,
  /** A constant inside a term, which may be a mere ε. */
  fair: 1,
  /** A bound or an integer's coefficient, which may be a big M, and the objective, which may hold a penalty. */
  loose: 2,
} as const;

export interface Power {
  readonly quantity: number;
  readonly power: number;
}

export interface SizedTerm {
  /** log₂ of its constant factor. */
  readonly log: number;
  readonly powers: readonly Power[];
  readonly evidence: number;
}

export type Balance = readonly SizedTerm[];

/** A continuous column, or a part of an expression that is not a product of powers. */
export interface Quantity {
  /** log₂ of the least and the greatest magnitude that its bounds allow. */
  readonly floor: number;
  readonly ceiling: number;
  /** For an inner sum, its terms. */
  readonly terms?: Balance;
}

const log2 = (value: number): number => Math.log2(Math.abs(value));

export const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

const known = (log: number, evidence: number): SizedTerm => ({ log, powers: [], evidence });
const itself = (quantity: number, evidence: number): SizedTerm => ({
  log: 0,
  powers: [{ quantity, power: 1 }],
  evidence,
});

function listed(powers: ReadonlyMap<number, number>): Power[] {
  const list: Power[] = [];
  powers.forEach((power, quantity) => {
    if (power !== 0) list.push({ quantity, power });
  });
  return list;
}

/** Signs do not matter to sizes, so every product may be opened. */
const POSITIVE = () => ({ lower: 0, upper: Infinity });

function quantityWithin({ lower, upper }: Interval): Quantity {
  if (!(lower <= upper) || (lower === 0 && upper === 0)) return { floor: -Infinity, ceiling: Infinity };
  return { floor: log2(Math.max(lower, -upper, 0)), ceiling: log2(Math.max(-lower, upper)) };
}

const leastBesides0 = (values: readonly number[]) =>
  values.reduce((least, value) => (value === 0 ? least : Math.min(least, Math.abs(value))), Infinity);

/** An integer counts as the first step that it can take from 0. */
function settledSize({ lower, upper, sizes, integer }: Column): number {
  if (sizes) return leastBesides0(sizes);
  return integer && lower < upper ? Math.max(lower, -upper, 1) : lower;
}

export class Balances {
  /** The columns first. An inner sum comes after all that it holds. */
  readonly quantities: Quantity[];
  /** The columns that count as numbers, and so are in no balance. */
  readonly settled: readonly number[];
  readonly all: Balance[] = [];
  /** The terms of each row, its constant among them. */
  readonly rows: Balance[] = [];
  /** Those of the rows that are equalities. */
  readonly equations = new Set<Balance>();
  objective: Balance = [];
  readonly #model: Model;
  readonly #inner = new Map<Expression, SizedTerm>();

  constructor(model: Model) {
    this.#model = model;
    this.quantities = model.columns.map(quantityWithin);
    this.settled = model.columns.flatMap((column, j) => (isSettled(column) ? j : []));
  }

  *read(): Work<void> {
    const { columns, constraints, objective } = this.#model;
    for (const [j, { floor, ceiling }] of this.quantities.entries()) {
      const bound = ceiling < Infinity ? ceiling : floor;
      if (Number.isFinite(bound) && !isSettled(columns[j])) this.#suggest(j, bound);
    }
    const forms: Decomposition[] = [];
    for (const { body } of constraints) {
      forms.push(decompose(body));
      yield;
    }
    const goal = decompose(objective.expression);
    yield* this.#readInside([...forms, goal].flatMap(({ nonlinear }) => [...nonlinear.keys()]));
    for (const [i, form] of forms.entries()) {
      this.rows.push(this.#balance(form, this.#constantOf(form, constraints[i]), Evidence.firm));
      if (constraints[i].lower === constraints[i].upper) this.equations.add(this.rows[i]);
      yield;
    }
    this.objective = this.#balance(goal, goal.offset, Evidence.loose);
  }

  #suggest(quantity: number, log: number): void {
    this.all.push([itself(quantity, Evidence.firm), known(log, Evidence.loose)]);
  }

  /** In x ≤ 9 + M·(1 − y) the constant that tells a size is 9, so integers take whichever bound brings it nearer 0. */
  #constantOf({ offset, linear }: Decomposition, row: Relation): number {
    const nearest = (limit: number) => {
      let constant = offset - limit;
      let largest = Math.abs(constant);
      for (const [variable, weight] of linear) {
        const { integer, lower, upper } = this.#model.column(variable);
        if (lower !== upper && !(integer && upper - lower === 1)) continue;
        const first = constant + weight * lower;
        const second = constant + weight * upper;
        constant = Math.abs(first) < Math.abs(second) ? first : second;
        largest = Math.max(largest, Math.abs(constant));
      }
      return Math.abs(constant) <= ROUNDING * largest ? 0 : constant;
    };
    return leastBesides0([row.lower, row.upper].filter(Number.isFinite).map(nearest));
  }

  /** Gives a quantity to each sum and function inside the nonlinear terms, innermost first. */
  *#readInside(terms: readonly Expression[]): Work<void> {
    const parts = postOrder(terms, (node) => this.#partsOf(node));
    const opaque = parts.filter(
      (node) => node.kind === "call" || (node.kind === "power" && !isConstant(node.exponent)),
    );
    const ranges = nodeRanges(opaque, boxOf(this.#model));
    for (const node of parts) {
      const size = this.#sizeOf(node, ranges.get(node));
      if (size) this.#inner.set(node, size);
      yield;
    }
  }

  #partsOf(node: Expression): readonly Expression[] {
    if (node.kind === "call") return [node.argument];
    if (node.kind === "power" && !isConstant(node.exponent)) return [node.base, node.exponent];
    const { powers } = monomialOf(node, POSITIVE);
    if (!powers.has(node)) return [...powers.keys()];
    return node.kind === "sum" ? [...decompose(node).nonlinear.keys()] : [];
  }

  #sizeOf(node: Expression, range: Interval | undefined): SizedTerm | undefined {
    if (node.kind === "per-size") return known(log2(leastBesides0(node.values)), Evidence.loose);
    if (node.kind === "variable") return undefined;
    if (node.kind === "call" || (node.kind === "power" && !isConstant(node.exponent))) {
      const argument = node.kind === "call" ? node.argument : node.exponent;
      const degree = node.kind === "call" ? FUNCTIONS[node.name].degree : "none";
      if (degree === 1) return this.#term(argument, 1, Evidence.firm);
      // What exp or sin takes, and what it gives, is a pure number.
      if (degree === "none") this.#add([this.#term(argument, 1, Evidence.firm), known(0, Evidence.fair)]);
      const quantity = this.quantities.push(quantityWithin(range as Interval)) - 1;
      this.#suggest(quantity, 0);
      return itself(quantity, Evidence.firm);
    }
    const { coefficient, powers } = monomialOf(node, POSITIVE);
    if (!powers.has(node)) return this.#product(coefficient, powers);
    const form = decompose(node);
    const terms = this.#termsOf(form, form.offset, Evidence.firm, Evidence.fair);
    if (terms.every((term) => term.powers.length === 0))
      return known(largest(terms.map(({ log }) => log)), Evidence.loose);
    const quantity = this.quantities.push({ floor: -Infinity, ceiling: Infinity, terms }) - 1;
    this.#add([...terms, itself(quantity, Evidence.firm)]);
    return itself(quantity, Evidence.firm);
  }

  #product(coefficient: number, factors: ReadonlyMap<Expression, number>): SizedTerm {
    const powers = new Map<number, number>();
    let log = log2(coefficient);
    for (const [factor, power] of factors) {
      const size = this.#term(factor, 1, Evidence.firm);
      log += power * size.log;
      for (const { quantity, power: own } of size.powers)
        powers.set(quantity, (powers.get(quantity) ?? 0) + power * own);
    }
    return { log, powers: listed(powers), evidence: Evidence.firm };
  }

  #term(node: Expression, weight: number, evidence: number): SizedTerm {
    const { log, powers } = this.#inner.get(node) ?? this.#leaf(node);
    return { log: log + log2(weight), powers, evidence: powers.length > 0 ? evidence : Evidence.loose };
  }

  #leaf(node: Expression): SizedTerm {
    if (node.kind !== "variable") return known(Number.NaN, Evidence.loose);
    const column = this.#model.column(node);
    return isSettled(column) ? known(log2(settledSize(column)), Evidence.loose) : itself(node.index, Evidence.firm);
  }

  #termsOf({ linear, nonlinear }: Decomposition, constant: number, evidence: number, ofConstant: number): Balance {
    const terms = [known(log2(constant), ofConstant)];
    const add = (weight: number, node: Expression) => terms.push(this.#term(node, weight, evidence));
    linear.forEach(add);
    nonlinear.forEach(add);
    if (nonlinear.size > 0) this.#pairOff(terms);
    return terms.filter(({ log }) => Number.isFinite(log));
  }

  #balance(form: Decomposition, constant: number, evidence: number): Balance {
    const terms = this.#termsOf(form, constant, evidence, evidence);
    this.#add(terms);
    return terms;
  }

  /** x² − 4·x tells the size of x, and x·y − 4·x that of y: the ratio of two terms that share a factor is about 1. */
  #pairOff(terms: Balance): void {
    const firstWith = new Map<number, SizedTerm>();
    for (const term of terms) {
      for (const { quantity } of term.powers) {
        const first = firstWith.get(quantity);
        if (!first) firstWith.set(quantity, term);
        else {
          const ratio = new Map(term.powers.map((own) => [own.quantity, own.power]));
          for (const { quantity: other, power } of first.powers) ratio.set(other, (ratio.get(other) ?? 0) - power);
          const powers = listed(ratio);
          if (powers.length === 1)
            this.#add([{ log: term.log - first.log, powers, evidence: Evidence.firm }, known(0, Evidence.fair)]);
        }
      }
    }
  }

  #add(terms: Balance): void {
    if (terms.length > 1 && terms.every(({ log }) => Number.isFinite(log))) this.all.push(terms);
  }
}

const isConstant = (node: Expression) => node.kind === "constant";

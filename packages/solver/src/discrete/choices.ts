// A standard-size variable x ∈ {d₁ … dₙ} becomes binaries with Σ yₛ = 1, and any function f(x) becomes Σ f(dₛ)·yₛ.
import { evaluate } from "../model/evaluate.js";
import { type Expression, type Variable, weightedSum } from "../model/expression.js";
import type { Model } from "../model/model.js";

/** binaries[s] is 1 where the variable takes sizes[s]. */
export interface SizeChoice {
  readonly variable: Variable;
  readonly sizes: readonly number[];
  readonly binaries: readonly Variable[];
}

/** One value for each size of a choice. */
export type Table = readonly number[];

/** The choices of a reformulated model, which this adds to it. */
export class Choices {
  readonly #model: Model;
  readonly #byVariable = new Map<Variable, SizeChoice>();
  readonly #standIns = new Map<string, Variable>();
  readonly #linked = new Set<Variable>();
  readonly #point: Float64Array;

  constructor(model: Model) {
    this.#model = model;
    this.#point = new Float64Array(model.columns.length);
    for (const { variable, sizes, lower, upper, integer, start } of [...model.columns]) {
      if (!sizes) continue;
      const binaries = sizes.map((size) => {
        const allowed = size >= lower && size <= upper && (!integer || Number.isInteger(size));
        const options = { upper: Number(allowed), start: start === undefined ? undefined : Number(start === size) };
        return model.binary(model.freshName(`${variable.name}=${size}`), options);
      });
      model.chooseOne(binaries, `one size for ${variable.name}`);
      model.update(variable, { sizes: undefined, integer: false, lower: sizes[0], upper: sizes[0], start: undefined });
      this.#byVariable.set(variable, { variable, sizes, binaries });
    }
  }

  get all(): SizeChoice[] {
    return [...this.#byVariable.values()];
  }

  /** The size variables that no row uses any more. */
  get idle(): Variable[] {
    return [...this.#byVariable.keys()].filter((variable) => !this.#linked.has(variable));
  }

  of(variable: Variable): SizeChoice | undefined {
    return this.#byVariable.get(variable);
  }

  isOpen(choice: SizeChoice, s: number): boolean {
    return this.#model.column(choice.binaries[s]).upper > 0;
  }

  ruleOut(choice: SizeChoice, s: number): void {
    this.#model.update(choice.binaries[s], { upper: 0 });
  }

  /** The table with the sizes at which it is undefined ruled out. */
  defined(choice: SizeChoice, table: Table): Table {
    return table.map((value, s) => {
      if (Number.isFinite(value)) return value;
      this.ruleOut(choice, s);
      return 0;
    });
  }

  /** The values of an expression in the choice's variable alone. */
  tabulate(choice: SizeChoice, expression: Expression): Table {
    if (expression.kind === "variable") return choice.sizes;
    if (expression.kind === "per-size" && expression.sizes === choice.sizes) return expression.values;
    const table = choice.sizes.map((size) => {
      this.#point[choice.variable.index] = size;
      return evaluate(expression, this.#point);
    });
    return this.defined(choice, table);
  }

  /** A bounded variable that equals the table's value, for where a sum of binaries would hide its range. */
  standIn(choice: SizeChoice, table: Table): Variable {
    const key = `${choice.variable.index}:${table.join()}`;
    const known = this.#standIns.get(key);
    if (known) return known;
    const model = this.#model;
    const isSize = table.every((value, s) => value === choice.sizes[s]);
    const variable = isSize ? choice.variable : model.continuous(model.freshName(`f(${choice.variable.name})`));
    model.update(variable, { lower: Math.min(...table), upper: Math.max(...table) });
    model.require(variable.eq(weightedSum(table, choice.binaries)), `value of ${variable.name}`);
    this.#linked.add(variable);
    this.#standIns.set(key, variable);
    return variable;
  }
}

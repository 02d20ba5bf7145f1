import { ModelError } from "../model/errors.js";
import type { Relation, Variable } from "../model/expression.js";
import { Model } from "../model/model.js";
import type { Proposition } from "./propositions.js";

export interface Term {
  /** A binary that is 1 where the term applies. */
  readonly indicator: Variable;
  readonly relations: Relation[];
}

/** Exactly one term applies; none does if `within` is false. */
export interface Disjunction {
  readonly name: string;
  readonly terms: readonly Term[];
  readonly within?: Variable;
}

/** Its relations, or those with a Boolean of the caller's as the indicator. */
export type TermInput = readonly Relation[] | { readonly when: Variable; readonly require: readonly Relation[] };

export interface Rule {
  readonly name: string;
  readonly proposition: Proposition;
}

/** A generalised disjunctive program (Raman and Grossmann, 1994). */
export class DisjunctiveModel {
  readonly #disjunctions: Disjunction[] = [];
  readonly #rules: Rule[] = [];

  /** `model` holds the variables, the objective and the constraints that always apply. */
  constructor(readonly model = new Model()) {}

  get disjunctions(): readonly Disjunction[] {
    return this.#disjunctions;
  }
  get rules(): readonly Rule[] {
    return this.#rules;
  }

  boolean(name: string): Variable {
    return this.model.binary(name);
  }

  /** To nest a disjunction, give the indicator of the outer term as `within`. */
  either(
    terms: readonly TermInput[],
    options: { readonly name?: string; readonly within?: Variable } = {},
  ): readonly Term[] {
    const { name = `choice${this.#disjunctions.length + 1}`, within } = options;
    const made = terms.map((term, i) =>
      "when" in term
        ? { indicator: this.requireBinary(term.when), relations: [...term.require] }
        : { indicator: this.boolean(this.model.freshName(`${name}(${i + 1})`)), relations: [...term] },
    );
    if (made.length === 0 || new Set(made.map(({ indicator }) => indicator)).size < made.length) {
      throw new ModelError(`Disjunction "${name}" needs one or more terms, each with its own indicator.`);
    }
    this.#disjunctions.push({ name, terms: made, within: within && this.requireBinary(within) });
    return made;
  }

  require(proposition: Proposition, name = `rule${this.#rules.length + 1}`): void {
    this.#rules.push({ name, proposition });
  }

  requireBinary(variable: Variable): Variable {
    const { integer, lower, upper } = this.model.column(variable);
    if (!integer || lower < 0 || upper > 1) throw new ModelError(`Variable "${variable.name}" is not a Boolean.`);
    return variable;
  }

  /** An independent model over the same variables. */
  copy(): DisjunctiveModel {
    const copy = new DisjunctiveModel(this.model.copy());
    for (const { terms, ...rest } of this.#disjunctions)
      copy.#disjunctions.push({ ...rest, terms: terms.map((term) => ({ ...term, relations: [...term.relations] })) });
    for (const rule of this.#rules) copy.#rules.push(rule);
    return copy;
  }
}

// If/else as disjunctions (Agarwal, 2015, section 3). Each test is a disjunction of itself and its opposite, nested in
// the term that reaches it. Each value that a name takes is a variable of its own, and a name that the branches set
// differently gets a new one, equal in each branch to what that branch left.
import { affineForm } from "../model/curvature/quadratic.js";
import { ModelError } from "../model/errors.js";
import { type Expression, type Relation, toExpression, type Variable } from "../model/expression.js";
import { variablesOf } from "../model/graph.js";
import { type Range, rangeOf } from "../model/interval/range.js";
import type { DisjunctiveModel, Term } from "./model.js";
import type { Condition, Formula, Statement } from "./program.js";
import { implies } from "./propositions.js";

/** One side of a test: where the indicator is 1, the body is at most 0, or below 0 if it is strict. */
export interface Threshold {
  readonly indicator: Variable;
  readonly relation: Relation;
  readonly strict: boolean;
}

export interface CompiledProgram {
  /** The last value of each name that every path sets. */
  readonly values: ReadonlyMap<string, Expression>;
  /** The model lets a strict test hold at its threshold too. A caller who minds that must step off it. */
  readonly thresholds: readonly Threshold[];
}

/** A value, and the term that it was computed in; none at the top. It becomes a variable when it is first read. */
interface Binding {
  expression: Expression;
  readonly term: Term | undefined;
}

type Exits = { readonly yes: Term[]; readonly no: Term[] };

/** Wider ranges would make useless coefficients. */
const LARGEST_BOUND = 1e9;

class Scope {
  readonly own = new Map<string, Binding | null>();

  constructor(
    readonly term?: Term,
    readonly outer?: Scope,
  ) {}

  /** Null if only some paths set it. */
  find(name: string): Binding | null | undefined {
    return this.own.has(name) ? this.own.get(name) : this.outer?.find(name);
  }
}

class Compiler {
  readonly thresholds: Threshold[] = [];
  /** Values that are in no row yet. */
  readonly #unused = new Map<Binding, string>();
  readonly #box = { lower: [] as number[], upper: [] as number[] };
  #tests = 0;

  constructor(readonly gdp: DisjunctiveModel) {}

  run(statements: readonly Statement[], scope: Scope): void {
    for (const statement of statements) {
      if ("branches" in statement) this.#ladder(statement, scope);
      else {
        const binding = { expression: this.#value(statement.to, scope), term: scope.term };
        scope.own.set(statement.set, binding);
        this.#unused.set(binding, statement.set);
      }
    }
  }

  read(name: string, binding: Binding): Expression {
    this.#unused.delete(binding);
    const { expression, term } = binding;
    const form = affineForm(expression);
    if (form && form.linear.size <= 1) return expression;
    const variable = this.#declare(name, [expression]);
    binding.expression = variable;
    // What is affine is defined everywhere, and is better known everywhere.
    this.#place(variable.eq(expression), form ? undefined : term, variable.name);
    return variable;
  }

  /** A line that is run must be defined, even if nothing reads it. */
  finish(): void {
    for (const [binding, name] of this.#unused) if (!this.#range(binding.expression).defined) this.read(name, binding);
  }

  #value(formula: Formula, scope: Scope): Expression {
    return toExpression(
      formula((name) => {
        const binding = scope.find(name);
        if (!binding)
          throw new ModelError(`"${name}" is used before it is set${binding === null ? " on every path" : ""}.`);
        return this.read(name, binding);
      }),
    );
  }

  #range(expression: Expression): Range {
    for (const variable of variablesOf(expression)) {
      ({ lower: this.#box.lower[variable.index], upper: this.#box.upper[variable.index] } =
        this.gdp.model.column(variable));
    }
    return rangeOf(expression, this.#box);
  }

  #declare(name: string, values: readonly Expression[]): Variable {
    const ranges = values.map((value) => this.#range(value)).filter(({ lower, upper }) => lower <= upper);
    const lower = Math.min(...ranges.map((range) => range.lower));
    const upper = Math.max(...ranges.map((range) => range.upper));
    const usable = (end: number) => (Math.abs(end) < LARGEST_BOUND ? end : undefined);
    const { model } = this.gdp;
    return model.continuous(
      model.freshName(name),
      ranges.length > 0 ? { lower: usable(lower), upper: usable(upper) } : { lower: 0, upper: 0 },
    );
  }

  #place(relation: Relation, term: Term | undefined, name: string): void {
    if (term) term.relations.push(relation);
    else this.gdp.model.require(relation, name);
  }

  #ladder({ branches, otherwise = [] }: Extract<Statement, { branches: unknown }>, scope: Scope): void {
    const arms: Scope[] = [];
    let reached = scope.term;
    for (const { when, run, label = `test${this.#tests + 1}` } of branches) {
      const [yes, no] = this.#joined(this.#test(when, reached, scope, label), reached, label);
      arms.push(new Scope(yes, scope));
      this.run(run, arms[arms.length - 1]);
      reached = no;
    }
    arms.push(new Scope(reached, scope));
    this.run(otherwise, arms[arms.length - 1]);

    for (const name of new Set(arms.flatMap((arm) => [...arm.own.keys()]))) {
      const left = arms.map((arm) => arm.find(name));
      if (!left.every((binding) => binding !== null && binding !== undefined)) {
        scope.own.set(name, null);
        continue;
      }
      const values = left.map((binding, k) => (arms[k].own.has(name) ? binding.expression : this.read(name, binding)));
      const merged = this.#declare(name, values);
      for (const [k, binding] of left.entries()) {
        this.#unused.delete(binding);
        this.#place(merged.eq(values[k]), arms[k].term, merged.name);
      }
      scope.own.set(name, { expression: merged, term: scope.term });
    }
  }

  /** The terms in which a condition ends true, and false. Exactly one of them applies if `within` does. */
  #test(condition: Condition, within: Term | undefined, scope: Scope, label: string): Exits {
    if ("not" in condition) {
      const { yes, no } = this.#test(condition.not, within, scope, label);
      return { yes: no, no: yes };
    }
    if ("or" in condition)
      return this.#test({ not: { and: condition.or.map((part) => ({ not: part })) } }, within, scope, label);
    if ("and" in condition) {
      if (condition.and.length === 0) throw new ModelError(`The condition of ${label} has no parts.`);
      const no: Term[] = [];
      let reached = within;
      for (const part of condition.and) {
        const exits = this.#test(part, reached, scope, label);
        const [yes, failed] = this.#joined(exits, reached, label);
        no.push(failed);
        reached = yes;
      }
      return { yes: [reached as Term], no };
    }
    const { left, is, right } = condition;
    const difference = this.#value(left, scope).minus(this.#value(right, scope));
    const long = (affineForm(difference)?.linear.size ?? 0) > 2;
    const named = long ? this.read(`${label}.margin`, { expression: difference, term: undefined }) : difference;
    const body = is.startsWith("<") ? named : named.neg();
    const sides = [body.le(0), body.neg().le(0)];
    const terms = this.#either(
      sides.map((side) => [side]),
      within,
      label,
    );
    for (const [k, { indicator }] of terms.entries())
      this.thresholds.push({ indicator, relation: sides[k], strict: is.endsWith("=") === (k === 1) });
    return { yes: [terms[0]], no: [terms[1]] };
  }

  /** One term for each outcome. */
  #joined({ yes, no }: Exits, within: Term | undefined, label: string): readonly Term[] {
    if (yes.length === 1 && no.length === 1) return [yes[0], no[0]];
    const terms = this.#either([[], []], within, label);
    for (const [k, exits] of [yes, no].entries())
      for (const { indicator } of exits) this.gdp.require(implies(indicator, terms[k].indicator), label);
    return terms;
  }

  #either(terms: Relation[][], within: Term | undefined, label: string): readonly Term[] {
    const { gdp } = this;
    let name = label;
    for (let k = 2; gdp.model.variable(`${name}.true`); k++) name = `${label}.${k}`;
    this.#tests++;
    const sides = terms.map((require, k) => ({
      when: gdp.boolean(gdp.model.freshName(`${name}.${k === 0}`)),
      require,
    }));
    return gdp.either(sides, { name, within: within?.indicator });
  }
}

/** Adds the program to the model. */
export function compileProgram(gdp: DisjunctiveModel, statements: readonly Statement[]): CompiledProgram {
  const compiler = new Compiler(gdp);
  const scope = new Scope();
  compiler.run(statements, scope);
  const values = new Map(
    [...scope.own].flatMap(([name, binding]) => (binding ? [[name, compiler.read(name, binding)] as const] : [])),
  );
  compiler.finish();
  return { values, thresholds: compiler.thresholds };
}

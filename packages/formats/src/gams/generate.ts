// What a solve statement does first: expands the model's equations with the data as they now stand.
import { type Expression, Model, type Relation, type Sense, toExpression, type Variable } from "@discreta/solver";
import { attributeOf, type Evaluator } from "./evaluator.js";
import { GAMS_LIMITS } from "./limits.js";
import type { Scanner } from "./scanner.js";
import { dimensionOf, keyOf, type ModelSymbol, type Symbols, type Tuple, type VariableSymbol } from "./symbols.js";

export interface Solve {
  readonly at: number;
  readonly model: ModelSymbol;
  readonly sense: Sense;
  readonly objective: VariableSymbol;
  /** RMIP and its like drop integrality. */
  readonly relaxed: boolean;
}

const INFINITE_BOUND = 1e20;

/** Undefined for a row that always holds, as one with an infinite side does. */
function relationOf(left: Expression | number, relation: string, right: Expression | number): Relation | undefined {
  if (typeof left !== "number" && typeof right !== "number") {
    if (relation === "n") return undefined;
    return relation === "e" ? left.eq(right) : relation === "l" ? left.le(right) : left.ge(right);
  }
  const excess = (typeof left === "number" ? left : 0) - (typeof right === "number" ? right : 0);
  return relation === "n" || (relation === "l" && excess < 0) || (relation === "g" && excess > 0)
    ? undefined
    : toExpression(1).le(0);
}

export function generate(solve: Solve, symbols: Symbols, evaluator: Evaluator): Model {
  const scanner: Scanner = symbols.scanner;
  const model = new Model(solve.model.name);
  const requireRoom = (count: number) => {
    if (count >= GAMS_LIMITS.rows)
      scanner.fail(`The model has more than the limit of ${GAMS_LIMITS.rows} variables or equations.`, solve.at);
  };
  const column = (symbol: VariableSymbol, tuple: Tuple): Variable => {
    const key = keyOf(tuple);
    const known = symbol.columns.get(key);
    if (known) return known;
    requireRoom(model.columns.length);
    const [lower, upper] = [attributeOf(symbol, "lo", key), attributeOf(symbol, "up", key)];
    const level = symbol.attributes.l.get(key);
    const options = {
      lower: lower <= -INFINITE_BOUND ? -Infinity : lower,
      upper: upper >= INFINITE_BOUND ? Infinity : upper,
      start: Number.isFinite(level) ? level : undefined,
    };
    const whole = !solve.relaxed && (symbol.type === "binary" || symbol.type === "integer");
    const name = symbols.nameOf(symbol, tuple);
    const variable = evaluator.located(solve.at, () =>
      whole ? model.integer(name, options) : model.continuous(name, options),
    );
    symbol.columns.set(key, variable);
    return variable;
  };
  for (const symbol of symbols.all.values())
    if (symbol.kind === "variable" && dimensionOf(symbol) === 0) column(symbol, []);
  model.setObjective(solve.sense, column(solve.objective, []));

  evaluator.column = column;
  for (const equation of solve.model.equations) {
    const { definition } = equation;
    if (!definition) scanner.fail(`Equation "${equation.name}" is in the model, but is never defined.`, solve.at);
    const { at, domain, left, relation, right } = definition;
    evaluator.each(domain, "target", () => {
      const tuple = evaluator.tuple(domain.indices);
      const row =
        tuple && evaluator.located(at, () => relationOf(evaluator.side(left), relation, evaluator.side(right)));
      requireRoom(model.constraints.length);
      if (row) model.require(row, symbols.nameOf(equation, tuple));
    });
  }
  evaluator.column = undefined;
  return model;
}

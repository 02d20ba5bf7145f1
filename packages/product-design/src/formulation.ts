// The product as a disjunctive model: fractions that add up to 1, the compiled property model, and the targets.
import {
  abs,
  compileProgram,
  DisjunctiveModel,
  type Expression,
  log,
  Model,
  sum,
  type Threshold,
  type Variable,
  weightedSum,
} from "@discreta/solver";
import type { Program } from "./language/resolve.js";
import { translate } from "./language/translate.js";
import type { ProductProblem } from "./problem.js";
import { goalOf, type Quantity, quantityOf } from "./validate.js";

export interface Formulation {
  readonly problem: ProductProblem;
  readonly program: Program;
  readonly gdp: DisjunctiveModel;
  readonly fractions: readonly Variable[];
  /** For each ingredient, a binary that is 0 only if it is left out; none where nothing depends on that. */
  readonly used: readonly (Variable | undefined)[];
  readonly thresholds: readonly Threshold[];
  quantity(name: string): Expression;
}

/** The least of Σ weight·fraction over all mixtures: fill up with the lightest first. */
function leastMix({ ingredients }: ProductProblem, weights: readonly number[]): number {
  let left = ingredients.reduce((rest, { min = 0 }) => rest - min, 1);
  let total = 0;
  for (const i of [...weights.keys()].sort((a, b) => weights[a] - weights[b])) {
    const { min = 0, max = 1 } = ingredients[i];
    const more = Math.max(0, Math.min(left, max - min));
    total += weights[i] * (min + more);
    left -= more;
  }
  return total - 1e-14 * weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
}

/** `flagAll` gives every optional ingredient its binary, which alternatives need. */
export function formulationOf(problem: ProductProblem, program: Program, flagAll = false): Formulation {
  const { ingredients, targets, maxIngredients = Infinity } = problem;
  const model = new Model("product");
  const gdp = new DisjunctiveModel(model);
  const fractions = ingredients.map(({ name, min = 0, max = 1, minIfUsed = 0 }) =>
    model.continuous(name, { lower: min > 0 ? Math.max(min, minIfUsed) : 0, upper: max }),
  );
  model.require(sum(fractions).eq(1), "total");
  const counted = maxIngredients < ingredients.length;
  const used = ingredients.map(({ name, min = 0, max = 1, minIfUsed = 0 }, i) => {
    if (min > 0 || max === 0 || !(flagAll || counted || minIfUsed > 0)) return undefined;
    const flag = model.binary(model.freshName(`used(${name})`));
    model.require(fractions[i].le(flag.times(max)), `max(${name})`);
    if (minIfUsed > 0) model.require(fractions[i].ge(flag.times(minIfUsed)), `min_if_used(${name})`);
    return flag;
  });
  if (counted)
    model.require(
      sum(used.map((flag, i) => flag ?? Number((ingredients[i].min ?? 0) > 0))).le(maxIngredients),
      "max_ingredients",
    );

  const mixes = new Map(
    [...program.mixes].map(([column, weights]) => {
      const range = {
        lower: leastMix(problem, weights),
        upper: -leastMix(
          problem,
          weights.map((weight) => -weight),
        ),
      };
      const mix = model.continuous(model.freshName(`mix(${column})`), range);
      model.require(mix.eq(weightedSum(weights, fractions)), mix.name);
      return [column, mix];
    }),
  );
  const statements = translate(program.lines, {
    fraction: (name) => fractions[program.fractions.get(name) ?? -1],
    mix: (column) => mixes.get(column) as Expression,
    nowhere: log(abs(fractions[0]).plus(1).neg()),
  });
  const { values, thresholds } = compileProgram(gdp, statements);
  const quantity = (name: string) => {
    const found = quantityOf(problem, program, name) as Quantity;
    return "weights" in found ? weightedSum(found.weights, fractions) : (values.get(found.property) as Expression);
  };
  for (const { property, min = -Infinity, max = Infinity } of targets)
    model.require(quantity(property).between(min, max), `target(${property})`);
  model.setObjective(problem.maximize === undefined ? "minimize" : "maximize", quantity(goalOf(problem)));
  return { problem, program, gdp, fractions, used, thresholds, quantity };
}

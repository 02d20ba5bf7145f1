// How each continuous form gets from a start to a point whose Booleans are nearly settled.
import type { Variable } from "../../model/expression.js";
import type { Model } from "../../model/model.js";
import { ModelProblem, startOf } from "../../nlp/model-problem.js";
import type { NlpOptions, NlpProblem, NlpResult } from "../../nlp/problem.js";
import type { DisjunctiveModel } from "../model.js";
import { normalised, reformulateDisjunctions } from "../reformulate.js";
import { type ApproximateForm, approximateRow, type NcpFunction, parameterFor } from "./approximate.js";
import { exactModel } from "./exact.js";

/** How far from 0 or 1 a binary may be, in each NLP of the sequence. */
const DISTANCES = [0.3, 0.1, 1e-2, 1e-3];

export interface Descent {
  readonly model: Model;
  /** Sets of Booleans of which exactly one is true. */
  readonly groups: readonly (readonly number[])[];
  /** Without a start, from the relaxed optimum. */
  run(start?: Float64Array): Promise<Float64Array>;
}

export type Solver = (problem: NlpProblem, options: NlpOptions) => Promise<NlpResult>;

export const bigMOf = (gdp: DisjunctiveModel): Model =>
  reformulateDisjunctions(gdp, { reformulation: "big-m", allowUnbounded: true });

/** The nearest point at which each binary is within the distance of 0 or 1, and each group has its one member near 1. */
function pushedApart(
  point: Float64Array,
  binaries: readonly Variable[],
  groups: Descent["groups"],
  distance: number,
): Float64Array {
  const moved = point.slice();
  for (const { index: j } of binaries)
    moved[j] = point[j] > 0.5 ? Math.max(point[j], 1 - distance) : Math.min(point[j], distance);
  for (const group of groups) {
    const chosen = group.reduce((best, j) => (point[j] > point[best] ? j : best));
    const share = Math.min(1, distance / (1 - point[chosen]));
    for (const j of group) moved[j] = j === chosen ? 1 - share * (1 - point[j]) : share * point[j];
  }
  return moved;
}

export function approximately(
  gdp: DisjunctiveModel,
  form: ApproximateForm,
  kind: NcpFunction,
  solver: Solver,
): Descent {
  const model = gdp.disjunctions.length + gdp.rules.length > 0 ? bigMOf(gdp) : gdp.model.copy();
  const binaries = model.columns.filter(({ integer }) => integer).map(({ variable }) => variable);
  const parameter = model.continuous(model.freshName("parameter"), { lower: 0, upper: 0 });
  const first = model.constraints.length;
  for (const y of binaries) model.require(approximateRow(form, kind, y, parameter), `${y.name}.${form}`);
  const groups = model.choices.map((set) => set.map(({ index }) => index));
  const problem = new ModelProblem(model);
  const limits = [problem.rowLower.slice(), problem.rowUpper.slice()];
  const run = async (start?: Float64Array) => {
    problem.rowLower.fill(-Infinity, first);
    problem.rowUpper.fill(Infinity, first);
    let last = start ? undefined : await solver(problem, { start: startOf(model) });
    problem.rowLower.set(limits[0]);
    problem.rowUpper.set(limits[1]);
    let point = last?.point ?? (start as Float64Array);
    for (const distance of DISTANCES) {
      const farthest = Math.max(0, ...binaries.map(({ index }) => Math.min(point[index], 1 - point[index])));
      if (last && farthest <= distance) continue;
      problem.lower[parameter.index] = problem.upper[parameter.index] = parameterFor(form, kind, distance);
      // The row splits each binary's segment in two, and an infeasible start could land in either part.
      const moved = last ? pushedApart(point, binaries, groups, distance) : point;
      last = await solver(
        problem,
        last?.status === "locally-optimal" ? { warm: { ...last, point: moved } } : { start: moved },
      );
      point = last.point;
    }
    return point;
  };
  return { model, groups, run };
}

export function exactly(
  given: DisjunctiveModel,
  form: "multiplication" | "tailored-big-m",
  kind: NcpFunction,
  solver: Solver,
): Descent {
  const { gdp, clauses } = normalised(given);
  const { model, groups } = exactModel(gdp, clauses, form, kind);
  const problem = new ModelProblem(model);
  const run = async (chosen?: Float64Array) => {
    if (chosen) return (await solver(problem, { start: chosen })).point;
    const relaxed = bigMOf(given);
    const last = await solver(new ModelProblem(relaxed), { start: startOf(relaxed) });
    // Both models start with the given one's columns and rows.
    const [columns, rows] = [given.model.columns.length, given.model.constraints.length];
    const point = startOf(model).map((value, j) => (j < columns ? last.point[j] : value));
    const warm = {
      point: pushedApart(point, [], groups, DISTANCES[0]),
      multipliers: problem.rowLower.map((_, i) => (i < rows ? last.multipliers[i] : 0)),
      boundMultipliers: point.map((_, j) => (j < columns ? last.boundMultipliers[j] : 0)),
    };
    return (await solver(problem, { warm })).point;
  };
  return { model, groups, run };
}

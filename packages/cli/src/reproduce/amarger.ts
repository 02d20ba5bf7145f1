import {
  Budget,
  decompose,
  improve,
  type Model,
  ModelProblem,
  type ModelResult,
  solve,
  solveNlp,
  tightenBounds,
} from "@discreta/solver";
import { loadModel } from "../model/load.js";
import { type Context, figure, figures, judged, proven, type Row, unavailable } from "./rows.js";

/** x.lo, x.up, y.lo and y.up after each loop. */
const TABLE_1 = [
  [0, 6.5, 0.25, 10],
  [0.4, 6.24, 0.64, 9.4],
  [0.42, 6.05, 0.66, 9.37],
  [0.42, 6.04, 0.66, 9.37],
];
const DURAN_UPPER = [
  50, 3.9319, 50, 4.7182, 8.6502, 8.6502, 8.6502, 5.7668, 8.6502, 8.6502, 8.6502, 16.2192, 4.3251, 8.6502, 4.3251,
  21.6255, 3.4429, 16.2192, 4.2691, 16.2192, 2.8461, 7.1152, 7.1152, 21.6255,
];
const DURAN_M = [5.7668, 12.9753, 8.6502, 16.2192, 16.2192, 30.2757];
const TIGHTER = "Ours are at least as tight.";
const ITERATIONS = "The paper counts iterations of MINOS, and ours are of an interior-point method.";

const valuesOf = (result: ModelResult, names: readonly string[]) =>
  result.objective === null ? [] : names.map((name) => result.variables[name]);

/** As GAMS starts: from each level, or else from 0. */
async function iterationsOf(model: Model, signal: AbortSignal): Promise<string> {
  const { status, iterations } = await solveNlp(new ModelProblem(model), new Budget({ signal }), {
    start: model.columns.map(({ start = 0 }) => start),
  });
  return status === "locally-optimal" ? String(iterations) : "fails";
}

async function iterationRow(
  name: string,
  published: string,
  models: readonly Model[],
  signal: AbortSignal,
): Promise<Row> {
  const counts: string[] = [];
  for (const model of models) counts.push(await iterationsOf(model, signal));
  return judged(name, published, counts.join(", "), counts.join(", ") === published, ITERATIONS);
}

async function* boundsExample({ signal }: Context): AsyncGenerator<Row> {
  const { model } = loadModel("bounds-example");
  const found = tightenBounds(model.copy(model.constraints.filter(({ name }) => !/eqn_[56]/.test(name))), {
    record: true,
  });
  const passes = found.infeasible ? [] : found.passes;
  const [x, y] = ["x", "y"].map((name) => model.variable(name)?.index as number);
  for (const [k, published] of TABLE_1.entries()) {
    const { lower, upper } = passes[Math.min(k, passes.length - 1)];
    const ours = [lower[x], upper[x], lower[y], upper[y]];
    const tighter = ours.every((value, j) => (j % 2 === 0 ? 1 : -1) * (value - published[j]) >= -0.01);
    yield figures(
      `Table 1, loop ${k + 1}: x.lo, x.up, y.lo, y.up`,
      published,
      ours,
      0.01,
      tighter ? TIGHTER : undefined,
    );
  }
  yield figure("bounds example: profit", "7.000", proven(await solve(model, { signal })));
  yield await iterationRow(
    "bounds example: iterations before, after",
    "23, 16",
    [model, improve(model, { only: ["bounds"] }).model],
    signal,
  );
}

async function* duran({ signal }: Context): AsyncGenerator<Row> {
  const { model } = loadModel("duran");
  const better = improve(model, { only: ["bounds", "big-m"] }).model;
  const uppers = DURAN_UPPER.map((_, k) => better.columns[better.variable(`x${k + 2}`)?.index as number].upper);
  const coefficients = DURAN_M.map((_, k) => {
    const { linear } = decompose(better.constraints.filter(({ name }) => name === `flow${k + 3}`)[0].body);
    return Math.abs([...linear].filter(([variable]) => variable.name === `y${k + 3}`)[0][1]);
  });
  const asTight = (ours: readonly number[], theirs: readonly number[]) =>
    ours.filter((value, k) => value <= theirs[k] + 1e-4).length;
  yield figure("duran: upper bounds at least as tight as appendix D's", "24", asTight(uppers, DURAN_UPPER));
  yield figures(
    "duran: big-M coefficients",
    DURAN_M,
    coefficients,
    2e-4,
    asTight(coefficients, DURAN_M) === DURAN_M.length ? TIGHTER : undefined,
  );
  const [before, after] = [
    await solve(model, { signal, method: "oa", plain: true }),
    await solve(better, { signal, method: "oa", plain: true }),
  ];
  const [old, improved] = [proven(before), proven(after)];
  yield judged(
    "duran: profit before, after",
    "the same",
    `${old?.toFixed(4)}, ${improved?.toFixed(4)}`,
    old !== null && Math.abs(old - Number(improved)) < 1e-4,
  );
  const nodes = "The paper counts nodes and iterations of ZOOM and MINOS under DICOPT++.";
  yield figures("duran, OA: nodes before, after", [36, 37], [before.stats.nodes, after.stats.nodes], 0, nodes);
  yield figures(
    "duran, OA: iterations before, after",
    [801, 905],
    [before.stats.iterations, after.stats.iterations],
    0,
    nodes,
  );
}

export async function* amarger(context: Context): AsyncGenerator<Row> {
  const { signal } = context;
  yield* boundsExample(context);

  const alkylation = loadModel("alkylation").model;
  const unit = await solve(alkylation, { signal });
  const point = [2000, 16000, 118.15, 3532.8, 2310.0, 89.6, 93.4, 9.15, 3.131, 147.25];
  const found = valuesOf(
    unit,
    point.map((_, j) => `x${j + 1}`),
  );
  yield figures("alkylation: x1 to x5", point.slice(0, 5), unit.status === "optimal" ? found.slice(0, 5) : [], 0.1);
  yield figures("alkylation: x6 to x10", point.slice(5), found.slice(5), 0.06);
  yield await iterationRow(
    "alkylation: iterations as given, without divisions, scaled",
    "fails, 389, 46",
    [alkylation, improve(alkylation, { only: ["bounds", "divisions"] }).model, improve(alkylation).model],
    signal,
  );

  const fleet = loadModel("fleet").model;
  const convex = improve(fleet);
  const cost = await solve(convex.model, { signal });
  const transformed = convex.changes.some(({ rewrite }) => rewrite === "exponential");
  yield judged(
    "fleet: found to be geometric, and solved",
    "yes",
    transformed && cost.status === "optimal" ? `yes; cost ${cost.objective.toFixed(0)}` : "no",
    transformed && cost.status === "optimal",
  );
  yield await iterationRow("fleet: iterations before, after", "fails, then solves", [fleet, convex.model], signal);
  yield* duran(context);
  yield unavailable("Table 2: four MILP models", "see the paper", "The paper does not give these models.");
}

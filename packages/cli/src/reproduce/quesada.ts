import { join } from "node:path";
import * as plant from "@discreta/batch-plant";
import { firstMasterBounds, log, Model, solve, sum, weightedSum } from "@discreta/solver";
import { loadModel } from "../model/load.js";
import { type Context, figure, figures, judged, proven, type Row, unavailable } from "./rows.js";

const COUNTS = "Counts depend on the branching rule and on ties in the LP; the paper's are of ZOOM.";

const SURROGATE =
  "The printed cut (20) has 1.1696·x₁. The optimality conditions give x₁ the same −0.128 as x₂, and then the bound is tighter. The order of the three bounds is the paper's.";

const positive = (model: Model, ...names: string[]) => names.map((name) => model.continuous(name, { lower: 0 }));
const binaries = (model: Model, count: number) => Array.from({ length: count }, (_, k) => model.binary(`y${k + 1}`));

/** Equations (4), with 1.2 for the printed 1.21. */
function threeProcesses(): Model {
  const model = new Model();
  const [C, B, B1, B2, B3, A2, A3] = positive(model, "C", "B", "B1", "B2", "B3", "A2", "A3");
  const [y1, y2, y3] = binaries(model, 3);
  model.minimize(weightedSum([-11, 7, 1, 1.2, 1.8, 1.8, 3.5, 1, 1.5], [C, B1, B2, B3, A2, A3, y1, y2, y3]));
  const rows = [C.eq(B.times(0.9)), B2.eq(log(A2.plus(1))), B3.eq(log(A3.plus(1)).times(1.2)), B.eq(sum([B1, B2, B3]))];
  for (const row of [...rows, C.le(y1), B2.le(y2.times(10)), B3.le(y3.times(10)), y2.plus(y3).le(1)])
    model.require(row);
  return model;
}

/** Equations (17), with −1 as the limit of the second row. */
function surrogateExample(): Model {
  const model = new Model();
  const [x1, x2] = positive(model, "x1", "x2");
  const y = model.binary("y", { start: 1 });
  model.minimize(weightedSum([10, -1, 5], [x1.pow(2), x2, y], -5));
  model.require(weightedSum([1, -5, -3], [x2, log(x1.plus(1)), y]).le(0));
  model.require(x1.pow(2).minus(x2).minus(y).le(-1));
  model.require(weightedSum([1, 1, 20], [x1, x2, y]).le(24));
  model.require(weightedSum([3, 2], [x1, x2]).le(10));
  return model;
}

/** The problem of Yuan, Zhang, Pibouleau and Domenech (1988). */
function french(): Model {
  const model = new Model();
  const x = positive(model, "x1", "x2", "x3");
  const y = binaries(model, 4);
  const squares = [y[0].minus(1), y[1].minus(2), y[2].minus(1), ...x.map((own, k) => own.minus(k + 1))].map((term) =>
    term.pow(2),
  );
  model.minimize(sum(squares).minus(log(y[3].plus(1))));
  model.require(sum([...x, ...y.slice(0, 3)]).le(5));
  model.require(sum([y[2], ...x].map((own) => own.pow(2))).le(5.5));
  for (const [i, j, limit] of [
    [0, 0, 1.2],
    [1, 1, 1.8],
    [2, 2, 2.5],
    [3, 0, 1.2],
  ])
    model.require(y[i].plus(x[j]).le(limit));
  for (const [i, j, limit] of [
    [1, 1, 1.64],
    [2, 2, 4.25],
    [1, 2, 4.64],
  ])
    model.require(y[i].pow(2).plus(x[j].pow(2)).le(limit));
  return model;
}

/** The eight-process network with the nine upper bounds of Duran and Grossmann (1986), as in MINLPLib. */
function ex3(): Model {
  const { model } = loadModel("duran");
  const uppers: Record<string, number> = { x3: 2, x5: 2, x9: 2, x10: 1, x14: 1, x17: 2, x19: 2, x21: 2, x25: 3 };
  for (const { variable } of model.columns)
    if (variable.name in uppers) model.update(variable, { upper: uppers[variable.name] });
  return model;
}

interface Case {
  readonly name: string;
  readonly model: Model | undefined;
  readonly optimum: string;
  /** Whether the k-th binary, from 1, starts at 1. */
  starts(k: number): boolean;
  /** Nodes and NLPs: of OA, of LP/NLP, and of LP/NLP with surrogates. */
  readonly published: readonly (readonly [number, number])[];
}

async function* compared({ name, model, optimum, starts, published }: Case, signal: AbortSignal): AsyncGenerator<Row> {
  if (!model) {
    yield unavailable(
      `${name}: nodes of OA, of LP/NLP`,
      `${published[0][0]}, ${published[1][0]}`,
      `It is MINLPLib's ${name}, which is not bundled. Name its folder with --minlplib.`,
    );
    return;
  }
  for (const [k, { variable }] of model.columns.filter(({ integer }) => integer).entries())
    model.update(variable, { start: Number(starts(k + 1)) });
  const runs = [
    ["OA", "oa", "full"],
    ["LP/NLP", "lp-nlp", "full"],
    ["LP/NLP with surrogates", "lp-nlp", "surrogate"],
  ] as const;
  const stats = [];
  for (const [k, counts] of published.entries()) {
    const [label, method, cuts] = runs[k];
    const result = await solve(model, { signal, method, cuts, plain: true });
    stats.push(result.stats);
    yield figure(`${name}, ${label}: objective`, optimum, proven(result));
    yield {
      ...figures(`${name}, ${label}: nodes, NLPs`, counts, [result.stats.nodes, result.stats.nlps], 0, COUNTS),
      computed: `${result.stats.nodes}, ${result.stats.nlps} (${result.stats.rows} LP rows)`,
    };
  }
  const saving = (before: number, after: number) => `${Math.round(100 * (1 - after / before))}% fewer`;
  yield judged(
    `${name}: LP/NLP needs fewer nodes than OA`,
    saving(published[0][0], published[1][0]),
    saving(stats[0].nodes, stats[1].nodes),
    stats[1].nodes < stats[0].nodes,
    COUNTS,
  );
}

export async function* quesada({ signal, minlplib }: Context): AsyncGenerator<Row> {
  const { nlp, benders, surrogate, oa } = await firstMasterBounds(surrogateExample());
  yield figure("surrogate example (17): first NLP", "-3.5026", nlp);
  // The paper rounds the point to three decimals before it linearises.
  yield figure("surrogate example (17): Benders bound", "-8.4466", benders, { within: 1e-2 });
  yield figure("surrogate example (17): surrogate bound", "-6.2829", surrogate, {
    excuse: benders < surrogate && surrogate < oa ? SURROGATE : undefined,
  });
  yield figure("surrogate example (17): OA bound", "-5.9528", oa, { within: 1e-2 });
  const among =
    (...ones: number[]) =>
    (k: number) =>
      ones.includes(k);
  const cases: Case[] = [
    {
      name: "hw74, example (4)",
      model: threeProcesses(),
      optimum: "-1.923",
      starts: among(2),
      published: [
        [13, 3],
        [7, 3],
      ],
    },
    {
      name: "french",
      model: french(),
      optimum: "4.5796",
      starts: among(2, 3),
      published: [
        [47, 5],
        [18, 5],
        [23, 5],
      ],
    },
    {
      name: "ex3",
      model: ex3(),
      optimum: "-68.0097",
      starts: among(1, 3, 4, 7, 8),
      published: [
        [39, 3],
        [21, 6],
      ],
    },
    {
      name: "batch5",
      model: plant.formulate(await plant.read("five-products-parallel")),
      optimum: "285506.5",
      starts: (k) => k % 4 === 0,
      published: [
        [90, 4],
        [32, 4],
      ],
    },
    {
      name: "ex4",
      model: minlplib === undefined ? undefined : loadModel(join(minlplib, "ex4.gms")).model,
      optimum: "-8.0641",
      starts: among(1, 5, 6, 8, 11, 15, 16, 17, 18, 20, 21, 24, 25),
      published: [
        [201, 3],
        [103, 5],
        [45, 5],
      ],
    },
  ];
  for (const one of cases) yield* compared(one, signal);
  yield unavailable("hw3: nodes of OA, of LP/NLP", "13, 7", "The paper does not give this model.");
  yield unavailable("batch8: nodes of OA, of LP/NLP", "523, 84", "The paper does not give this model.");
  yield unavailable("nonconvex example (22): objective", -32.71, "Its equations are damaged in the copy that we have.");
}

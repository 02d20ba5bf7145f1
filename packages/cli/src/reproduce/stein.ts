import {
  Budget,
  CONTINUOUS_FORMS,
  type ContinuousForm,
  ModelProblem,
  type NlpResult,
  solve,
  solveContinuous,
  solveDisjunctive,
  solveNlp,
  startOf,
} from "@discreta/solver";
import { columnModel, FEED_TRAYS, simulateColumn } from "./column.js";
import { processNetwork, relaxedNetwork, threeDiscs } from "./networks.js";
import { type Context, figure, figures, judged, proven, type Row } from "./rows.js";

const FORMS = Object.keys(CONTINUOUS_FORMS) as ContinuousForm[];
const STARTS = 20;
/** The paper's integrator and ours agree to about this. */
const INTEGRATION = 1e-2;

async function* smallCases({ signal }: Context): AsyncGenerator<Row> {
  const { gdp, built } = processNetwork();
  const cases = [
    { name: "Example 2.1", model: threeDiscs(), optima: [1.172, 4.528, 8.789] },
    { name: "process network", model: gdp, optima: [-1.9231, -1.721, 0] },
  ];
  for (const { name, model, optima } of cases) {
    const best = await solveDisjunctive(model, { signal });
    yield figure(`${name}: proven optimum`, String(optima[0]), proven(best));
    if (model === gdp)
      yield figures(`${name}: units built`, [1, 0, 1], best.objective === null ? [] : built.map(best.value), 0);
    const reached = new Set<number>();
    for (const form of FORMS) {
      const found = (await solveContinuous(model, { signal, form, starts: STARTS })).optima;
      const near = (value: number) => found.some(({ objective }) => Math.abs(objective - value) < 1e-3);
      for (const value of optima.filter(near)) reached.add(value);
      const text = found.map(({ objective, count }) => `${Number(objective.toFixed(4))} ×${count}`).join(", ");
      yield judged(`${name}, ${form}: ${STARTS} starts`, optima[0], text, near(optima[0]));
    }
    yield figures(
      `${name}: local optima reached by some form`,
      optima,
      optima.filter((value) => reached.has(value)),
      0,
    );
  }
  yield figure("process network, relaxed with M = 10", "-10.65", (await solve(relaxedNetwork(), { signal })).objective);
}

async function* column({ signal }: Context): AsyncGenerator<Row> {
  const { gdp, relaxed, feeds, boilUp, reflux } = columnModel();
  const budget = new Budget({ signal, timeLimit: 600 });
  const problem = new ModelProblem(relaxed);
  const trays: NlpResult[] = [];
  for (const chosen of feeds) {
    for (const { index } of feeds) problem.lower[index] = problem.upper[index] = Number(index === chosen.index);
    trays.push(await solveNlp(problem, budget, { start: startOf(relaxed), warm: trays.at(-1) }));
  }
  const errors = trays.map(({ status, objective }) => (status === "locally-optimal" ? objective : Infinity));
  const k = errors.indexOf(Math.min(...errors));
  const [V, R] = [boilUp, reflux].map(({ index }) => trays[k].point[index]);
  yield { ...figure("column, by enumeration: feed tray", "25", FEED_TRAYS[k]), seconds: budget.seconds };
  yield figure("column: ISE", "17.4986", errors[k], { within: INTEGRATION });
  yield figure("column: ISE, by independent simulation", "17.4986", simulateColumn(FEED_TRAYS[k], V, R), {
    within: INTEGRATION,
  });
  yield figures("column: V, R", [1.5425, 1.0023], [V, R], 1e-3);
  yield figure("column, relaxed: ISE", "17.4804", (await solve(relaxed, { signal, method: "local" })).objective, {
    within: INTEGRATION,
  });
  for (const form of FORMS) {
    const result = await solveContinuous(gdp, { signal, form, timeLimit: 600 });
    const tray = result.objective === null ? null : FEED_TRAYS[feeds.findIndex((feed) => result.value(feed) > 0.5)];
    yield { ...figure(`column, ${form}: feed tray`, "25", tray), seconds: result.stats.seconds };
  }
}

export async function* stein(context: Context): AsyncGenerator<Row> {
  yield* smallCases(context);
  yield* column(context);
}

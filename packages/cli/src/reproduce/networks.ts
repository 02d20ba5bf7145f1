// The small models of Stein, Oldenburg and Marquardt (2004).
import { atMost, DisjunctiveModel, implies, log, Model, sum, type Variable } from "@discreta/solver";

/** Example 2.1, from Lee and Grossmann (2000): the nearest of three discs, each with its charge. */
export function threeDiscs(): DisjunctiveModel {
  const gdp = new DisjunctiveModel();
  const [x1, x2] = ["x1", "x2"].map((name) => gdp.model.continuous(name, { lower: 0, upper: 8 }));
  const b = gdp.model.continuous("b");
  const distance = (a1: number, a2: number) => x1.minus(a1).pow(2).plus(x2.minus(a2).pow(2));
  gdp.either(
    [
      [0, 0, 2],
      [4, 1, 1],
      [2, 4, 3],
    ].map(([a1, a2, charge]) => [distance(a1, a2).le(1), b.eq(charge)]),
    { name: "disc" },
  );
  gdp.model.minimize(distance(3, 2).plus(b));
  return gdp;
}

const CHARGES = [3.5, 1, 1.5];
const M = 10;

/** Equations (106) to (109), and for each unit its balance and its flows. */
function flows(model: Model) {
  const x = Array.from({ length: 8 }, (_, k) =>
    model.continuous(`x${k + 1}`, { lower: 0, upper: { 4: 5, 7: 1 }[k] ?? M }),
  );
  const [x1, x2, x3, x4, x5, x6, x7, x8] = x;
  const costs = CHARGES.map((_, k) => model.continuous(`c${k + 1}`, { lower: 0, upper: M }));
  model.require(x1.eq(x2.plus(x3)));
  model.require(x7.le(sum([x4, x5, x6])));
  model.minimize(sum([...costs, x4, x1.times(1.8), x5.times(1.2), x6.times(7), x8.times(-11)]));
  const balances = [x8.minus(x7.times(0.9)), x4.minus(log(x2.plus(1))), x5.minus(log(x3.plus(1)).times(1.2))];
  const streams = [
    [x7, x8],
    [x2, x4],
    [x3, x5],
  ];
  return CHARGES.map((charge, k) => ({ charge, cost: costs[k], balance: balances[k], streams: streams[k] }));
}

/** The process network of section 6.1, from Kocis and Grossmann (1987). */
export function processNetwork(): { gdp: DisjunctiveModel; built: Variable[] } {
  const gdp = new DisjunctiveModel();
  const built = flows(gdp.model).map(({ charge, cost, balance, streams }, k) => {
    const terms = [[balance.eq(0), cost.eq(charge)], [cost, ...streams].map((variable) => variable.eq(0))];
    return gdp.either(terms, { name: `unit${k + 1}` })[0].indicator;
  });
  for (const feeder of built.slice(1)) gdp.require(implies(feeder, built[0]));
  gdp.require(atMost(1, built.slice(1)));
  return { gdp, built };
}

/** Equations (110) to (113) with M = 10, and the binaries relaxed. */
export function relaxedNetwork(): Model {
  const model = new Model();
  const y = flows(model).map(({ charge, cost, balance, streams }, k) => {
    const on = model.continuous(`y${k + 1}`, { lower: 0, upper: 1 });
    for (const sign of [1, -1]) model.require(balance.times(sign).plus(on.times(M)).le(M));
    for (const stream of streams) model.require(stream.le(on.times(M)));
    model.require(cost.eq(on.times(charge)));
    return on;
  });
  for (const feeder of y.slice(1)) model.require(feeder.le(y[0]));
  model.require(y[1].plus(y[2]).le(1));
  return model;
}

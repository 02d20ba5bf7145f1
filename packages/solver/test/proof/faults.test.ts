// Each of these once drew a false claim. The answers are worked by hand.
import {
  abs,
  closesGap,
  conclude,
  curvatureOf,
  DisjunctiveModel,
  equalButForRounding,
  exp,
  improve,
  log,
  Model,
  modelResult,
  REFORMULATIONS,
  solve,
  solveDiscrete,
  solveDisjunctive,
  sum,
  violations,
  weightedSum,
} from "@discreta/solver";
import { describe, expect, test } from "vitest";
import { times } from "../../../../test/support/random.js";

const positive = (model, name, upper = Infinity) => model.continuous(name, { lower: 0, upper });
const off = (y) => y.neg().plus(1);
const broken = (model, point) => violations(model, point).map(({ name }) => name);

async function expectOptimum(solving, optimum) {
  const { status, objective } = await solving;
  expect(status).toBe("optimal");
  expect(objective / optimum).toBeCloseTo(1, 5);
}

describe("a row is measured with its integers put in", () => {
  test.each([1e3, 1e7, 1e9, 1e12, 1e20])("so an M of %s excuses nothing", (M) => {
    const model = new Model();
    const [x, y] = [positive(model, "x"), model.binary("y")];
    model.require(x.le(off(y).times(M).plus(9.3)), "on");
    model.require(x.le(y.times(M)), "off");
    expect(broken(model, [9.3, 1])).toEqual([]);
    expect(broken(model, [9.301, 1])).toEqual(["on"]);
    expect(broken(model, [1e-3, 0])).toEqual(["off"]);
    expect(broken(model, [1e-12, 0])).toEqual([]);
  });

  test("nor does a fixed variable, or a large term that the point does not move", () => {
    const model = new Model();
    const [x, y] = [positive(model, "x"), model.binary("y")];
    const M = model.continuous("M", { lower: 1e9, upper: 1e9 });
    model.require(x.plus(M.times(y)).minus(M).le(3), "fixed");
    model.require(
      abs(x.minus(y.times(1e9)))
        .minus(y.times(1e9))
        .ge(-3),
      "inside",
    );
    expect(broken(model, [3, 1, 1e9])).toEqual([]);
    expect(broken(model, [3.01, 1, 1e9])).toEqual(["fixed", "inside"]);
  });

  test("and is exact in integers alone, but for rounding", () => {
    const model = new Model();
    const n = model.integer("n");
    model.require(n.times(0.1).le(0.3), "tenths");
    model.require(n.times(5e13).ge(15e13 + 1), "large");
    expect(broken(model, [3])).toEqual(["large"]);
  });

  test.each([1e-12, 1, 1e12])("in a unit of %s as in any other", (unit) => {
    const model = new Model();
    const [x, z] = [positive(model, "x"), positive(model, "z", 5 * unit)];
    model.require(x.plus(z).ge(2 * unit), "demand");
    model.require(x.le(z), "share");
    expect(broken(model, [unit, unit * (1 - 1e-9)])).toEqual([]);
    expect(broken(model, [unit, unit * 0.999])).toEqual(["demand", "share"]);
    expect(broken(model, [0, unit * 5.001])).toEqual(["z"]);
  });
});

describe("big M", () => {
  test.each([1e7, 1e9, 1e12, 1e20])("of %s keeps a small constant beside it", async (M) => {
    const model = new Model();
    const [x, y] = [positive(model, "x", 8), model.binary("y")];
    model.require(x.le(off(y).times(M).plus(0.007)));
    model.require(x.le(y.times(M).plus(0.003)));
    model.maximize(x);
    await expectOptimum(solve(model), 0.007);
  });

  test("that was multiplied out and rounded still lets an equality hold", async () => {
    const model = new Model();
    const [x, z, y] = [positive(model, "x", 20), positive(model, "z", 20), model.binary("y")];
    model.require(weightedSum([1, 1e9], [x, y]).le(1e9 + 9.3));
    model.require(weightedSum([1, -1e9], [x, y]).ge(9.3 - 1e9));
    model.require(x.plus(z).eq(10.3));
    model.require(x.minus(z).eq(8.3));
    model.maximize(y.plus(1));
    await expectOptimum(solve(model), 2);
  });

  test("that cannot shrink is searched with certificates, and a search that is cut short says why", async () => {
    // A market split, which no search ends in the time of a test, with a switch on a flow that nothing else bounds.
    const model = new Model();
    const items = times(50, (j) => model.binary(`x${j}`));
    const slacks = times(6, (i) => {
      const weights = items.map((_, j) => ((i + 3) ** 3 * (j + 7) ** 2 + j) % 97);
      const [over, under] = [positive(model, `over${i}`), positive(model, `under${i}`)];
      model.require(weightedSum(weights, items).minus(over).plus(under).eq(1200.5));
      const [flow, back] = [positive(model, `flow${i}`), positive(model, `back${i}`)];
      model.require(flow.minus(back).eq(over));
      model.require(flow.le(model.binary(`open${i}`).times(1e12)), `switch${i}`);
      return over.plus(under);
    });
    model.minimize(sum(slacks));
    const abort = new AbortController();
    const onProgress = ({ nodes }) => nodes > 2000 && abort.abort();
    const result = await solve(model, { timeLimit: 10, signal: abort.signal, onProgress });
    expect(result.stopped).toBe("interrupted");
    expect(result.explanation.join()).toMatch(/"open0" in "switch0" is a big M/);
  });
});

describe("what is small is charged to the bound", () => {
  test.each([false, true])("a cost of 10⁻⁸ on a range of 10⁹, with an integer: %s", async (mixed) => {
    const model = new Model();
    const [x, y, z] = ["x", "y", "z"].map((name) => positive(model, name));
    model.require(y.le(z.plus(x)));
    model.require(z.le(1e9));
    model.minimize(weightedSum([1e6, -1e-8, 1], [x, y, mixed ? model.binary("b") : 0]));
    await expectOptimum(solve(model), -10);
  });

  test("a reduced cost of 10⁻¹³ of its terms, on a range of 10¹⁴", async () => {
    const model = new Model();
    const [x, z] = [positive(model, "x", 1e14), positive(model, "z")];
    model.require(z.le(x));
    model.minimize(weightedSum([1, -1 - 2 ** -43], [x, z]));
    const { status, objective, bound } = await solve(model);
    expect(bound ?? -Infinity).toBeLessThan(-11);
    expect(status === "feasible" || objective < -11).toBe(true);
  });

  test("a coefficient of 10⁻¹³, and a bound of 10²⁰", async () => {
    const model = new Model();
    const [x, y] = [positive(model, "x", 1e20), positive(model, "y", 1)];
    model.require(x.times(1e-13).plus(y).ge(2));
    model.minimize(x);
    await expectOptimum(solve(model), 1e13);
    model.maximize(x);
    await expectOptimum(solve(model), 1e20);
  });

  test.each([1e9, 1e12, 1e17])("a concave term beside a square of weight %s", async (weight) => {
    const model = new Model();
    const [x, y] = ["x", "y"].map((name) => model.continuous(name, { lower: -1, upper: 2, start: -1 }));
    model.minimize(weightedSum([weight, -1, 0.5], [x.minus(y).pow(2), x.pow(2), x]));
    const { objective, bound } = await solve(model, { timeLimit: 0.3 });
    expect(bound ?? -Infinity).toBeLessThanOrEqual(-3 + 1e-6);
    expect(objective ?? Infinity).toBeGreaterThanOrEqual(-3 - 1e-6);
  });

  test("a singular form is convex only if it is exactly so, and is solved either way", async () => {
    const model = new Model();
    const [x, y] = ["x", "y"].map((name) => model.continuous(name, { lower: -1, upper: 1 }));
    const form = (a, b, c) => weightedSum([a, b, c], [x.pow(2), x.times(y), y.pow(2)]);
    const everywhere = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };
    expect(curvatureOf(form(1, -2, 1), everywhere)).toBe("convex");
    expect(curvatureOf(form(1, -2, 1 - 1e-15), everywhere)).toBe("unknown");
    model.minimize(form(1, -2, 1 - 1e-15).minus(x));
    await expectOptimum(solve(model, { method: "oa" }), -1);
  });
});

describe("an objective is near 0 only if it could be 0", () => {
  test("so a chance of failure of 10⁻¹⁸ beats one of 10⁻¹⁵", async () => {
    const model = new Model();
    const spares = model.integer("spares", { lower: 1, upper: 9 });
    model.require(spares.times(3).le(20));
    model.minimize(exp(spares.times(Math.log(1e-3))));
    await expectOptimum(solve(model), 1e-18);
  });

  test("so a small difference of large variables is resolved", async () => {
    const model = new Model();
    const [x, z] = ["x", "z"].map((name) => model.continuous(name, { lower: 1e9, upper: 2e9 }));
    model.require(x.minus(z).ge(3));
    model.minimize(x.minus(z).pow(2));
    const { status, objective } = await solve(model, { timeLimit: 1 });
    expect(status === "optimal" ? objective : 9).toBeCloseTo(9, 4);
  });

  test.each([1e-12, 1, 1e12])("and an optimum of 0 is proven in a unit of %s", async (unit) => {
    const model = new Model();
    const x = positive(model, "x", 5 * unit).over(unit);
    model.minimize(weightedSum([unit, -2 * unit], [x.pow(2), x], unit));
    const { status, objective } = await solve(model);
    expect(status).toBe("optimal");
    expect(objective / unit).toBeCloseTo(0, 8);
  });
});

describe("the gate", () => {
  const findings = { stopped: "finished", method: "test", stats: { seconds: 0, nodes: 0 }, gap: 1e-6 };

  test.each([1e-30, 1e-13, 1, 1e13])("judges a gap alike in a unit of %s", (unit) => {
    expect(conclude(9 * unit, { ...findings, bound: 1.5 * unit }).status).toBe("feasible");
    expect(conclude(9 * unit, { ...findings, bound: 8.999999 * unit }).status).toBe("optimal");
    expect(conclude(9 * unit, { ...findings, bound: 9.1 * unit })).toMatchObject({ status: "feasible", bound: null });
    expect(closesGap(0, -1e-10 * unit, 1e-6, unit)).toBe(true);
    expect(closesGap(0, -1e-8 * unit, 1e-6, unit)).toBe(false);
  });

  test("does not let a penalty hide the cost beside it", () => {
    const model = new Model();
    model.minimize(weightedSum([1e12, 1], [positive(model, "shortfall", 1), positive(model, "cost", 1)]));
    expect(modelResult(model, [0, 0.01], { ...findings, bound: 0 }).status).toBe("feasible");
  });
});

test("an improved model keeps its optimum where a denominator comes near 0", async () => {
  const model = new Model();
  const x = model.continuous("x", { lower: 1e-9, upper: 1 });
  const [y, z] = [positive(model, "y", 1), positive(model, "z", 5)];
  model.require(y.over(x).le(z));
  model.require(x.times(2).over(y.plus(1e-9)).le(1));
  model.minimize(z.plus(x));
  const better = improve(model);
  expect(better.changes.map(({ rewrite }) => rewrite)).not.toContain("divisions");
  await expectOptimum(solve(better.model), 1);
});

test.each(["auto", "oa", "lp-nlp", "gbd", "nlp-bb"])(
  "%s takes no false tangent at a kink on a bound",
  async (method) => {
    const model = new Model();
    const [x, z] = [model.binary("x"), positive(model, "z", 5)];
    model.require(log(abs(x).plus(1)).times(20).plus(z).ge(3));
    model.minimize(x.plus(z.pow(2)));
    await expectOptimum(solve(model, { method }), 1);
  },
);

describe("sides that differ only by rounding are equal", () => {
  test("as numbers", () => {
    expect(equalButForRounding(0.1 + 0.2, 0.3)).toBe(true);
    expect(equalButForRounding(3e-42, 3.00001e-42)).toBe(false);
    expect(equalButForRounding(Infinity, 1)).toBe(false);
  });

  test.each(REFORMULATIONS)("in a term of fixed variables, under %s", async (reformulation) => {
    for (const write of [(total) => total.le(0.3), (total) => total.minus(0.3).le(0)]) {
      const gdp = new DisjunctiveModel();
      const [a, b] = [0.1, 0.2].map((value) => gdp.model.continuous(`x${value}`, { lower: value, upper: value }));
      const [within] = gdp.either([[write(a.plus(b))], []]);
      gdp.model.maximize(within.indicator.plus(1));
      await expectOptimum(solveDisjunctive(gdp, { reformulation }), 2);
    }
  });

  test.each([0, 1])("under a root, where the variables have a further range of %s", async (range) => {
    const model = new Model();
    const [a, b] = [0.1, 0.2].map((value) => model.continuous(`x${value}`, { lower: value, upper: value + range }));
    model.maximize(
      a
        .plus(b)
        .neg()
        .plus(0.3)
        .pow(0.5)
        .plus(positive(model, "z", 2)),
    );
    const { status, objective } = await solve(model, { timeLimit: 1 });
    expect(range === 0 ? ["optimal"] : ["optimal", "feasible", "unknown"]).toContain(status);
    expect(objective ?? 2).toBeCloseTo(2, 5);
  });

  test.each(REFORMULATIONS)("under a root in a term, under %s", async (reformulation) => {
    const gdp = new DisjunctiveModel();
    const [a, b] = [0.1, 0.2].map((value) => gdp.model.continuous(`x${value}`, { lower: value, upper: value }));
    const z = positive(gdp.model, "z", 5);
    gdp.either([[z.le(a.plus(b).neg().plus(0.3).pow(0.5).plus(2))], [z.le(1)]]);
    gdp.model.maximize(z);
    await expectOptimum(solveDisjunctive(gdp, { reformulation }), 2);
  });

  test("in a row of binaries, and in one of standard sizes", async () => {
    const model = new Model();
    const [a, b] = [model.binary("a"), model.binary("b")];
    const size = model.standardSize("size", [0.1, 0.2, 0.4]);
    model.require(weightedSum([0.1, 0.2], [a, b]).le(0.3));
    model.require(size.plus(0.1).le(0.3));
    model.maximize(sum([a, b, size]));
    await expectOptimum(solve(model), 2.2);
    await expectOptimum(solveDiscrete(model), 2.2);
  });
});

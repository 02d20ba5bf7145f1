// Kinds of wrong answer that users have reported of optimisation tools, each as a tiny model. Answers are by enumeration.
import { exp, findConflict, firstMasterBounds, log, Model, sin, solve, weightedSum } from "@discreta/solver";
import { expect, test } from "vitest";
import { expectNear } from "../../../../test/support/cases.js";

const within = (lower, upper) => ({ lower, upper });

const PITFALLS = {
  "the master loses the sense": (m) => {
    const [x, y] = [m.continuous("x", within(0, 8)), m.binary("y")];
    m.maximize(log(x.plus(1)).times(6).minus(x).minus(y.times(2)));
    m.require(x.le(y.times(8)));
    return 6 * Math.log(6) - 7;
  },
  "a tangent to a nonconvex function": (m) => {
    const [n, x] = [m.integer("n", within(0, 4)), m.continuous("x", within(0, 4))];
    m.maximize(n.minus(1.5).pow(2).minus(x));
    m.require(x.ge(n.minus(1)));
    return 3.25;
  },
  "a negative root is lost": (m) => {
    const [x, y] = [m.continuous("x", within(-3, 5)), m.binary("y")];
    m.minimize(x.minus(y.times(2)));
    m.require(x.pow(2).ge(y.times(5).plus(4)));
    return -5;
  },
  "no outward rounding": (m) => {
    const [n, x] = [m.integer("n", within(0, 10)), m.continuous("x", within(0, 1))];
    m.maximize(n.plus(x));
    m.require(n.times(0.1).plus(x).le(0.3));
    return 3;
  },
  "dividing by an interval that holds 0": (m) => {
    const [x, z] = [m.continuous("x", within(0, 3)), m.continuous("z", within(0, 2))];
    m.maximize(x.plus(z.times(2)));
    m.require(x.times(z).eq(0));
    return 4;
  },
  "a tolerance leaks through a large coefficient": (m) => {
    const [x, s, y] = [m.continuous("x", within(0, 5)), m.continuous("s", within(0, 5)), m.binary("y")];
    m.minimize(weightedSum([50, 1, 10], [y, x, s]));
    m.require(x.plus(s).ge(2));
    m.require(x.le(y.times(1e7)));
    return 20;
  },
  "a binary cut on a general integer": (m) => {
    const [n, x] = [m.integer("n", within(0, 4)), m.continuous("x", within(0, 1))];
    m.minimize(n.minus(2.6).pow(2).plus(x));
    m.require(x.ge(n.times(0.1)));
    return 0.46;
  },
  "the master repeats an assignment": (m) => {
    const [x, y] = [m.continuous("x", within(-2, 3)), m.binary("y", { start: 0 })];
    m.minimize(x.plus(y.times(0.5)));
    m.require(x.minus(1).pow(2).le(y));
    return 0.5;
  },
  "an equality relaxed the wrong way": (m) => {
    const [x, w, y] = [m.continuous("x", within(0, 2)), m.continuous("w", within(0, 4)), m.binary("y")];
    m.maximize(w.minus(x).minus(y.times(1.5)));
    m.require(w.eq(x.pow(2)));
    m.require(x.le(y.plus(1)));
    return 0.5;
  },
  "a feasible relaxation with no integer point": (m) => {
    const [a, b] = ["a", "b"].map((name) => m.integer(name, within(0, 3)));
    m.minimize(a.plus(b));
    m.require(a.minus(0.5).pow(2).plus(b.minus(0.5).pow(2)).le(0.3));
    return null;
  },
  "a fixed binary is forgotten": (m) => {
    const [x, y] = [m.continuous("x", within(0, 5)), m.binary("y", { lower: 1 })];
    m.minimize(x.plus(y.times(3)));
    m.require(x.ge(y.times(2)));
    return 5;
  },
  "a wave hides its lowest trough": (m) => {
    const x = m.continuous("x", within(-20, 20));
    m.minimize(
      sin(x).plus(
        x
          .minus(3.5 * Math.PI)
          .pow(2)
          .times(0.01),
      ),
    );
    return -1;
  },
  "a term of 10¹² is too steep for the LP": (m) => {
    const [x, y] = [m.continuous("x", within(0, 40)), m.binary("y")];
    m.minimize(exp(x).plus(y.times(5e11)));
    m.require(x.plus(y).ge(28));
    return Math.exp(27) + 5e11;
  },
  "standard sizes stay nonlinear": (m) => {
    const [d, x] = [m.standardSize("d", [1, 2.5, 6]), m.continuous("x", within(0.1, 9))];
    m.minimize(d.times(2).plus(x.pow(2)));
    m.require(d.times(x).ge(5));
    return 9;
  },
};

const OTHERS = ["oa", "gbd", "nlp-bb", "lp-nlp", "local"].flatMap((method) => [{ method }, { method, plain: true }]);

test.each(Object.keys(PITFALLS))("%s", async (name) => {
  const model = new Model();
  const expected = PITFALLS[name](model);
  const sign = model.objective.sense === "maximize" ? -1 : 1;
  for (const options of [
    { method: "auto" },
    { method: "global" },
    ...OTHERS,
    { method: "lp-nlp", cuts: "surrogate" },
  ]) {
    const { status, objective, bound } = await solve(model, { ...options, timeLimit: 20 });
    const label = JSON.stringify(options);
    if (["auto", "global"].includes(options.method))
      expect(status, label).toBe(expected === null ? "infeasible" : "optimal");
    if (expected === null) {
      expect(objective, label).toBeNull();
      continue;
    }
    expect(status, label).not.toBe("infeasible");
    if (status === "optimal") expectNear(objective, expected, 1e-5, label);
    if (bound !== null) expect(sign * bound, label).toBeLessThanOrEqual(sign * expected + 1e-6 * Math.abs(expected));
  }
});

test("the three bounds of Quesada and Grossmann's surrogate example", async () => {
  const m = new Model();
  const [x1, x2] = ["x1", "x2"].map((name) => m.continuous(name, { lower: 0 }));
  const y = m.binary("y", { start: 1 });
  m.minimize(weightedSum([10, -1, 5], [x1.pow(2), x2, y], -5));
  m.require(weightedSum([1, -5, -3], [x2, log(x1.plus(1)), y]).le(0));
  m.require(x1.pow(2).minus(x2).minus(y).le(-1));
  m.require(weightedSum([1, 1, 20], [x1, x2, y]).le(24));
  m.require(weightedSum([3, 2], [x1, x2]).le(10));
  const { nlp, benders, surrogate, oa } = await firstMasterBounds(m);
  expect(nlp).toBeCloseTo(-3.5026, 3);
  // The paper rounds its multipliers and slopes.
  expectNear(benders, -8.4466, 2e-3);
  expectNear(oa, -5.9528, 2e-3);
  // Its surrogate bound, −6.2829, comes from a cut that its own multipliers do not give. Ours is at least as tight.
  expect(surrogate).toBeGreaterThan(-6.2829);
  expect(surrogate).toBeLessThan(oa);
  expect((await solve(m)).objective).toBeCloseTo(-5.5031, 3);
});

test("a nonlinear model with a linear ray is unbounded, and one that only levels off is not", async () => {
  const m = new Model();
  const [x, z] = [m.continuous("x", within(0, 1)), m.continuous("z")];
  m.require(z.le(x.pow(2)));
  m.minimize(z);
  expect((await solve(m)).status).toBe("unbounded");
  m.minimize(exp(z).plus(1));
  const { status, objective } = await solve(m, { timeLimit: 5 });
  expect(["optimal", "feasible"]).toContain(status);
  expect(objective).toBeCloseTo(1, 4);
});

test("a conflict holds only the rows and bounds that it needs", async () => {
  const m = new Model();
  const [x, y, z] = ["x", "y", "z"].map((name) => m.continuous(name, within(0, 3)));
  m.require(z.plus(x).le(5), "harmless");
  m.require(x.pow(2).le(y), "parabola");
  m.require(x.ge(2), "far");
  expect(await findConflict(m)).toEqual({
    constraints: ["parabola", "far"],
    bounds: [{ variable: "y", side: "upper", value: 3 }],
  });
});

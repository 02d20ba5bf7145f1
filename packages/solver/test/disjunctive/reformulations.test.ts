import {
  and,
  atMost,
  CONTINUOUS_FORMS,
  compileProgram,
  constant,
  DisjunctiveModel,
  exactly,
  exp,
  iff,
  implies,
  log,
  MissingBoundError,
  not,
  or,
  REFORMULATIONS,
  reformulateDisjunctions,
  solveContinuous,
  solveDisjunctive,
  weightedSum,
} from "@discreta/solver";
import { describe, expect, test } from "vitest";
import { expectNear } from "../../../../test/support/cases.js";
import { combinations, randomSource, seeds, times } from "../../../../test/support/random.js";

const upTo = (gdp, name, upper) => gdp.model.continuous(name, { lower: 0, upper });

const undefinedWhenOff = (charge, best) => (gdp) => {
  const [x, c] = [upTo(gdp, "x", 8), upTo(gdp, "c", 10)];
  gdp.either([
    [log(x).ge(1), c.eq(2)],
    [x.eq(0), c.eq(charge)],
  ]);
  gdp.model.minimize(x.plus(c));
  return best;
};

function threeDiscs(gdp) {
  const [x, y, c] = [upTo(gdp, "x", 8), upTo(gdp, "y", 8), gdp.model.continuous("c")];
  const from = (a, b) => x.minus(a).pow(2).plus(y.minus(b).pow(2));
  gdp.either([
    [from(0, 0).le(1), c.eq(2)],
    [from(4, 1).le(1), c.eq(1)],
    [from(2, 4).le(1), c.eq(3)],
  ]);
  gdp.model.minimize(from(3, 2).plus(c));
  return (Math.SQRT2 - 1) ** 2 + 1;
}

const MODELS = {
  "a logarithm that is undefined where its term is off": undefinedWhenOff(7, Math.E + 2),
  "the same, with the other term best": undefinedWhenOff(4, 4),
  "a division that is undefined where its term is off": (gdp) => {
    const [x, t, c] = [upTo(gdp, "x", 5), upTo(gdp, "t", 10), upTo(gdp, "c", 1)];
    gdp.either([
      [t.ge(constant(4).over(x)), c.eq(1)],
      [x.eq(0), t.ge(6), c.eq(0)],
    ]);
    gdp.model.minimize(x.plus(t).plus(c));
    return 5;
  },
  "an equality that must switch off": (gdp) => {
    const [x, w] = [upTo(gdp, "x", 2), upTo(gdp, "w", 10)];
    gdp.either([
      [x.le(1), w.eq(exp(x))],
      [x.ge(1), w.eq(x.plus(3))],
    ]);
    gdp.model.minimize(w.minus(x.times(3)));
    return -1;
  },
  "inner rows with their parent off": (gdp) => {
    const [x, z] = [upTo(gdp, "x", 10), upTo(gdp, "z", 10)];
    const [low] = gdp.either([[z.le(1)], [z.ge(2)]]);
    gdp.either([[x.ge(6)], [x.plus(z).ge(8)]], { within: low.indicator });
    gdp.model.minimize(x.plus(z.times(2)));
    return 4;
  },
  "a negative coefficient in a bound": (gdp) => {
    const [x, c] = [upTo(gdp, "x", 10), upTo(gdp, "c", 4)];
    gdp.either([
      [x.times(-2).le(-6), c.eq(0)],
      [x.neg().ge(-1), c.eq(4)],
    ]);
    gdp.model.minimize(x.plus(c));
    return 3;
  },
  "an equivalence holds both ways": (gdp) => {
    const [a, b, t] = ["a", "b", "t"].map((name) => gdp.boolean(name));
    gdp.require(iff(t, and(a, b)));
    gdp.model.maximize(weightedSum([3, 2, -4], [a, b, t]));
    return 3;
  },
  "an M that must be large": (gdp) => {
    const [x, c] = [upTo(gdp, "x", 500), upTo(gdp, "c", 50)];
    gdp.either([
      [x.le(10), c.eq(0)],
      [x.ge(400), c.eq(50)],
    ]);
    gdp.model.maximize(x.minus(c));
    return 450;
  },
  "terms that are impossible or out of range": (gdp) => {
    const [x, w] = [upTo(gdp, "x", 2), upTo(gdp, "w", 5)];
    gdp.either([[x.ge(3), w.eq(0)], [w.eq(exp(x).plus(9))], [w.eq(x.plus(4))]]);
    gdp.model.minimize(w);
    return 4;
  },
  "inequalities inside a proposition": (gdp) => {
    const [x, z] = [upTo(gdp, "x", 10), upTo(gdp, "z", 10)];
    gdp.require(implies(x.ge(2), or(z.ge(x.pow(2)), z.ge(9))));
    gdp.model.maximize(x.minus(z));
    return 2;
  },
  "Agarwal's power cost": (gdp) => {
    const x = upTo(gdp, "x", 10);
    const energy = (read) => read("E");
    const cost = (to) => [{ set: "cost", to }];
    const { values } = compileProgram(gdp, [
      { set: "E", to: () => x.times(2) },
      {
        branches: [
          {
            when: { left: energy, is: ">=", right: () => 12 },
            run: cost((read) => energy(read).minus(12).pow(2).plus(20)),
          },
          { when: { left: energy, is: "<=", right: () => 4 }, run: cost((read) => energy(read).plus(16)) },
        ],
        otherwise: cost(() => 20),
      },
    ]);
    // In the top band, (2x − 12)² + 20 − 4x is least at x = 6.5.
    gdp.model.minimize(values.get("cost").minus(x.times(4)));
    return -5;
  },
  "Example 2.1 of Stein and others": threeDiscs,
};

function randomProposition(random, atoms, depth) {
  if (depth === 0) return random.pick(atoms);
  const parts = times(3, () => randomProposition(random, atoms, random.whole(0, depth - 1)));
  const [[p, holdsP], [q, holdsQ]] = parts;
  const [all, count] = [parts.map(([part]) => part), (at) => parts.filter(([, holds]) => holds(at)).length];
  const k = random.whole(0, 3);
  return random.pick([
    [not(p), (at) => !holdsP(at)],
    [and(p, q), (at) => holdsP(at) && holdsQ(at)],
    [or(...all), (at) => count(at) > 0],
    [implies(p, q), (at) => !holdsP(at) || holdsQ(at)],
    [iff(p, q), (at) => holdsP(at) === holdsQ(at)],
    [atMost(k, all), (at) => count(at) <= k],
    [exactly(k, all), (at) => count(at) === k],
  ]);
}

describe.each(REFORMULATIONS)("%s", (reformulation) => {
  test.each(Object.keys(MODELS))("%s", async (name) => {
    const gdp = new DisjunctiveModel();
    const expected = MODELS[name](gdp);
    const { status, objective } = await solveDisjunctive(gdp, { reformulation });
    expect(status).toBe("optimal");
    expectNear(objective, expected, 1e-5);
  });

  test("random logic equals its truth table", async () => {
    for (const seed of seeds(60)) {
      const random = randomSource(seed);
      const gdp = new DisjunctiveModel();
      const variables = [...times(3, (k) => gdp.boolean(`b${k}`)), gdp.model.integer("n", { lower: 0, upper: 3 })];
      const atoms = [
        ...times(3, (k) => [variables[k], (at) => at[k] === 1]),
        [variables[3].ge(2), (at) => at[3] >= 2],
        [variables[3].plus(variables[0]).le(1), (at) => at[3] + at[0] <= 1],
      ];
      const [proposition, holds] = randomProposition(random, atoms, 3);
      const weights = variables.map(() => random.whole(-9, 9));
      gdp.require(proposition);
      gdp.model.minimize(weightedSum(weights, variables));
      const points = combinations([
        [0, 1],
        [0, 1],
        [0, 1],
        [0, 1, 2, 3],
      ]).filter(holds);
      const least = Math.min(...points.map((at) => at.reduce((total, value, k) => total + value * weights[k], 0)));
      const { status, objective } = await solveDisjunctive(gdp, { reformulation });
      expect([status, objective ?? Infinity], `seed ${seed}`).toEqual([
        points.length > 0 ? "optimal" : "infeasible",
        least,
      ]);
    }
  });

  test("a missing bound is an error that names the variable", () => {
    const gdp = new DisjunctiveModel();
    const flow = gdp.model.continuous("flow", { lower: 0 });
    gdp.either([[flow.le(1)], [flow.ge(4)]]);
    expect(() => reformulateDisjunctions(gdp, { reformulation })).toThrow(MissingBoundError);
    expect(() => reformulateDisjunctions(gdp, { reformulation })).toThrow(/flow/);
  });
});

describe.each(Object.keys(CONTINUOUS_FORMS))("%s", (form) => {
  test.each(["fischer-burmeister", "natural-residual"])("with %s finds only the paper's local optima", async (ncp) => {
    const gdp = new DisjunctiveModel();
    threeDiscs(gdp);
    const run = () => solveContinuous(gdp, { form, ncp, starts: 10, seed: 3 });
    const { status, bound, objective, optima } = await run();
    expect([status, bound]).toEqual(["feasible", null]);
    expect(objective).toBeCloseTo(1.1716, 3);
    for (const optimum of optima) expect(["1.172", "4.528", "8.789"]).toContain(optimum.objective.toFixed(3));
    expect((await run()).optima).toEqual(optima);
  });

  test("obeys logic", async () => {
    const gdp = new DisjunctiveModel();
    threeDiscs(gdp);
    const [first, second] = gdp.disjunctions[0].terms.map(({ indicator }) => indicator);
    gdp.require(implies(second, first));
    expect((await solveContinuous(gdp, { form, starts: 10 })).objective).toBeCloseTo(4.5279, 3);
  });
});

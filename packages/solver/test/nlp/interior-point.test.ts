import { Budget, collocate, log, Model, ModelProblem, solve, solveNlp, sum } from "@discreta/solver";
import { expect, test } from "vitest";
import { times } from "../../../../test/support/random.js";

const locally = (model, start) => solveNlp(new ModelProblem(model), new Budget(), { start });

test("problem 71 of Hock and Schittkowski", async () => {
  const m = new Model();
  const [a, b, c, d] = times(4, (k) => m.continuous(`x${k}`, { lower: 1, upper: 5 }));
  m.minimize(
    a
      .times(d)
      .times(sum([a, b, c]))
      .plus(c),
  );
  m.require(a.times(b).times(c).times(d).ge(25));
  m.require(sum([a, b, c, d].map((x) => x.pow(2))).eq(40));
  const { status, objective } = await locally(m, [1, 5, 5, 1]);
  expect(status).toBe("locally-optimal");
  expect(objective).toBeCloseTo(17.0140173, 6);
});

test("Wächter and Biegler's trap for interior-point methods leads to no false claim", async () => {
  const m = new Model();
  const [x, s, t] = [m.continuous("x"), m.continuous("s", { lower: 0 }), m.continuous("t", { lower: 0 })];
  m.minimize(x);
  m.require(x.pow(2).minus(s).eq(1));
  m.require(x.minus(t).eq(0.5));
  // x = −1 is a local minimum of the total violation.
  const { status, objective } = await locally(m, [-2, 3, 1]);
  expect(objective).toBeCloseTo(status === "locally-infeasible" ? -1 : 1, 6);
  expect((await solve(m)).objective).toBeCloseTo(1, 6);
});

test("repeated rows share their multiplier, and an undefined start is left behind", async () => {
  const m = new Model();
  const [x, y] = [m.continuous("x"), m.continuous("y")];
  m.minimize(log(x).plus(log(y)).neg());
  for (const _ of [0, 1]) m.require(x.pow(2).plus(y.pow(2)).eq(2));
  const { point, multipliers } = await locally(m, [-1, 3]);
  expect(point[0]).toBeCloseTo(1, 6);
  // −1/x + 2λx = 0.
  expect(multipliers[0] + multipliers[1]).toBeCloseTo(0.5, 5);
});

test("a local solver that finds nothing claims nothing", async () => {
  const m = new Model();
  const [x, y] = [m.continuous("x"), m.continuous("y")];
  m.require(x.plus(y).pow(2).plus(x.minus(y).pow(2)).le(1));
  m.require(x.times(y).ge(1));
  expect((await locally(m, [1, 1])).status).toBe("locally-infeasible");
});

test("collocation follows a stiff equation, and integrates along it", async () => {
  const model = new Model();
  const { final, integral } = collocate(model, {
    states: [
      { name: "slow", initial: 1 },
      { name: "fast", initial: 1 },
    ],
    mesh: times(11, (k) => k / 10),
    rates: ([slow, fast]) => [slow.pow(2).neg(), slow.minus(fast).times(1e6)],
  });
  const { value } = await solve(model, { method: "local" });
  // slow = 1/(1 + t), and fast follows it.
  expect(value(final[0])).toBeCloseTo(0.5, 7);
  expect(value(final[1])).toBeCloseTo(0.5, 5);
  expect(value(integral(([slow]) => slow))).toBeCloseTo(Math.LN2, 7);
});

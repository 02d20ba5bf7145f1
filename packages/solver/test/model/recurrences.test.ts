// Long recurrences, along which a guess at a variable's size could drift without end.
import { expect, test } from "vitest";
import { times } from "../../../../test/support/random.js";
import { Model, solve, sum } from "../../dist/index.js";
import { Magnitudes } from "../../dist/model/magnitudes/magnitudes.js";

const STEPS = 200;

/** Each takes the state, a second state and the control. At x = v = 1 and u = 0.5, each stays where it is. */
const DYNAMICS = {
  cubic: (x, v, u) => [x.plus(u.times(2).minus(x.pow(3)).times(0.1)), v],
  oscillator: (x, v, u) => [x.plus(v.minus(u.times(2)).times(0.1)), v.plus(u.times(2).minus(x).times(0.1))],
  predator: (x, v, u) => [x.plus(u.times(2).minus(x.times(v)).times(0.1)), v.plus(x.times(v).minus(v).times(0.1))],
  decay: (x, v, u) => [x.times(0.5).plus(u), v],
};

function tracking(name, bounds) {
  const model = new Model();
  const [x, v, u] = ["x", "v", "u"].map((stem) => times(STEPS, (k) => model.continuous(`${stem}${k}`, bounds)));
  for (const first of [x[0], v[0]]) model.require(first.eq(1));
  for (let k = 1; k < STEPS; k++) {
    const next = DYNAMICS[name](x[k - 1], v[k - 1], u[k]);
    for (const [i, state] of [x[k], v[k]].entries()) model.require(state.eq(next[i]));
  }
  model.minimize(sum(x.map((state, k) => state.minus(1).pow(2).plus(u[k].minus(0.5).pow(2)))).plus(1));
  return model;
}

const CASES = Object.keys(DYNAMICS).flatMap((name) => [{ lower: -5, upper: 5 }, {}].map((bounds) => [name, bounds]));

test.each(CASES)("%s within %j: the sizes stay near 1, and the steady state is found at once", async (name, bounds) => {
  const model = tracking(name, bounds);
  const sizes = Magnitudes.of(model).typical.subarray(0, 2 * STEPS);
  expect(Math.max(...sizes.map(Math.abs))).toBeLessThan(15);
  const { objective, stats } = await solve(model, { method: "local" });
  expect(objective).toBeCloseTo(1, 6);
  expect(stats.iterations).toBeLessThan(150);
});

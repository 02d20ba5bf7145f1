import { boxOf, curvatureOf, evaluate, exp, log, Model, monotonicityOf, sqrt } from "@discreta/solver";
import { expect, test } from "vitest";
import { randomSource, seeds } from "../../../../test/support/random.js";
import { randomExpression, sampleIn } from "./random-expression.js";

const model = new Model();
const [x, y] = ["x", "y"].map((name) => model.continuous(name, { lower: 0.5, upper: 4 }));

test.each([
  ["a positive definite form", x.pow(2).plus(x.times(y)).plus(y.pow(2)), "convex"],
  ["an indefinite form", x.pow(2).plus(x.times(y).times(3)).plus(y.pow(2)), "unknown"],
  ["a signomial with negative powers", x.pow(-1).times(y.pow(-0.5)), "convex"],
  ["a geometric mean", x.pow(0.3).times(y.pow(0.7)), "concave"],
  ["a norm", sqrt(x.minus(1).pow(2).plus(y.pow(2))), "convex"],
  ["a square over a line", x.pow(2).over(y), "convex"],
  ["a perspective", y.times(exp(x.over(y))), "convex"],
  ["a logarithm of a root", log(sqrt(x.plus(y))), "concave"],
])("%s", (_, expression, curvature) => {
  expect(curvatureOf(expression, boxOf(model))).toBe(curvature);
});

test("what is claimed of a random expression holds at sampled points", () => {
  let claims = 0;
  for (const seed of seeds(1500)) {
    const random = randomSource(seed);
    const own = new Model();
    const variables = ["a", "b"].map((name) =>
      own.continuous(name, { lower: random.pick([-3, 0, 0.2]), upper: random.pick([0.5, 3]) }),
    );
    const expression = randomExpression(random, variables, random.whole(1, 3));
    const bend = { convex: [1], concave: [-1], affine: [1, -1] }[curvatureOf(expression, boxOf(own))] ?? [];
    const trend =
      { nondecreasing: [1], nonincreasing: [-1], constant: [1, -1] }[
        monotonicityOf(expression, variables[0], boxOf(own))
      ] ?? [];
    claims += bend.length + trend.length;
    for (let k = 0; k < 10; k++) {
      const [p, q] = [0, 1].map(() => own.columns.map(({ lower, upper }) => sampleIn(random, lower, upper)));
      const [atP, atQ, between, moved] = [p, q, p.map((value, j) => (value + q[j]) / 2), [q[0], p[1]]].map((point) =>
        evaluate(expression, point),
      );
      const slack = 1e-9 * (1 + Math.abs(atP) + Math.abs(atQ) + Math.abs(moved));
      for (const sign of bend) expect(sign * (between - (atP + atQ) / 2) > slack, `bend, seed ${seed}`).toBe(false);
      for (const sign of trend)
        expect(sign * Math.sign(q[0] - p[0]) * (atP - moved) > slack, `trend, seed ${seed}`).toBe(false);
    }
  }
  expect(claims).toBeGreaterThan(1000);
});

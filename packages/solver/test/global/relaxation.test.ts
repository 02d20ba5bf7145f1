import { evaluate, Model, solve } from "@discreta/solver";
import { expect, test } from "vitest";
import { randomSource, seeds, times } from "../../../../test/support/random.js";
import { randomExpression, sampleIn } from "./random-expression.js";

test("the global bound on a random expression, under any tilt, lies below sampled points", async () => {
  let bounded = 0;
  for (const seed of seeds(250)) {
    const random = randomSource(seed);
    const model = new Model();
    const variables = ["a", "b"].map((name) => {
      const lower = random.pick([-7, -2, -0.5, 0, 0.3]);
      return model.continuous(name, { lower, upper: lower + random.pick([0.5, 3, 9]) });
    });
    const objective = randomExpression(random, variables, 2)
      .times(random.pick([1, -1]))
      .plus(variables[0].times(random.between(-2, 2)));
    model.minimize(objective);
    const { status, bound } = await solve(model, { method: "global", gap: 1e-3, timeLimit: 0.1 });
    const values = times(300, () =>
      evaluate(
        objective,
        model.columns.map(({ lower, upper }) => sampleIn(random, lower, upper)),
      ),
    );
    const least = Math.min(...values.filter(Number.isFinite));
    if (least === Infinity) continue;
    bounded += Number(bound !== null);
    expect(status, `seed ${seed}`).not.toBe("infeasible");
    expect(bound ?? -Infinity, `seed ${seed}`).toBeLessThanOrEqual(least + 1e-7 * (1 + Math.abs(least)));
  }
  expect(bounded).toBeGreaterThan(0);
});

import { LINEARISATIONS, solveDiscrete } from "@discreta/solver";
import fc from "fast-check";
import { expect, test } from "vitest";
import { build, exhaustive, randomCase } from "./random-model.js";

const SEARCHES = ["highs", "sos1", "three-step"];
const methods = LINEARISATIONS.flatMap((linearisation) => SEARCHES.map((search) => ({ linearisation, search })));
const anyCase = randomCase(["le", "ge", "le", "ge", "eq"]);

function expectBest(result, expected) {
  expect(result.status).toBe(expected.length > 0 ? "optimal" : "infeasible");
  if (expected.length > 0) expect(result.objective).toBeCloseTo(expected[0].objective, 3);
}

test.each(methods)("$linearisation with $search equals exhaustive search", async (options) => {
  const cases = options.linearisation === "torres" ? randomCase(["le", "ge"]) : anyCase;
  const property = fc.asyncProperty(cases, async (data) => {
    expectBest(await solveDiscrete(build(data).model, options), exhaustive(data));
  });
  await fc.assert(property, { seed: 1991 + methods.indexOf(options), numRuns: 30 });
});

test.each(SEARCHES)("%s lists the best accepted choices in order", async (search) => {
  const acceptable = (sizes) => (sizes[0] + sizes[1] + sizes[2]) % 3 !== 0;
  const property = fc.asyncProperty(anyCase, async (data) => {
    const { model, x } = build(data);
    const accept = ({ value }) => acceptable(x.map(value));
    const result = await solveDiscrete(model, { search, accept, alternatives: 3 });
    const expected = exhaustive(data).filter((choice) => acceptable(choice.x));
    expectBest(result, expected);
    expect(new Set(result.alternatives.map(({ value }) => x.map(value).join())).size).toBe(
      Math.min(3, expected.length),
    );
    for (const [k, { objective }] of result.alternatives.entries()) {
      expect(objective).toBeCloseTo(expected[k].objective, 3);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 15 });
});

test.each(SEARCHES)("%s does not depend on the units", async (search) => {
  const unit = fc.constantFrom(1e-9, 3e-5, 7e4, 1e10);
  const property = fc.asyncProperty(anyCase, unit, unit, async (data, stateUnit, rowUnit) => {
    expectBest(await solveDiscrete(build(data, stateUnit, rowUnit).model, { search }), exhaustive(data));
  });
  await fc.assert(property, { seed: 11, numRuns: 30 });
});

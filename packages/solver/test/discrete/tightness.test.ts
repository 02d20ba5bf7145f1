import { reformulateDiscrete, relaxationBound } from "@discreta/solver";
import fc from "fast-check";
import { expect, test } from "vitest";
import { build, exhaustive, randomCase } from "./random-model.js";

test("the paper's relaxation is valid, and at least as tight as Glover's and Torres's", async () => {
  let tighter = 0;
  const property = fc.asyncProperty(randomCase(["le", "ge"]), async (data) => {
    const [best] = exhaustive(data);
    if (!best) return;
    const sign = data.sense === "minimize" ? 1 : -1;
    const boundOf = async (linearisation) =>
      sign * (await relaxationBound(reformulateDiscrete(build(data).model, { linearisation }).model));
    const hull = await boundOf("hull");
    expect(hull).toBeLessThanOrEqual(sign * best.objective + 1e-6);
    for (const other of [await boundOf("glover"), await boundOf("torres")]) {
      expect(other).toBeLessThanOrEqual(hull + 1e-6);
      tighter += Number(other < hull - 1e-3);
    }
  });
  await fc.assert(property, { seed: 1991, numRuns: 100 });
  expect(tighter).toBeGreaterThan(0);
});

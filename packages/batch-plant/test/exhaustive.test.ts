import { solve } from "@discreta/batch-plant";
import { expect, test } from "vitest";
import { expectNear, expectRanking, MILP_OPTIONS } from "../../../test/support/cases.js";
import { combinations, randomSource, seeds, times } from "../../../test/support/random.js";

function randomPlant(seed) {
  const { whole, between, pick, chance } = randomSource(seed);
  const [volume, money] = [pick([1, 1, 1e-3, 1e4]), pick([1, 1, 1e-5, 1e4])];
  const stages = times(whole(1, 4), (j) => ({
    name: `S${j}`,
    costCoefficient: money * between(100, 500),
    costExponent: pick([0, 0.5, 0.6, 1, 1.3]),
    fixedCost: pick([0, money * 5000]),
    maxUnits: pick([1, 1, 2, 3]),
  }));
  const products = times(whole(1, 4), (i) => ({ name: `P${i}`, demand: pick([0, 1, 1, 1, 1, 2]) * between(3e4, 2e5) }));
  const recipes = products.flatMap(({ name: product }) =>
    stages
      .filter((_, j) => j === 0 || chance(0.8))
      .map(({ name: stage }) => ({ product, stage, sizeFactor: volume * between(1, 6), processingTime: whole(1, 12) })),
  );
  const sizes = stages.flatMap(({ name: stage }) =>
    times(whole(1, 4), (s) => ({
      stage,
      size: volume * (600 + 900 * s + whole(0, 800)),
      // A larger vessel may be the cheaper one.
      price: chance(0.25) ? money * between(1e4, 6e4) : undefined,
    })),
  );
  return { products, stages, recipes, sizes, horizon: 6000 };
}

function costsOfAllPlants({ products, stages, recipes, sizes, horizon }) {
  const options = stages.map((stage) =>
    sizes
      .filter((entry) => entry.stage === stage.name)
      .flatMap(({ size, price }) =>
        times(stage.maxUnits, (k) => {
          const each = price ?? stage.fixedCost + stage.costCoefficient * size ** stage.costExponent;
          return { stage: stage.name, size, units: k + 1, cost: (k + 1) * each };
        }),
      ),
  );
  const hours = (plant) =>
    products.reduce((total, { name, demand }) => {
      const steps = recipes.filter(({ product }) => product === name);
      const at = (step) => plant.find(({ stage }) => stage === step.stage);
      const batch = Math.min(...steps.map((step) => at(step).size / step.sizeFactor));
      return total + (demand / batch) * Math.max(...steps.map((step) => step.processingTime / at(step).units));
    }, 0);
  return combinations(options)
    .filter((plant) => hours(plant) <= horizon)
    .map((plant) => plant.reduce((total, { cost }) => total + cost, 0))
    .sort((a, b) => a - b);
}

test.each([
  { method: "monotone" },
  { method: "rb" },
  { method: "geometric" },
  { linearisation: "torres" },
  ...MILP_OPTIONS,
])("%j equals exhaustive search", async (options) => {
  for (const seed of seeds(options.method ? 200 : 60)) {
    const plant = randomPlant(seed);
    const alternatives = options.method !== "geometric" && seed % 3 === 0 ? 3 : undefined;
    const best = costsOfAllPlants(plant).slice(0, alternatives ?? 1);
    expectRanking(await solve(plant, { ...options, alternatives }), best, `seed ${seed}`);
  }
});

test("the baselines never claim a proof, and their bound holds", async () => {
  for (const seed of seeds(40)) {
    const plant = randomPlant(seed);
    const [best] = costsOfAllPlants(plant);
    const rounded = await solve(plant, { method: "round-up" });
    expect(rounded.status, `seed ${seed}`).toBe(best === undefined ? "infeasible" : "feasible");
    if (best === undefined) continue;
    expect(rounded.objective).toBeGreaterThanOrEqual(best * (1 - 1e-9));
    expect(rounded.bound ?? 0).toBeLessThanOrEqual(best * (1 + 1e-9));
  }
});

test("one continuous stage takes the size that fills the horizon", async () => {
  const result = await solve({
    products: [{ name: "P", demand: 1000 }],
    stages: [{ name: "S", costCoefficient: 10, costExponent: 0.5, minSize: 1, maxSize: 300, maxUnits: 3 }],
    recipes: [{ product: "P", stage: "S", sizeFactor: 2, processingTime: 10 }],
    horizon: 50,
  });
  // One unit would have to hold 400, so two of 200 are needed.
  expect(result.status).toBe("optimal");
  expectNear(result.objective, 2 * 10 * Math.sqrt(200));
});

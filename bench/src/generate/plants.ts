// Made-up plants of any size, the same for the same seed.
import type { BatchPlantProblem } from "@discreta/batch-plant";
import type { MultipurposeProblem } from "@discreta/multipurpose-batch";
import { seededRandom } from "@discreta/solver";

function source(seed: number) {
  const next = seededRandom(seed);
  return (least: number, most: number) => Number((least + next() * (most - least)).toPrecision(3));
}

const named = (stem: string, count: number) => Array.from({ length: count }, (_, k) => `${stem}${k + 1}`);
const series = (first: number, last: number, count: number) =>
  Array.from({ length: count }, (_, k) => ({ size: Math.round(first * (last / first) ** (k / (count - 1))) }));

export function batchPlant(seed: number, productCount = 50, stageCount = 12): BatchPlantProblem {
  const between = source(seed);
  const [products, stages] = [named("P", productCount), named("S", stageCount)];
  return {
    products: products.map((name) => ({ name, demand: Math.round((between(0.5, 2.5) * 1e6) / productCount) })),
    stages: stages.map((name) => ({
      name,
      costCoefficient: between(200, 600),
      costExponent: between(0.5, 0.75),
      maxUnits: 4,
    })),
    recipes: products.flatMap((product) =>
      stages.map((stage) => ({ product, stage, sizeFactor: between(0.7, 7), processingTime: between(1, 12) })),
    ),
    sizes: series(1000, 10_000, 15),
    horizon: 6000,
  };
}

/** Each product passes two to four groups. */
export function multipurposePlant(seed: number, productCount = 8, groupCount = 8, unitCount = 16): MultipurposeProblem {
  const between = source(seed);
  const groups = named("G", groupCount).map((group) => ({
    group,
    costCoefficient: between(150, 450),
    costExponent: 0.6,
  }));
  const products = named("P", productCount).map((name) => ({ name, demand: 1000 * Math.round(between(120, 300)) }));
  return {
    products,
    units: named("U", unitCount).map((name, i) => ({ name, ...groups[i % groupCount] })),
    recipes: products.flatMap(({ name: product }) => {
      const shuffled = groups.map(({ group }) => ({ group, order: between(0, 1) })).sort((a, b) => a.order - b.order);
      const passed = shuffled.slice(0, Math.round(between(2, 4)));
      return passed.map(({ group }) => ({
        product,
        group,
        sizeFactor: between(1.5, 4),
        processingTime: between(2, 9),
      }));
    }),
    sizes: series(500, 4000, 8),
    horizon: 6000,
  };
}

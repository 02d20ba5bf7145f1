// Two domains in a chain: the cheapest batch plant, then the lightest truss to carry its vessels. The truss is made up.
import * as batchPlant from "@discreta/batch-plant";
import { solveInBackground } from "@discreta/command";
import * as truss from "@discreta/truss";

const plant = await batchPlant.solve(await batchPlant.read("five-products"));
if (plant.status !== "optimal") throw new Error(`The plant is ${plant.status}.`);
console.log(`Plant: ${plant.status}, cost ${plant.objective.toFixed(2)}`);

// A Warren girder in millimetres and newtons, with a vessel on each top node.
const BAY = 2500;
const NEWTONS_PER_LITRE = 12;
const steel = { modulus: 210_000, density: 7.85e-6, maxTension: 160, maxCompression: 140 };
const bays = [...plant.design.keys()];
const member = (group, from, to) => ({ name: `${from}-${to}`, from, to, group, ...steel });
const bottom = [...bays, bays.length].map((k) => ({
  name: `B${k}`,
  x: k * BAY,
  y: 0,
  fixed: k === 0 ? ["x", "y"] : k === bays.length ? ["y"] : [],
  maxDisplacement: (bays.length * BAY) / 500,
}));

const platform = await solveInBackground(truss.domain, {
  nodes: [...bottom, ...bays.map((k) => ({ name: `T${k}`, x: (k + 0.5) * BAY, y: 1500 }))],
  members: bays.flatMap((k) => [
    member("bottom", `B${k}`, `B${k + 1}`),
    member("rising", `B${k}`, `T${k}`),
    member("falling", `T${k}`, `B${k + 1}`),
    ...(k > 0 ? [member("top", `T${k - 1}`, `T${k}`)] : []),
  ]),
  sections: [800, 1200, 1800, 2600, 3600, 5000, 7000].map((area) => ({ name: `A${area}`, area, inertia: area ** 2 })),
  loads: plant.design.map(({ size, units }, k) => ({
    case: "full",
    node: `T${k}`,
    fy: -NEWTONS_PER_LITRE * size * units,
  })),
  bucklingSafety: 1.5,
});
console.log(`Platform: ${platform.status}, ${platform.objective?.toFixed(0)} kg`);
for (const { group, section } of platform.design) console.log(`  ${group}: ${section}`);

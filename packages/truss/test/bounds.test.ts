// Heuristics find the optimum of a small truss at once, and would hide a bound that is too high. So every truss here is
// asked for its runners-up too, which only the tree finds.
import { solve } from "@discreta/truss";
import { expect, test } from "vitest";
import { expectRanking } from "../../../test/support/cases.js";
import { seeds } from "../../../test/support/random.js";
import { lightestSound, randomBracedFrame, randomGroundStructure, randomWoundTower } from "./search-trusses.js";

test.each([
  { bounds: "the program over forces and the bracing bound", trussOf: randomGroundStructure },
  { bounds: "ranges of force and the parts of a load", trussOf: randomBracedFrame },
  { bounds: "the parts of a load under a half turn", trussOf: randomWoundTower },
])("$bounds agree with exhaustive search", async ({ trussOf }) => {
  const trials = seeds(16);
  let feasible = 0;
  for (const seed of trials) {
    const truss = trussOf(seed);
    const best = lightestSound(truss, 4);
    expectRanking(await solve(truss, { alternatives: 4 }), best, `seed ${seed}`);
    feasible += Math.min(1, best.length);
  }
  expect(feasible).toBeGreaterThan(0.3 * trials.length);
});

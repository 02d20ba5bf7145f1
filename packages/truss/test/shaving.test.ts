// Shaving and deepening, held against exhaustive search. A small truss never reaches them all through `solve`, so these
// tests drive the search's own parts.
import { Budget, SearchTree } from "@discreta/solver";
import { read } from "@discreta/truss";
import { expect, test } from "vitest";
import { seeds } from "../../../test/support/random.js";
import { TrussMethod } from "../dist/search/method.js";
import { searchDesigns } from "../dist/search/search.js";
import { screenFor } from "../dist/search/start.js";
import { structureOf } from "../dist/structure/structure.js";
import { loadParts } from "../dist/structure/symmetry.js";
import { objectiveIfSound } from "./oracle.js";
import { lightestSound, randomBracedFrame, randomWoundTower, soundDesigns } from "./search-trusses.js";

const goalOf = (count) => ({ count, gap: 1e-6, allowMechanisms: false });
const ROUNDING = 1 + 1e-9;

test.each([randomBracedFrame, randomWoundTower])(
  "shaving strikes no section of a sound design: %o",
  async (trussOf) => {
    const trials = seeds(8);
    let struck = 0;
    for (const seed of trials) {
      const truss = trussOf(seed);
      const [least] = lightestSound(truss, 1);
      if (least === undefined) continue;
      // No design lowers the cutoff, so every strike is made at the ceiling.
      const screen = screenFor(truss, goalOf(Infinity));
      const budget = new Budget({});
      const method = new TrussMethod(screen, loadParts(screen.structure), budget, 0);
      method.ceiling = least * (1 + 0.1 * (seed % 5) + 1e-6);
      await new SearchTree(method, budget, method.root()).run();

      const { floors } = method.news().shaved;
      const { sections, groupOfOption } = screen.catalogue;
      const floorOf = ({ group, area }) =>
        floors.find((_, o) => screen.structure.groups[groupOfOption[o]] === group && sections[o].area === area);
      for (const { design, weight } of soundDesigns(truss)) {
        if (weight > method.ceiling) break;
        expect(Math.max(...design.map(floorOf)), `seed ${seed}`).toBeLessThanOrEqual(weight * ROUNDING);
      }
      struck += floors.filter((floor) => floor > 0).length;
    }
    expect(struck).toBeGreaterThan(2 * trials.length);
  },
);

test("a search under rising ceilings proves the best designs, and never reports too high a bound", async () => {
  const trials = seeds(12);
  let deepened = 0;
  for (const seed of trials) {
    const truss = randomBracedFrame(seed);
    const best = lightestSound(truss, 1 + (seed % 3));
    if (best.length === 0) continue;
    const bounds = [];
    const budget = new Budget({});
    // The budget itself passes on only ten reports a second.
    budget.report = (_, bound) => bounds.push(bound ?? 0);
    const found = await searchDesigns(truss, goalOf(best.length), budget, () => true);
    const plain = await searchDesigns(truss, goalOf(best.length), new Budget({}));

    const weights = found.designs.map((design) => objectiveIfSound(truss, design) / best[0]);
    expect(weights, `seed ${seed}`).toEqual(best.map((weight) => expect.closeTo(weight / best[0], 5)));
    expect(found.bound / best[0], `seed ${seed}`).toBeCloseTo(1, 5);
    expect(Math.max(...bounds), `seed ${seed}`).toBeLessThanOrEqual(best[0] * ROUNDING);
    if (found.stats.nodes !== plain.stats.nodes) deepened++;
  }
  expect(deepened).toBeGreaterThan(0.25 * trials.length);
});

test("the end of a pass shaves the groups whose tasks another thread still holds", async () => {
  const screen = screenFor(await read("seventy-two-bar-32"), goalOf(1));
  const budget = new Budget({});
  const method = new TrussMethod(screen, [], budget, 0);
  const tree = new SearchTree(method, budget);
  const end = (await method.explore(method.root(), tree)).at(-1);
  let turns = 0;
  while ((await method.explore(end, tree))?.[0] === end) turns++;
  expect(turns).toBe(16);
  expect([...method.news().shaved.passes]).toEqual(Array(16).fill(1));
});

test("a half turn splits a load in two, unless one member spoils it", () => {
  const tower = randomWoundTower(1);
  expect(loadParts(structureOf(tower))).toHaveLength(2);
  const members = tower.members.filter(({ from, to }) => !(from === "0/0" && to === "1/1"));
  expect(loadParts(structureOf({ ...tower, members }))).toEqual([]);
});

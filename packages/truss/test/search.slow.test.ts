import { Budget } from "@discreta/solver";
import { evaluate, read, solve } from "@discreta/truss";
import { expect, test } from "vitest";
import { searchDesigns } from "../dist/search/search.js";
import { michell } from "./search-trusses.js";

// The weights are those of Table 2 in the paper that `michell` cites.
test.each([1, 2])("the Michell truss 3-4-1-1 is proven at its published weight, with threads: %d", async (threads) => {
  const result = await solve(michell(3, 1), { threads, timeLimit: 600 });
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(162.65, 2);
});

test.each([
  { width: 5, published: 339.76 },
  { width: 8, published: 719.77 },
])("a Michell truss of width $width reaches its published weight", async ({ width, published }) => {
  const abort = new AbortController();
  const onProgress = ({ objective }) => objective !== null && objective < published + 0.01 && abort.abort();
  const result = await solve(michell(width, 1), { signal: abort.signal, onProgress, threads: 1, timeLimit: 600 });
  expect(result.objective).toBeLessThan(published + 0.01);
  expect(result.bound).toBeLessThan(result.objective);
});

test("a search on two threads ends the same way every time", async () => {
  const truss = await read("fifty-two-bar");
  let started = 0;
  process.on("worker", () => started++);
  // The alternatives make the search long enough for a second thread.
  const run = () => solve(truss, { threads: 2, alternatives: 40, timeLimit: 600 });
  const [first, second] = [await run(), await run()];
  expect(started).toBe(2);
  expect(first.status).toBe("optimal");
  expect(first.objective).toBeCloseTo(1902.605, 2);
  expect(second).toMatchObject({ design: first.design, bound: first.bound, stats: { nodes: first.stats.nodes } });
});

// 389.33 lb is the best weight published for this truss.
test("shaving and deepening on two threads prove the published weight, the same way every time", async () => {
  const truss = await read("seventy-two-bar-aisc");
  let started = 0;
  process.on("worker", () => started++);
  const goal = { count: 20, gap: 1e-6, allowMechanisms: false };
  const run = () => searchDesigns(truss, goal, new Budget({ threads: 2, timeLimit: 600 }), () => true);
  const [first, second] = [await run(), await run()];
  expect(started).toBe(2);
  expect(evaluate(truss, first.designs[0]).objective).toBeCloseTo(389.33, 2);
  expect(first.bound).toBeCloseTo(389.33, 2);
  expect(second).toMatchObject({ designs: first.designs, bound: first.bound, stats: { nodes: first.stats.nodes } });
});

import { evaluate, read, solve } from "@discreta/multipurpose-batch";
import { expect, test } from "vitest";
import { casesOf, expectRanking, rankingOf } from "../../../test/support/cases.js";
import { times } from "../../../test/support/random.js";

test.each(casesOf("multipurpose-batch"))("$name", async ({ folder, expected }) => {
  for (const method of ["auto", "rmb"])
    expectRanking(await solve(await read(folder), { method }), rankingOf(expected), method);
});

test.each(["auto", "rmb"])("four-products by %s", async (method) => {
  expectRanking(await solve(await read("four-products"), { method }), [169_646.67]);
});

/** Product k takes units k and k + 1 for one hour. */
const ring = (length, horizon) => ({
  products: times(length, (k) => ({ name: `P${k}`, demand: 1 })),
  units: times(length, (k) => ({ name: `U${k}`, group: `G${k}`, costCoefficient: 1, costExponent: 1 })),
  recipes: times(2 * length, (n) => ({
    product: `P${n >> 1}`,
    group: `G${((n + 1) >> 1) % length}`,
    sizeFactor: 1,
    processingTime: 1,
  })),
  sizes: [{ size: 1 }],
  horizon,
});

// At most (n − 1)/2 of n run at once, although each unit is busy for only two hours. A ring of 41 has 10⁵ campaigns.
test.each([5, 41])("a ring of %d products needs 2n/(n − 1) hours", async (n) => {
  const hours = (2 * n) / (n - 1);
  for (const method of ["monotone", "rmb"]) {
    expectRanking(await solve(ring(n, hours * 1.0001), { method }), [n], method);
    expectRanking(await solve(ring(n, hours * 0.9999), { method }), [], method);
  }
});

test("an infeasible plant gives its hours and the share that can be met", async () => {
  const { explanation } = await solve(ring(5, 2));
  expect(explanation.join(" ")).toMatch(/needs 2.5 hours.*80(\.0+)?%.*limiting stage/);
});

test("the evaluator fails a plant that leaves a product without a route", () => {
  const design = times(4, (k) => ({ unit: `U${k}`, size: 1 }));
  expect(evaluate(ring(5, 100), design).failures).toEqual([
    "Product P3 has no route whose units are all bought.",
    "Product P4 has no route whose units are all bought.",
  ]);
});

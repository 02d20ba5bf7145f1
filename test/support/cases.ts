import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "./discreta.js";

/** A domain's made-up datasets, each with its answer by exhaustive search. */
export function casesOf(domain) {
  const parent = join(root, "packages", domain, "test", "cases");
  return readdirSync(parent).map((name) => {
    const folder = join(parent, name);
    return { name, folder, expected: JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")) };
  });
}

export function expectNear(actual, expected, tolerance = 2e-6, label = "") {
  const allowed = tolerance * Math.max(Math.abs(expected), 1e-3);
  expect(Math.abs((actual ?? Number.NaN) - expected), `${label}: ${actual} for ${expected}`).toBeLessThanOrEqual(
    allowed,
  );
}

/** `best` holds the best objectives in order, and is empty if nothing is feasible. */
export function expectRanking(result, best, label = "") {
  expect(result.status, label).toBe(best.length > 0 ? "optimal" : "infeasible");
  if (best.length === 0) return;
  const found = result.alternatives.length > 0 ? result.alternatives : [result];
  expect(found.length, label).toBe(best.length);
  for (const [k, { objective }] of found.entries()) expectNear(objective, best[k], 2e-6, label);
}

export const rankingOf = ({ bestThree, objective }) => bestThree ?? (objective === undefined ? [] : [objective]);

/** The ways to search a model with standard sizes. */
export const MILP_OPTIONS = ["hull", "glover"].flatMap((linearisation) =>
  ["highs", "sos1", "three-step"].map((search) => ({ linearisation, search })),
);

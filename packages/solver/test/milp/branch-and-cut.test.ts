// Each technique of our own tree against enumeration, on programs with choices, fixed charges and knapsacks.
import { expect, test } from "vitest";
import { combinations, randomSource, seeds, times } from "../../../../test/support/random.js";
import { Conflicts } from "../../dist/milp/tree/conflicts.js";
import { choiceHulls } from "../../dist/milp/tree/cuts/choice-hulls.js";
import { gomoryCuts } from "../../dist/milp/tree/cuts/gomory.js";
import { Rounding } from "../../dist/milp/tree/cuts/rounding.js";
import { pathCuts } from "../../dist/milp/tree/cuts/row-paths.js";
import { SeparationPoint } from "../../dist/milp/tree/cuts/separation-point.js";
import { VariableBounds } from "../../dist/milp/tree/cuts/variable-bounds.js";
import { FirstSolution } from "../../dist/milp/tree/heuristics/first-solution.js";
import { searchLpTree } from "../../dist/milp/tree/lp-tree.js";
import { NodeLp } from "../../dist/milp/tree/node-lp.js";
import { ObjectiveStep } from "../../dist/milp/tree/objective-step.js";
import { probe, rowOfImplication } from "../../dist/milp/tree/probing.js";
import { Tree } from "../../dist/milp/tree/tree.js";
import { WarmLp } from "../../dist/milp/warm-lp.js";
import { Budget } from "../../dist/model/budget.js";

const INTEGERS = 6;
const activity = ({ indices, values }, point) => indices.reduce((total, j, k) => total + values[k] * point[j], 0);
const holds = (row, point, slack = 1e-7) =>
  activity(row, point) <= row.upper + slack && activity(row, point) >= row.lower - slack;
const atMost = (indices, values, upper) => ({ indices, values, lower: -Infinity, upper });

/** Four binaries, two general integers, and then two continuous columns. `padding` rows are slack at most points. */
function randomProgram(random, padding = 0) {
  const { whole, pick, chance, between } = random;
  const lower = [0, 0, 0, 0, whole(-2, 0), 0, pick([0, -3]), 0];
  const upper = [1, 1, 1, 1, 2, 3, pick([4, 7.5]), 9];
  const inside = lower.map((least, j) => (j < INTEGERS ? whole(least, upper[j]) : between(least, upper[j])));
  const knapsack = (room) => {
    const indices = times(pick([INTEGERS, 8]), (j) => j).filter(() => chance(0.6));
    const row = atMost(
      indices,
      indices.map(() => pick([-5, -2, -1, 1, 2, 3, 7, 2.5])),
      0,
    );
    const limit = Math.ceil(activity(row, inside)) + room;
    return { ...row, upper: limit, lower: chance(0.15) ? limit - room - 2 : -Infinity };
  };
  const rows = [
    ...times(whole(2, 4), () => knapsack(whole(0, 2))),
    ...times(padding, () => knapsack(whole(4, 30))),
    ...(chance(0.7) ? [{ indices: [0, 1, 2], values: [1, 1, 1], lower: pick([1, -Infinity]), upper: 1 }] : []),
    ...times(3, (k) => atMost([6, k], [1, 20], 20 + whole(0, 4))).filter(() => chance(0.7)),
    ...(chance(0.5) ? [atMost([7, pick([3, 5])], [1, -pick([2.5, 12])], 0)] : []),
  ];
  const stepped = chance(0.4);
  const cost = times(8, (j) => (stepped ? (j < INTEGERS ? 0.3 * whole(-4, 4) : 0) : between(-3, 3)));
  const integer = Uint8Array.from(cost, (_, j) => Number(j < INTEGERS));
  return {
    offset: 0.17,
    cost: Float64Array.from(cost),
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    integer,
    rows,
  };
}

/** For each assignment of the integers, the corners of the polygon that is left. Anything linear is extreme at one. */
function cornersOf({ lower, upper, rows }) {
  const assignments = combinations(times(INTEGERS, (j) => times(upper[j] - lower[j] + 1, (k) => lower[j] + k)));
  const all = [...rows, ...[6, 7].map((j) => ({ indices: [j], values: [1], lower: lower[j], upper: upper[j] }))];
  const slope = (row, j) => row.values[row.indices.indexOf(j)] ?? 0;
  const edges = all.filter((row) => slope(row, 6) || slope(row, 7));
  return assignments.flatMap((head) => {
    const lines = edges.flatMap((row) =>
      [row.lower, row.upper]
        .filter(Number.isFinite)
        .map((limit) => [slope(row, 6), slope(row, 7), limit - activity(row, [...head, 0, 0])]),
    );
    const corners = lines.flatMap(([a, b, e], k) =>
      lines
        .slice(0, k)
        .map(([c, d, f]) => [...head, (e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)]),
    );
    return corners.filter(
      (point) => Number.isFinite(point[6] + point[7]) && all.every((row) => holds(row, point, 1e-10)),
    );
  });
}

const objectiveAt = ({ cost, offset }, point) => cost.reduce((total, price, j) => total + price * point[j], offset);

const judgeOf = (program) => async (point, tree) => {
  tree.offer(point, objectiveAt(program, point));
  return [];
};

const search = (program, thorough) =>
  searchLpTree(program, new Budget({ gap: 0 }).withScale(1), { thorough, judge: judgeOf(program) });

const CASES = seeds(40).map((seed) => {
  const program = randomProgram(randomSource(seed));
  return { seed, program, corners: cornersOf(program) };
});

test("no implication, hull or cut of any round loses a feasible point", () => {
  const counts = { implications: 0, hulls: 0, paths: 0, gomory: 0 };
  for (const { seed, program, corners } of CASES) {
    const check = (kind, rows) => {
      counts[kind] += rows.length;
      for (const row of rows)
        expect(
          corners.every((point) => holds(row, point)),
          `seed ${seed}, ${kind}`,
        ).toBe(true);
      return rows;
    };
    const relaxation = new NodeLp(program, new Budget(), {});
    const { domain, integers, pool, lp } = relaxation;
    const implications = domain.propagate() && probe(domain, integers, relaxation.budget);
    if (!implications) {
      expect(corners, `seed ${seed}`).toEqual([]);
      continue;
    }
    const bounds = new VariableBounds(8);
    bounds.addFromRows(program.rows, domain.whole, domain);
    for (const row of check(
      "implications",
      implications.flatMap((one) => rowOfImplication(one) ?? []),
    ))
      bounds.add(row);
    check("hulls", choiceHulls(program.rows, implications, domain.whole, domain));
    for (let round = 0, solved = relaxation.solve(); round < 4 && solved.point; round++, solved = relaxation.solve()) {
      const rounding = new Rounding(new SeparationPoint(relaxation, solved.point, bounds), lp.simplex.units);
      pool.add([...check("paths", pathCuts(rounding)), ...check("gomory", gomoryCuts(rounding, relaxation))], "cut");
    }
  }
  for (const [kind, count] of Object.entries(counts)) expect(count, kind).toBeGreaterThan(8);
});

test.each([false, true])("the tree proves what enumeration finds (thorough: %s)", async (thorough) => {
  for (const { seed, program, corners } of CASES) {
    const least = corners.reduce((best, point) => Math.min(best, objectiveAt(program, point)), Infinity);
    const { objective, bound, stopped } = await search(program, thorough);
    expect(stopped, `seed ${seed}`).toBe("finished");
    for (const value of [objective, bound]) expect(value, `seed ${seed}`).toBeCloseTo(least, 5);
  }
});

test("the search for a first solution finds one if there is one, over many short turns", async () => {
  for (const { seed, program, corners } of CASES) {
    const options = { judge: judgeOf(program) };
    const relaxation = new NodeLp(program, new Budget(), options);
    const [tree, first] = [new Tree(program, relaxation.budget), new FirstSolution({ relaxation, options }, program)];
    for (let turn = 0; turn < 200 && !tree.point; turn++) await first.search(tree, relaxation.lp.work + 5);
    expect(tree.point !== null, `seed ${seed}`).toBe(corners.length > 0);
    if (tree.point)
      expect(
        program.rows.every((row) => holds(row, tree.point)),
        `seed ${seed}`,
      ).toBe(true);
  }
});

test("no row learned from a closed node loses a point within the limit", () => {
  const counts = { infeasible: 0, cutoff: 0 };
  for (const { seed, program, corners } of CASES) {
    const random = randomSource(seed);
    const limit = corners.length > 0 ? objectiveAt(program, random.pick(corners)) : Infinity;
    const wanted = corners.filter((point) => objectiveAt(program, point) <= limit);
    const lp = new WarmLp(program);
    const conflicts = new Conflicts(lp, program, 0);
    for (let trial = 0; trial < 10; trial++) {
      lp.setBounds(program.lower, program.upper);
      for (const j of times(3, () => random.whole(0, INTEGERS - 1))) {
        const value = random.whole(program.lower[j], program.upper[j]);
        lp.setBound(j, value, value);
      }
      const { ray, rowDuals } = lp.solve();
      const row = ray
        ? conflicts.fromRay(ray)
        : rowDuals && conflicts.fromDuals(rowDuals, program.cost, limit - program.offset);
      if (!row) continue;
      counts[ray ? "infeasible" : "cutoff"]++;
      expect(
        wanted.every((point) => holds(row, point)),
        `seed ${seed}`,
      ).toBe(true);
    }
  }
  for (const [kind, count] of Object.entries(counts)) expect(count, kind).toBeGreaterThan(20);
});

test("rows that leave a large LP still hold at its solution, and cost it nothing", async () => {
  for (const seed of seeds(10)) {
    const program = randomProgram(randomSource(seed), 420);
    const [lazy, plain] = [await search(program, true), await search(program, false)];
    expect(lazy.objective, `seed ${seed}`).toBeCloseTo(plain.objective, 5);
    if (lazy.point)
      expect(
        program.rows.every((row) => holds(row, lazy.point, 1e-6)),
        `seed ${seed}`,
      ).toBe(true);
  }
});

test.each([
  [[0.1, 0.6, 1], 15.21, 15.3],
  [[0.1, 0.6, 1], 15.300000001, 15.300000001],
  [[4, -6, 10], -3.5, -2],
  [[1, Math.SQRT2, 1], 0.5, 0.5],
  [[1, 1 + 1e-7, 1], 0.5, 0.5],
])("with costs %j, the bound %d rounds up to %d", (cost, bound, expected) => {
  const program = { cost: Float64Array.from(cost), offset: 0, lower: [0, 0, 0], upper: [20, 20, 20] };
  expect(new ObjectiveStep(program, Uint8Array.of(1, 1, 1)).roundUp(bound)).toBeCloseTo(expected, 10);
});

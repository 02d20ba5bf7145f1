// The cuts on products, the cones and the exponential form of monomials, against sampled points and plain arithmetic.
import { expect, test } from "vitest";
import { combinations, randomSource, seeds, times } from "../../../../test/support/random.js";
import { boxOf, Model, solve, sum, weightedSum } from "../../dist/index.js";
import { asCone } from "../../dist/minlp/convex/cones.js";
import { withExponentialMonomials } from "../../dist/minlp/global/monomials.js";
import { OddCycles } from "../../dist/minlp/global/odd-cycles.js";
import { RowProducts } from "../../dist/minlp/global/row-products.js";
import { Curvatures } from "../../dist/model/curvature/curvature.js";
import { isFeasible, leastOnGrid, valueAt } from "../minlp/oracle.js";

const FACTORS = 5;
const RANGES = [
  [0, 1],
  [0, 1],
  [-3, 2],
  [-7.3, -0.1],
  [1e-5, 3e-5],
  [900, 1e3],
  [-4e5, 4e5],
];

/** Factors and some of their products, as columns. `wild` is a point whose products are off, within their ranges. */
function productSpace(random, ranges) {
  const own = times(FACTORS, () => random.pick(ranges));
  const pairs = own.flatMap((_, x) => times(x + 1, (y) => ({ x, y }))).filter(() => random.chance(0.8));
  const products = pairs.map((pair, k) => ({ ...pair, column: FACTORS + k }));
  const lifted = (point) => [...point, ...products.map(({ x, y }) => point[x] * point[y])];
  const finite = own.map((range) => range.map((end) => Math.min(Math.max(end, -1e7), 1e7)));
  const corners = combinations(finite).map(lifted);
  const ends = (extreme, side) =>
    Float64Array.from(corners[0], (_, j) => own[j]?.[side] ?? extreme(0, ...corners.map((corner) => corner[j])));
  const sample = () => lifted(finite.map(([least, most]) => random.between(least, most)));
  const wild = () => Float64Array.from(sample(), (value, j) => (j < FACTORS ? value : random.pick(corners)[j]));
  const box = { lower: ends(Math.min, 0), upper: ends(Math.max, 1) };
  return { products, box, wild, points: [...corners, ...times(60, sample)] };
}

const activity = ({ indices, values }, point) => indices.reduce((total, j, k) => total + values[k] * point[j], 0);
const holds = (row, point) => activity(row, point) <= row.upper && activity(row, point) >= row.lower;

test("a cycle cut loses no point of the box", () => {
  let count = 0;
  for (const seed of seeds(150)) {
    const { products, box, wild, points } = productSpace(randomSource(seed), [...RANGES, [2, 2], [0, Infinity]]);
    const cycles = new OddCycles(products, [{ indices: products.map(({ column }) => column) }], box);
    for (const cut of times(3, () => cycles.violated(wild())).flat()) {
      count++;
      expect(
        points.filter((point) => !holds(cut, point)),
        `seed ${seed}`,
      ).toEqual([]);
    }
  }
  expect(count).toBeGreaterThan(150);
});

test("three binaries cannot all differ", () => {
  const products = [3, 4, 5].map((column) => ({ column, x: column - 3, y: (column - 2) % 3 }));
  const box = { lower: new Float64Array(6), upper: new Float64Array(6).fill(1) };
  const cuts = new OddCycles(products, [{ indices: [3, 4, 5] }], box).violated(Float64Array.of(0.5, 0.5, 0.5, 0, 0, 0));
  // x + y + z − xy − yz − zx ≤ 1, times 2.
  expect(cuts).toHaveLength(1);
  expect(times(6, (j) => cuts[0].values[cuts[0].indices.indexOf(j)])).toEqual([2, 2, 2, -2, -2, -2]);
  expect(cuts[0].upper).toBeCloseTo(2, 10);
});

test("a row times a factor's bound loses no point that meets the row", () => {
  let count = 0;
  for (const seed of seeds(150)) {
    const random = randomSource(seed);
    const { products, box, wild, points } = productSpace(random, [...RANGES, [2, 2], [0, Infinity], [-Infinity, 1]]);
    const indices = times(FACTORS, (j) => j).filter(() => random.chance(0.8));
    const open = { indices, values: indices.map(() => random.pick([-3, -1, 0.1, 1, 250])) };
    // The row is tight at a sampled point, which leaves the cut no room for an error.
    const [least, most] = times(2, () => activity(open, random.pick(points))).sort((a, b) => a - b);
    const row = { ...open, lower: random.pick([least, -Infinity]), upper: random.pick([most, most, Infinity]) };
    const rowProducts = new RowProducts([row], products, box);
    const kept = points.filter((point) => holds(row, point));
    for (const at of times(3, wild)) {
      for (const cut of rowProducts.violated(at)) {
        count++;
        expect(holds(cut, at), `seed ${seed}`).toBe(false);
        expect(
          kept.filter((point) => !holds(cut, point)),
          `seed ${seed}`,
        ).toEqual([]);
      }
    }
  }
  expect(count).toBeGreaterThan(500);
});

test("a quadratic over binaries with a knapsack is proven at what enumeration finds", async () => {
  for (const seed of seeds(15)) {
    const random = randomSource(seed);
    const model = new Model();
    const y = times(9, (k) => model.integer(`y${k}`, { lower: random.pick([0, 0, -1]), upper: 1 }));
    const terms = [...y, ...y.flatMap((one, i) => y.slice(0, i).map((other) => one.times(other)))];
    model.minimize(
      weightedSum(
        times(terms.length, () => random.between(-9, 9)),
        terms,
      ),
    );
    model.require(
      weightedSum(
        times(9, () => random.whole(1, 6)),
        y,
      ).le(random.whole(5, 15)),
    );
    const { status, objective } = await solve(model);
    expect([status, objective], `seed ${seed}`).toEqual(["optimal", expect.closeTo(leastOnGrid(model), 4)]);
  }
});

test("a cone's norm is met by just the points that meet the row, and other rows get none", () => {
  const counts = { cones: 0, others: 0, inside: 0, outside: 0 };
  for (const seed of seeds(400)) {
    const random = randomSource(seed);
    const model = new Model();
    const range = () =>
      random.pick([
        [0, 9],
        [0, 9],
        [-9, 0],
        [-9, 9],
        [1, 20],
      ]);
    const [a, b, u, v] = times(4, (k) => {
      const [lower, upper] = range();
      return model.continuous(`x${k}`, { lower, upper });
    });
    const last = random.pick([u.pow(2), u.times(u), u.times(v), u.plus(1).times(v.times(2))]);
    const weights = [random.pick([1, 0.3, 0.3, -1]), 0.5, random.pick([-4, -4, -1, 2])];
    const body = weightedSum(weights, [a.minus(1).pow(2), b.times(b), last], random.pick([0, 0, 2, -2]));
    const row = random.pick([body.le(0), body.le(-1), body.le(1), body.neg().ge(0), body.ge(0), body.eq(0)]);
    const cone = asCone(row, new Curvatures(boxOf(model)));
    counts[cone ? "cones" : "others"]++;
    const meets = (relation, point) => isFeasible(model.copy([relation]), point);
    for (let k = 0; cone && k < 40; k++) {
      const point = model.columns.map(({ lower, upper }) => random.between(lower, upper));
      counts[meets(row, point) ? "inside" : "outside"]++;
      expect(meets(cone, point), `seed ${seed}`).toBe(meets(row, point));
    }
  }
  for (const [kind, count] of Object.entries(counts)) expect(count, kind).toBeGreaterThan(40);
});

test.each([1e-6, 1, 1e6].flatMap((unit) => ["auto", "global"].map((method) => [method, unit])))(
  "%s proves a rotated cone whose tip is the optimum, and one whose side is, in units of %d",
  async (method, unit) => {
    // x² ≤ cost·open. Closed it costs 0; open, cost − 4x + charge is least at x = 2, where it is charge − 4.
    for (const [charge, least] of [
      [5, 0],
      [3, -1],
    ]) {
      const model = new Model();
      const x = model.continuous("x", { lower: 0, upper: 10 * unit }).over(unit);
      const [cost, open] = [model.continuous("cost", { lower: 0 }), model.binary("open")];
      model.require(x.pow(2).le(cost.times(open)));
      model.minimize(sum([cost, x.times(-4), open.times(charge), 10]));
      const { status, objective } = await solve(model, { method });
      expect([status, objective]).toEqual(["optimal", expect.closeTo(10 + least, 4)]);
    }
  },
);

test("a monomial in exponential form keeps its values, and its bound lies below a grid", async () => {
  let rewritten = 0;
  for (const seed of seeds(25)) {
    const random = randomSource(seed);
    const model = new Model();
    const x = times(3, (k) => {
      const [lower, upper] = random.pick([
        [0.5, 3],
        [0.5, 3],
        [0.1, 9],
        [2, 2.5],
        [1e-3, 1],
      ]);
      return model.continuous(`x${k}`, { lower, upper });
    });
    const monomial = () => x.map((one) => one.pow(random.pick([-1, 0.5, 1, 1.5]))).reduce((p, q) => p.times(q));
    model.minimize(sum([monomial().times(3), monomial(), monomial().neg(), ...x.map((one) => one.pow(-1))]));
    model.require(random.pick([monomial().le(4), monomial().ge(0.5)]));
    const other = withExponentialMonomials(model);
    rewritten += Number(other.objective.expression !== model.objective.expression);
    const point = model.columns.map(({ lower, upper }) => random.between(lower, upper));
    const valuesOf = ({ objective, constraints }) =>
      [objective.expression, constraints[0].body].map((root) => valueAt(root, point));
    expect(valuesOf(other)).toEqual(valuesOf(model).map((value) => expect.closeTo(value, 8)));
    const least = leastOnGrid(model, 12);
    const { status, bound } = await solve(model, { gap: 1e-4 });
    expect(status, `seed ${seed}`).toBe(least < Infinity || bound !== null ? "optimal" : "infeasible");
    expect(bound ?? Infinity, `seed ${seed}`).toBeLessThanOrEqual(least + 1e-9);
  }
  expect(rewritten).toBeGreaterThan(12);
});

// One suite over every operator: its parts must agree with its value, at kinks and at the ends of its domain too.
import { describe, expect, test } from "vitest";
import { randomSource, seeds, times } from "../../../../test/support/random.js";
import { acos, asin, evaluate, Model } from "../../dist/index.js";
import {
  BINARY_OPERATORS,
  lineBelow,
  NAMED_OPERATORS,
  operatorOf,
  productPlane,
} from "../../dist/model/operators/index.js";
import { CONCAVE, CONVEX } from "../../dist/model/operators/operator.js";
import { lookUp, narrowSize } from "../../dist/model/operators/table.js";

const UNARIES = [...Object.keys(NAMED_OPERATORS), 2, 3, 4, 5, 11, 0.5, 0.6, 1.5, -0.5, -1, -2, -3];
const BY_NAME = Object.create(Math, { entropy: { value: (x) => (x === 0 ? 0 : x * Math.log(x)) } });
const NOTABLE = [0, 0, 0, 1, -1, 2, Math.PI / 2, Math.PI, -Math.PI, 1e-9, -1e-9, 30, -30];

/** A range whose ends are often notable, with its ends, its kink and some other points. */
function sampled(random) {
  const end = () => (random.chance(0.5) ? random.pick(NOTABLE) : random.between(-5, 5));
  const [lower, upper] = [end(), end()].sort((a, b) => a - b);
  const inner = times(5, () => random.between(lower, upper));
  const points = [lower, upper, ...inner, ...[0, 1].filter((x) => lower < x && x < upper)].sort((a, b) => a - b);
  return { range: { lower, upper }, points };
}

const holds = ({ lower, upper }, x) => lower <= x && x <= upper;
const atMost = (a, b, size = 0) => a <= b + 1e-12 * (Math.abs(a) + Math.abs(b) + size);
const near = (a, b) => Math.abs(a - b) <= 1e-5 * (1 + Math.abs(a));
const STEP = 1e-6;
const differenced = (f, x) => (f(x + STEP) - f(x - STEP)) / (2 * STEP);

/** Runs `check` on many ranges. It yields verdicts, of which there must be plenty, and all true. */
function always(check, least = 100) {
  let count = 0;
  for (const seed of seeds(150)) {
    const random = randomSource(seed);
    const first = sampled(random);
    for (const verdict of check(first, sampled(random))) {
      if (!verdict) expect.fail(`Seed ${seed} fails, on ${JSON.stringify(first.range)}.`);
      count++;
    }
  }
  expect(count).toBeGreaterThanOrEqual(least);
}

describe.each(UNARIES)("the operator %s", (unary) => {
  const f = operatorOf(unary);
  const plain = (x) => (typeof unary === "number" ? x ** unary : BY_NAME[unary](x));
  const slope = (x) => f.slope(x, f.value(x));
  const defined = (points) => points.filter((x) => Number.isFinite(plain(x)));

  test("has its value, its domain and its degree", () =>
    always(function* ({ range, points }) {
      if (f.definedOn(range)) yield defined(points).length === points.length;
      for (const x of points) yield f.definedOn({ lower: x, upper: x }) === Number.isFinite(f.value(x));
      for (const x of defined(points)) {
        yield near(f.value(x), plain(x));
        if (f.degree === "logarithmic") yield near(plain(8 * x), plain(x) + plain(8));
        else if (f.degree !== "none") yield near(plain(8 * x), 8 ** f.degree * plain(x));
      }
    }));

  test("has the derivatives of its value", () =>
    always(function* ({ points }) {
      for (const x of defined(points).filter((one) => Math.abs(one) > 0.05)) {
        yield near(slope(x), differenced(plain, x));
        yield near(f.second?.(x, f.value(x)) ?? 0, differenced(slope, x));
      }
    }));

  test("encloses its values, and a point's closely", () =>
    always(function* ({ range, points }) {
      const image = f.image(range, {});
      for (const x of defined(points)) {
        const own = f.image({ lower: x, upper: x }, {});
        yield holds(image, f.value(x)) && near(own.lower, plain(x)) && near(own.upper, plain(x));
      }
    }));

  test("has an inverse that keeps each point, and narrows a range without a turn to it", () =>
    always(function* ({ range, points }) {
      for (const x of defined(points)) {
        const narrowed = { ...range };
        f.narrow(narrowed, f.image({ lower: x, upper: x }, {}));
        yield holds(narrowed, x);
        if (f.shape(range).trend !== 0) yield narrowed.upper - narrowed.lower < 1e-4;
      }
    }));

  test("has a shape that its values and its tangents bear out", () =>
    always(function* ({ range, points }) {
      const { bend, trend } = f.shape(range);
      for (const at of defined(points)) {
        for (const x of defined(points)) {
          if (x > at && trend !== 0) yield atMost(trend * plain(at), trend * plain(x));
          if (!Number.isFinite(slope(at))) continue;
          const rise = slope(at) * (x - at);
          if (bend & CONVEX) yield atMost(plain(at) + rise, plain(x), Math.abs(rise));
          if (bend & CONCAVE) yield atMost(plain(x), plain(at) + rise, Math.abs(rise));
        }
      }
    }));

  test("has an envelope that holds, and that closes in on a small range", () =>
    always(function* ({ range, points }) {
      for (const sign of [1, -1]) {
        for (const at of points) {
          const line = lineBelow(unary, sign, range, at);
          if (!Number.isFinite(line.slope + line.intercept)) {
            yield !f.definedOn(range) || !Number.isFinite(slope(at));
            continue;
          }
          for (const x of defined(points)) yield atMost(line.slope * x + line.intercept, sign * plain(x), line.size);
          if (Math.abs(at) < 0.05 || !Number.isFinite(plain(at))) continue;
          const close = lineBelow(unary, sign, { lower: at - 1e-5, upper: at + 1e-5 }, at);
          yield near(close.slope * at + close.intercept, sign * plain(at));
        }
      }
    }));
});

const PLAIN = { product: (x, y) => x * y, quotient: (x, y) => x / y, power: (x, y) => x ** y };

describe.each(Object.keys(BINARY_OPERATORS))("the operator %s", (name) => {
  const [f, plain] = [BINARY_OPERATORS[name], PLAIN[name]];
  const pairs = (xs, ys) => xs.points.flatMap((x) => ys.points.map((y) => [x, y]));
  const defined = (xs, ys) => pairs(xs, ys).filter(([x, y]) => Number.isFinite(plain(x, y)));
  const partials = (x, y) => {
    const out = new Float64Array(5);
    f.differentiate(x, y, f.value(x, y), out);
    return out;
  };

  test("has the derivatives of its value, and lists those that curve", () =>
    always(function* (xs, ys) {
      for (const [x, y] of defined(xs, ys).filter(([a, b]) => a > 0.2 && Math.abs(b) > 0.2 && Math.abs(b) < 5)) {
        const found = partials(x, y);
        const expected = [
          differenced((t) => plain(t, y), x),
          differenced((t) => plain(x, t), y),
          differenced((t) => partials(t, y)[0], x),
          differenced((t) => partials(x, t)[0], y),
          differenced((t) => partials(x, t)[1], y),
        ];
        yield expected.every((value, k) => near(found[k], value));
        yield [0, 1, 2].every((k) => found[2 + k] === 0 || f.curvedPairs.some(([i, j]) => i + j === k));
      }
    }));

  test("has a domain, an enclosure and an inverse that agree with its value", () =>
    always(function* (xs, ys) {
      if (f.definedOn(xs.range, ys.range)) yield defined(xs, ys).length === pairs(xs, ys).length;
      const image = f.image(xs.range, ys.range, {});
      for (const [x, y] of defined(xs, ys)) {
        const [left, right] = [{ ...xs.range }, { ...ys.range }];
        f.narrow(left, right, f.image({ lower: x, upper: x }, { lower: y, upper: y }, {}));
        yield f.value(x, y) === plain(x, y) && holds(image, plain(x, y)) && holds(left, x) && holds(right, y);
      }
    }));
});

test("a product's planes hold, and meet it at the corners", () =>
  always(function* (xs, ys) {
    const planes = [1, -1].flatMap((side) =>
      [0, 1].flatMap((k) => productPlane(side, k, xs.range, ys.range) ?? []).map(({ a, b }) => [side, a, b]),
    );
    const excess = (x, y) => planes.map(([side, a, b]) => side * (a * x + b * y - x * y - a * b));
    for (const x of xs.points) for (const y of ys.points) yield Math.max(...excess(x, y)) < 1e-12;
    yield excess(xs.range.lower, ys.range.upper).filter((value) => Math.abs(value) < 1e-12).length >= 2;
  }));

test("a table is read forwards and backwards", () => {
  const table = { sizes: [1, 2, 5, 8], values: [7, 3, 4, 9] };
  expect(lookUp(table, { lower: 1.5, upper: 5 })).toEqual({ lower: 3, upper: 4 });
  const x = { lower: 0, upper: 9 };
  narrowSize(x, table, { lower: 3.5, upper: 8 });
  expect(x).toEqual({ lower: 1, upper: 5 });
});

test("asin and acos are defined from −1 to 1, and nowhere else", () => {
  const x = new Model().continuous("x");
  for (const at of [-1, -0.999, -0.3, 0, 1e-9, 0.5, 1]) {
    expect(evaluate(asin(x), [at])).toBeCloseTo(Math.asin(at), 13);
    expect(evaluate(acos(x), [at])).toBeCloseTo(Math.acos(at), 13);
  }
  expect(evaluate(asin(x), [1.001])).toBeNaN();
});

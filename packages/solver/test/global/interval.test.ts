import { abs, atan, boxOf, cos, evaluate, exp, log, Model, rangeOf, sin, sqrt } from "@discreta/solver";
import { describe, expect, it } from "vitest";
import { randomSource } from "../../../../test/support/random.js";
import * as rounding from "../../dist/model/interval/rounding.js";
import { randomExpression, sampleIn } from "./random-expression.js";

function rangeOn(build, ...bounds) {
  const model = new Model();
  const variables = bounds.map(([lower, upper], j) => model.continuous(`x${j}`, { lower, upper }));
  const { lower, upper, defined } = rangeOf(build(...variables), boxOf(model));
  return [lower, upper, defined];
}

/** A double as an exact multiple of 2^-200. */
const exact = (value) => BigInt(value * 2 ** 200);

describe("directed rounding", () => {
  it("brackets the exact sum, product and quotient within one step", () => {
    const random = randomSource(1);
    for (let trial = 0; trial < 2000; trial++) {
      const a = random.between(-1, 1) * 10 ** random.whole(-8, 8);
      const b = random.between(0.1, 1) * 10 ** random.whole(-8, 8);
      const [A, B, one] = [exact(a), exact(b), exact(1)];
      expect(exact(rounding.addDown(a, b)) <= A + B && A + B <= exact(rounding.addUp(a, b))).toBe(true);
      const [low, high] = [rounding.multiplyDown(a, b), rounding.multiplyUp(a, b)];
      expect(exact(low) * one <= A * B && A * B <= exact(high) * one).toBe(true);
      expect(high - low).toBeLessThanOrEqual(Math.abs(high) * Number.EPSILON);
      expect(exact(rounding.divideDown(a, b)) * B <= A * one).toBe(true);
      expect(exact(rounding.divideUp(a, b)) * B >= A * one).toBe(true);
    }
  });

  it("keeps the sign through underflow, and a lower bound finite through overflow", () => {
    expect(rounding.multiplyDown(1e-200, 1e-200)).toBe(0);
    expect(rounding.multiplyUp(1e-200, 1e-200)).toBeGreaterThan(0);
    expect(rounding.multiplyDown(1e200, 1e200)).toBe(Number.MAX_VALUE);
  });
});

describe("the range of an expression", () => {
  it.each([
    [
      "a sum",
      (x, y) => x.minus(y.times(2)),
      [
        [2, 3],
        [0, 1],
      ],
      [0, 3, true],
    ],
    [
      "0·∞",
      (x, y) => x.times(y),
      [
        [0, 1],
        [2, Infinity],
      ],
      [0, Infinity, true],
    ],
    ["a square written as a product", (x) => x.times(x), [[-2, 3]], [0, 9, true]],
    [
      "a divisor that ends at 0",
      (x, y) => x.over(y),
      [
        [1, 2],
        [0, 4],
      ],
      [0.25, Infinity, false],
    ],
    [
      "a divisor that holds 0",
      (x, y) => x.over(y),
      [
        [1, 2],
        [-1, 4],
      ],
      [-Infinity, Infinity, false],
    ],
    [
      "a divisor that is 0",
      (x, y) => x.over(y),
      [
        [1, 2],
        [0, 0],
      ],
      [Infinity, -Infinity, false],
    ],
    ["an odd power", (x) => x.pow(3), [[-2, 1]], [-8, 1, true]],
    ["a reciprocal of negatives", (x) => x.pow(-1), [[-2, 0]], [-Infinity, -0.5, false]],
    ["a root", sqrt, [[0, 9]], [0, 3, true]],
    ["a root of some negatives", sqrt, [[-1, 4]], [0, 2, false]],
    ["a logarithm from 0", log, [[0, 1]], [-Infinity, 0, false]],
    ["a logarithm of negatives", log, [[-2, 0]], [Infinity, -Infinity, false]],
    ["an exponential", exp, [[-Infinity, 0]], [0, 1, true]],
    ["an absolute value", abs, [[-3, 2]], [0, 3, true]],
    ["a sine", sin, [[0, 3]], [0, 1, true]],
    ["an unbounded cosine", cos, [[0, Infinity]], [-1, 1, true]],
    [
      "a variable exponent",
      (x, y) => x.pow(y),
      [
        [2, 3],
        [1, 2],
      ],
      [2, 9, true],
    ],
  ])("is exact for %s", (_, build, bounds, expected) => {
    expect(rangeOn(build, ...bounds)).toEqual(expected);
  });

  it("rounds outward", () => {
    expect(rangeOn((x) => x.times(0.1), [3, 3])).toEqual([0.3, 0.30000000000000004, true]);
    expect(rangeOn(atan, [0, Infinity])[1]).toBeGreaterThan(Math.PI / 2);
  });

  it("holds every sampled value, and is called defined only where every sample is", () => {
    const random = randomSource(2);
    const faults = [];
    for (let trial = 0; trial < 3000; trial++) {
      const model = new Model();
      const variables = ["x", "y"].map((name) => {
        const ends = [0, 1].map(() => random.pick([0, random.whole(-3, 3), random.between(-4, 4)]));
        const lower = random.next() < 0.1 ? -Infinity : Math.min(...ends);
        return model.continuous(name, { lower, upper: random.next() < 0.1 ? Infinity : Math.max(...ends) });
      });
      const expression = randomExpression(random, variables, 3);
      const { lower, upper, defined } = rangeOf(expression, boxOf(model));
      for (let sample = 0; sample < 12; sample++) {
        const point = model.columns.map((column) => sampleIn(random, column.lower, column.upper));
        const value = evaluate(expression, point);
        const cannotOverflow = point.every((x) => Math.abs(x) < 5) && Number.isFinite(upper - lower);
        if (value < lower || value > upper || (Number.isNaN(value) && defined && cannotOverflow)) {
          faults.push({ trial, point, value, lower, upper });
        }
      }
    }
    expect(faults).toEqual([]);
  });
});

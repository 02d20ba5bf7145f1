import { boxOf, evaluate, log, Model, Propagator, sin, tightenBounds, withBounds } from "@discreta/solver";
import { describe, expect, it } from "vitest";
import { randomSource } from "../../../../test/support/random.js";
import { randomExpression, sampleIn } from "./random-expression.js";

function boundsOf(model, options) {
  const { lower, upper } = tightenBounds(model, options);
  return model.columns.map((_, j) => [lower[j], upper[j]]);
}

/** The example of Amarger, Biegler and Grossmann (1990), without its fifth row. */
function paperExample() {
  const model = new Model();
  const [x, y] = ["x", "y"].map((name) => model.continuous(name, { lower: 0 }));
  model.require(y.minus(x.times(2)).le(3));
  model.require(x.pow(2).minus(y.times(4)).le(-1));
  model.require(x.times(y).ge(4));
  model.require(x.times(1.5).plus(y).le(10));
  model.maximize(y);
  return { model, x, y };
}

describe("tightenBounds", () => {
  it("reproduces the paper's Table 1 pass by pass", () => {
    const table = [
      [0, 6.5, 0.25, 10],
      [0.4, 6.24, 0.64, 9.4],
      [0.42, 6.05, 0.66, 9.37],
      [0.42, 6.04, 0.66, 9.37],
    ];
    const { passes } = tightenBounds(paperExample().model, { record: true });
    table.forEach((printed, pass) => {
      const { lower, upper } = passes[pass];
      // The paper carries two decimals from step to step, and so is a little looser: 10 − 1.5·(4/9.4) is 9.3617.
      const gains = [lower[0] - printed[0], printed[1] - upper[0], lower[1] - printed[2], printed[3] - upper[1]];
      expect(Math.min(...gains)).toBeGreaterThan(-1e-12);
      expect(Math.max(...gains)).toBeLessThan(0.02);
      if (pass === 2) expect(upper[1]).toBeCloseTo(10 - 1.5 * (4 / 9.4), 10);
    });
  });

  it("also uses the row that the paper discards as not monotone", () => {
    const { model, x, y } = paperExample();
    model.require(x.pow(2).minus(x.times(6)).plus(y).le(0));
    const [[, xUpper], [, yUpper]] = boundsOf(model);
    expect(yUpper).toBe(9);
    expect(xUpper).toBeLessThan(5.92);
  });

  it("keeps a negative root", () => {
    const model = new Model();
    const x = model.continuous("x", { lower: -3, upper: 1 });
    model.require(x.pow(2).ge(4));
    expect(boundsOf(model)).toEqual([[-3, -2]]);
  });

  it("does not lose an integer to rounding", () => {
    const model = new Model();
    const n = model.integer("n", { lower: 0, upper: 10 });
    model.require(
      n
        .times(0.1)
        .plus(model.continuous("x", { lower: 0, upper: 1 }))
        .le(0.3),
    );
    expect(boundsOf(model)[0]).toEqual([0, 3]);
  });

  it("learns nothing from a product of 0 whose factors can both be 0", () => {
    const model = new Model();
    const x = model.continuous("x", { lower: 0, upper: 3 });
    model.require(x.times(model.continuous("z", { lower: 0, upper: 2 })).eq(0));
    expect(boundsOf(model).flat()).toEqual([0, 3, 0, 2]);
  });

  it("applies domains, inverts a sine and snaps to standard sizes", () => {
    const model = new Model();
    model.minimize(log(model.continuous("x").minus(2)));
    model.require(sin(model.continuous("angle", { lower: 0, upper: 6 })).ge(0.5));
    const size = model.standardSize("size", [1, 2, 4, 8]);
    model.require(size.ge(1.5));
    model.require(model.perSize(size, (s) => 10 * s).le(50));
    const [x, angle, sizes] = boundsOf(model);
    expect([x, sizes].flat()).toEqual([2, Infinity, 2, 4]);
    expect(angle).toEqual([expect.closeTo(Math.PI / 6, 9), expect.closeTo((5 * Math.PI) / 6, 9)]);
  });

  it("reads a cutoff in the model's own sense", () => {
    const model = new Model();
    const x = model.continuous("x");
    model.maximize(x.times(6).minus(x.pow(2)));
    expect(boundsOf(model, { cutoff: 5 })).toEqual([[1, 5]]);
    expect(tightenBounds(model, { cutoff: 9.1 }).infeasible).toBe(true);
  });

  it.each([
    [1e-8, false],
    [1e-4, true],
  ])("with rows that miss by %d, claims infeasibility: %s", (miss, infeasible) => {
    const model = new Model();
    const [x, y] = ["x", "y"].map((name) => model.continuous(name, { lower: 0, upper: 1 }));
    model.require(x.plus(y).ge(2 + miss), "demand");
    expect(tightenBounds(model)).toMatchObject(infeasible ? { infeasible, culprit: "demand" } : { infeasible });
  });

  it("follows a long chain against the order of its rows, and stops on one that never settles", () => {
    const model = new Model();
    const x = Array.from({ length: 2000 }, (_, j) => model.continuous(`x${j}`, { lower: 0 }));
    for (let j = 1; j < x.length; j++) model.require(x[j - 1].le(x[j]));
    model.require(x.at(-1).le(7));
    expect(boundsOf(model)[0]).toEqual([0, 7]);

    const endless = new Model();
    const [a, b] = ["a", "b"].map((name) => endless.continuous(name, { lower: 0 }));
    endless.require(a.ge(b.plus(1)));
    endless.require(b.ge(a.plus(1)));
    expect(boundsOf(endless)[0][1]).toBe(Infinity);
  });

  it("never cuts a feasible point", () => {
    const random = randomSource(3);
    const faults = [];
    for (let trial = 0; trial < 2000; trial++) {
      const model = new Model();
      const variables = ["x", "y", "n"].map((name) => {
        const lower = random.pick([-Infinity, 0, random.whole(-4, 1)]);
        const bounds = { lower, upper: random.pick([Infinity, random.whole(1, 5), 3]) };
        return name === "n" ? model.integer(name, bounds) : model.continuous(name, bounds);
      });
      const point = model.columns.map(({ lower, upper }) => sampleIn(random, Math.max(lower, -5), Math.min(upper, 5)));
      point[2] = Math.round(point[2]);
      for (let row = 0; row < 3; row++) {
        const body = randomExpression(random, variables, 3);
        const value = evaluate(body, point);
        const slack = () => random.pick([1e-9 * (1 + Math.abs(value)), 0.5, Infinity]);
        if (Math.abs(value) < 1e6) model.require(body.between(value - slack(), value + slack()));
      }
      const result = tightenBounds(model);
      if (result.infeasible || point.some((x, j) => x < result.lower[j] - 1e-9 || x > result.upper[j] + 1e-9)) {
        faults.push({ trial, point, result });
      }
    }
    expect(faults).toEqual([]);
  });
});

describe("Propagator", () => {
  it("tightens one box after another, each on its own", () => {
    const model = new Model();
    const x = model.continuous("x", { lower: 0, upper: 9 });
    const y = model.binary("y");
    model.require(x.le(y.times(5)));
    const propagator = new Propagator(model);
    const [off, on] = [boxOf(model), boxOf(model)];
    off.upper[1] = 0;
    on.lower[0] = 1;
    expect([propagator.tighten(off), propagator.tighten(on)]).toEqual([true, true]);
    expect([...off.upper]).toEqual([0, 0]);
    expect(withBounds(model, on).columns).toMatchObject([{ lower: 1, upper: 5 }, { lower: 1 }]);
  });
});

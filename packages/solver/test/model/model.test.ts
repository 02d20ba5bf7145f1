import { conclude, decompose, evaluate, log, Model, ModelError, max, modelResult, violations } from "@discreta/solver";
import { describe, expect, test } from "vitest";

const findings = { stopped: "time-limit", method: "test", stats: { seconds: 0, nodes: 0 }, gap: 1e-6 };

describe("expressions", () => {
  test("evaluate as written, and are NaN where any part is undefined", () => {
    const x = new Model().continuous("x");
    expect(evaluate(max(x.pow(2), 3).over(x).minus(1), [4])).toBe(3);
    expect(evaluate(log(x).neg().pow(-1), [0])).toBeNaN();
  });

  test("may be very deep, or shared at every level", () => {
    const x = new Model().continuous("x");
    let [chain, doubled] = [x, x];
    for (let i = 0; i < 50_000; i++) chain = chain.plus(x);
    for (let i = 0; i < 60; i++) doubled = doubled.plus(doubled);
    expect(decompose(chain).linear.get(x)).toBe(50_001);
    expect(decompose(doubled).linear.get(x)).toBe(2 ** 60);
    expect(evaluate(chain, [2])).toBe(100_002);
  });
});

describe("a model", () => {
  test("refuses repeated names, numbers that are not numbers and another model's variables", () => {
    const model = new Model();
    const x = model.continuous("x");
    expect(() => model.binary("x")).toThrow(ModelError);
    expect(() => x.times(Number.NaN)).toThrow(ModelError);
    expect(() => model.require(x.le(Number.NaN))).toThrow(ModelError);
    model.minimize(new Model().continuous("y"));
    expect(() => model.validate()).toThrow(/"y" belongs to another model/);
  });

  test("is left alone by changes to its copy", () => {
    const model = new Model();
    const x = model.continuous("x", { upper: 5 });
    const copy = model.copy();
    copy.update(x, { upper: 1 });
    copy.require(x.ge(3));
    expect(violations(model, [2])).toEqual([]);
    expect(violations(copy, [2]).map(({ name }) => name)).toEqual(["x", "c1"]);
  });

  test("never reports a point that breaks it", () => {
    const model = new Model();
    model.require(model.integer("n").ge(1));
    for (const point of [[0], [1.5]]) {
      expect(modelResult(model, point, { ...findings, bound: 0 })).toMatchObject({ status: "unknown" });
    }
  });
});

test.each([
  [10, 10, "minimize", "optimal"],
  [10, 9, "minimize", "feasible"],
  [10, null, "minimize", "feasible"],
  [10, 11, "minimize", "feasible"],
  [10, Infinity, "minimize", "feasible"],
  [10, 11, "maximize", "feasible"],
  [10, 10.000001, "maximize", "optimal"],
  [null, 9, "minimize", "unknown"],
  [null, null, "maximize", "unknown"],
  [null, Infinity, "minimize", "infeasible"],
  [null, Infinity, "maximize", "unknown"],
  [null, -Infinity, "maximize", "infeasible"],
])("objective %s and bound %s, to %s, is %s", (objective, bound, sense, status) => {
  expect(conclude(objective, { ...findings, bound, sense }).status).toBe(status);
});

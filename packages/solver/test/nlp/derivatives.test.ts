import { abs, atan, constant, cos, evaluateAll, exp, log, Model, sin, sqrt } from "@discreta/solver";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CompiledFunctions } from "../../dist/model/derivatives/index.js";

const model = new Model();
const variables = ["a", "b", "c", "d"].map((name) => model.continuous(name));
const [x, y] = variables;

function dense({ rowStart, columns }, values, rowCount) {
  const matrix = Array.from({ length: rowCount }, () => variables.map(() => 0));
  for (let i = 0; i + 1 < rowStart.length; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) matrix[i][columns[p]] = values[p];
  }
  return matrix;
}

function jacobianAt(functions, point) {
  const out = new Float64Array(functions.jacobianPattern.columns.length);
  functions.jacobian(point, out);
  return dense(functions.jacobianPattern, out, functions.count);
}

function hessianAt(functions, point, weights) {
  const out = new Float64Array(functions.hessianPattern.columns.length);
  functions.hessian(point, weights, out);
  return dense(functions.hessianPattern, out, variables.length);
}

function centralDifference(f, point, j) {
  const at = (step) => f(point.with(j, point[j] + step));
  const [ahead, behind] = [at(1e-6), at(-1e-6)];
  return ahead.map((value, i) => (value - behind[i]) / 2e-6);
}

const positive = (e) => atan(e).plus(2);
const steps = [
  (a, b) => a.times(b),
  (a, b) => a.times(0.7).minus(b).plus(0.3),
  (a, b) => a.over(positive(b)),
  (a, b) => positive(a).pow(sin(b)),
  (a) => constant(2).pow(cos(a)),
  (a) => sin(a).pow(2),
  (a) => cos(a).pow(3),
  (a) => positive(a).pow(-1.3),
  (a) => sqrt(positive(a)),
  (a) => exp(sin(a)),
  (a) => log(positive(a)),
  (a) => abs(positive(a).neg()),
];
const graphs = fc.array(fc.tuple(fc.nat(steps.length - 1), fc.nat(), fc.nat()), { minLength: 3, maxLength: 9 });
const points = fc.array(
  fc.integer({ min: -100, max: 100 }).map((n) => n / 100),
  { minLength: 4, maxLength: 4 },
);

describe("compiled functions", () => {
  it("agree with plain evaluation and finite differences on random shared graphs", () => {
    const near = (actual, expected) =>
      expect(Math.abs(actual - expected)).toBeLessThan(1e-5 * (1 + Math.abs(expected)));
    const weights = [0.5, -2, 1];
    const property = fc.property(graphs, points, (graph, point) => {
      const nodes = [...variables];
      for (const [step, a, b] of graph) nodes.push(steps[step](nodes[a % nodes.length], nodes[b % nodes.length]));
      const roots = nodes.slice(-3);
      const functions = new CompiledFunctions(roots);
      const values = new Float64Array(3);
      expect(functions.values(point, values)).toBe(true);
      for (const [i, value] of evaluateAll(roots, point).entries()) near(values[i], value);
      const jacobian = jacobianAt(functions, point);
      const hessian = hessianAt(functions, point, weights);
      const weightedGradient = (at) =>
        variables.map((_, j) => jacobianAt(functions, at).reduce((total, row, i) => total + weights[i] * row[j], 0));
      for (let j = 0; j < 4; j++) {
        const slopes = centralDifference((at) => evaluateAll(roots, at), point, j);
        for (let i = 0; i < 3; i++) near(jacobian[i][j], slopes[i]);
        const bends = centralDifference(weightedGradient, point, j);
        for (let i = j; i < 4; i++) near(hessian[i][j], bends[i]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("hold no Hessian entry that is always zero", () => {
    const functions = new CompiledFunctions([x.times(y).plus(variables[2]).plus(exp(variables[3])), x.plus(1)]);
    expect([...functions.hessianPattern.rowStart]).toEqual([0, 0, 1, 1, 2]);
    expect([...functions.hessianPattern.columns]).toEqual([0, 3]);
    expect([functions.isAffine(0), functions.isAffine(1)]).toEqual([false, true]);
  });

  it("mark only the undefined function, and leave it out of the Hessian at weight 0", () => {
    const functions = new CompiledFunctions([atan(constant(1).over(x)), x.pow(3).plus(y.pow(2))]);
    const values = new Float64Array(2);
    expect(functions.values([0, 3], values)).toBe(false);
    expect([...values]).toEqual([Number.NaN, 9]);
    expect(hessianAt(functions, [0, 3], [0, 1]).slice(0, 2)).toEqual([
      [0, 0, 0, 0],
      [0, 2, 0, 0],
    ]);
  });

  it("invent no slope where there is none, unless asked to", () => {
    const root = [sqrt(x.times(y))];
    expect(new CompiledFunctions(root).jacobian([0, 0], new Float64Array(2))).toBe(false);
    expect(jacobianAt(new CompiledFunctions(root, { steepest: 1e30 }), [0, 1])[0]).toEqual([1e30, 0, 0, 0]);
  });

  it("take a chain of 30,000 additions, and a graph with 2⁶⁰ paths", () => {
    const long = new Model();
    const terms = Array.from({ length: 30_000 }, (_, j) => long.continuous(`x${j}`).pow(2));
    const chain = new CompiledFunctions([terms.reduce((total, term) => total.plus(term))]);
    expect(chain.hessianPattern.columns.length).toBe(30_000);
    let doubled = x.times(y);
    for (let i = 0; i < 60; i++) doubled = doubled.plus(doubled);
    expect(jacobianAt(new CompiledFunctions([doubled]), [1, 3])[0]).toEqual([3 * 2 ** 60, 2 ** 60, 0, 0]);
  });
});

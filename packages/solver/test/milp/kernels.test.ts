// The kernels where their memory must grow, and where there is no WebAssembly.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { WarmLp } from "../../dist/milp/warm-lp.js";

const dist = new URL("../../dist/", import.meta.url).href;

/** Rows x[k] + x[k + 1] ≥ 1 arrive in turn, each many times over, until the first memory is far too small. */
const GROWING = `
  const { WarmLp } = await import("${dist}milp/warm-lp.js");
  const n = 200;
  const filled = (value) => new Float64Array(n).fill(value);
  const lp = new WarmLp({ offset: 0, cost: filled(1), lower: filled(0), upper: filled(1), integer: new Uint8Array(n), rows: [] });
  const bounds = [];
  for (let k = 0; k + 1 < n; k++) {
    for (let copy = 0; copy < 100; copy++) lp.addRows([{ indices: [k, k + 1], values: [1, 1], lower: 1 - copy / 100, upper: Infinity }]);
    if (k % 40 === 38) bounds.push(lp.solve().bound);
  }
  console.log(JSON.stringify(bounds));`;

/** (x − 2.4)² + (y − 1)² with x² + y² ≤ 4.25 and a whole x is least at (2, 0.5), where it is 0.41. */
const MIXED = `
  const { Model, solve } = await import("${dist}index.js");
  const m = new Model();
  const [x, y] = [m.integer("x", { lower: -5, upper: 5 }), m.continuous("y")];
  m.require(x.pow(2).plus(y.pow(2)).le(4.25));
  m.minimize(x.minus(2.4).pow(2).plus(y.minus(1).pow(2)));
  const { status, objective, stats } = await solve(m);
  console.log(JSON.stringify([status, objective, stats.iterations > 0]));`;

function output(script, before = "") {
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", before + script], {
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const NO_WEBASSEMBLY = "delete globalThis.WebAssembly;";

test.each(["", NO_WEBASSEMBLY])("a program outgrows its first memory: %s", (before) => {
  // A path of 2k nodes has a cover of k, and k disjoint edges.
  expect(output(GROWING, before)).toEqual([20, 40, 60, 80, 100]);
});

test("without WebAssembly a solve gives the very same answer", () => {
  const expected = output(MIXED);
  expect(expected).toEqual(["optimal", expect.closeTo(0.41, 6), true]);
  expect(output(MIXED, NO_WEBASSEMBLY)).toEqual(expected);
});

test("a closed program refuses to be used, since another may have its memory", () => {
  const one = Float64Array.of(1);
  const lp = new WarmLp({ offset: 0, cost: one, lower: one, upper: one, integer: new Uint8Array(1), rows: [] });
  expect(lp.solve().bound).toBe(1);
  lp.close();
  expect(() => lp.solve()).toThrow("after it was closed");
});

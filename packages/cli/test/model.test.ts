import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectNear } from "../../../test/support/cases.js";
import { discreta, scratch } from "../../../test/support/discreta.js";
import { NONLINEAR } from "../../formats/test/models.js";

const IMPOSSIBLE = NONLINEAR.replace("x.lo = 0.5", "x.lo = 3.5");

test.each([
  ["bounds-example", 7],
  ["alkylation", 1207.997],
  ["fleet", 55_128_647],
])("%s has the optimum %d, before and after it is improved", (name, expected) => {
  const file = join(scratch(), "better.gms");
  expect(discreta("model", "improve", name, "-o", file, "--json").json().changes).not.toEqual([]);
  const [before, after] = [name, file].map((model) =>
    discreta("model", "solve", model, "--json", "--time-limit", "80").json(),
  );
  for (const { status, objective } of [before, after]) {
    expect(status).toBe("optimal");
    expectNear(objective, expected, 1e-5);
  }
  expect(Object.keys({ ...after.variables, ...after.parameters })).toEqual(
    expect.arrayContaining(Object.keys(before.variables)),
  );
});

test("convert goes to .nl and back with the names", () => {
  const folder = scratch({ "a.gms": NONLINEAR });
  const [a, b, c] = ["a.gms", "b.nl", "c.gms"].map((name) => join(folder, name));
  expect(discreta("model", "convert", a, "-o", b).code).toBe(0);
  expect(discreta("model", "convert", b, "-o", c).code).toBe(0);
  expect(discreta("model", "solve", c, "--json").json().variables).toMatchObject({ y: 1, n: 3 });
  expect(discreta("model", "convert", a, "-o", a).code).toBe(2);
  expect(discreta("model", "convert", a, "-o", join(folder, "d.lp")).code).toBe(2);
});

test("an infeasible model names its own conflicting equation and bounds", () => {
  const { code, stdout } = discreta("model", "solve", join(scratch({ "a.gms": IMPOSSIBLE }), "a.gms"));
  expect([code, stdout]).toEqual([3, expect.stringContaining("equation e2, x >= 3.5, y <= 1.")]);
});

test("an approximate form takes a binary model, and claims no proof", () => {
  const file = join(scratch({ "a.gms": NONLINEAR.replace("Integer Variable", "Positive Variable") }), "a.gms");
  const { status, objective } = discreta(
    "model",
    "solve",
    file,
    "--method",
    "complementarity",
    "--starts",
    "8",
    "--json",
  ).json();
  expect(status).toBe("feasible");
  expectNear(objective, 1.25);
});

describe("the AMPL protocol", () => {
  function answer(text, ...options) {
    const stub = join(scratch({ "a.gms": text }), "a");
    discreta("model", "convert", `${stub}.gms`, "-o", `${stub}.nl`);
    discreta(stub, "-AMPL", ...options);
    const [lines, columns] = [".sol", ".col"].map((ending) =>
      readFileSync(stub + ending, "utf8")
        .trimEnd()
        .split("\n"),
    );
    return { code: lines.at(-1), valueOf: (name) => Number(lines.slice(-1 - columns.length)[columns.indexOf(name)]) };
  }

  test("a solution comes in the file's order", () => {
    const { code, valueOf: at } = answer(NONLINEAR, "gap=1e-7");
    expect([code, at("y"), at("n")]).toEqual(["objno 0 0", 1, 3]);
    expect(at("x")).toBeCloseTo(2, 3);
  });

  test.each([
    ["infeasible", IMPOSSIBLE, [], 200],
    ["unbounded", NONLINEAR.replace("obj =e=", "obj =l="), [], 300],
    ["out of time with a feasible point", NONLINEAR, ["time_limit=0"], 400],
    ["given a bad option", NONLINEAR, ["speed=3"], 500],
  ])("a model that is %s gets its code", (_, text, options, code) => {
    expect(answer(text, ...options).code).toBe(`objno 0 ${code}`);
  });
});

import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectNear } from "../../../test/support/cases.js";
import { DOMAINS, discreta, launcher, scratch, starter } from "../../../test/support/discreta.js";

describe.each(Object.keys(DOMAINS))("%s", (domain) => {
  test("init, solve and check agree, and a name that looks like a formula stays text", () => {
    const folder = starter(domain, "=1+1");
    const out = join(folder, "out");
    const solved = discreta(domain, "solve", folder, "--json", "--out", out, "--alternatives", "2");
    expect([solved.code, solved.stderr]).toEqual([0, ""]);
    expect(solved.json()).toMatchObject({
      status: "optimal",
      stopped: "finished",
      stats: { nodes: expect.any(Number) },
    });
    expect(solved.json().alternatives[0]).toEqual({ objective: solved.json().objective, design: solved.json().design });
    expect(readFileSync(join(out, "design.csv"), "utf8")).toContain("'=1+1");
    for (const file of readdirSync(out)) expect(readFileSync(join(out, file), "utf8")).not.toMatch(/(^|,)"?=/m);
    const checked = discreta(domain, "check", folder, "--design", join(out, "design.csv"), "--json");
    expect([checked.code, checked.json().objective]).toEqual([0, solved.json().objective]);
  });

  test("the exported model has the same optimum", () => {
    const folder = starter(domain);
    for (const file of ["model.gms", "model.nl"].map((name) => join(folder, name))) {
      const { objective } = discreta(domain, "solve", folder, "--json", "--export", file).json();
      expectNear(discreta("model", "solve", file, "--json").json().objective, objective, 1e-5);
    }
  });

  test("no input is overwritten", () => {
    const folder = starter(domain);
    const settings = join(folder, "settings.csv");
    const before = readFileSync(settings, "utf8");
    expect(discreta(domain, "init", folder).code).toBe(2);
    expect(discreta(domain, "solve", folder, "--report", settings).code).toBe(2);
    expect(readFileSync(settings, "utf8")).toBe(before);
  });
});

test("all faults of a dataset come at once, each with its file, line and cure", () => {
  const folder = starter("truss");
  appendFileSync(join(folder, "loads.csv"), "wind,Z,1,1\n");
  appendFileSync(join(folder, "sections.csv"), "T1,-5,1\n");
  appendFileSync(join(folder, "settings.csv"), "bukling_safety,2\n");
  const { code, stdout, stderr } = discreta("truss", "solve", folder);
  expect([code, stdout]).toEqual([2, ""]);
  for (const fault of [
    /loads.csv, line 5.*"Z"/,
    /sections.csv, line 8.*-5/,
    /settings.csv, line 10.*Did you mean "buckling_safety"/,
  ])
    expect(stderr).toMatch(fault);
});

test.each([
  ["nodes.csv", "F,0,0,,\n", /nodes.csv, line 7/],
  ["members.csv", "AA,A,A,web\n", /members.csv, line 9/],
])("coincident nodes and members of no length are input errors: %s", (file, row, place) => {
  const folder = starter("truss");
  appendFileSync(join(folder, file), row);
  expect(discreta("truss", "solve", folder)).toMatchObject({ code: 2, stderr: expect.stringMatching(place) });
});

test.each([
  [["truss", "solve", "ten-bar-43"], 2],
  [["truss", "solve", "ten-bar-42", "--gap", "wide"], 2],
  [["truss", "solve", "ten-bar-42", "--method", "guess"], 2],
  [["truss", "solve", "five-bar-fan", "--linearisation", "torres"], 2],
  [["nothing"], 2],
  [["model", "solve", "duran", "--time-limit", "0"], 4],
  [["--help"], 0],
])("%j exits with %d", (args, code) => {
  expect(discreta(...args).code).toBe(code);
});

test("an infeasible problem and a failing design exit with 3", () => {
  const folder = starter("batch-plant");
  writeFileSync(join(folder, "small.csv"), "stage,size,units\nmixer,1000,1\nreactor,1000,1\ncentrifuge,1000,1\n");
  expect(discreta("batch-plant", "check", folder, "--design", join(folder, "small.csv")).code).toBe(3);
  writeFileSync(join(folder, "settings.csv"), "setting,value\nhorizon,10\n");
  const { code, json } = discreta("batch-plant", "solve", folder, "--json", "--out", join(folder, "out"));
  expect([code, json().status, json().objective]).toEqual([3, "infeasible", null]);
  expect(existsSync(join(folder, "out", "design.csv"))).toBe(false);
});

test("Ctrl-C returns the best design so far", () => {
  // The signal follows the handler's arrival, so the test does not depend on the machine's speed.
  const press = `process.on("newListener", (name) => name === "SIGINT" && setTimeout(() => process.kill(process.pid, "SIGINT"), 500));`;
  const preload = join(scratch({ "press.cjs": press }), "press.cjs");
  const args = ["--require", preload, launcher, "truss", "solve", "two-hundred-bar", "--json"];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { status: "feasible", stopped: "interrupted" }]);
});

test("datasets lists each domain's", () => {
  const { datasets } = discreta("datasets", "--json").json();
  expect(new Set(datasets.map(({ domain }) => domain))).toEqual(new Set([...Object.keys(DOMAINS), "model"]));
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runSweepJob } from "@discreta/command";
import { expect, test } from "vitest";
import { discreta, launcher, scratch, starter } from "../../../test/support/discreta.js";

const rowsOf = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.scenario - b.scenario);

/** One vessel, which must hold a tenth of the demand, and costs its size. */
const VESSEL = {
  "products.csv": "product,demand\nA,1000\n",
  "stages.csv": "stage,cost_coefficient,cost_exponent\nS,1,1\n",
  "recipes.csv": "product,stage,size_factor,processing_time\nA,S,1,1\n",
  "sizes.csv": "size\n100\n200\n400\n",
  "settings.csv": "setting,value\nhorizon,10\n",
};

test.each([
  [["horizon=10,5,1,-1"], [100, 200, "infeasible", "error"]],
  [["products.A.demand=500,3000"], [100, 400]],
  [
    ["products.demand=x1,x2", "stages.S.cost_coefficient=1,3"],
    [100, 300, 200, 600],
  ],
])("varying %j gives %j", (varied, expected) => {
  const { code, stdout } = discreta(
    "batch-plant",
    "sweep",
    scratch(VESSEL),
    "--json",
    ...varied.flatMap((one) => ["--vary", one]),
  );
  expect(code).toBe(0);
  expect(rowsOf(stdout).map(({ status, objective }) => objective ?? status)).toEqual(expected);
});

test("scenarios come from a file, where an empty cell keeps the dataset's value", () => {
  const folder = scratch({ ...VESSEL, "cases.csv": "scenario;horizon;products.demand\nshort;2,5;\nbusy;;x1,5\n" });
  const { stdout } = discreta("batch-plant", "sweep", folder, "--scenarios", join(folder, "cases.csv"), "--json");
  expect(rowsOf(stdout)).toMatchObject([
    { name: "short", objective: 400 },
    { name: "busy", objective: 200 },
  ]);
});

test.each([
  ["truss", "loads=x1,x1.5"],
  ["multipurpose-batch", "products.demand=x1,x1.5"],
  ["product-design", "ingredients.cost=x1,x1.5"],
])("%s costs more under %s", (domain, varied) => {
  const folder = starter(domain);
  const [first, second] = rowsOf(discreta(domain, "sweep", folder, "--vary", varied, "--json").stdout);
  expect(first.objective).toBe(discreta(domain, "solve", folder, "--json").json().objective);
  expect(second.objective).toBeGreaterThan(first.objective);
});

test("a name that means nothing is refused before any solve", () => {
  const { code, stderr } = discreta("batch-plant", "sweep", scratch(VESSEL), "--vary", "horizn=1,2");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/Did you mean "horizon"/)]);
});

test.each(["rows.csv", "rows.jsonl"])("a killed sweep resumes %s with nothing lost or doubled", async (name) => {
  const folder = scratch(VESSEL);
  const file = join(folder, name);
  const args = ["batch-plant", "sweep", folder, "--vary", "horizon=1:600:1", "--out", file, "--json"];
  const child = spawn(process.execPath, [launcher, ...args], { stdio: ["ignore", "pipe", "ignore"] });
  await once(child.stdout, "data");
  child.kill("SIGKILL");
  await once(child, "exit");
  appendFileSync(file, "a line cut off in the midd");
  expect(discreta(...args).stderr).toMatch(/Resuming/);
  const numbers = [...readFileSync(file, "utf8").matchAll(/^(?:\{"scenario":)?(\d+),/gm)].map(([, number]) =>
    Number(number),
  );
  expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: 600 }, (_, k) => k + 1));
  expect(discreta(...args.with(4, "horizon=7")).code).toBe(2);
});

test("a job survives JSON", async () => {
  const dataset = { folder: "vessel", files: VESSEL, edits: [{ target: "horizon", value: "5" }] };
  const job = { module: new URL("../../batch-plant/dist/index.js", import.meta.url).href, dataset, options: {} };
  expect(await runSweepJob(JSON.parse(JSON.stringify(job)))).toMatchObject({ status: "optimal", objective: 200 });
});

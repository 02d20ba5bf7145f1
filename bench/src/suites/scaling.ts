// Each job at one size and at ten times that size. A ratio near 10 is linear growth.
import * as batch from "@discreta/batch-plant";
import { readGams, readNl, writeNl } from "@discreta/formats";
import * as multipurpose from "@discreta/multipurpose-batch";
import * as product from "@discreta/product-design";
import { Budget, improve, ModelProblem, solve, solveNlp, startOf } from "@discreta/solver";
import * as truss from "@discreta/truss";
import { plantFiles } from "../generate/files.js";
import { controlProblem, gamsChain, ruleChain } from "../generate/models.js";
import { batchPlant, multipurposePlant } from "../generate/plants.js";
import { tower } from "../generate/tower.js";
import { medianSeconds } from "../measure.js";
import { startTable } from "../table.js";

/** The smaller size, and what prepares the job for any size. */
const JOBS: Record<string, readonly [number, (size: number) => () => unknown]> = {
  "Analyse a tower, nodes in random order (members)": [
    2000,
    (members) => {
      const problem = tower(members / 16);
      const design = [...new Set(problem.members.map(({ group = "" }) => group))].map((group) => ({
        group,
        area: 150,
      }));
      return () => truss.evaluate(problem, design);
    },
  ],
  "Read a batch plant and build RB (products)": [
    50,
    (products) => {
      const files = plantFiles(batchPlant(1, products));
      return async () => batch.formulate(await batch.read(files));
    },
  ],
  "Read a multi-route plant and build RMB (products)": [
    8,
    (products) => {
      const files = plantFiles(multipurposePlant(1, products, products, 2 * products));
      return async () => multipurpose.solve(await multipurpose.read(files), { method: "rmb", timeLimit: 0 });
    },
  ],
  "Compile a property model (rules)": [20, (rules) => () => product.formulate(ruleChain(rules))],
  "Solve a sparse NLP (variables)": [
    1000,
    (variables) => {
      const model = controlProblem(variables);
      return async () => {
        if ((await solve(model, { method: "local" })).status !== "feasible") throw new Error("The NLP was not solved.");
      };
    },
  ],
  "The same NLP, interior-point method alone": [
    1000,
    (variables) => {
      const model = controlProblem(variables);
      const problem = new ModelProblem(model);
      return () => solveNlp(problem, new Budget(), { start: startOf(model) });
    },
  ],
  "Read GAMS (equations)": [
    10_000,
    (equations) => {
      const text = gamsChain(equations);
      return () => readGams(text);
    },
  ],
  "Read .nl (equations)": [
    10_000,
    (equations) => {
      const bytes = Buffer.from(writeNl(readGams(gamsChain(equations)).model).text);
      return () => readNl(bytes, "chain.nl");
    },
  ],
  "Improve a model (equations)": [
    10_000,
    (equations) => {
      const { model } = readGams(gamsChain(equations));
      return () => improve(model);
    },
  ],
};

export async function run([only = ""]: string[]): Promise<void> {
  const row = startTable("Growth", ["Job", "Size", "Seconds", "Seconds at 10×", "Ratio"]);
  for (const [name, [size, prepare]] of Object.entries(JOBS).filter(([own]) => own.includes(only))) {
    // The larger goes first, so that both run warm.
    const large = await medianSeconds(prepare(10 * size), 3);
    const small = await medianSeconds(prepare(size));
    row(name, size, small, large, large / small);
  }
}

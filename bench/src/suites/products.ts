// The exact reformulations side by side, and whether the local forms would give them a better first design.
import { formulate, type ProductResult, read, solve } from "@discreta/product-design";
import { CONTINUOUS_FORMS, type Progress, REFORMULATIONS } from "@discreta/solver";
import { ruleChain } from "../generate/models.js";
import { runDiscreta } from "../measure.js";
import { startTable } from "../table.js";

const DATASETS = ["sealant", "coating"];

export async function run(): Promise<void> {
  let row = startTable("Reformulations", [
    "Dataset",
    "Method",
    "Columns",
    "Rows",
    "Root bound",
    "Optimum",
    "Nodes",
    "Seconds",
    "MB",
  ]);
  for (const name of DATASETS) {
    const problem = await read(name);
    for (const method of REFORMULATIONS) {
      const { columns, constraints } = formulate(problem, { method });
      const abort = new AbortController();
      let root: number | null = null;
      const onProgress = ({ bound, nodes }: Progress) => {
        if (nodes < 1 || abort.signal.aborted) return;
        root = bound;
        abort.abort();
      };
      await solve(problem, { method, signal: abort.signal, onProgress });
      const { result, peakMegabytes } = runDiscreta<ProductResult>([
        "product-design",
        "solve",
        name,
        "--method",
        method,
      ]);
      const optimum = result.status === "optimal" ? result.objective : result.status;
      row(
        name,
        method,
        columns.length,
        constraints.length,
        root,
        optimum,
        result.stats.nodes,
        result.stats.seconds,
        peakMegabytes,
      );
    }
  }

  row = startTable("Model size", ["Method", "Rows at 20 rules", "Rows at 200 rules"]);
  for (const method of REFORMULATIONS)
    row(method, ...[20, 200].map((rules) => formulate(ruleChain(rules), { method }).constraints.length));

  row = startTable("First designs", ["Dataset", "Method", "First design", "Seconds", "Best of 20 starts", "Seconds"]);
  for (const name of DATASETS) {
    const problem = await read(name);
    const reports: Progress[] = [];
    await solve(problem, { onProgress: (progress) => reports.push(progress) });
    const first = reports.find(({ objective }) => objective !== null);
    row(name, "true-false", first?.objective ?? null, first?.seconds ?? null, null, null);
    for (const method of Object.keys(CONTINUOUS_FORMS)) {
      const [one, many] = [
        await solve(problem, { method, starts: 1 }),
        await solve(problem, { method, timeLimit: 20 }),
      ];
      row(name, method, one.objective ?? "none", one.stats.seconds, many.objective ?? "none", many.stats.seconds);
    }
  }
}

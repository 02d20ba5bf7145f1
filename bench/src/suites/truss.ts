// The default method against the paper's MILP on HiGHS and on CBC, each given 100 times as long.
import { join } from "node:path";
import type { TrussResult } from "@discreta/truss";
import { runCbc } from "../cbc.js";
import { inScratchFolder, runDiscreta } from "../measure.js";
import { startTable } from "../table.js";

const DATASETS = ["ten-bar-42", "ten-bar-64", "twenty-five-bar", "seventy-two-bar-32", "seventy-two-bar-aisc"];

function standing(proven: boolean, objective: number | null, bound: number | null): string {
  if (proven) return "proven";
  return objective === null || bound === null ? "no design" : `gap ${Math.round(100 * (1 - bound / objective))}%`;
}

export async function run(names: string[]): Promise<void> {
  const row = startTable("Truss sizing", [
    "Dataset",
    "Status",
    "Weight",
    "Nodes",
    "Seconds",
    "MB",
    "HiGHS at 100×",
    "CBC at 100×",
  ]);
  for (const name of names.length > 0 ? names : DATASETS) {
    const { result, peakMegabytes } = runDiscreta<TrussResult>(["truss", "solve", name]);
    const limit = 100 * result.stats.seconds;
    await inScratchFolder((folder) => {
      const file = join(folder, "rst.lp");
      const flags = ["--method", "rst", "--search", "highs", "--time-limit", String(limit), "--export", file];
      const highs = runDiscreta<TrussResult>(["truss", "solve", name, ...flags]).result;
      const cbc = runCbc(file, limit);
      const peers = [
        standing(highs.status === "optimal", highs.objective, highs.bound),
        standing(cbc.proven, cbc.objective, cbc.bound),
      ];
      row(name, result.status, result.objective, result.stats.nodes, result.stats.seconds, peakMegabytes, ...peers);
    });
  }
}

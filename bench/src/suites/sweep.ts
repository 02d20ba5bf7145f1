// Two cores against one, on slow and quick scenarios, and memory over a sweep ten times as long. One worker on two
// cores is measured too, since Node compiles and collects garbage on the spare one.
import { join } from "node:path";
import { inScratchFolder, runCommand } from "../measure.js";
import { startTable } from "../table.js";

const SWEEPS = [
  ["seventy-two-bar-32", 200, 1, 1],
  ["seventy-two-bar-32", 200, 2, 1],
  ["seventy-two-bar-32", 200, 2, 2],
  ["ten-bar-42", 200, 1, 1],
  ["ten-bar-42", 200, 2, 1],
  ["ten-bar-42", 200, 2, 2],
  ["ten-bar-42", 2000, 2, 2],
] as const;

export async function run(): Promise<void> {
  const row = startTable("Sweeps of the loads", ["Dataset", "Scenarios", "Cores", "Workers", "Seconds", "MB"]);
  for (const [dataset, count, cores, workers] of SWEEPS) {
    const flags = ["--vary", `loads=x0.8:${1.2 - 0.4 / count}:${0.4 / count}`, "--workers", String(workers), "--json"];
    const { seconds, peakMegabytes } = await inScratchFolder((folder) =>
      runCommand(["truss", "sweep", dataset, ...flags, "--out", join(folder, "rows.csv")], cores),
    );
    row(dataset, count, cores, workers, seconds, peakMegabytes);
  }
}

// Two workers against one, and memory over a sweep ten times as long.
import { join } from "node:path";
import { inScratchFolder, runCommand } from "../measure.js";
import { startTable } from "../table.js";

export async function run([dataset = "ten-bar-42"]: string[]): Promise<void> {
  const row = startTable(`Sweeps of the loads on ${dataset}`, [
    "Scenarios",
    "Workers",
    "Seconds",
    "Scenarios a second",
    "MB",
  ]);
  for (const [count, workers] of [
    [200, 1],
    [200, 2],
    [2000, 2],
  ]) {
    const range = `loads=x0.8:${1.2 - 0.4 / count}:${0.4 / count}`;
    const { seconds, peakMegabytes } = await inScratchFolder((folder) =>
      runCommand([
        "truss",
        "sweep",
        dataset,
        "--vary",
        range,
        "--workers",
        String(workers),
        "--out",
        join(folder, "rows.csv"),
        "--json",
      ]),
    );
    row(count, workers, seconds, count / seconds, peakMegabytes);
  }
}

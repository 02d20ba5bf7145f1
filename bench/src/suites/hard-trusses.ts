import { read, solve } from "@discreta/truss";
import { tower } from "../generate/tower.js";
import { peakMegabytes } from "../measure.js";
import { startTable } from "../table.js";

export async function run(): Promise<void> {
  const row = startTable("Hard trusses, at the default time limit", [
    "Truss",
    "Status",
    "Weight",
    "Bound",
    "Gap %",
    "Nodes",
    "Seconds",
    "MB so far",
  ]);
  const trusses = {
    "fifty-two-bar": await read("fifty-two-bar"),
    "two-hundred-bar": await read("two-hundred-bar"),
    "tower of 2,000 members": tower(125),
  };
  for (const [name, truss] of Object.entries(trusses)) {
    const { status, objective, bound, gap, stats } = await solve(truss);
    row(
      name,
      status,
      objective,
      bound,
      gap && Math.round(1000 * gap) / 10,
      stats.nodes,
      stats.seconds,
      peakMegabytes(),
    );
  }
}

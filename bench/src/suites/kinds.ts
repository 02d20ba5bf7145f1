// kinds [SECONDS] [NAME]: three made-up nonlinear models of each common kind, on one thread.
import { solve } from "@discreta/solver";
import { KIND_NAMES, modelOfKind } from "../generate/kinds.js";
import { startTable } from "../table.js";

const SEEDS = [1, 2, 3];

export async function run([seconds = "10", only = ""]: string[]): Promise<void> {
  const row = startTable("Kinds of model", ["Kind", "Seed", "Status", "Objective", "Bound", "Nodes", "Seconds"]);
  for (const kind of KIND_NAMES.filter((name) => name.includes(only))) {
    for (const seed of SEEDS) {
      const options = { timeLimit: Number(seconds), threads: 1 };
      const { status, objective, bound, stats } = await solve(modelOfKind(kind, seed), options);
      row(kind, seed, status, objective, bound, stats.nodes, stats.seconds);
    }
  }
}

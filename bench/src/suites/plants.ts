// The default methods against CBC on the paper's MILP, on generated plants. CBC gets up to 10 times as long.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as batch from "@discreta/batch-plant";
import { writeLp } from "@discreta/formats";
import * as multipurpose from "@discreta/multipurpose-batch";
import type { DesignResult, Model } from "@discreta/solver";
import { runCbc } from "../cbc.js";
import { batchPlant, multipurposePlant } from "../generate/plants.js";
import { inScratchFolder, peakMegabytes } from "../measure.js";
import { startTable } from "../table.js";

export async function run([seeds = "3"]: string[]): Promise<void> {
  const row = startTable("Generated plants", [
    "Plant",
    "Status",
    "Cost",
    "Seconds",
    "MB so far",
    "CBC's best",
    "CBC's time / ours",
  ]);
  const compare = (name: string, { status, objective, stats }: DesignResult<unknown, unknown>, model: Model) =>
    inScratchFolder((folder) => {
      const file = join(folder, "plant.lp");
      writeFileSync(file, writeLp(model));
      const cbc = runCbc(file, 10 * stats.seconds);
      const ratio = cbc.proven ? cbc.seconds / stats.seconds : "open at 10";
      row(name, status, objective, stats.seconds, peakMegabytes(), cbc.objective, ratio);
    });
  for (let seed = 1; seed <= Number(seeds); seed++) {
    const [single, multiple] = [batchPlant(seed), multipurposePlant(seed)];
    await compare(`batch ${seed}`, await batch.solve(single), batch.formulate(single));
    await compare(`multi-route ${seed}`, await multipurpose.solve(multiple), multipurpose.formulate(multiple));
  }
}

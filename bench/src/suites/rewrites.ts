// rewrites FOLDER [BONMIN]: improving and converting must keep each model's published optimum.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGams, readNl, writeGams, writeNl } from "@discreta/formats";
import { improve, type Model, solve, violations } from "@discreta/solver";
import { runBonmin } from "../bonmin.js";
import { agrees, type Instance, instancesIn, isWrong } from "../library.js";
import { inScratchFolder } from "../measure.js";
import { startTable } from "../table.js";

const PEER_SECONDS = 10;

function bonminsVerdict(program: string, instance: Instance, nl: string): Promise<string> {
  return inScratchFolder((folder) => {
    const file = join(folder, "model.nl");
    writeFileSync(file, nl);
    const { finished, objective } = runBonmin(program, file, PEER_SECONDS);
    if (!finished) return "does not finish";
    return agrees(instance, objective) ? "agrees" : `gives ${objective}`;
  });
}

export async function run([folder, bonmin]: string[]): Promise<void> {
  const row = startTable("Seconds to prove each form", [
    "Model",
    "As given",
    "Improved",
    "Its point survives",
    "Our .nl",
    "Their .nl",
    "Bonmin on our .nl",
  ]);
  for (const instance of instancesIn(folder)) {
    const { model } = readGams(readFileSync(instance.gms, "utf8"), instance.gms);
    const attempt = async (form: Model) => {
      const result = await solve(form);
      if (isWrong(instance, result)) process.exitCode = 1;
      return {
        result,
        cell: isWrong(instance, result) ? "WRONG" : result.status === "optimal" ? result.stats.seconds : result.status,
      };
    };
    const [better, { text }, given] = [improve(model), writeNl(model), await attempt(model)];
    const survives =
      given.result.objective !== null &&
      violations(better.model, better.translate(given.result.point), 1e-4).length === 0;
    row(
      instance.name,
      given.cell,
      (await attempt(readGams(writeGams(better.model)).model)).cell,
      survives ? "yes" : "NO",
      (await attempt(readNl(Buffer.from(text), "model.nl").model)).cell,
      instance.nl ? (await attempt(readNl(readFileSync(instance.nl), instance.nl).model)).cell : null,
      bonmin && instance.convex ? await bonminsVerdict(bonmin, instance, text) : null,
    );
  }
}

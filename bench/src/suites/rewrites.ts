// rewrites FOLDER [BONMIN]: improving and converting must keep each model's published optimum.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGams, readNl, writeGams, writeNl } from "@discreta/formats";
import { improve, type Model, solve, violations } from "@discreta/solver";
import { runBonmin } from "../bonmin.js";
import { agrees, instancesIn, isWrong } from "../library.js";
import { inScratchFolder } from "../measure.js";
import { startTable } from "../table.js";

const PEER_SECONDS = 10;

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
    const peer = await inScratchFolder((scratch) => {
      writeFileSync(join(scratch, "model.nl"), text);
      return bonmin && instance.convex ? runBonmin(bonmin, join(scratch, "model.nl"), PEER_SECONDS) : undefined;
    });
    row(
      instance.name,
      given.cell,
      (await attempt(readGams(writeGams(better.model)).model)).cell,
      survives ? "yes" : "NO",
      (await attempt(readNl(Buffer.from(text), "model.nl").model)).cell,
      instance.nl ? (await attempt(readNl(readFileSync(instance.nl), instance.nl).model)).cell : null,
      peer
        ? peer.finished
          ? agrees(instance, peer.objective)
            ? "agrees"
            : `gives ${peer.objective}`
          : "does not finish"
        : null,
    );
  }
}

// minlplib FOLDER [--bonmin PROGRAM] [--method NAME] [--time-limit SECONDS]: each model in a process of its own.
import { parseArgs } from "node:util";
import type { ModelResult } from "@discreta/solver";
import { runBonmin } from "../bonmin.js";
import { agrees, instancesIn, isWrong } from "../library.js";
import { runDiscreta } from "../measure.js";
import { startTable } from "../table.js";

const shiftedMean = (times: readonly number[]) =>
  Math.exp(times.reduce((total, time) => total + Math.log(time + 1), 0) / times.length) - 1;

export async function run(args: string[]): Promise<void> {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { bonmin: text, method: text, "time-limit": text },
  });
  const { bonmin, method = "auto", "time-limit": limit = "60" } = values;
  const row = startTable(`Models by ${method}`, [
    "Model",
    "Status",
    "Objective",
    "Nodes",
    "Seconds",
    "MB",
    "Bonmin's seconds",
  ]);
  const runs = instancesIn(positionals[0]).map((instance) => {
    const { result, seconds, peakMegabytes } = runDiscreta<ModelResult>([
      "model",
      "solve",
      instance.gms,
      "--method",
      method,
      "--time-limit",
      limit,
    ]);
    const peer = bonmin && instance.convex && instance.nl ? runBonmin(bonmin, instance.nl, Number(limit)) : undefined;
    const peerSeconds = peer?.finished && agrees(instance, peer.objective) ? peer.seconds : null;
    const wrong = isWrong(instance, result);
    const { status, objective, stats } = result;
    row(
      instance.name,
      wrong ? `WRONG: ${status}` : status,
      objective,
      stats.nodes,
      stats.seconds,
      peakMegabytes,
      peer ? (peerSeconds ?? "fails") : null,
    );
    return {
      ...instance,
      wrong,
      proven: status === "optimal",
      solving: stats.seconds,
      seconds,
      peakMegabytes,
      peerSeconds,
    };
  });

  for (const convex of [true, false]) {
    const own = runs.filter((one) => one.convex === convex);
    console.log(
      `\n${convex ? "Convex" : "Nonconvex"}: ${own.filter(({ proven }) => proven).length} of ${own.length} proven.`,
    );
  }
  const wrong = runs.filter((one) => one.wrong).length;
  console.log(`Wrong claims: ${wrong}. Most memory: ${Math.max(...runs.map((one) => one.peakMegabytes))} MB.`);
  if (wrong > 0) process.exitCode = 1;
  const shared = runs.filter(({ peerSeconds }) => peerSeconds !== null);
  if (shared.length === 0) return;
  const [ours, whole, theirs] = (["solving", "seconds", "peerSeconds"] as const).map((key) =>
    shiftedMean(shared.map((one) => one[key] ?? 0)),
  );
  console.log(
    `Shifted geometric mean on the ${shared.length} that Bonmin solves: ${ours.toFixed(3)} s against ${theirs.toFixed(3)} s, a ratio of ${(ours / theirs).toFixed(2)}. With start-up and reading: ${whole.toFixed(3)} s.`,
  );
}

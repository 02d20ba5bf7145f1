import { parentPort } from "node:worker_threads";
import { loadHighs } from "./highs.js";
import { type HighsState, runHighs } from "./highs-run.js";
import type { ThreadRequest } from "./thread.js";

const send = (message: HighsState) => parentPort?.postMessage(message);

parentPort?.on("message", async ({ job, stop }: ThreadRequest) => {
  send(runHighs(await loadHighs(), job, () => Atomics.load(stop, 0) === 1, send));
});

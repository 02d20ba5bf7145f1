// A run of HiGHS blocks its thread, and no signal can fire meanwhile. So a run that may be aborted goes to a worker.
import { Worker } from "node:worker_threads";
import { type HighsJob, type HighsRun, type HighsState, NOTHING_YET } from "./highs-run.js";

export interface ThreadRequest {
  readonly job: HighsJob;
  /** Shared memory: 1 asks HiGHS to stop. */
  readonly stop: Int32Array;
}

export type ThreadRunner = (
  job: HighsJob,
  signal: AbortSignal,
  onState: (state: HighsState) => void,
) => Promise<HighsRun>;

/** HiGHS does not poll in every phase. This long after it should have stopped, its last report stands. */
const GRACE_MS = 1000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

let idle: Worker | undefined;

export const runOnThread: ThreadRunner | undefined = (job, signal, onState) =>
  new Promise((resolve, reject) => {
    // The caller's own flags, such as --input-type, may not apply to a worker.
    const worker = idle ?? new Worker(new URL("./thread-worker.js", import.meta.url), { execArgv: [] });
    idle = undefined;
    const stop = new Int32Array(new SharedArrayBuffer(4));
    let latest = NOTHING_YET;

    const release = (reusable: boolean) => {
      clearTimeout(deadline);
      signal.removeEventListener("abort", onAbort);
      worker.off("message", onMessage).off("error", fail).unref();
      if (reusable && !idle) idle = worker;
      else void worker.terminate();
    };
    const fail = (error: unknown) => {
      release(false);
      reject(error);
    };
    const abandon = () => {
      release(false);
      resolve({ ...latest, status: "stopped" });
    };
    const onAbort = () => {
      Atomics.store(stop, 0, 1);
      clearTimeout(deadline);
      deadline = setTimeout(abandon, GRACE_MS);
    };
    const onMessage = (message: HighsState | HighsRun) => {
      if ("status" in message) {
        release(true);
        resolve(message);
        return;
      }
      latest = message;
      try {
        onState(message);
      } catch (error) {
        fail(error);
      }
    };
    let deadline = setTimeout(abandon, Math.min(job.seconds * 1000 + GRACE_MS, LONGEST_TIMER_MS));

    signal.addEventListener("abort", onAbort);
    worker.on("message", onMessage).on("error", fail).ref();
    worker.postMessage({ job, stop } satisfies ThreadRequest);
  });

import { availableParallelism } from "node:os";
import { failedOutcome, type SweepJob, type SweepOutcome } from "./job.js";

export interface PoolOptions {
  /** Default: one for each core. */
  readonly workers?: number;
  /** Aborting drops the jobs under way, and starts no more. */
  readonly signal?: AbortSignal;
}

/** Runs jobs on worker threads, and hands each outcome over as it ends. Only one job a thread is drawn at a time. */
export async function runSweep<Item extends { readonly job: SweepJob }>(
  items: Iterable<Item>,
  onOutcome: (item: Item, outcome: SweepOutcome) => void,
  { workers = availableParallelism(), signal }: PoolOptions = {},
): Promise<void> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<SweepJob, SweepOutcome>({
    filename: new URL("./job.js", import.meta.url).href,
    name: "runSweepJob",
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: 10_000,
    execArgv: [],
  });
  const stop = () => void pool.destroy();
  signal?.addEventListener("abort", stop);
  const queue = items[Symbol.iterator]();
  const work = async () => {
    for (let next = queue.next(); !next.done && !signal?.aborted; next = queue.next()) {
      const outcome = await pool.run(next.value.job).catch(failedOutcome);
      if (!signal?.aborted) onOutcome(next.value, outcome);
    }
  };
  try {
    await Promise.all(Array.from({ length: workers }, work));
  } finally {
    signal?.removeEventListener("abort", stop);
    await pool.destroy();
  }
}

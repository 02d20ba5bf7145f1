import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export async function timed<T>(work: () => T | Promise<T>): Promise<{ value: T; seconds: number }> {
  const started = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - started) / 1000 };
}

/** The median time of several runs. */
export async function medianSeconds(work: () => unknown, runs = 5): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < runs; run++) times.push((await timed(work)).seconds);
  return times.sort((a, b) => a - b)[runs >> 1];
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "discreta-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface CommandRun<Result> {
  readonly result: Result;
  /** The whole process, start-up included. */
  readonly seconds: number;
  readonly peakMegabytes: number;
}

/** Runs `discreta ARGS` in a process of its own, as a user would. Limiting its `cores` needs Linux's taskset. */
export function runCommand(args: readonly string[], cores?: number): CommandRun<string> {
  const launcher = fileURLToPath(new URL("../../bin/discreta.js", import.meta.url));
  const probe = new URL("./peak-memory.js", import.meta.url).href;
  const [program, ...before] = [...(cores ? ["taskset", "-c", `0-${cores - 1}`] : []), process.execPath];
  const started = performance.now();
  const { stdout, stderr, output } = spawnSync(program, [...before, "--import", probe, launcher, ...args], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - started) / 1000;
  if (!stdout) throw new Error(`discreta ${args.join(" ")} printed no result:\n${stderr}`);
  return { result: stdout, seconds, peakMegabytes: Math.round(Number(output[3]) / 1024) };
}

export function runDiscreta<Result>(args: readonly string[]): CommandRun<Result> {
  const run = runCommand([...args, "--json"]);
  return { ...run, result: JSON.parse(run.result) };
}

/** Of this process so far. */
export const peakMegabytes = (): number => Math.round(process.resourceUsage().maxRSS / 1024);

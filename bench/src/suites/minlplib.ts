// minlplib FOLDER [--scip PROGRAM [--side-by-side]] [--one-core] [--bonmin PROGRAM] [--method NAME] [--time-limit SECONDS]
// [--only NAME,NAME] [--threads N]: each model of the folder and of its wide/, in a process of its own. Like SCIP, it has
// one thread unless given more.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { readGams, writeNl } from "@discreta/formats";
import type { ModelResult } from "@discreta/solver";
import { runBonmin } from "../bonmin.js";
import { agrees, type Claim, type Instance, instancesIn, isWrong } from "../library.js";
import { inScratchFolder, runCommand } from "../measure.js";
import { runScip, type ScipRun } from "../scip.js";
import { startTable } from "../table.js";

interface Run extends Claim {
  /** The solve alone, and the whole process with its start-up and reading. */
  readonly seconds: number;
  readonly processSeconds: number;
}

interface OurRun extends Run {
  readonly nodes: number;
  readonly megabytes: number;
  readonly crashed: boolean;
}

interface Entry {
  readonly instance: Instance;
  readonly ours: OurRun;
  readonly scip?: Run;
}

function readOptions(args: string[]) {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const options = {
    scip: text,
    bonmin: text,
    method: text,
    "time-limit": text,
    only: text,
    threads: text,
    "side-by-side": flag,
    "one-core": flag,
  };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  return {
    ...values,
    folder: positionals[0],
    method: values.method ?? "auto",
    timeLimit: Number(values["time-limit"] ?? 10),
  };
}

type Options = ReturnType<typeof readOptions>;

function runOurs({ gms }: Instance, options: Options): OurRun {
  const limits = ["--time-limit", String(options.timeLimit), "--threads", options.threads ?? "1"];
  const args = ["model", "solve", gms, "--method", options.method, ...limits, "--json"];
  try {
    const { result, seconds, peakMegabytes } = runCommand(args, options["one-core"] ? 1 : undefined);
    const { status, objective, bound, stats }: ModelResult = JSON.parse(result);
    const times = { seconds: stats.seconds, processSeconds: seconds };
    return { status, objective, bound, ...times, nodes: stats.nodes, megabytes: peakMegabytes, crashed: false };
  } catch (error) {
    console.error(String(error));
    const times = { seconds: options.timeLimit, processSeconds: options.timeLimit };
    return { status: "unknown", objective: null, bound: null, ...times, nodes: 0, megabytes: 0, crashed: true };
  }
}

async function runBoth(instances: readonly Instance[], options: Options, scratch: string): Promise<Entry[]> {
  const { scip: program, timeLimit } = options;
  let peer: Promise<ScipRun[]> | undefined;
  if (program) {
    const files = instances.map(({ name, gms }) => {
      const file = join(scratch, `${name}.nl`);
      writeFileSync(file, writeNl(readGams(readFileSync(gms, "utf8")).model).text);
      return file;
    });
    peer = runScip({ program, files, timeLimit, core: options["one-core"] ? 1 : undefined });
  }
  if (!options["side-by-side"]) await peer;
  const ours = instances.map((instance) => runOurs(instance, options));
  const theirs = await peer;
  return instances.map((instance, k) => ({ instance, ours: ours[k], scip: theirs?.[k] }));
}

const isProven = (instance: Instance, run: Run | undefined) =>
  (run?.status === "optimal" || run?.status === "infeasible") && !isWrong(instance, run);

const shiftedMean = (times: readonly number[]) =>
  Math.exp(times.reduce((total, time) => total + Math.log(time + 1), 0) / times.length) - 1;

function printModels(entries: readonly Entry[], { method, timeLimit }: Options): void {
  const columns = ["Model", "Status", "Objective", "Nodes", "Seconds", "MB", "SCIP's status", "SCIP's seconds"];
  const row = startTable(`Models by ${method}, ${timeLimit} s each`, columns);
  for (const { instance, ours, scip } of entries) {
    const shown = (run: Run) => (isWrong(instance, run) ? `WRONG: ${run.status}` : run.status);
    const own = [ours.crashed ? "CRASHED" : shown(ours), ours.objective, ours.nodes, ours.seconds, ours.megabytes];
    row(instance.name, ...own, scip ? shown(scip) : null, scip?.seconds ?? null);
  }
}

function printCounts(sets: ReadonlyMap<string, readonly Entry[]>): void {
  const row = startTable("Counts", ["Set", "Solver", "Models", "Proven", "With a solution", "Wrong claims"]);
  for (const [name, entries] of sets) {
    for (const solver of entries[0]?.scip ? (["ours", "scip"] as const) : (["ours"] as const)) {
      const count = (test: (instance: Instance, run: Run) => boolean) =>
        entries.filter((entry) => test(entry.instance, entry[solver] as Run)).length;
      const solved = count((_, { objective }) => objective !== null);
      row(name, solver === "ours" ? "Discreta" : "SCIP", entries.length, count(isProven), solved, count(isWrong));
    }
  }
}

function printMeans(sets: ReadonlyMap<string, readonly Entry[]>): void {
  const columns = ["Set", "Timed", "Both prove", "Discreta", "SCIP", "Ratio"];
  const row = startTable("Geometric mean of the seconds, shifted by 1 s", columns);
  for (const [name, entries] of sets) {
    const both = entries.filter(({ instance, ours, scip }) => isProven(instance, ours) && isProven(instance, scip));
    for (const key of both.length > 0 ? (["seconds", "processSeconds"] as const) : []) {
      const own = shiftedMean(both.map(({ ours }) => ours[key]));
      const theirs = shiftedMean(both.map(({ scip }) => scip?.[key] ?? 0));
      row(name, key === "seconds" ? "the solve" : "the process", both.length, own, theirs, own / theirs);
    }
  }
}

function printBonmin(entries: readonly Entry[], program: string, timeLimit: number): void {
  const pairs = entries.flatMap(({ instance, ours }) => {
    const peer = instance.convex && instance.nl ? runBonmin(program, instance.nl, timeLimit) : undefined;
    return peer?.finished && agrees(instance, peer.objective) ? [[ours.seconds, peer.seconds]] : [];
  });
  const [own, theirs] = [0, 1].map((k) => shiftedMean(pairs.map((pair) => pair[k])));
  const row = startTable("The same mean against Bonmin", ["Bonmin solves", "Discreta", "Bonmin", "Ratio"]);
  row(pairs.length, own, theirs, own / theirs);
}

export async function run(args: string[]): Promise<void> {
  const options = readOptions(args);
  const first = instancesIn(options.folder);
  const wideFolder = join(options.folder, "wide");
  const wide = existsSync(wideFolder) ? instancesIn(wideFolder) : [];
  const instances = [...first, ...wide].filter(({ name }) => options.only?.split(",").includes(name) ?? true);
  const entries = await inScratchFolder((scratch) => runBoth(instances, options, scratch));

  const sets = new Map([["all", entries]]);
  if (wide.length > 0)
    sets.set(
      "wide",
      entries.filter(({ instance }) => wide.includes(instance)),
    );
  printModels(entries, options);
  printCounts(sets);
  if (options.scip) printMeans(sets);
  if (options.bonmin) printBonmin(entries, options.bonmin, options.timeLimit);
  const crashes = entries.filter(({ ours }) => ours.crashed).length;
  console.log(`\nCrashes: ${crashes}. Most memory: ${Math.max(...entries.map(({ ours }) => ours.megabytes))} MB.`);
  if (crashes > 0 || entries.some(({ instance, ours }) => isWrong(instance, ours))) process.exitCode = 1;
}

import { spawnSync } from "node:child_process";

export interface CbcRun {
  readonly proven: boolean;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly nodes: number | null;
  readonly seconds: number;
}

/** Runs CBC on one thread on an .lp or .mps file, to the same relative gap as our default. */
export function runCbc(file: string, timeLimit: number): CbcRun {
  const started = performance.now();
  const args = [file, "timeMode", "elapsed", "seconds", String(timeLimit), "ratioGap", "1e-6", "solve"];
  const { stdout, error } = spawnSync("cbc", args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error) throw new Error(`Could not run cbc (Debian: apt-get install coinor-cbc): ${error.message}`);
  if (!/^Result - |infeasible/m.test(stdout)) throw new Error(`CBC did not solve ${file}:\n${stdout.slice(-2000)}`);

  const figure = (label: string) => {
    const match = new RegExp(`^${label}:\\s+(\\S+)`, "m").exec(stdout);
    return match ? Number(match[1]) : null;
  };
  const proven = /^Result - Optimal solution found/m.test(stdout);
  const objective = figure("Objective value");
  return {
    proven,
    objective,
    bound: proven ? objective : figure("Lower bound"),
    nodes: figure("Enumerated nodes"),
    seconds: (performance.now() - started) / 1000,
  };
}

import { spawnSync } from "node:child_process";

export interface BonminRun {
  readonly finished: boolean;
  readonly objective: number | null;
  readonly seconds: number;
}

/** Runs B-OA through the program built from peers/bonmin-nl.cpp. A crash or an overrun counts as not finished. */
export function runBonmin(program: string, file: string, timeLimit: number): BonminRun {
  const options = {
    encoding: "utf8",
    timeout: 1000 * (timeLimit + 10),
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  } as const;
  const { stdout, error } = spawnSync(program, [file, "B-OA", String(timeLimit)], options);
  if (error && stdout === null) throw new Error(`Could not run ${program}: ${error.message}`);
  const line = /^\{"finished".*\d\}$/m.exec(stdout)?.[0];
  return line && !/inf|nan/.test(line) ? JSON.parse(line) : { finished: false, objective: null, seconds: timeLimit };
}

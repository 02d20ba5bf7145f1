// The AMPL solver protocol (Gay, "Hooking Your Solver to AMPL"): `solver STUB -AMPL key=value …` reads STUB.nl and
// writes STUB.sol. Options also come from the environment.
import { EXIT, interruptible, isUsersError, print, tell, UsageError, version, writeWhole } from "@discreta/command";
import { solveResultCode, writeSol } from "@discreta/formats";
import { loadNl } from "./load.js";
import { MODEL_METHODS, type ModelOptions, solveModel } from "./solve.js";

const KEYWORDS = {
  time_limit: "seconds (default 60)",
  gap: "the relative gap that counts as optimal (default 1e-6)",
  method: Object.keys(MODEL_METHODS).join(", "),
};
const FAILURE = 500;

function optionsOf(words: readonly string[]): ModelOptions {
  const given = new Map<string, string>();
  for (const [, key, value] of words.join(" ").matchAll(/([^\s=]+)\s*=?\s*"?([^\s"]*)"?/g)) {
    const name = key.toLowerCase().replace(/^time-?lim(it)?$/, "time_limit");
    // AMPL's own keyword: the .sol file is always written.
    if (name === "wantsol") continue;
    if (!Object.hasOwn(KEYWORDS, name) || value === "")
      throw new UsageError(`Cannot use the option "${key}". Give key=value, for ${Object.keys(KEYWORDS).join(", ")}.`);
    given.set(name, value);
  }
  const number = (name: string) => (given.has(name) ? Number(given.get(name)) : undefined);
  return { timeLimit: number("time_limit"), gap: number("gap"), method: given.get("method") };
}

export async function answerAmpl(args: readonly string[]): Promise<void> {
  const name = `Discreta ${version()}`;
  if (args.includes("-v") || args.includes("--version")) return print(name);
  const [stub, ...words] = args.filter((arg) => arg !== "-AMPL" && arg !== "-s");
  if (stub === undefined || stub.startsWith("-")) {
    return print(
      [
        "Usage: discreta-ampl STUB[.nl] [key=value …]",
        ...Object.entries(KEYWORDS).map(([key, about]) => `${key.padEnd(12)}${about}`),
      ].join("\n"),
    );
  }
  const base = stub.replace(/\.nl$/, "");
  let answer: ((message: string, code: number, point?: Float64Array) => void) | undefined;
  try {
    const problem = loadNl(`${base}.nl`);
    answer = (message, code, point) => writeWhole(`${base}.sol`, writeSol(problem, `${name}: ${message}`, code, point));
    const options = optionsOf([
      process.env.discreta_options ?? "",
      process.env["discreta-ampl_options"] ?? "",
      ...words,
    ]);
    const result = await interruptible((signal) => solveModel(problem.model, { ...options, signal }));
    const message = [
      result.objective === null ? `${result.status}.` : `${result.status}; objective ${result.objective}.`,
      ...(result.explanation ?? []),
    ].join(" ");
    answer(message, solveResultCode(result), result.objective === null ? undefined : result.point);
    print(`${name}: ${message}`);
  } catch (error) {
    if (!isUsersError(error)) throw error;
    answer?.(error.message, FAILURE);
    tell(error.message);
    process.exitCode = EXIT.badInput;
  }
}

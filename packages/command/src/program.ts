// Runs a command line, and turns whatever it throws into a message and an exit code.
import { readFileSync } from "node:fs";
import { ModelError } from "@discreta/solver";
import { describeFault, type Fault, InputError } from "@discreta/tables";
import { Command, CommanderError } from "commander";
import { EXIT, UsageError } from "./exit-codes.js";
import { printJson, tell } from "./terminal.js";

export function version(): string {
  return JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
}

export function createProgram(name: string, summary: string): Command {
  return new Command(name).description(summary).version(version()).exitOverride();
}

export function warn(warning: Fault): void {
  tell(`Warning: ${describeFault(warning)}`);
}

export function isUsersError(error: unknown): error is Error {
  return [InputError, UsageError, ModelError].some((kind) => error instanceof kind);
}

export async function runProgram(program: Command, args = process.argv.slice(2)): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? undefined : EXIT.fault),
  );
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    const usage = error instanceof CommanderError;
    process.exitCode = usage || isUsersError(error) ? EXIT.badInput : EXIT.fault;
    if (!usage) tell(isUsersError(error) ? message : `This is a fault of the program, not of your input:\n${stack}`);
    if (args.includes("--json")) printJson({ error: message, faults: error instanceof InputError ? error.faults : [] });
  }
}

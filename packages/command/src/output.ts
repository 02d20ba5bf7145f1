// Output files are written whole or not at all, and never over an input.
import { randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "./exit-codes.js";

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** The same for every path to one file, whether or not it exists yet. */
function identity(path: string): string {
  const whole = resolve(path);
  const existing = nearestExisting(whole);
  const { dev, ino } = statSync(existing, { bigint: true });
  return `${dev}:${ino}:${whole.slice(existing.length).toLowerCase()}`;
}

function cannotWrite(path: string, reason: string): UsageError {
  return new UsageError(`Cannot write ${path}: ${reason}. Choose another path.`);
}

/** Throws unless all the outputs can be written. Call it before the work, so that a long solve is not lost. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly string[]): void {
  const taken = new Map(inputs.map((path) => [identity(path), "it is an input"]));
  for (const path of outputs) {
    if (path === undefined) continue;
    const reason = taken.get(identity(path));
    if (reason) throw cannotWrite(path, reason);
    taken.set(identity(path), "another output goes there");
    const existing = nearestExisting(resolve(path));
    const isTarget = existing === resolve(path);
    if (statSync(existing).isDirectory() === isTarget) {
      throw cannotWrite(path, isTarget ? "it is a folder" : `${existing} is not a folder`);
    }
    try {
      accessSync(existing, constants.W_OK);
    } catch {
      throw cannotWrite(path, "permission is denied");
    }
  }
}

export function writeWhole(path: string, content: string | Uint8Array): void {
  let draft: string | undefined;
  try {
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (existsSync(path) && !statSync(path).isFile()) {
      writeFileSync(path, content);
      return;
    }
    const target = existsSync(path) ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}.tmp`);
    writeFileSync(draft, content, { mode: statSync(target, { throwIfNoEntry: false })?.mode });
    renameSync(draft, target);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw cannotWrite(path, (error as Error).message);
  }
}

import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { locateDataset, tell, UsageError } from "@discreta/command";
import { GAMS_LIMITS, type ModelFile, type NlFile, readGams, readNl } from "@discreta/formats";
import { decodeText, InputError } from "@discreta/tables";

function bytesOf(path: string): Uint8Array {
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new Error("it is not a file");
    if (status.size > GAMS_LIMITS.bytes)
      throw new Error(`it is larger than the limit of ${GAMS_LIMITS.bytes / 2 ** 20} MB`);
    return readFileSync(path);
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${(error as Error).message}. Name a .gms or .nl file.`);
  }
}

/** With the names in the .col and .row files beside it, if there are any. */
export function loadNl(path: string): NlFile {
  const [columns, rows] = [".col", ".row"].map((ending) => {
    const beside = path.replace(/\.nl$/i, "") + ending;
    return existsSync(beside) ? new TextDecoder().decode(bytesOf(beside)).trimEnd().split(/\r?\n/) : undefined;
  });
  return readNl(bytesOf(path), path, { columns, rows });
}

/** A file or, failing that, a bundled model. */
export function loadModel(pathOrName: string): ModelFile & { readonly path: string } {
  const located = locateDataset("model", pathOrName);
  const path = existsSync(join(located, "model.gms")) ? join(located, "model.gms") : located;
  if (/\.(lp|mps)$/i.test(path))
    throw new UsageError(`Cannot read ${path}: .lp and .mps files are only written. Name a .gms or .nl file.`);
  if (/\.nl$/i.test(path)) return { ...loadNl(path), path };
  const text = decodeText(bytesOf(path));
  if (typeof text !== "string") throw new InputError([{ file: path, ...text }]);
  const file = readGams(text, path);
  for (const warning of file.warnings) tell(`Warning: ${warning}`);
  return { ...file, path };
}

import { ModelError } from "@discreta/solver";
import { distance } from "fastest-levenshtein";

/** A file that cannot be read as a model. In a binary file the line is 0, and the column counts bytes. */
export class FormatError extends ModelError {
  override name = "FormatError";

  constructor(
    readonly file: string,
    readonly line: number,
    readonly column: number,
    readonly reason: string,
  ) {
    super(`${file}, ${line > 0 ? `line ${line}, column` : "byte"} ${column}: ${reason}`);
  }
}

export function didYouMean(given: string, names: Iterable<string>): string {
  let [best, least] = ["", Math.min(3, given.length / 2)];
  for (const name of names) {
    const edits = distance(given.toLowerCase(), name.toLowerCase());
    if (edits < least) [best, least] = [name, edits];
  }
  return best && ` Did you mean "${best}"?`;
}

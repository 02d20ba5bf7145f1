// V8's optimiser is tuned for long programs: on a solve of a second it would take twice the processor time of the solve
// itself, which a busy or single core pays in full. The command owns its process, so it has the optimiser wait longer
// and inline less. A library leaves that to its caller.
import { setFlagsFromString } from "node:v8";

/** That of Node 20. Later versions have other tiers and other flags. */
const TUNED_VERSION = "11.3.";
const FLAGS = ["--interrupt-budget=250000", "--max-inlined-bytecode-size-cumulative=350", "--no-turbo-loop-peeling"];

/** Call it once all is loaded, since V8 refuses bytecode that was stored under other flags. */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith(TUNED_VERSION)) setFlagsFromString(FLAGS.join(" "));
}

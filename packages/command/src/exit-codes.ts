import type { Status } from "@discreta/solver";

export const EXIT = { ok: 0, fault: 1, badInput: 2, infeasible: 3, unknown: 4 } as const;

export function exitCodeOf(status: Status): number {
  if (status === "optimal" || status === "feasible") return EXIT.ok;
  return status === "unknown" ? EXIT.unknown : EXIT.infeasible;
}

/** The command line asks for something that cannot be done. The message gives the cure. */
export class UsageError extends Error {
  override name = "UsageError";
}

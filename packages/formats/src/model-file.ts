import type { Model, Point } from "@discreta/solver";

export interface ModelFile {
  readonly model: Model;
  /** What was read but has no effect, each with its place. */
  readonly warnings: readonly string[];
  /** The parameters that the file computes from a solution. */
  report(point: Point): Record<string, number>;
}

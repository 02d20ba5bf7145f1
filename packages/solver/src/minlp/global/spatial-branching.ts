// Chooses a continuous split: among the arguments of the operations that the relaxation gets most wrong, the one whose
// splits have raised the bound most so far.
import type { Child, TreeNode } from "../../milp/tree/tree.js";
import type { LpOptimum } from "../../milp/warm-lp.js";
import type { MutableBox } from "../../model/interval/range.js";
import { argumentsOf, type LiftedModel } from "../../presolve/propagation/lifted.js";
import { type Operation, trueValue } from "./relaxation.js";

/** Narrower ranges, relative to their ends, are not split. */
const NARROWEST = 1e-9;
const FARTHEST = 1e12;

export class SpatialBranching {
  readonly #gain: Float64Array;
  readonly #count: Float64Array;

  constructor(
    readonly lifted: LiftedModel,
    readonly operations: readonly Operation[],
    readonly root: MutableBox,
  ) {
    this.#gain = new Float64Array(lifted.columns.length);
    this.#count = new Float64Array(lifted.columns.length);
  }

  /** `share` is the part of the gap that the node's split closed. Keys of this class are negative. */
  learn({ key }: TreeNode, share: number): void {
    if (key === undefined || key >= 0 || !(share >= 0)) return;
    this.#gain[-1 - key] += Math.min(share, 1);
    this.#count[-1 - key]++;
  }

  /** Without a solved relaxation, the widest argument is split. Nothing if no range can be. */
  choose(box: MutableBox, solved?: LpOptimum): Child[] {
    const scores = new Float64Array(box.lower.length);
    for (const operation of this.operations) {
      const { column, definition, firstRow } = operation;
      let weight = 1e-12;
      if (solved) {
        const error = Math.abs(trueValue(operation, solved.point) - solved.point[column]);
        const span = Math.min(
          this.root.upper[column] - this.root.lower[column],
          1e3 * (1 + Math.abs(solved.point[column])),
        );
        let price = Math.abs(solved.reducedCosts[column]);
        for (let k = 0; k < 4; k++) price += Math.abs(solved.rowDuals[firstRow + k]);
        const relative = Math.min(error / (span || 1), 1);
        weight += Number.isFinite(error)
          ? relative * (0.05 + Math.min((price * span) / (1e-3 + Math.abs(solved.bound)), 1))
          : 1;
      }
      for (const j of argumentsOf(definition)) scores[j] += weight;
    }
    let [best, most] = [-1, 0];
    for (let j = 0; j < scores.length; j++) {
      const score = scores[j] && scores[j] * this.#openness(j, box) * ((this.#gain[j] + 0.5) / (this.#count[j] + 1));
      if (score > most) [best, most] = [j, score];
    }
    return best < 0 ? [] : this.#split(best, box, solved?.point[best]);
  }

  /** The share of its first range that a column still has; 0 if it cannot be split. */
  #openness(j: number, { lower, upper }: MutableBox): number {
    const width = upper[j] - lower[j];
    if (lower[j] >= FARTHEST || upper[j] <= -FARTHEST) return 0;
    if (width === Infinity) return 10;
    // One split settles a binary for good.
    if (width === 1 && this.lifted.columns[j].integer) return 100;
    const size = Math.max(Math.abs(lower[j]), Math.abs(upper[j]));
    if (!(width > NARROWEST * Math.max(size, 1e-3))) return 0;
    const first = this.root.upper[j] - this.root.lower[j];
    return width / (first < Infinity ? first : Math.max(size, 1, width));
  }

  #split(j: number, box: MutableBox, value = Number.NaN): Child[] {
    const [lower, upper] = [box.lower[j], box.upper[j]];
    const width = upper - lower;
    const near = Number.isFinite(value) ? value : 0;
    let at = Math.min(Math.max(0.6 * near + 0.2 * (lower + upper), lower + 0.1 * width), upper - 0.1 * width);
    if (!Number.isFinite(value)) at = (lower + upper) / 2;
    // Poles and changes of curvature lie at 0.
    if (lower < 0 && upper > 0 && (width > 1e6 || Math.min(-lower, upper) > 0.1 * width)) at = 0;
    else if (width > 1e6 * Math.max(1, Math.min(Math.abs(lower), Math.abs(upper)))) {
      at = lower >= 0 ? 100 * Math.max(lower, 1) : 100 * Math.min(upper, -1);
    }
    const whole = this.lifted.columns[j].integer;
    if (whole) at = Math.min(Math.floor(at), upper - 1);
    const children = [
      { changes: [j, -Infinity, at], key: -1 - j },
      { changes: [j, whole ? at + 1 : at, Infinity], key: -1 - j },
    ];
    return near <= at ? children : children.reverse();
  }
}

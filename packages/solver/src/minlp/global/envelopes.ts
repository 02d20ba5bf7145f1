// The rows that relax the operations. Each operation owns a few rows that are rewritten in place as the box changes, so
// the simplex basis carries over. Tangents that hold everywhere come and go after them.
import type { LinearRow } from "../../milp/linear-program.js";
import { BASIC } from "../../milp/simplex.js";
import { excessOf } from "../../milp/tree/rows.js";
import type { WarmLp } from "../../milp/warm-lp.js";
import type { Box } from "../../model/interval/range.js";
import { type Operation, Univariate } from "./operation.js";
import { FROM_ABOVE, FROM_BELOW } from "./sides.js";

/** The rows of one operation on one side. */
export interface Slots {
  readonly operation: Operation;
  readonly side: number;
  readonly first: number;
  readonly count: number;
  /** The bounds of the operation's watched columns when the rows were written. */
  readonly seen: Float64Array;
  /** Whether its tangents hold on the whole problem. */
  readonly everywhere: boolean;
}

const NO_ROW: LinearRow = { indices: [], values: [], lower: -Infinity, upper: Infinity };
/** A tangent that cuts off a smaller share of its terms is lost in the LP's tolerance. */
const LEAST_EXCESS = 1e-8;

/** Notes the box in the slots, and says whether it differs from the one before. */
function hasMoved({ operation, seen }: Slots, { lower, upper }: Box): boolean {
  const { watched } = operation;
  let moved = false;
  for (let k = 0; k < watched.length; k++) {
    moved ||= seen[2 * k] !== lower[watched[k]] || seen[2 * k + 1] !== upper[watched[k]];
    seen[2 * k] = lower[watched[k]];
    seen[2 * k + 1] = upper[watched[k]];
  }
  return moved;
}

export class Envelopes {
  readonly slots: Slots[] = [];
  /** On the root's box. */
  readonly rows: LinearRow[] = [];

  constructor(
    operations: readonly Operation[],
    sides: Uint8Array,
    readonly root: Box,
  ) {
    for (const operation of operations) {
      for (const side of [1, -1]) {
        if (!(sides[operation.column] & (side > 0 ? FROM_BELOW : FROM_ABOVE))) continue;
        const count = operation.rowCount(side, root);
        const everywhere = operation instanceof Univariate && operation.hasTangents(side, root);
        const slots = {
          operation,
          side,
          first: this.rows.length,
          count,
          seen: new Float64Array(4),
          everywhere,
        };
        hasMoved(slots, root);
        this.slots.push(slots);
        for (let k = 0; k < count; k++) this.rows.push(operation.row(side, k, root) ?? NO_ROW);
      }
    }
  }

  /** Makes the LP's rows those of the box. */
  fit(lp: WarmLp, box: Box): void {
    for (const slots of this.slots) {
      if (!hasMoved(slots, box)) continue;
      const { operation, side, first, count } = slots;
      for (let k = 0; k < count; k++) lp.replaceRow(first + k, operation.row(side, k, box) ?? NO_ROW);
    }
  }

  /**
   * Returns the tangents that hold everywhere and cut the point off. One that holds only on the LP's box takes the place
   * of a slack row of its operation.
   */
  separate(point: Float64Array, lp: WarmLp): LinearRow[] {
    const rows: LinearRow[] = [];
    for (const slots of this.slots) {
      const { operation, side, everywhere } = slots;
      if (!(operation instanceof Univariate) || slots.count === 1) continue;
      const shortfall = side * (operation.valueAt(point) - point[operation.column]);
      if (shortfall <= 0 && !operation.whole) continue;
      const row = operation.rowNear(side, point[operation.definition.x], everywhere ? this.root : lp);
      if (!row || excessOf(row, point) <= LEAST_EXCESS) continue;
      if (everywhere) rows.push(row);
      else this.#replaceSlack(slots, row, lp);
    }
    return rows;
  }

  /** The tangents that hold everywhere, at a point of the lifted model. */
  tangentsAt(point: Float64Array): LinearRow[] {
    return this.slots.flatMap(({ operation, side, everywhere }) => {
      if (!everywhere || !(operation instanceof Univariate)) return [];
      return operation.rowNear(side, point[operation.definition.x], this.root) ?? [];
    });
  }

  #replaceSlack({ first, count }: Slots, row: LinearRow, lp: WarmLp): void {
    const { states: state, columnCount: n } = lp.simplex;
    let place = first + count - 1;
    while (place > first && state[n + place] !== BASIC) place--;
    lp.replaceRow(place, row);
  }
}

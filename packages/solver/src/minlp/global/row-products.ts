// Separated RLT (Sherali and Adams, 1990; Bestuzheva, Gleixner and Achterberg, 2023). A row a·x ≤ b times the distance of
// a factor y from one of its bounds e is (a·x − b)·|y − e| ≤ 0, which is linear in the products x·y. One that has no
// column is replaced by its McCormick plane that is best at the point.
import type { LinearRow } from "../../milp/linear-program.js";
import { excessOf } from "../../milp/tree/rows.js";
import type { Box } from "../../model/interval/range.js";
import { safeRow } from "../safe-row.js";
import type { Product } from "./products.js";

/** With fewer of its products in the model, a cut says little that the envelopes do not. */
const LEAST_KNOWN_SHARE = 0.3;
const FEWEST_KNOWN = 2;
/** The cuts from a longer row are so dense that they slow the LP by more than they gain. */
const LONGEST_ROW = 25;
/** All of the pairs are looked at in each round, so they may hold only this many entries. */
const MOST_ENTRIES = 50_000;
/** A cut must exceed its limit by this share of its largest term. */
const LEAST_EXCESS = 1e-3;
const MOST_CUTS = 30;
/** A further bound would give coefficients that cannot be solved with. */
const FARTHEST = 1e6;

/** A row and a factor, with the column of each entry's product, or −1. */
interface Pair {
  readonly row: LinearRow;
  readonly y: number;
  readonly products: Int32Array;
}

/** Which side of the row, and which bound of the factor: 1 for the row's upper limit and for the lower bound. */
interface Candidate {
  readonly pair: Pair;
  readonly rowSide: number;
  readonly boundSide: number;
  readonly depth: number;
}

function pairsOf(rows: readonly LinearRow[], products: readonly Product[]): Pair[] {
  const partners = new Map<number, Map<number, number>>();
  for (const { column, x, y } of products) {
    partners.set(x, (partners.get(x) ?? new Map()).set(y, column));
    partners.set(y, (partners.get(y) ?? new Map()).set(x, column));
  }
  const pairs: Pair[] = [];
  let entries = 0;
  for (const row of rows) {
    if (row.indices.length > LONGEST_ROW) continue;
    const known = new Map<number, number>();
    for (const j of row.indices) for (const y of partners.get(j)?.keys() ?? []) known.set(y, (known.get(y) ?? 0) + 1);
    for (const [y, count] of known) {
      if (count < Math.max(FEWEST_KNOWN, LEAST_KNOWN_SHARE * row.indices.length)) continue;
      entries += row.indices.length;
      if (entries > MOST_ENTRIES) return pairs;
      pairs.push({ row, y, products: new Int32Array(row.indices).map((j) => partners.get(y)?.get(j) ?? -1) });
    }
  }
  return pairs;
}

export class RowProducts {
  readonly #pairs: readonly Pair[];

  /** The cuts hold wherever the rows do, on the box. */
  constructor(
    rows: readonly LinearRow[],
    products: readonly Product[],
    readonly box: Box,
  ) {
    this.#pairs = pairsOf(rows, products);
  }

  /** The deepest few. */
  violated(point: Float64Array): LinearRow[] {
    const candidates: Candidate[] = [];
    for (const pair of this.#pairs) {
      for (let sides = 0; sides < 4; sides++) {
        const rowSide = sides & 1 ? -1 : 1;
        const boundSide = sides & 2 ? -1 : 1;
        const depth = this.#depth(pair, rowSide, boundSide, point);
        if (depth > LEAST_EXCESS) candidates.push({ pair, rowSide, boundSide, depth });
      }
    }
    candidates.sort((a, b) => b.depth - a.depth);
    const rows = candidates.slice(0, MOST_CUTS).flatMap((candidate) => this.#rowOf(candidate, point) ?? []);
    return rows.filter((row) => excessOf(row, point) > LEAST_EXCESS * LEAST_EXCESS);
  }

  /**
   * The plane for weight·x·y is weight·(endY·x + endX·y − endX·endY), through a corner. This is that corner's x, on the
   * side given by y's bound: 1 for the lower.
   */
  #cornerOf(x: number, weight: number, side: number): number {
    return weight * side > 0 ? this.box.lower[x] : this.box.upper[x];
  }

  #endOf(y: number, side: number): number {
    return side > 0 ? this.box.lower[y] : this.box.upper[y];
  }

  /** How far weight·x·y lies above its plane; infinite where there is none. */
  #errorOf(x: number, y: number, weight: number, side: number, point: Float64Array): number {
    const endX = this.#cornerOf(x, weight, side);
    const endY = this.#endOf(y, side);
    if (!(Math.max(Math.abs(endX), Math.abs(endY)) < FARTHEST)) return Infinity;
    return weight * (point[x] - endX) * (point[y] - endY);
  }

  /** The cut's excess at the point, as a share of its largest term. */
  #depth({ row, y, products }: Pair, rowSide: number, boundSide: number, point: Float64Array): number {
    const { indices, values } = row;
    const limit = rowSide > 0 ? row.upper : row.lower;
    const end = this.#endOf(y, boundSide);
    if (!Number.isFinite(limit) || !(Math.abs(end) < FARTHEST) || point[y] === end) return 0;
    const sign = rowSide * boundSide;
    let excess = -sign * limit * (point[y] - end);
    let largest = Math.abs(excess);
    for (let k = 0; k < indices.length; k++) {
      const x = indices[k];
      const weight = sign * values[k];
      let term = weight * ((products[k] < 0 ? point[x] * point[y] : point[products[k]]) - end * point[x]);
      if (products[k] < 0)
        term -= Math.min(this.#errorOf(x, y, weight, 1, point), this.#errorOf(x, y, weight, -1, point));
      excess += term;
      largest = Math.max(largest, Math.abs(term));
    }
    return excess / Math.max(largest, LEAST_EXCESS);
  }

  #rowOf({ pair, rowSide, boundSide }: Candidate, point: Float64Array): LinearRow | undefined {
    const { row, y, products } = pair;
    const limit = rowSide > 0 ? row.upper : row.lower;
    const end = this.#endOf(y, boundSide);
    const sign = rowSide * boundSide;
    const entries: [number, number][] = [[y, -sign * limit]];
    let upper = -sign * limit * end;
    let size = Math.abs(upper);
    for (let k = 0; k < products.length; k++) {
      const x = row.indices[k];
      const weight = sign * row.values[k];
      entries.push([x, -weight * end]);
      if (products[k] >= 0) {
        entries.push([products[k], weight]);
        continue;
      }
      const side = this.#errorOf(x, y, weight, 1, point) <= this.#errorOf(x, y, weight, -1, point) ? 1 : -1;
      const endX = this.#cornerOf(x, weight, side);
      const endY = this.#endOf(y, side);
      entries.push([x, weight * endY], [y, weight * endX]);
      upper += weight * endX * endY;
      size += Math.abs(weight * endX * endY);
    }
    // Entries of one column may cancel, and their rounding then counts over its whole range.
    for (const [j, value] of entries) size += Math.abs(value) * this.#reachOf(j, point);
    return safeRow(entries, upper, size, this.box);
  }

  /** The largest magnitude of a column; without a bound, that at the point stands in. */
  #reachOf(j: number, point: Float64Array): number {
    const reach = Math.max(-this.box.lower[j], this.box.upper[j]);
    return reach < Infinity ? reach : Math.abs(point[j]);
  }
}

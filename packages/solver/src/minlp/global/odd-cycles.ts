// Cuts on several products at once (Barahona and Mahjoub, 1986; Padberg, 1989). Measure each factor from 0 to 1 across
// its range, and let d = x + y − 2·x·y, which at a corner of the box is 1 if x and y differ. Round a cycle of products the
// factors differ an even number of times. So for any odd number of marked products,
//
//     Σ marked (1 − d) + Σ unmarked d ≥ 1.
//
// That is linear in each factor, so it holds inside the box too. The most violated cycle is a shortest path between a
// factor's two copies, in a graph where each marked product changes copy.
import FlatQueue from "flatqueue";
import type { LinearRow } from "../../milp/linear-program.js";
import type { Box } from "../../model/interval/range.js";
import { safeRow } from "../safe-row.js";
import type { Product } from "./products.js";

/** A longer path gives a cut too shallow to be worth a row. */
const LONGEST_PATH = 0.95;
/** Added to each step, so that of equal paths the shorter wins. */
const STEP_COST = 1e-3;
/** A round ends once it has looked along this many products. */
const MOST_STEPS = 200_000;
/** A range that is narrower against its ends would lose its digits when measured from 0 to 1. */
const NARROWEST = 1e-2;
const WIDEST = 1e6;
const SHORTEST_CYCLE = 3;

function isMeasurable(j: number, { lower, upper }: Box): boolean {
  const width = upper[j] - lower[j];
  return width < WIDEST && width > NARROWEST * Math.max(Math.abs(lower[j]), Math.abs(upper[j]), 1 / WIDEST);
}

/** The products that are left once those with a factor in no other have been dropped, over and over. */
function onCycles(products: readonly Product[]): readonly Product[] {
  const neighbours = new Map<number, Set<number>>();
  for (const { x, y } of products) {
    neighbours.set(x, (neighbours.get(x) ?? new Set<number>()).add(y));
    neighbours.set(y, (neighbours.get(y) ?? new Set<number>()).add(x));
  }
  const pending = [...neighbours.keys()];
  for (const j of pending) {
    const own = neighbours.get(j);
    if (!own || own.size > 1) continue;
    neighbours.delete(j);
    for (const other of own) {
      neighbours.get(other)?.delete(j);
      pending.push(other);
    }
  }
  return products.filter(({ x, y }) => neighbours.has(x) && neighbours.has(y));
}

/** Those that lie on a cycle within one sum. Cycles across rows, as in pooling, gave cuts that cost more than they saved. */
function worthCutting(products: readonly Product[], sums: readonly Pick<LinearRow, "indices">[], box: Box): Product[] {
  const measurable = products.filter(({ x, y }) => x !== y && isMeasurable(x, box) && isMeasurable(y, box));
  if (measurable.length < SHORTEST_CYCLE) return [];
  const byColumn = new Map(measurable.map((product) => [product.column, product]));
  const cyclic = sums.flatMap(({ indices }) => {
    const own = [...indices].flatMap((j) => byColumn.get(j) ?? []);
    return own.length < SHORTEST_CYCLE ? [] : onCycles(own);
  });
  return [...new Set(cyclic)];
}

export class OddCycles {
  readonly #products: readonly Product[];
  /** For each column, the products that it is a factor of. */
  readonly #around: number[][];
  readonly #factors: readonly number[];
  /** Each product's d at the point. */
  readonly #difference: Float64Array;
  /** For the copy 2j or 2j + 1 of factor j: how far it is, and the last step there, as 2·product + marked. */
  readonly #distance: Float64Array;
  readonly #lastStep: Int32Array;
  readonly #queue = new FlatQueue<number>();
  #steps = 0;
  #nextFactor = 0;

  /** `sums` are the rows and the objective. The cuts hold on the box. */
  constructor(
    products: readonly Product[],
    sums: readonly Pick<LinearRow, "indices">[],
    readonly box: Box,
  ) {
    const columns = box.lower.length;
    this.#products = worthCutting(products, sums, box);
    this.#around = Array.from({ length: columns }, (): number[] => []);
    for (const [p, { x, y }] of this.#products.entries()) for (const j of [x, y]) this.#around[j].push(p);
    this.#factors = [...this.#around.keys()].filter((j) => this.#around[j].length > 0);
    this.#difference = new Float64Array(this.#products.length);
    this.#distance = new Float64Array(2 * columns);
    this.#lastStep = new Int32Array(2 * columns);
  }

  /** At most one through each factor. */
  violated(point: Float64Array): LinearRow[] {
    const factors = this.#factors;
    const rows = new Map<string, LinearRow>();
    this.#measure(point);
    this.#steps = 0;
    for (let k = 0; k < factors.length && this.#steps < MOST_STEPS; k++) {
      const start = factors[this.#nextFactor++ % factors.length];
      const share = (point[start] - this.box.lower[start]) / (this.box.upper[start] - this.box.lower[start]);
      // With a factor at an end of its range, the envelopes of its two products leave little for a cycle to add.
      if (!(share > STEP_COST && share < 1 - STEP_COST) || !this.#search(start)) continue;
      const cycle = this.#cycleFrom(start).sort((a, b) => a - b);
      const row = rows.has(cycle.join()) ? undefined : this.#rowOf(cycle);
      if (row) rows.set(cycle.join(), row);
    }
    return [...rows.values()];
  }

  #measure(point: Float64Array): void {
    const { lower, upper } = this.box;
    for (let p = 0; p < this.#products.length; p++) {
      const { x, y, column } = this.#products[p];
      const widthX = upper[x] - lower[x];
      const widthY = upper[y] - lower[y];
      const both = point[column] - lower[y] * point[x] - lower[x] * point[y] + lower[x] * lower[y];
      const d = (point[x] - lower[x]) / widthX + (point[y] - lower[y]) / widthY - (2 * both) / (widthX * widthY);
      this.#difference[p] = Math.min(Math.max(d, 0), 1);
    }
  }

  /** Dijkstra's method. False if the other copy is too far. */
  #search(start: number): boolean {
    const distance = this.#distance;
    const queue = this.#queue;
    for (const j of this.#factors) distance[2 * j] = distance[2 * j + 1] = LONGEST_PATH;
    distance[2 * start] = 0;
    queue.clear();
    queue.push(2 * start, 0);
    while (queue.length > 0) {
      const reached = queue.peekValue() as number;
      const copy = queue.pop() as number;
      if (copy === 2 * start + 1) return true;
      if (reached === distance[copy]) this.#stepFrom(copy, 2 * start + 1);
    }
    return false;
  }

  #stepFrom(copy: number, goal: number): void {
    const distance = this.#distance;
    const around = this.#around[copy >> 1];
    this.#steps += around.length;
    for (let k = 0; k < around.length; k++) {
      const p = around[k];
      for (let marked = 0; marked < 2; marked++) {
        const next = this.#across(copy, 2 * p + marked);
        const length = distance[copy] + STEP_COST + (marked ? 1 - this.#difference[p] : this.#difference[p]);
        if (!(length < distance[next] && length < distance[goal])) continue;
        distance[next] = length;
        this.#lastStep[next] = 2 * p + marked;
        this.#queue.push(next, length);
      }
    }
  }

  /** Where a step leads from a copy, in either direction. */
  #across(copy: number, step: number): number {
    const { x, y } = this.#products[step >> 1];
    return 2 * (x + y - (copy >> 1)) + ((copy ^ step) & 1);
  }

  #cycleFrom(start: number): number[] {
    const steps: number[] = [];
    for (let copy = 2 * start + 1; copy !== 2 * start; copy = this.#across(copy, this.#lastStep[copy])) {
      steps.push(this.#lastStep[copy]);
    }
    return steps;
  }

  /** Σ marked d − Σ unmarked d ≤ marked − 1. */
  #rowOf(steps: readonly number[]): LinearRow | undefined {
    const { lower, upper } = this.box;
    const entries: [number, number][] = [];
    let limit = -1;
    let size = 0;
    for (const step of steps) {
      const { x, y, column } = this.#products[step >> 1];
      const sign = step & 1 ? 1 : -1;
      const perArea = sign / ((upper[x] - lower[x]) * (upper[y] - lower[y]));
      // d·area = (lowerY + upperY)·x + (lowerX + upperX)·y − 2·x·y − lowerX·upperY − upperX·lowerY.
      entries.push([x, perArea * (lower[y] + upper[y])], [y, perArea * (lower[x] + upper[x])], [column, -2 * perArea]);
      limit += (step & 1) + perArea * (lower[x] * upper[y] + upper[x] * lower[y]);
      size += Math.abs(perArea) * (Math.abs(lower[x]) + Math.abs(upper[x])) * (Math.abs(lower[y]) + Math.abs(upper[y]));
    }
    return safeRow(entries, limit, steps.length * size, this.box);
  }
}

// Branch, reduce and bound (Tuy, 2000) for designs in which more is never worse: if a design works, so does any that is
// at least as large throughout. Costs need not be monotone. A node keeps a list of options for each part of the design.
// Its envelope takes every variable at its largest: an option that fails beside the envelope fails in the whole node.
import type { Budget } from "../model/budget.js";
import type { Stopped } from "../model/result.js";

import { Verdicts } from "./verdicts.js";

export interface MonotoneOption {
  readonly cost: number;
  /** One for each variable of the part. */
  readonly values: readonly number[];
}

export interface MonotoneProblem {
  /** A design takes one option of each part, and lists their values in this order. */
  readonly parts: readonly (readonly MonotoneOption[])[];
  /** False must be a proof. Undefined means that it could not be told. */
  works(design: Float64Array): boolean | undefined;
  /** Has the last word on a design that works. */
  accept(design: Float64Array): boolean;
  /** Pairs of variables in different parts, the first of which is at least as large as the second. */
  readonly ordered?: readonly (readonly [number, number])[];
}

export interface MonotoneOutcome {
  /** Cheapest first. All but the first are proven to be the next best. */
  readonly designs: readonly Float64Array[];
  readonly bound: number;
  readonly stopped: Stopped;
  readonly nodes: number;
}

/** The options of each part, cheapest first. */
type Lists = (readonly MonotoneOption[])[];

const leastCost = (lists: Lists) => lists.reduce((total, list) => total + list[0].cost, 0);
const within = (a: readonly number[], b: readonly number[]) => a.every((value, k) => value <= b[k]);

class MonotoneSearch {
  readonly found: { cost: number; design: Float64Array }[] = [];
  /** The least cost of a design that could not be judged. */
  unresolved = Infinity;
  readonly #problem: MonotoneProblem;
  readonly #count: number;
  readonly #budget: Budget;
  readonly #start: number[] = [0];
  readonly #envelope: Float64Array;
  readonly #verdicts: Verdicts;

  constructor(problem: MonotoneProblem, count: number, budget: Budget) {
    [this.#problem, this.#count, this.#budget] = [problem, count, budget];
    this.#verdicts = new Verdicts(problem.works);
    for (const [p, part] of problem.parts.entries()) this.#start.push(this.#start[p] + part[0].values.length);
    this.#envelope = new Float64Array(this.#start[problem.parts.length]);
  }

  /** Only designs below this are of interest. */
  get cutoff(): number {
    return (this.found[this.#count - 1]?.cost ?? Infinity) * (1 - 0.9 * Math.max(this.#budget.gap, 1e-12));
  }

  /** Whether the design works and is accepted. */
  offer(options: readonly MonotoneOption[]): boolean {
    const design = Float64Array.from(options.flatMap((option) => option.values));
    const cost = options.reduce((total, option) => total + option.cost, 0);
    if (this.#problem.ordered?.some(([a, b]) => design[a] < design[b])) return false;
    if (this.found.some((known) => known.design.every((value, j) => value === design[j]))) return true;
    const works = this.#problem.works(design);
    if (works === undefined) this.unresolved = Math.min(this.unresolved, cost);
    if (!works || !this.#problem.accept(design)) return false;
    this.found.splice(this.found.findLastIndex((known) => known.cost <= cost) + 1, 0, { cost, design });
    this.found.splice(this.#count);
    return true;
  }

  /** From the largest design, keeps stepping down the part that saves most, while the design works. */
  async descend(lists: Lists): Promise<void> {
    const size = (option: MonotoneOption) => option.values.reduce((total, value) => total + value, 0);
    const chosen = lists.map((list) => list.reduce((a, b) => (size(b) > size(a) ? b : a)));
    const design = Float64Array.from(chosen.flatMap((option) => option.values));
    const untried = lists.map((list, p) => list.filter((option) => option.cost < chosen[p].cost));
    const stop = this.#budget.remaining / 2;
    while (this.#budget.remaining > stop && !this.#budget.stopped() && untried.some((list) => list.length > 0)) {
      const p = untried.reduce(
        (best, list, q) => (list.length > 0 && (best < 0 || chosen[q].cost > chosen[best].cost) ? q : best),
        -1,
      );
      const option = untried[p].pop() as MonotoneOption;
      design.set(option.values, this.#start[p]);
      if (!this.#problem.ordered?.some(([a, b]) => design[a] < design[b]) && this.#problem.works(design))
        chosen[p] = option;
      else untried[p] = untried[p].filter((other) => !within(other.values, option.values));
      design.set(chosen[p].values, this.#start[p]);
      if (this.#budget.pauseDue) await this.#budget.pause();
    }
    this.offer(chosen);
  }

  /** Narrows the lists in place. False if one of them runs out. */
  async reduce(lists: Lists): Promise<boolean> {
    const envelope = this.#envelope;
    let passed = 0;
    for (let p = 0; passed < lists.length && !this.#budget.stopped(); p = (p + 1) % lists.length) {
      if (passed === 0 && !this.#trim(lists)) return false;
      const before = lists[p];
      const own = envelope.slice(this.#start[p], this.#start[p + 1]);
      while (lists[p].length > 0 && (lists[p].length > 1 || passed === 0)) {
        const { values } = lists[p][0];
        envelope.set(values, this.#start[p]);
        if (this.#verdicts.works(envelope) !== false) break;
        lists[p] = lists[p].filter((option) => !within(option.values, values));
      }
      envelope.set(own, this.#start[p]);
      if (lists[p].length === 0) return false;
      passed = lists[p] === before ? passed + 1 : 0;
      if (this.#budget.pauseDue) await this.#budget.pause();
    }
    return true;
  }

  /** Drops the options that cost too much or are out of order, and takes the envelope of the rest. */
  #trim(lists: Lists): boolean {
    const slack = this.cutoff - leastCost(lists);
    const envelope = this.#envelope.fill(-Infinity);
    const { ordered = [] } = this.#problem;
    for (const [p, list] of lists.entries()) {
      const start = this.#start[p];
      const caps = ordered.filter(([a, b]) => a < start && b >= start && b < this.#start[p + 1]);
      const keeps = ({ cost, values }: MonotoneOption) =>
        cost - list[0].cost < slack && caps.every(([a, b]) => values[b - start] <= envelope[a]);
      if (!list.every(keeps)) lists[p] = list.filter(keeps);
      if (lists[p].length === 0) return false;
      for (const { values } of lists[p])
        for (let k = 0; k < values.length; k++) envelope[start + k] = Math.max(envelope[start + k], values[k]);
    }
    return true;
  }

  /** The smaller half first; null if every list has one option. */
  split(lists: Lists): Lists[] | null {
    let best: { score: number; p: number; k: number; at: number } | undefined;
    for (const [p, list] of lists.entries()) {
      for (let k = 0; list.length > 1 && k < list[0].values.length; k++) {
        const cheapest = new Map<number, number>();
        for (const { values, cost } of list) if (!cheapest.has(values[k])) cheapest.set(values[k], cost - list[0].cost);
        const levels = [...cheapest.keys()].sort((a, b) => a - b);
        if (levels.length < 2) continue;
        // The variable whose choice moves the cost most.
        const score = Math.max(...cheapest.values());
        if (!best || score > best.score) best = { score, p, k, at: levels[(levels.length - 1) >> 1] };
      }
    }
    if (!best) return null;
    const { p, k, at } = best;
    return [true, false].map((smaller) =>
      lists.with(
        p,
        lists[p].filter(({ values }) => values[k] <= at === smaller),
      ),
    );
  }
}

/** The `count` cheapest designs. Costs must be 0 or more, and the options of a part must differ in their values. */
export async function searchMonotone(problem: MonotoneProblem, budget: Budget, count = 1): Promise<MonotoneOutcome> {
  if (problem.parts.some((part) => part.length === 0))
    return { designs: [], bound: Infinity, stopped: "finished", nodes: 0 };
  const search = new MonotoneSearch(problem, count, budget);
  const root: Lists = problem.parts.map((part) => part.toSorted((a, b) => a.cost - b.cost));
  await search.descend(root);
  const open = [root];
  const boundOfOpen = () => open.reduce((least, lists) => Math.min(least, leastCost(lists)), search.unresolved);
  let nodes = 0;
  while (open.length > 0 && !budget.stopped()) {
    const lists = open.pop() as Lists;
    nodes++;
    if (!(await search.reduce(lists))) continue;
    search.offer(lists.map((list) => list[0]));
    if (leastCost(lists) < search.cutoff) open.push(...(search.split(lists) ?? []).reverse());
    budget.report(search.found[0]?.cost ?? null, Math.min(boundOfOpen(), search.found[0]?.cost ?? Infinity), nodes);
  }
  const proven = Math.min(boundOfOpen(), search.cutoff);
  const designs = search.found.filter(({ cost }, k) => k === 0 || cost * (1 - Math.max(budget.gap, 1e-9)) <= proven);
  const stopped = proven >= search.cutoff ? "finished" : (budget.stopped() ?? "numerical-trouble");
  return {
    designs: designs.map(({ design }) => design),
    bound: Math.min(proven, search.found[0]?.cost ?? Infinity),
    stopped,
    nodes,
  };
}

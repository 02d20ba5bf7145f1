// Runs sets through their members, as the indices of a sum, an assignment or an equation do.
import { GAMS_LIMITS } from "./limits.js";
import type { Scanner } from "./scanner.js";
import { type Data, dimensionOf, keyOf, type SetSymbol, type Tuple } from "./symbols.js";
import type { Domain, Index, Node } from "./syntax.js";

/** One loop: over the entries of `data` that agree with the indices that already have a value. */
interface Loop {
  readonly data: Data;
  readonly whole?: SetSymbol;
  readonly parts: readonly Index[];
}

const isPlain = (index: Index) => "label" in index || (!index.inner && !index.shift && dimensionOf(index.set) === 1);

/** A condition such as arc(i, j) can hold only at its own entries, which are far fewer than all pairs. */
function sparseLoop(condition: Node | undefined, free: readonly SetSymbol[]): Loop | undefined {
  const conjunction =
    condition?.kind === "chain" && condition.operators.slice(1).every((operator) => operator === "and");
  const first = conjunction ? condition.operands[0] : condition;
  if (first?.kind !== "reference" || first.attribute || !("data" in first.symbol) || !first.symbol.data.given)
    return undefined;
  const { indices, symbol } = first;
  const known = (index: Index) => "label" in index || index.set.current !== null || free.includes(index.set);
  const narrows = indices.length > 1 && indices.some((index) => "set" in index && free.includes(index.set));
  return narrows && indices.every((index) => isPlain(index) && known(index))
    ? { data: symbol.data, parts: indices }
    : undefined;
}

export class Iteration {
  readonly #scanner: Scanner;
  #steps = 0;
  /** How often the enclosing loops are certain to come here. */
  #repeats = 1;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** Visits every combination.  The caller tests the condition. */
  each(domain: Domain, use: "sum" | "loop" | "target", visit: () => void): void {
    const loops = this.#plan(domain, use);
    const size = loops.reduce((all, loop) => all * this.#entries(loop).length, 1);
    if (size > GAMS_LIMITS.product || size * this.#repeats > GAMS_LIMITS.steps) {
      const limit = size > GAMS_LIMITS.product ? GAMS_LIMITS.product : GAMS_LIMITS.steps;
      this.#scanner.fail(
        `These sets make ${size * this.#repeats} combinations, more than the limit of ${limit}.`,
        domain.at,
      );
    }
    const repeats = this.#repeats;
    const certain = !domain.condition && loops.every((loop) => loop.parts.length === 0);
    this.#repeats = certain ? repeats * size : 1;
    try {
      this.#run(loops, 0, domain.at, visit);
    } finally {
      this.#repeats = repeats;
    }
  }

  #plan({ indices, condition }: Domain, use: "sum" | "loop" | "target"): Loop[] {
    const loops: Loop[] = [];
    for (const index of indices) {
      if ("label" in index) continue;
      const { set, inner = [], at } = index;
      if (set.current && use !== "target" && !index.inner)
        this.#scanner.fail(`Set "${set.name}" is already under control. Use an alias.`, at);
      if (index.shift && use !== "target") this.#scanner.fail("A lead or lag cannot control a sum or a loop.", at);
      if (!inner.every(isPlain))
        this.#scanner.fail("A lead, a lag or a further subset inside this index is not supported.", at);
      if (!set.current || index.inner) loops.push({ data: set.data, whole: set, parts: inner });
    }
    const free = loops.flatMap(({ whole, parts }) => (whole && parts.length === 0 ? whole : []));
    const sparse = use === "loop" ? undefined : sparseLoop(condition, free);
    if (!sparse) return loops;
    const covered = (loop: Loop) =>
      loop.parts.length === 0 && sparse.parts.some((index) => "set" in index && index.set === loop.whole);
    return [sparse, ...loops.filter((loop) => !covered(loop))];
  }

  #entries({ data, whole, parts }: Loop): readonly Tuple[] {
    if (parts.length === 0) return whole?.current ? [whole.current] : data.tuples;
    return data.matching(parts.map((index) => ("label" in index ? index.label : (index.set.current?.[0] ?? -1))));
  }

  #run(loops: readonly Loop[], depth: number, at: number, visit: () => void): void {
    if (depth === loops.length) {
      visit();
      return;
    }
    const { whole, parts } = loops[depth];
    const outer = whole?.current ?? null;
    const binds = parts.flatMap((index, k) => ("set" in index && !index.set.current ? { set: index.set, k } : []));
    const release = () => {
      for (const { set } of binds) set.current = null;
      if (whole) whole.current = outer;
    };
    try {
      for (const tuple of this.#entries(loops[depth])) {
        if (++this.#steps > GAMS_LIMITS.steps)
          this.#scanner.fail(`The file takes more than the limit of ${GAMS_LIMITS.steps} steps to expand.`, at);
        release();
        const fits = binds.every(({ set, k }) => {
          // A set may stand twice, as in link(i, i).
          set.current ??= [tuple[k]];
          return set.current[0] === tuple[k] && set.data.values.has(keyOf(set.current));
        });
        if (whole) whole.current = tuple;
        if (fits) this.#run(loops, depth + 1, at, visit);
      }
    } finally {
      release();
    }
  }
}

import type { Variable } from "@discreta/solver";
import { didYouMean } from "../errors.js";
import type { Scanner } from "./scanner.js";
import type { Domain, Node } from "./syntax.js";

/** The numbers of some labels. */
export type Tuple = readonly number[];
export const keyOf = (tuple: Tuple): string => tuple.join();
export const tupleOf = (key: string): Tuple => (key ? key.split(",").map(Number) : []);

interface Declared {
  readonly name: string;
  /** Null stands for any label. Undefined until a declaration or a use shows the dimension. */
  domain: readonly (SetSymbol | null)[] | undefined;
}

/** The values of a parameter or the members of a set, by key. Zeros are left out. */
export class Data {
  readonly values = new Map<string, number>();
  given = false;
  #tuples: Tuple[] | undefined;
  #positions: Map<string, number> | undefined;
  readonly #buckets = new Map<string, Map<string, Tuple[]>>();

  set(key: string, value: number): void {
    if (value === 0) this.values.delete(key);
    else this.values.set(key, value);
    this.#tuples = this.#positions = undefined;
    if (this.#buckets.size > 0) this.#buckets.clear();
  }

  get tuples(): readonly Tuple[] {
    this.#tuples ??= [...this.values.keys()].map(tupleOf);
    return this.#tuples;
  }

  /** From 0. */
  position(tuple: Tuple): number {
    this.#positions ??= new Map([...this.values.keys()].map((key, k) => [key, k]));
    return this.#positions.get(keyOf(tuple)) ?? -1;
  }

  /** The tuples that agree with a pattern, in which −1 stands for any label. */
  matching(pattern: Tuple): readonly Tuple[] {
    const fixed = pattern.flatMap((label, k) => (label < 0 ? [] : k));
    if (fixed.length === 0) return this.tuples;
    const part = (tuple: Tuple) => keyOf(fixed.map((k) => tuple[k]));
    let buckets = this.#buckets.get(keyOf(fixed));
    if (!buckets) {
      buckets = new Map();
      for (const tuple of this.tuples) if (!buckets.get(part(tuple))?.push(tuple)) buckets.set(part(tuple), [tuple]);
      this.#buckets.set(keyOf(fixed), buckets);
    }
    return buckets.get(part(pattern)) ?? [];
  }
}

/** An alias is a second symbol with the same data. */
export interface SetSymbol extends Declared {
  readonly kind: "set";
  readonly data: Data;
  /** The member that it stands for while it controls a sum, an assignment or an equation. */
  current: Tuple | null;
}

export interface ParameterSymbol extends Declared {
  readonly kind: "parameter";
  readonly data: Data;
}

export type VariableType = "free" | "positive" | "negative" | "binary" | "integer";

export interface VariableSymbol extends Declared {
  readonly kind: "variable";
  type: VariableType;
  readonly attributes: Record<"lo" | "up" | "l", Map<string, number>>;
  readonly columns: Map<string, Variable>;
}

export interface EquationSymbol extends Declared {
  readonly kind: "equation";
  definition?: {
    readonly at: number;
    readonly domain: Domain;
    readonly left: Node;
    readonly relation: string;
    readonly right: Node;
  };
}

export interface ModelSymbol extends Declared {
  readonly kind: "model";
  readonly equations: readonly EquationSymbol[];
}

export type GamsSymbol = SetSymbol | ParameterSymbol | VariableSymbol | EquationSymbol | ModelSymbol;

export const dimensionOf = (symbol: GamsSymbol): number => symbol.domain?.length ?? (symbol.kind === "set" ? 1 : 0);

/** Names and labels, in both of which case does not matter. */
export class Symbols {
  readonly all = new Map<string, GamsSymbol>();
  readonly labels: string[] = [];
  readonly #labelNumbers = new Map<string, number>();

  constructor(readonly scanner: Scanner) {}

  label(text: string): number {
    const key = text.trimEnd().toLowerCase();
    if (!this.#labelNumbers.has(key)) this.#labelNumbers.set(key, this.labels.push(text.trimEnd()) - 1);
    return this.#labelNumbers.get(key) as number;
  }

  find(name: string): GamsSymbol | undefined {
    return this.all.get(name.toLowerCase());
  }

  declare<S extends GamsSymbol>(symbol: S, at: number): S {
    if (this.find(symbol.name)) this.scanner.fail(`"${symbol.name}" is already declared.`, at);
    this.all.set(symbol.name.toLowerCase(), symbol);
    return symbol;
  }

  /** Reads the name of a declared symbol, of one of these kinds if any is given. */
  read<Kind extends GamsSymbol["kind"]>(...kinds: Kind[]): Extract<GamsSymbol, { kind: Kind }> {
    const at = this.scanner.here();
    const name = this.scanner.name();
    const symbol = this.find(name);
    if (!symbol) {
      const names = [...this.all.values()].map((known) => known.name);
      this.scanner.fail(`"${name}" is not declared.${didYouMean(name.slice(0, 63), names)}`, at);
    }
    if (kinds.length > 0 && !kinds.includes(symbol.kind as Kind)) {
      this.scanner.fail(`"${name}" is a ${symbol.kind}, but a ${kinds.join(" or ")} is needed here.`, at);
    }
    return symbol as Extract<GamsSymbol, { kind: Kind }>;
  }

  /** The first use settles the dimension of a symbol that was declared without a domain. */
  requireDimension(symbol: GamsSymbol, dimension: number, at: number): void {
    symbol.domain ??= new Array(dimension).fill(null);
    if (symbol.domain.length === dimension) return;
    this.scanner.fail(`"${symbol.name}" takes ${symbol.domain.length} indices, not ${dimension}.`, at);
  }

  requireMember(symbol: GamsSymbol, place: number, label: number, at: number): void {
    const set = symbol.domain?.[place];
    if (!set || set.data.values.has(String(label))) return;
    this.scanner.fail(`Domain violation in "${symbol.name}": "${this.labels[label]}" is not in set "${set.name}".`, at);
  }

  /** Such as x(seattle,chicago). */
  nameOf(symbol: GamsSymbol, tuple: Tuple): string {
    const shown = tuple.map((label) => this.labels[label]).map((text) => (text.includes(",") ? `'${text}'` : text));
    return tuple.length > 0 ? `${symbol.name}(${shown.join()})` : symbol.name;
  }
}

// Probing (Savelsbergh, 1994): each binary is set both ways and propagated. A way that fails fixes it, a bound that both
// ways give holds outright, and a bound that differs between them is an implication.
import type { Budget } from "../../model/budget.js";
import type { LinearRow } from "../linear-program.js";
import type { Domain } from "./domain.js";

/** side·column ≤ side·bound, where the bound is `off` if the binary is 0 and `on` if it is 1. */
export interface Implication {
  readonly column: number;
  readonly side: 1 | -1;
  readonly binary: number;
  readonly off: number;
  readonly on: number;
}

/** Probing ends once it has moved this many bounds. */
const MOST_CHANGES = 200_000;
/** Bounds that differ by a smaller share of their size are as good as one. */
const LEAST_DIFFERENCE = 1e-3;
/** Covers the rounding of a difference. */
const ROUNDING = 1e-15;

/** The bounds of the columns that move if a binary takes one value. */
class Outcome {
  readonly columns: number[] = [];
  readonly moved: Uint8Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  constructor(readonly domain: Domain) {
    this.moved = new Uint8Array(domain.lower.length);
    this.lower = new Float64Array(domain.lower.length);
    this.upper = new Float64Array(domain.lower.length);
  }

  /** False if the binary cannot take the value. */
  find(binary: number, value: number): boolean {
    const { domain, columns, moved } = this;
    const { trail } = domain;
    for (let k = 0; k < columns.length; k++) moved[columns[k]] = 0;
    columns.length = 0;
    const mark = trail.length;
    const possible = domain.branch([binary, value, value]);
    for (let k = mark + 3; possible && k < trail.length; k += 3) {
      const j = trail[k];
      if (!moved[j]) columns.push(j);
      moved[j] = 1;
      this.lower[j] = domain.lower[j];
      this.upper[j] = domain.upper[j];
    }
    domain.undo(mark);
    return possible;
  }
}

const differ = (off: number, on: number) =>
  Math.abs(on - off) > LEAST_DIFFERENCE * Math.min(Math.abs(off), Math.abs(on));

function combine(domain: Domain, binary: number, ifOff: Outcome, ifOn: Outcome, found: Implication[]): boolean {
  const columns = ifOff.columns.concat(ifOn.columns.filter((j) => !ifOff.moved[j]));
  for (let k = 0; k < columns.length; k++) {
    const column = columns[k];
    const offLower = ifOff.moved[column] ? ifOff.lower[column] : domain.lower[column];
    const offUpper = ifOff.moved[column] ? ifOff.upper[column] : domain.upper[column];
    const onLower = ifOn.moved[column] ? ifOn.lower[column] : domain.lower[column];
    const onUpper = ifOn.moved[column] ? ifOn.upper[column] : domain.upper[column];
    if (!domain.narrow(column, Math.min(offLower, onLower), Math.max(offUpper, onUpper))) return false;
    if (differ(offLower, onLower)) found.push({ column, side: -1, binary, off: offLower, on: onLower });
    if (differ(offUpper, onUpper)) found.push({ column, side: 1, binary, off: offUpper, on: onUpper });
  }
  return domain.propagate();
}

/** Narrows the domain. Nothing if no point is left. */
export function probe(domain: Domain, integers: Iterable<number>, budget: Budget): Implication[] | undefined {
  const found: Implication[] = [];
  const ifOff = new Outcome(domain);
  const ifOn = new Outcome(domain);
  let changes = 0;
  for (const binary of integers) {
    if (changes > MOST_CHANGES || budget.stopped()) break;
    if (domain.lower[binary] !== 0 || domain.upper[binary] !== 1) continue;
    const off = ifOff.find(binary, 0);
    const on = ifOn.find(binary, 1);
    changes += 1 + ifOff.columns.length + ifOn.columns.length;
    const left = off ? 0 : 1;
    if (!(off && on ? combine(domain, binary, ifOff, ifOn, found) : domain.branch([binary, left, left])))
      return undefined;
  }
  return found;
}

/** side·(column − (on − off)·binary) ≤ side·off. Nothing unless both bounds are finite. */
export function rowOfImplication({ column, side, binary, off, on }: Implication): LinearRow | undefined {
  const slope = on - off;
  if (!Number.isFinite(slope)) return undefined;
  const exact = off + slope === on && on - slope === off;
  const upper = side * off + (exact ? 0 : ROUNDING * Math.max(Math.abs(off), Math.abs(on)));
  return { indices: [column, binary], values: [side, -side * slope], lower: -Infinity, upper };
}

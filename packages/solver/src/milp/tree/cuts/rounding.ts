// Complemented mixed-integer rounding (Marchand and Wolsey, 2001). Each variable of an inequality is measured from a
// bound, which gives Σ a·z − s ≤ b with whole z ≥ 0 and s ≥ 0. With f the fractional part of b/δ, for any δ > 0,
//
//     Σ (⌊a/δ⌋ + max(0, frac(a/δ) − f)/(1 − f))·z − s/(δ·(1 − f)) ≤ ⌊b/δ⌋.
import type { LinearRow } from "../../linear-program.js";
import { RowSum } from "./row-sum.js";
import type { SeparationPoint } from "./separation-point.js";
import type { VariableBound } from "./variable-bounds.js";

/** With f nearer to 0 the cut is weak, and nearer to 1 it magnifies rounding. */
const LEAST_FRACTION = 0.02;
/** How many of the inequality's own coefficients are tried as δ. */
const MOST_DIVISORS = 6;
/** With a larger b/δ, its fractional part is mostly rounding. */
const LARGEST_RATIO = 1e6;
/** The limit is loosened by this share of all that went into it. */
const ROUNDING = 1e-11;
/** An entry this far below the largest, in the columns' units, is moved into the limit. */
const LEAST_ENTRY = 1e-6;

/** coefficient·side·(bound − variable), where the bracket is never negative. */
interface Term {
  readonly variable: number;
  /** 1 if it is measured from an upper bound. */
  side: 1 | -1;
  coefficient: number;
  /** The bracket's value at the point. */
  distance: number;
  readonly bound: VariableBound | undefined;
}

function rounded(a: number, fraction: number): number {
  const whole = Math.floor(a);
  return whole + Math.max(0, a - whole - fraction) / (1 - fraction);
}

export class Rounding {
  readonly #integerPart: RowSum;
  readonly #cut: RowSum;
  #integers: Term[] = [];
  #continuous: Term[] = [];
  #limit = 0;
  /** The magnitude of what the limit was computed from. */
  #size = 0;
  #continuousValue = 0;
  #continuousNorm = 0;

  constructor(
    readonly at: SeparationPoint,
    readonly units: Float64Array,
  ) {
    this.#integerPart = new RowSum(at.value.length);
    this.#cut = new RowSum(at.n);
  }

  /** A cut from sign·sum ≤ 0 that the point violates, if there is one. */
  cutFrom(sum: RowSum, sign: number): LinearRow | undefined {
    if (!this.#isRoundable(sum) || !this.#measure(sum, sign)) return undefined;
    const divisor = this.#bestDivisor();
    if (divisor === 0) return undefined;
    this.#complement(divisor);
    return this.#inColumns(divisor);
  }

  #isRoundable({ columns }: RowSum): boolean {
    const { roundable } = this.at;
    for (let k = 0; k < columns.length; k++) if (roundable[columns[k]]) return true;
    return false;
  }

  /** False if a variable has no bound to be measured from. */
  #measure(sum: RowSum, sign: number): boolean {
    const { at } = this;
    const integerPart = this.#integerPart;
    integerPart.clear();
    this.#integers = [];
    this.#continuous = [];
    this.#limit = 0;
    this.#size = 0;
    this.#continuousValue = 0;
    this.#continuousNorm = 0;
    for (const j of sum.columns) {
      const a = sign * sum.at(j);
      this.#size += sum.sizeAt(j) * Math.abs(at.value[j]);
      if (a === 0) continue;
      if (at.lower[j] === at.upper[j]) this.#moveToLimit(a * at.lower[j]);
      else if (at.whole[j]) integerPart.add(j, a);
      else if (!this.#measureContinuous(j, a)) return false;
    }
    for (const j of integerPart.columns) {
      const side = at.above[j] < at.below[j] ? 1 : -1;
      const a = integerPart.at(j);
      if (a === 0) continue;
      this.#moveToLimit(a * this.#plainBound(j, side));
      this.#integers.push({ variable: j, side, coefficient: -side * a, distance: at.distance(j), bound: undefined });
    }
    return Number.isFinite(this.#limit);
  }

  #measureContinuous(j: number, a: number): boolean {
    const { at } = this;
    // In a tie, the side that makes the term positive lets it drop out.
    const side = at.above[j] < at.below[j] || (at.above[j] === at.below[j] && a < 0) ? 1 : -1;
    const distance = side > 0 ? at.above[j] : at.below[j];
    if (distance === Infinity) return false;
    const bound = j >= at.n ? undefined : side > 0 ? at.ceilings[j] : at.floors[j];
    this.#moveToLimit(a * (bound ? bound.constant : this.#plainBound(j, side)));
    if (bound) this.#integerPart.add(bound.integer, a * bound.slope);
    const coefficient = -side * a;
    if (coefficient > 0) return true;
    this.#continuous.push({ variable: j, side, coefficient, distance, bound });
    this.#continuousValue += coefficient * distance;
    this.#continuousNorm += (j < at.n ? coefficient * this.units[j] : coefficient) ** 2;
    return true;
  }

  #plainBound(j: number, side: number): number {
    return side > 0 ? this.at.upper[j] : this.at.lower[j];
  }

  #moveToLimit(term: number): void {
    this.#limit -= term;
    this.#size += Math.abs(term);
  }

  /** How far the point lies beyond the cut that this δ gives. */
  #depth(divisor: number): number {
    const ratio = this.#limit / divisor;
    const fraction = ratio - Math.floor(ratio);
    if (fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION || Math.abs(ratio) > LARGEST_RATIO) return 0;
    const scale = 1 / (divisor * (1 - fraction));
    let excess = scale * this.#continuousValue - Math.floor(ratio);
    let norm = scale * scale * this.#continuousNorm;
    for (const term of this.#integers) {
      const coefficient = rounded(term.coefficient / divisor, fraction);
      excess += coefficient * term.distance;
      norm += coefficient * coefficient;
    }
    return excess > 1e-4 ? excess / Math.sqrt(norm) : 0;
  }

  /** 0 if none gives a violated cut. */
  #bestDivisor(): number {
    const divisors: number[] = [];
    for (const { distance, coefficient } of this.#integers) {
      const divisor = Math.abs(coefficient);
      if (distance > 0 && divisors.length < MOST_DIVISORS && !divisors.includes(divisor)) divisors.push(divisor);
    }
    const first = this.#deepest(divisors);
    return first === 0 ? 0 : this.#deepest([first, first / 2, first / 4, first / 8]);
  }

  #deepest(divisors: readonly number[]): number {
    let best = 0;
    let most = 0;
    for (const divisor of divisors) {
      const depth = this.#depth(divisor);
      if (!(depth > most)) continue;
      best = divisor;
      most = depth;
    }
    return best;
  }

  /** Measures integers from their other bounds where that deepens the cut. */
  #complement(divisor: number): void {
    let most = this.#depth(divisor);
    for (const term of this.#integers) {
      const range = this.at.upper[term.variable] - this.at.lower[term.variable];
      if (term.distance === 0 || range > LARGEST_RATIO) continue;
      const limit = this.#limit;
      const size = this.#size;
      this.#moveToLimit(term.coefficient * range);
      turnRound(term, range);
      const depth = this.#depth(divisor);
      if (depth > most) most = depth;
      else {
        turnRound(term, range);
        this.#limit = limit;
        this.#size = size;
      }
    }
  }

  /** The cut over the LP's own columns. */
  #inColumns(divisor: number): LinearRow | undefined {
    const ratio = this.#limit / divisor;
    const fraction = ratio - Math.floor(ratio);
    const scale = 1 / (divisor * (1 - fraction));
    this.#cut.clear();
    this.#limit = Math.floor(ratio);
    this.#size *= scale;
    for (const term of this.#integers) this.#write(term, rounded(term.coefficient / divisor, fraction));
    for (const term of this.#continuous) this.#write(term, scale * term.coefficient);
    return this.#withoutTinyEntries();
  }

  #write({ variable, side, bound }: Term, coefficient: number): void {
    const { n, rows } = this.at;
    const weight = side * coefficient;
    this.#moveToLimit(weight * (bound ? bound.constant : this.#plainBound(variable, side)));
    if (bound) this.#cut.add(bound.integer, weight * bound.slope);
    if (variable < n) this.#cut.add(variable, -weight);
    else this.#cut.addRow(rows[variable - n], -weight);
  }

  #withoutTinyEntries(): LinearRow | undefined {
    const { at, units } = this;
    const cut = this.#cut;
    let largest = 0;
    for (const j of cut.columns) largest = Math.max(largest, Math.abs(cut.at(j)) * units[j]);
    const indices: number[] = [];
    const values: number[] = [];
    for (const j of cut.columns) {
      const a = cut.at(j);
      this.#size += cut.sizeAt(j) * Math.abs(at.value[j]);
      if (a === 0) continue;
      if (at.lower[j] === at.upper[j] || Math.abs(a) * units[j] < LEAST_ENTRY * largest) {
        this.#moveToLimit(a * this.#plainBound(j, -a));
        continue;
      }
      indices.push(j);
      values.push(a);
    }
    const upper = this.#limit + ROUNDING * this.#size;
    return indices.length > 0 && Number.isFinite(upper) ? { indices, values, lower: -Infinity, upper } : undefined;
  }
}

function turnRound(term: Term, range: number): void {
  term.side = term.side > 0 ? -1 : 1;
  term.coefficient = -term.coefficient;
  term.distance = range - term.distance;
}

// Logic over Booleans and inequalities. Every connective is a count of true parts, or a negation.
import type { Relation, Variable } from "../model/expression.js";

/**
 * A binary variable, a relation, or a compound. The negation of an inequality on continuous variables includes the
 * boundary, as no solver can tell < from ≤; on integers it is exact.
 */
export type Proposition = Variable | Relation | Negation | AtLeast;

export interface Negation {
  readonly kind: "not";
  readonly part: Proposition;
}

export interface AtLeast {
  readonly kind: "at-least";
  readonly count: number;
  readonly parts: readonly Proposition[];
}

export const not = (part: Proposition): Proposition => ({ kind: "not", part });
export const atLeast = (count: number, parts: readonly Proposition[]): Proposition => ({
  kind: "at-least",
  count: Math.ceil(count),
  parts,
});
export const atMost = (count: number, parts: readonly Proposition[]): Proposition =>
  atLeast(parts.length - count, parts.map(not));
export const and = (...parts: Proposition[]): Proposition => atLeast(parts.length, parts);
export const or = (...parts: Proposition[]): Proposition => atLeast(1, parts);
export const exactly = (count: number, parts: readonly Proposition[]): Proposition =>
  and(atLeast(count, parts), atMost(count, parts));
export const implies = (premise: Proposition, conclusion: Proposition): Proposition => or(not(premise), conclusion);
export const iff = (left: Proposition, right: Proposition): Proposition =>
  and(implies(left, right), implies(right, left));

// Products of powers, c·Π fᵢ^aᵢ: the terms of signomials.
import type { Expression } from "../expression.js";
import type { Interval } from "../interval/arithmetic.js";

export interface Monomial {
  readonly coefficient: number;
  /** Each factor with its exponent. */
  readonly powers: Map<Expression, number>;
}

/** Deeper products are left whole, since shared factors could be visited without end. */
const MOST_FACTORS = 200;

/** Equal to the expression wherever that is defined. A fractional power is opened only over parts that are not negative. */
export function monomialOf(expression: Expression, range: (node: Expression) => Interval): Monomial {
  const powers = new Map<Expression, number>();
  let coefficient = 1;
  const pending: [Expression, number][] = [[expression, 1]];
  for (const [node, power] of pending) {
    const parts = pending.length < MOST_FACTORS ? partsOf(node) : undefined;
    const opens =
      parts && (Number.isInteger(power) || (parts.factor > 0 && parts.list.every(([part]) => range(part).lower >= 0)));
    if (parts && opens) {
      coefficient *= parts.factor ** power;
      for (const [part, exponent] of parts.list) pending.push([part, exponent * power]);
    } else powers.set(node, (powers.get(node) ?? 0) + power);
  }
  for (const [factor, power] of powers) if (power === 0) powers.delete(factor);
  return { coefficient, powers };
}

function partsOf(node: Expression): { factor: number; list: [Expression, number][] } | undefined {
  if (node.kind === "constant") return { factor: node.value, list: [] };
  if (node.kind === "product")
    return {
      factor: 1,
      list: [
        [node.left, 1],
        [node.right, 1],
      ],
    };
  if (node.kind === "quotient")
    return {
      factor: 1,
      list: [
        [node.numerator, 1],
        [node.denominator, -1],
      ],
    };
  if (node.kind === "power" && node.exponent.kind === "constant")
    return { factor: 1, list: [[node.base, node.exponent.value]] };
  if (node.kind === "sum" && node.terms.length === 1 && node.offset === 0)
    return { factor: node.coefficients[0], list: [[node.terms[0], 1]] };
  return undefined;
}

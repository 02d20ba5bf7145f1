// The operators by name. To add one, write its file and list it here; the operators' suite then tests it.
import { clear, type Interval, interval, isEmpty, type MutableInterval } from "../interval/arithmetic.js";
import { abs } from "./abs.js";
import { atan } from "./atan.js";
import { entropy } from "./entropy.js";
import { exp } from "./exp.js";
import { lineUnder } from "./lines.js";
import { log } from "./log.js";
import type { Line, Shape, UnaryOperator } from "./operator.js";
import { ConstantPower } from "./power.js";
import { product } from "./product.js";
import { quotient } from "./quotient.js";
import { variablePower } from "./variable-power.js";
import { cos, sin } from "./wave.js";

export { productPlane } from "./product.js";

/** The functions of one argument that an expression can call. */
export const FUNCTIONS = { exp, log, abs, sin, cos, atan } as const;
export type FunctionName = keyof typeof FUNCTIONS;

/** By the kind of their node. */
export const BINARY_OPERATORS = { product, quotient, power: variablePower } as const;

/** With those that only a lifted model holds. */
export const NAMED_OPERATORS = { ...FUNCTIONS, entropy } as const;
export type OperatorName = keyof typeof NAMED_OPERATORS;

/** A named function, or a power by its exponent. */
export type Unary = OperatorName | number;

export const operatorOf = (unary: Unary): UnaryOperator =>
  typeof unary === "number" ? new ConstantPower(unary) : NAMED_OPERATORS[unary];

export const valueAt = (unary: Unary, x: number): number => operatorOf(unary).value(x);
export const shapeOf = (unary: Unary, range: Interval): Shape => operatorOf(unary).shape(range);

/** A line below sign·f on the range, which is best near `at`. Its numbers are not finite if there is none. */
export const lineBelow = (unary: Unary, sign: number, range: Interval, at: number): Line =>
  lineUnder(operatorOf(unary), sign, range, at);

export function applyFunction(name: OperatorName, x: Interval, out = interval()): MutableInterval {
  return isEmpty(x) ? clear(out) : NAMED_OPERATORS[name].image(x, out);
}

/** name(x) ∈ result. */
export function narrowArgument(x: MutableInterval, name: OperatorName, result: Interval): void {
  if (isEmpty(result)) clear(x);
  else NAMED_OPERATORS[name].narrow(x, result);
}

// Each operation's value, and its first and second derivatives with respect to its own operands.
import { Op, type Tape } from "./tape.js";

function operate(op: number, a: number, b: number): number {
  switch (op) {
    case Op.product:
      return a * b;
    case Op.quotient:
      return a / b;
    case Op.square:
      return a * a;
    case Op.root:
      return Math.sqrt(a);
    case Op.power:
    case Op.variablePower:
      return Number.isNaN(a) ? a : a ** b;
    case Op.exp:
      return Math.exp(a);
    case Op.log:
      return Math.log(a);
    case Op.abs:
      return Math.abs(a);
    case Op.sin:
      return Math.sin(a);
    case Op.cos:
      return Math.cos(a);
    default:
      return Math.atan(a);
  }
}

/** Every node's value; NaN where any part of it is undefined or overflows, as in `evaluate`. */
export function computeValues(tape: Tape, point: ArrayLike<number>, values: Float64Array): void {
  const { size, op, parameter, edgeStart, child, coefficient } = tape;
  for (let k = 0; k < size; k++) {
    const first = edgeStart[k];
    const end = edgeStart[k + 1];
    let value = parameter[k];
    if (op[k] === Op.variable) value = point[value | 0];
    else if (op[k] === Op.sum) for (let e = first; e < end; e++) value += coefficient[e] * values[child[e]];
    else value = operate(op[k], values[child[first]], end - first === 2 ? values[child[first + 1]] : value);
    values[k] = Number.isFinite(value) ? value : Number.NaN;
  }
}

/** The derivatives of each node with respect to its operands a and b. */
export interface Partials {
  /** One per edge. */
  readonly first: Float64Array;
  /** Three per node: ∂²/∂a², ∂²/∂a∂b and ∂²/∂b². */
  readonly second: Float64Array;
}

export function createPartials(tape: Tape): Partials {
  return { first: tape.coefficient.slice(), second: new Float64Array(3 * tape.size) };
}

function setUnary(out: Partials, k: number, e: number, slope: number, bend: number): void {
  out.first[e] = slope;
  out.second[3 * k] = bend;
}

function differentiateUnary(tape: Tape, k: number, a: number, value: number, out: Partials): void {
  const e = tape.edgeStart[k];
  const p = tape.parameter[k];
  switch (tape.op[k]) {
    case Op.square:
      setUnary(out, k, e, 2 * a, 2);
      break;
    case Op.root:
      setUnary(out, k, e, 0.5 / value, -0.25 / (value * a));
      break;
    case Op.power:
      if (Math.abs(value) > 1e-200) setUnary(out, k, e, (p * value) / a, (p * (p - 1) * value) / a / a);
      else setUnary(out, k, e, p * a ** (p - 1), p * (p - 1) * a ** (p - 2));
      break;
    case Op.exp:
      setUnary(out, k, e, value, value);
      break;
    case Op.log:
      setUnary(out, k, e, a > 0 ? 1 / a : Number.NaN, -1 / (a * a));
      break;
    case Op.abs:
      setUnary(out, k, e, Math.sign(a), 0);
      break;
    case Op.sin:
      setUnary(out, k, e, Math.cos(a), -value);
      break;
    case Op.cos:
      setUnary(out, k, e, -Math.sin(a), -value);
      break;
    default:
      setUnary(out, k, e, 1 / (1 + a * a), (-2 * a) / (1 + a * a) ** 2);
  }
}

function differentiateBinary(tape: Tape, k: number, a: number, b: number, value: number, out: Partials): void {
  const { first, second } = out;
  const e = tape.edgeStart[k];
  if (tape.op[k] === Op.product) {
    first[e] = b;
    first[e + 1] = a;
    second[3 * k + 1] = 1;
  } else if (tape.op[k] === Op.quotient) {
    first[e] = 1 / b;
    first[e + 1] = -value / b;
    second[3 * k + 1] = -1 / (b * b);
    second[3 * k + 2] = (2 * value) / (b * b);
  } else {
    // 0^b is 0 for every b > 0, so it has no slope in b.
    const logarithm = a === 0 && b > 0 ? 0 : Math.log(a);
    const lowered = a ** (b - 1);
    first[e] = b === 0 ? 0 : b * lowered;
    first[e + 1] = value * logarithm;
    second[3 * k] = b === 0 || b === 1 ? 0 : b * (b - 1) * a ** (b - 2);
    second[3 * k + 1] = lowered * (1 + b * logarithm);
    second[3 * k + 2] = value * logarithm * logarithm;
  }
}

/** With a finite `steepest`, that number stands in for every derivative that does not exist. */
export function computePartials(tape: Tape, values: Float64Array, steepest: number, out: Partials): void {
  const { size, op, edgeStart, child } = tape;
  for (let k = 0; k < size; k++) {
    if (op[k] <= Op.sum) continue;
    const e = edgeStart[k];
    const end = edgeStart[k + 1];
    if (end - e === 1) differentiateUnary(tape, k, values[child[e]], values[k], out);
    else differentiateBinary(tape, k, values[child[e]], values[child[e + 1]], values[k], out);
    if (steepest === Infinity) continue;
    replaceUndefined(out.first, e, end, steepest);
    replaceUndefined(out.second, 3 * k, 3 * k + 3, steepest);
  }
}

function replaceUndefined(entries: Float64Array, from: number, to: number, steepest: number): void {
  for (let i = from; i < to; i++) if (!Number.isFinite(entries[i])) entries[i] = entries[i] < 0 ? -steepest : steepest;
}

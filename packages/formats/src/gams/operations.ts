// Operators and functions on data, and on expressions in the variables where the solver has them.
import { type Expression, ModelError, max, min, toExpression } from "@discreta/solver";
import { UNARY } from "../functions.js";

export type Value = number | Expression;

/** EPS, and what is left of it after arithmetic, is 0 in a model. */
export const flushed = (value: number): number => (Math.abs(value) < 1e-300 ? 0 : value);

export function asExpression(value: Value): Expression {
  if (typeof value !== "number") return value;
  if (!Number.isFinite(value))
    throw new ModelError(`A coefficient here is ${Number.isNaN(value) ? "undefined" : "infinite"}.`);
  return toExpression(flushed(value));
}

const roundHalfAway = (x: number) => Math.sign(x) * Math.round(Math.abs(x));
const ON_DATA = new Map<string, (...x: number[]) => number>(
  Object.entries({
    exp: Math.exp,
    log: Math.log,
    log10: Math.log10,
    log2: Math.log2,
    abs: Math.abs,
    floor: Math.floor,
    ceil: Math.ceil,
    trunc: Math.trunc,
    sign: Math.sign,
    arcsin: Math.asin,
    arccos: Math.acos,
    tanh: Math.tanh,
    frac: (x: number) => x - Math.trunc(x),
    round: (x: number, places = 0) => roundHalfAway(x * 10 ** places) / 10 ** places,
    mod: (x: number, y: number) => x % y,
    arctan2: (y: number, x: number) => Math.atan2(y, x),
    fact: (n: number) =>
      Array.from({ length: Math.min(Math.max(n, 0), 171) }).reduce<number>((all, _, k) => all * (k + 1), 1),
  }),
);
const AS_OPERATOR = new Map(Object.entries({ power: "**", rpower: "**", cvpower: "**", vcpower: "**", div: "/" }));

export function isFunction(name: string): boolean {
  return Object.hasOwn(UNARY, name) || ON_DATA.has(name) || AS_OPERATOR.has(name) || /^(min|max|ifthen)$/.test(name);
}

/** Pairs, then pairs of pairs, so that the expression stays shallow. */
export function extreme(name: string, values: readonly Value[]): Value {
  const largest = name.endsWith("max");
  if (values.length <= 1) return values[0] ?? (largest ? -Infinity : Infinity);
  const half = values.length >> 1;
  const [a, b] = [extreme(name, values.slice(0, half)), extreme(name, values.slice(half))];
  if (typeof a === "number" && typeof b === "number") return largest ? Math.max(a, b) : Math.min(a, b);
  return (largest ? max : min)(asExpression(a), asExpression(b));
}

export function applyFunction(name: string, values: readonly Value[]): Value {
  if (name === "min" || name === "max") return extreme(name, values);
  const operator = AS_OPERATOR.get(name);
  const onData = ON_DATA.get(name);
  const arity = operator ? 2 : (onData?.length ?? 1);
  if (values.length !== arity && !(name === "round" && values.length === 2)) {
    throw new ModelError(`${name} takes ${arity} argument${arity > 1 ? "s" : ""}, not ${values.length}.`);
  }
  if (operator) return applyOperator(operator, values[0], values[1]);
  if (onData && values.every((value) => typeof value === "number")) {
    const result = onData(...values);
    if (Number.isFinite(result) || !values.every(Number.isFinite)) return result;
    throw new ModelError(`${name}(${values.join(", ")}) is undefined.`);
  }
  if (!Object.hasOwn(UNARY, name)) throw new ModelError(`${name} of a variable is not supported.`);
  const result = UNARY[name](asExpression(values[0]));
  return result.kind === "constant" ? result.value : result;
}

const TESTS: readonly (readonly [names: readonly string[], test: (a: number, b: number) => boolean])[] = [
  [["<", "lt"], (a, b) => flushed(a) < flushed(b)],
  [["<=", "le"], (a, b) => flushed(a) <= flushed(b)],
  [["=", "eq"], (a, b) => Object.is(flushed(a), flushed(b))],
  [["<>", "ne"], (a, b) => !Object.is(flushed(a), flushed(b))],
  [[">=", "ge"], (a, b) => flushed(a) >= flushed(b)],
  [[">", "gt"], (a, b) => flushed(a) > flushed(b)],
  [["and"], (a, b) => a !== 0 && b !== 0],
  [["or"], (a, b) => a !== 0 || b !== 0],
  [["xor"], (a, b) => (a !== 0) !== (b !== 0)],
  [["imp", "->"], (a, b) => a === 0 || b !== 0],
  [["eqv", "<=>"], (a, b) => (a !== 0) === (b !== 0)],
];
const TEST_BY_NAME = new Map(TESTS.flatMap(([names, test]) => names.map((name) => [name, test] as const)));

export function applyOperator(operator: string, a: Value, b: Value): Value {
  const test = TEST_BY_NAME.get(operator);
  if (operator === "/" && typeof b === "number" && flushed(b) === 0) throw new ModelError("This divides by zero.");
  if (typeof a === "number" && typeof b === "number") {
    if (test) return Number(test(a, b));
    const result = operator === "*" ? (a === 0 || b === 0 ? 0 : a * b) : operator === "/" ? a / b : a ** b;
    if (Number.isNaN(result) && !Number.isNaN(a + b)) throw new ModelError(`${a} ${operator} ${b} is undefined.`);
    return result;
  }
  if (test) throw new ModelError(`"${operator}" cannot be applied to variables. An equation needs =e=, =l= or =g=.`);
  const [x, y] = [asExpression(a), asExpression(b)];
  return operator === "*" ? x.times(y) : operator === "/" ? x.over(y) : x.pow(y);
}

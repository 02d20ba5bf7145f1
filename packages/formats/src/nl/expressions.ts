// Expressions in prefix order, with the operator codes of Gay's "Writing .nl Files".
import { constant, type Expression, log, ModelError, max, min, sqrt, sum } from "@discreta/solver";
import { FormatError } from "../errors.js";
import { UNARY } from "../functions.js";
import type { NlStream } from "./stream.js";

export const CODES = {
  plus: 0,
  times: 2,
  over: 3,
  power: 5,
  abs: 15,
  sqrt: 39,
  sin: 41,
  log: 43,
  exp: 44,
  cos: 46,
  atan: 49,
  sum: 54,
} as const;

type Build = (operands: Expression[]) => Expression;
const unary = (f: (x: Expression) => Expression): [number, Build] => [1, ([x]) => f(x)];
/** An arity of 0 means that the count follows the code. */
const OPERATORS: Readonly<Record<number, readonly [arity: number, build: Build]>> = {
  [CODES.plus]: [2, ([a, b]) => a.plus(b)],
  1: [2, ([a, b]) => a.minus(b)],
  [CODES.times]: [2, ([a, b]) => a.times(b)],
  [CODES.over]: [2, ([a, b]) => a.over(b)],
  [CODES.power]: [2, ([a, b]) => a.pow(b)],
  6: [2, ([a, b]) => max(a.minus(b), 0)],
  11: [0, (all) => all.reduce((a, b) => min(a, b))],
  12: [0, (all) => all.reduce((a, b) => max(a, b))],
  [CODES.abs]: unary(UNARY.abs),
  16: unary((x) => x.neg()),
  37: unary(UNARY.tanh),
  38: unary(UNARY.tan),
  [CODES.sqrt]: unary(sqrt),
  40: unary(UNARY.sinh),
  [CODES.sin]: unary(UNARY.sin),
  42: unary(UNARY.log10),
  [CODES.log]: unary(log),
  [CODES.exp]: unary(UNARY.exp),
  45: unary(UNARY.cosh),
  [CODES.cos]: unary(UNARY.cos),
  47: unary((x) =>
    log(x.plus(1))
      .minus(log(x.neg().plus(1)))
      .over(2),
  ),
  [CODES.atan]: unary(UNARY.arctan),
  50: unary((x) => log(x.plus(sqrt(x.pow(2).plus(1))))),
  52: unary((x) => log(x.plus(sqrt(x.pow(2).minus(1))))),
  [CODES.sum]: [0, sum],
};
const REFUSED: Readonly<Record<number, string>> = {
  4: "mod",
  13: "floor",
  14: "ceil",
  35: "if-then-else",
  48: "atan2",
  51: "asin",
  53: "acos",
  55: "div",
  57: "round",
  58: "trunc",
  64: "a piecewise-linear term",
};

/** Runs work whose `ModelError`s are about the item just read. */
export function located<T>(stream: NlStream, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ModelError && !(error instanceof FormatError)) stream.fail(error.message);
    throw error;
  }
}

/** `variables` holds the model's own, and then the defined ones that have been read. */
export function readExpression(stream: NlStream, variables: readonly (Expression | undefined)[]): Expression {
  const pending: { arity: number; build: Build; operands: Expression[] }[] = [];
  for (;;) {
    const letter = stream.letter();
    if (letter === "o") {
      const code = stream.integer();
      const [arity, build] =
        OPERATORS[code] ??
        stream.fail(`Operator ${code} (${REFUSED[code] ?? "logical, or unknown"}) is not supported.`);
      pending.push({
        arity: arity || stream.count() || stream.fail("A list needs at least one operand."),
        build,
        operands: [],
      });
      continue;
    }
    let value = readLeaf(stream, letter, variables);
    for (let top = pending.at(-1); top && top.operands.push(value) === top.arity; top = pending.at(-1)) {
      value = top.build(top.operands);
      pending.pop();
    }
    if (pending.length === 0) return value;
  }
}

function readLeaf(stream: NlStream, letter: string, variables: readonly (Expression | undefined)[]): Expression {
  if (letter === "n") return constant(stream.real());
  if (letter === "s" || letter === "l") return constant(stream.integer(letter === "s" ? 2 : 4));
  if (letter === "v") return readVariable(stream, variables);
  return stream.fail(
    letter === "f" ? "Imported functions are not supported." : "Expected an operator, a number or a variable.",
  );
}

export function readVariable(stream: NlStream, variables: readonly (Expression | undefined)[]): Expression {
  return (
    variables[stream.index(variables.length, "a variable")] ??
    stream.fail("This defined variable is used before its definition.")
  );
}

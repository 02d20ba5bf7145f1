// A property model as the solver's statements.
import {
  abs,
  type Condition,
  type Expression,
  exp,
  type Formula,
  log,
  ModelError,
  max,
  min,
  type Statement,
  sqrt,
  toExpression,
  weightedSum,
} from "@discreta/solver";
import type { Line, Test, Value } from "./syntax.js";

export interface Inputs {
  /** Nothing if the name is a property. */
  fraction(name: string): Expression | undefined;
  mix(column: string): Expression;
  /** An expression that is defined nowhere. */
  readonly nowhere: Expression;
}

const METHODS = { "*": "times", "/": "over", "^": "pow" } as const;

export function translate(lines: readonly Line[], inputs: Inputs): Statement[] {
  const formula =
    (root: Value): Formula =>
    (read) => {
      const of = (node: Value): Expression => {
        if (node.kind === "number") return toExpression(node.value);
        if (!("operands" in node))
          return node.kind === "mix" ? inputs.mix(node.name) : (inputs.fraction(node.name) ?? read(node.name));
        const operands = node.operands.map(of);
        try {
          if (node.kind === "call") {
            const { name } = node;
            return name === "min" || name === "max"
              ? operands.reduce((a, b) => ({ min, max })[name](a, b))
              : { exp, log, sqrt, abs }[name](operands[0]);
          }
          const { operators } = node;
          if (operators[0] === "+" || operators[0] === "-")
            return weightedSum([1, ...operators.map((sign) => (sign === "+" ? 1 : -1))], operands);
          return operands.reduce((a, b, k) => a[METHODS[operators[k - 1] as keyof typeof METHODS]](b));
        } catch (error) {
          // Such as log(0): harmless in a branch that is not taken.
          if (error instanceof ModelError) return inputs.nowhere;
          throw error;
        }
      };
      return of(root);
    };
  const condition = (test: Test): Condition => {
    if (test.kind === "compare")
      return {
        and: test.operators.map((is, k) => ({
          left: formula(test.operands[k]),
          is,
          right: formula(test.operands[k + 1]),
        })),
      };
    const parts = test.operands.map(condition);
    return test.kind === "not" ? { not: parts[0] } : test.kind === "and" ? { and: parts } : { or: parts };
  };
  const statement = (line: Line): Statement =>
    line.kind === "set"
      ? { set: line.name, to: formula(line.value) }
      : {
          branches: line.arms.flatMap(({ test, body, line: at }) =>
            test ? { when: condition(test), run: body.map(statement), label: `line${at}` } : [],
          ),
          otherwise: line.arms.find(({ test }) => !test)?.body.map(statement),
        };
  return lines.map(statement);
}

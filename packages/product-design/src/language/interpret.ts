// Runs a property model on numbers, from top to bottom. It shares no reasoning with the formulation.
import type { Program } from "./resolve.js";
import type { Line, Test, Value } from "./syntax.js";

export interface AppliedBranch {
  /** Of its "if", and of the branch that applied. */
  readonly rule: number;
  readonly line: number;
  readonly text: string;
}

export interface Run {
  readonly values: ReadonlyMap<string, number>;
  readonly branches: readonly AppliedBranch[];
  /** The first line that had no value; the run stops there. */
  readonly undefinedAt?: number;
}

const ARITHMETIC = {
  "+": (a: number, b: number) => a + b,
  "-": (a: number, b: number) => a - b,
  "*": (a: number, b: number) => a * b,
  "/": (a: number, b: number) => a / b,
  "^": (a: number, b: number) => a ** b,
};
const COMPARISONS = {
  "<": (a: number, b: number) => a < b,
  "<=": (a: number, b: number) => a <= b,
  ">": (a: number, b: number) => a > b,
  ">=": (a: number, b: number) => a >= b,
};

class Undefined extends Error {
  constructor(readonly line: number) {
    super();
  }
}

export function interpret(program: Program, fractions: readonly number[]): Run {
  const values = new Map<string, number>();
  const branches: AppliedBranch[] = [];

  const compute = (node: Value): number => {
    switch (node.kind) {
      case "number":
        return node.value;
      case "name":
        return values.get(node.name) ?? fractions[program.fractions.get(node.name) as number];
      case "mix":
        return (program.mixes.get(node.name) as number[]).reduce((total, own, i) => total + own * fractions[i], 0);
      case "call": {
        const { name } = node;
        const operands = node.operands.map(value);
        return name === "min" || name === "max" ? operands.reduce((a, b) => Math[name](a, b)) : Math[name](operands[0]);
      }
      case "chain":
        return node.operands.map(value).reduce((a, b, k) => ARITHMETIC[node.operators[k - 1]](a, b));
    }
  };
  const value = (node: Value): number => {
    const result = compute(node);
    if (!Number.isFinite(result)) throw new Undefined(node.line);
    return result;
  };
  const holds = (test: Test): boolean => {
    if (test.kind === "compare")
      return test.operators.every((is, k) => COMPARISONS[is](value(test.operands[k]), value(test.operands[k + 1])));
    return test.kind === "and" ? test.operands.every(holds) : test.operands.some(holds) === (test.kind === "or");
  };
  const run = (lines: readonly Line[]): void => {
    for (const line of lines) {
      if (line.kind === "set") {
        values.set(line.name, value(line.value));
        continue;
      }
      const arm = line.arms.find(({ test }) => !test || holds(test));
      branches.push({
        rule: line.line,
        line: arm?.line ?? line.line,
        text: arm?.text ?? `none: not (${line.arms[0].text.replace(/^if /i, "")})`,
      });
      run(arm?.body ?? []);
    }
  };
  try {
    run(program.lines);
    return { values, branches };
  } catch (error) {
    if (error instanceof Undefined) return { values, branches, undefinedAt: error.line };
    throw error;
  }
}

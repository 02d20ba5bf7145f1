import type { Evaluator } from "./evaluator.js";
import { flushed } from "./operations.js";
import type { Scanner } from "./scanner.js";
import { keyOf, type Symbols, type Tuple, tupleOf } from "./symbols.js";
import type { Reference, Statement } from "./syntax.js";

/** Attributes that steer GAMS's own solvers, and leave the model as it is. */
const ADVICE = /^(m|scale|prior|stage)$/;

function assign(scanner: Scanner, { symbol, attribute, at }: Reference, changes: readonly [Tuple, number][]): void {
  if ("data" in symbol && !attribute) {
    symbol.data.given = true;
    for (const [tuple, value] of changes)
      symbol.data.set(keyOf(tuple), symbol.kind === "set" ? Number(value !== 0) : value);
    if (symbol.kind !== "set" || changes.length <= 1) return;
    // A set that is assigned to keeps its labels in the order in which the file first names them.
    const order = (a: Tuple, b: Tuple) => a.map((label, k) => label - b[k]).find((difference) => difference !== 0) ?? 0;
    const members = [...symbol.data.values.keys()].map(tupleOf).sort(order);
    symbol.data.values.clear();
    for (const member of members) symbol.data.set(keyOf(member), 1);
  } else if (symbol.kind === "variable" && attribute && /^(lo|up|l|fx)$/.test(attribute)) {
    for (const name of attribute === "fx" ? (["lo", "up", "l"] as const) : [attribute as "lo" | "up" | "l"]) {
      for (const [tuple, value] of changes) symbol.attributes[name].set(keyOf(tuple), flushed(value));
    }
  } else if (attribute === "prior" && changes.some(([, value]) => value === Infinity)) {
    scanner.fail("Relaxing a variable by .prior = inf is not supported. Declare it as continuous.", at);
  } else if (!(attribute && (ADVICE.test(attribute) || (symbol.kind === "equation" && attribute === "l")))) {
    const cure = attribute
      ? `The attribute .${attribute} is not supported.`
      : "Assign to an attribute, or define an equation with two dots.";
    scanner.fail(`Cannot assign to ${symbol.kind} "${symbol.name}". ${cure}`, at);
  }
}

export function execute(statement: Statement, symbols: Symbols, evaluator: Evaluator): void {
  const run = (body: readonly Statement[] = []) => {
    for (const inner of body) execute(inner, symbols, evaluator);
  };
  switch (statement.kind) {
    case "assignment": {
      const { target, condition, value } = statement;
      // Assignment is parallel: every right side sees the old values.
      const changes: [Tuple, number][] = [];
      evaluator.each({ at: target.at, indices: target.indices, condition }, "target", () => {
        const tuple = evaluator.tuple(target.indices);
        if (tuple) changes.push([tuple, evaluator.number(value)]);
      });
      assign(symbols.scanner, target, changes);
      break;
    }
    case "loop":
      evaluator.each(statement.domain, "loop", () => run(statement.body));
      break;
    case "if":
      run(statement.branches.find(({ condition }) => evaluator.holds(condition))?.body);
      break;
    case "abort":
      if (evaluator.holds(statement.condition)) symbols.scanner.fail("The file aborts here.", statement.at);
  }
}

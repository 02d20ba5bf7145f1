// Checks every name of a property model against the ingredients and against the paths that reach it.
import { quoted, suggestion } from "@discreta/tables";
import { columnOf, type Ingredient } from "../problem.js";
import { parseProgram } from "./parse.js";
import type { LanguageFault, Line, Place, Test, Value } from "./syntax.js";
import { SyntaxFault } from "./tokens.js";

export interface Program {
  readonly lines: readonly Line[];
  /** The place among the ingredients of each name that stands for one. */
  readonly fractions: ReadonlyMap<string, number>;
  /** Each ingredient's value of each column that is mixed. */
  readonly mixes: ReadonlyMap<string, readonly number[]>;
  /** The names that every path sets, and those that any does. */
  readonly properties: ReadonlySet<string>;
  readonly everSet: ReadonlySet<string>;
}

/** "Titanium dioxide" may be written titanium_dioxide. */
const keyOf = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
const MOST_FAULTS = 100;

/** Finds a name as it is written, or else the only one that differs just in case and punctuation. */
export function finder(names: readonly string[]): (name: string) => number | undefined {
  const exact = new Map(names.map((name, k) => [name, k]));
  const loose = new Map<string, number | undefined>();
  for (const [k, name] of names.entries()) loose.set(keyOf(name), loose.has(keyOf(name)) ? undefined : k);
  return (name) => exact.get(name) ?? loose.get(keyOf(name));
}

function namesSetIn(lines: readonly Line[]): string[] {
  return lines.flatMap((line) =>
    line.kind === "set" ? [line.name] : line.arms.flatMap(({ body }) => namesSetIn(body)),
  );
}

export function resolveProgram(source: string, ingredients: readonly Ingredient[]): Program | LanguageFault[] {
  let lines: Line[];
  try {
    lines = parseProgram(source);
  } catch (error) {
    if (error instanceof SyntaxFault) return [error.fault];
    throw error;
  }
  const faults: LanguageFault[] = [];
  const fault = ({ line, column }: Place, message: string, cure: () => string) =>
    faults.length < MOST_FAULTS && faults.push({ line, column, message, cure: cure() });
  const names = ingredients.map(({ name }) => name);
  const columns = [...new Set(["cost", ...ingredients.flatMap((one) => Object.keys(one.columns ?? {}))])];
  const [findIngredient, findColumn] = [finder(names), finder([...columns, "min", "max", "min_if_used"])];
  const [fractions, mixes, everSet] = [
    new Map<string, number>(),
    new Map<string, number[]>(),
    new Set(namesSetIn(lines)),
  ];

  const visit = (node: Value | Test, isSet: (name: string) => boolean): void => {
    if ("operands" in node) for (const operand of node.operands) visit(operand, isSet);
    else if (node.kind === "mix" && !mixes.has(node.name)) {
      const column = [...columns, "min", "max", "min_if_used"][findColumn(node.name) ?? -1];
      const values = ingredients.map((one) => columnOf(one, column) as number);
      const lacking = names[values.findIndex((value) => !Number.isFinite(value))];
      if (column === undefined)
        fault(node, `the ingredients have no column ${quoted(node.name)}`, () => suggestion(node.name, columns));
      else if (lacking !== undefined)
        fault(
          node,
          `ingredient ${quoted(lacking)} has no ${quoted(column)}`,
          () => "Give it a number in that column, even if 0.",
        );
      else mixes.set(node.name, values);
    } else if (node.kind === "name" && !isSet(node.name)) {
      const { name } = node;
      const found = findIngredient(name);
      if (everSet.has(name) && names[found ?? -1] !== name)
        fault(
          node,
          `${quoted(name)} is used before it is set on some path`,
          () => 'Set it before the "if", or in every branch and an "else".',
        );
      else if (found !== undefined) fractions.set(name, found);
      else
        fault(node, `there is no ingredient or property ${quoted(name)}`, () =>
          findColumn(name) === undefined
            ? suggestion(name, [...names, ...everSet])
            : `Write mix(${name}) for that column.`,
        );
    }
  };
  /** Returns the names that the block sets on every path. */
  const run = (block: readonly Line[], outside: (name: string) => boolean): Set<string> => {
    const set = new Set<string>();
    const isSet = (name: string) => set.has(name) || outside(name);
    for (const line of block) {
      if (line.kind === "set") {
        visit(line.value, isSet);
        if (names[findIngredient(line.name) ?? -1] === line.name)
          fault(
            line,
            `${quoted(line.name)} is an ingredient, and cannot be set`,
            () => "Give the property another name.",
          );
        set.add(line.name);
        continue;
      }
      const inArms = line.arms.map(({ test, body }) => {
        if (test) visit(test, isSet);
        return run(body, isSet);
      });
      if (!line.arms.at(-1)?.test)
        for (const name of inArms[0]) if (inArms.every((arm) => arm.has(name))) set.add(name);
    }
    return set;
  };
  const properties = run(lines, () => false);
  return faults.length > 0 ? faults : { lines, fractions, mixes, properties, everSet };
}

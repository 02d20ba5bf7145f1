import { decompose, type Expression, type Model, ModelError, variablesOf } from "@discreta/solver";
import { asTrees } from "../as-trees.js";
import { CODES } from "./expressions.js";

function sumLines(
  offset: number,
  terms: readonly (readonly [Expression, number])[],
  places: readonly number[],
): string {
  const operands = terms.map(([term, a]) => (a === 1 ? "" : `o${CODES.times}\nn${a}\n`) + lines(term, places));
  if (offset !== 0 || operands.length === 0) operands.push(`n${offset}\n`);
  return (
    ["", `o${CODES.plus}\n`, `o${CODES.sum}\n${operands.length}\n`][Math.min(operands.length, 3) - 1] +
    operands.join("")
  );
}

function lines(node: Expression, places: readonly number[]): string {
  const applied = (code: number, ...operands: Expression[]) =>
    `o${code}\n${operands.map((one) => lines(one, places)).join("")}`;
  switch (node.kind) {
    case "constant":
      return `n${node.value}\n`;
    case "variable":
      return `v${places[node.index]}\n`;
    case "sum": {
      const { offset, linear, nonlinear } = decompose(node);
      return sumLines(offset, [...nonlinear, ...linear], places);
    }
    case "product":
      return applied(CODES.times, node.left, node.right);
    case "quotient":
      return applied(CODES.over, node.numerator, node.denominator);
    case "power":
      return applied(CODES.power, node.base, node.exponent);
    case "call":
      return applied(CODES[node.name], node.argument);
    case "per-size":
      throw new ModelError(`Reformulate the standard sizes of "${node.variable.name}" before writing the model.`);
  }
}

function limitLine({ lower, upper }: { lower: number; upper: number }): string {
  if (lower === upper) return `4 ${lower}\n`;
  if (lower === -Infinity) return upper === Infinity ? "3\n" : `1 ${upper}\n`;
  return upper === Infinity ? `2 ${lower}\n` : `0 ${lower} ${upper}\n`;
}

function split(expression: Expression) {
  const parts = decompose(expression);
  return { ...parts, curved: [...parts.nonlinear.keys()].flatMap((term) => variablesOf(term)) };
}

/** The .nl text, and the names of its columns and rows in the order that the format imposes. */
export function writeNl(original: Model): { text: string; columns: string[]; rows: string[] } {
  const model = asTrees(original);
  const goal = split(model.objective.expression);
  const rows = model.constraints.map((row) => ({ ...row, ...split(row.body) }));
  rows.sort((a, b) => Number(b.nonlinear.size > 0) - Number(a.nonlinear.size > 0));

  // Blocks: nonlinear in both, in constraints only, in the objective only, and linear. Integers end each block.
  const [inRows, inGoal] = [new Set(rows.flatMap((row) => row.curved)), new Set(goal.curved)];
  const ranked = model.columns.map((column) => {
    const block = inRows.has(column.variable)
      ? inGoal.has(column.variable)
        ? 0
        : 1
      : inGoal.has(column.variable)
        ? 2
        : 3;
    const general = block === 3 && column.integer && !(column.lower === 0 && column.upper === 1);
    return { ...column, rank: 2 * block + Number(column.integer) + Number(general) };
  });
  const columns = ranked.toSorted((a, b) => a.rank - b.rank);
  const count = (from: number, to = from) => columns.filter(({ rank }) => rank >= from && rank <= to).length;
  const places: number[] = new Array(columns.length);
  for (const [place, { variable }] of columns.entries()) places[variable.index] = place;

  const entriesOf = ({ linear, curved }: ReturnType<typeof split>) =>
    [...new Set([...linear.keys(), ...curved])]
      .map((x) => [places[x.index], linear.get(x) ?? 0])
      .sort(([a], [b]) => a - b);
  const listed = (head: string, entries: number[][]) =>
    entries.length > 0 ? `${head}${entries.length}\n${entries.map((entry) => `${entry.join(" ")}\n`).join("")}` : "";
  const [jacobian, gradient] = [rows.map(entriesOf), entriesOf(goal)];
  const running = columns.map(() => 0);
  for (const entries of jacobian) for (const [j] of entries) running[j]++;
  for (let j = 1; j < running.length; j++) running[j] += running[j - 1];

  const ranges = rows.filter(({ lower, upper }) => lower !== upper && Number.isFinite(upper - lower)).length;
  const header = [
    "g3 1 1 0\t# problem",
    `${columns.length} ${rows.length} 1 ${ranges} ${rows.filter(({ lower, upper }) => lower === upper).length}\t# variables, constraints, objectives, ranges, equations`,
    `${rows.filter((row) => row.nonlinear.size > 0).length} ${Number(goal.nonlinear.size > 0)}\t# nonlinear constraints, objectives`,
    "0 0\t# network constraints",
    `${count(0, 3)} ${count(4, 5) > 0 ? count(0, 5) : count(0, 1)} ${count(0, 1)}\t# nonlinear variables in constraints, objectives, both`,
    "0 0 0 1\t# network variables, functions, arithmetic, flags",
    `${count(7)} ${count(8)} ${count(1)} ${count(3)} ${count(5)}\t# binary, integer, nonlinear integer in both, constraints, objectives`,
    `${running.at(-1) ?? 0} ${gradient.length}\t# entries of the Jacobian, the gradient`,
    "0 0\t# longest names",
    "0 0 0 0 0\t# defined variables\n",
  ];
  const text = [
    header.join("\n "),
    ...rows.map((row, i) => `C${i}\n${sumLines(0, [...row.nonlinear], places)}`),
    `O0 ${Number(model.objective.sense === "maximize")}\n${sumLines(goal.offset, [...goal.nonlinear], places)}`,
    listed(
      "x",
      columns.flatMap(({ start }, j) => (start === undefined ? [] : [[j, start]])),
    ),
    rows.length > 0 ? "r\n" : "",
    ...rows.map(({ lower, upper, offset }) => limitLine({ lower: lower - offset, upper: upper - offset })),
    "b\n",
    ...columns.map(limitLine),
    columns.length > 0
      ? `k${columns.length - 1}\n${running
          .slice(0, -1)
          .map((total) => `${total}\n`)
          .join("")}`
      : "",
    ...jacobian.map((entries, i) => listed(`J${i} `, entries)),
    listed("G0 ", gradient),
  ].join("");
  return { text, columns: columns.map(({ variable }) => variable.name), rows: rows.map(({ name }) => name) };
}

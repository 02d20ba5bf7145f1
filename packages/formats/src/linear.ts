// The LP and MPS formats.
import { isLinear, type LinearRow, type Model, ModelError, toLinearProgram } from "@discreta/solver";
import { Names, wrapped } from "./names.js";

/** Readers disagree about constants in the objective and about ranges, so neither is used. */
function plainProgram(original: Model) {
  if (!isLinear(original))
    throw new ModelError("The model is not linear, so it has no .lp or .mps form. Write .gms or .nl.");
  const model = original.copy();
  const { offset } = toLinearProgram(model);
  if (offset !== 0 || model.columns.length === 0) model.continuous(model.freshName("one"), { lower: 1, upper: 1 });
  const program = toLinearProgram(model);
  const maximise = model.objective.sense === "maximize";
  const cost = (offset === 0 ? program.cost : program.cost.with(-1, offset)).map((value) =>
    maximise ? 0 - value : value,
  );
  const names = new Names();
  // A name that starts with "e" and a digit could be read as the exponent of the number before it.
  const columns = model.columns.map(({ variable }) => names.take(variable.name.replace(/^(e\d|e$|inf|nan)/i, "x_$1")));
  const rows = program.rows.flatMap((row, i) => {
    const sides =
      row.lower === row.upper
        ? [["E", row.lower] as const]
        : ([
            ["G", row.lower],
            ["L", row.upper],
          ] as const);
    const finite = sides.filter(([, limit]) => Number.isFinite(limit));
    return finite.map(([type, limit]) => ({ ...row, type, limit, name: names.take(model.constraints[i].name) }));
  });
  return { ...program, cost, maximise, columns, rows, goal: names.take("objective") };
}

export function writeLp(model: Model): string {
  const { cost, lower, upper, integer, maximise, columns, rows, goal } = plainProgram(model);
  const terms = ({ indices, values }: Pick<LinearRow, "indices" | "values">) =>
    indices.length === 0
      ? [`0 ${columns[0]}`]
      : Array.from(indices, (j, k) => `${values[k] < 0 ? "-" : "+"} ${Math.abs(values[k])} ${columns[j]}`);
  const shown = (value: number) => String(value).replace("Infinity", value > 0 ? "+inf" : "inf");
  const whole = columns.filter((_, j) => integer[j]);
  return [
    maximise ? "Maximize" : "Minimize",
    wrapped([` ${goal}:`, ...terms({ indices: [...cost.keys()], values: cost })]),
    "Subject To",
    ...rows.map((row) =>
      wrapped([` ${row.name}:`, ...terms(row), `${{ E: "=", G: ">=", L: "<=" }[row.type]} ${row.limit}`]),
    ),
    "Bounds",
    ...columns.map((name, j) =>
      lower[j] === -Infinity && upper[j] === Infinity
        ? ` ${name} free`
        : ` ${shown(lower[j])} <= ${name} <= ${shown(upper[j])}`,
    ),
    ...(whole.length > 0 ? ["General", ` ${wrapped(whole, " ")}`] : []),
    "End\n",
  ].join("\n");
}

/** Free MPS, laid out so that readers of the fixed format take it too where its names are short. */
export function writeMps(model: Model): string {
  const { cost, lower, upper, integer, maximise, columns, rows, goal } = plainProgram(model);
  const line = (code: string, first: string, second = "", value: number | string = "") =>
    ` ${code.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd();
  const entries = columns.map((name, j) => [line("", name, goal, cost[j])]);
  for (const { indices, values, name } of rows) {
    for (let k = 0; k < indices.length; k++) entries[indices[k]].push(line("", columns[indices[k]], name, values[k]));
  }
  const marker = (kind: string) => line("", "MARKER", "'MARKER'", `               '${kind}'`);
  return [
    "NAME          model FREE",
    ...(maximise ? ["OBJSENSE", "    MAX"] : []),
    "ROWS",
    line("N", goal),
    ...rows.map(({ type, name }) => line(type, name)),
    "COLUMNS",
    ...entries.flatMap((lines, j) => (integer[j] ? [marker("INTORG"), ...lines, marker("INTEND")] : lines)),
    "RHS",
    ...rows.filter(({ limit }) => limit !== 0).map(({ name, limit }) => line("", "RHS", name, limit)),
    "BOUNDS",
    ...columns.flatMap((name, j) => [
      lower[j] === -Infinity ? line("MI", "BND", name) : line("LO", "BND", name, lower[j]),
      upper[j] === Infinity ? line("PL", "BND", name) : line("UP", "BND", name, upper[j]),
    ]),
    "ENDATA\n",
  ].join("\n");
}

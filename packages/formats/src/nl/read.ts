import { constant, type Expression, Model, weightedSum } from "@discreta/solver";
import type { ModelFile } from "../model-file.js";
import { located, readExpression, readVariable } from "./expressions.js";
import { NlStream } from "./stream.js";

export interface NlFile extends ModelFile {
  /** The header's options and its number of constraints, which a .sol file repeats. */
  readonly options: readonly number[];
  readonly constraintCount: number;
}

export interface NlNames {
  /** The lines of the .col and .row files. */
  readonly columns?: readonly string[];
  readonly rows?: readonly string[];
}

const INFINITE_BOUND = 1e20;

function readHeader(stream: NlStream, size: number) {
  const form = stream.letter();
  if (form !== "g" && form !== "b") stream.fail('An .nl file starts with "g" or "b".');
  const [optionCount, ...options] = stream.headerLine();
  const [variables, constraints = 0, objectives = 0, , , logical = 0] = stream.headerLine();
  if (![variables, constraints, objectives].every((count) => Number.isInteger(count) && count <= size)) {
    stream.fail("The file is too short for this many variables and constraints.");
  }
  if (logical > 0) stream.fail("Logical constraints are not supported.");
  if (stream.headerLine()[2] > 0) stream.fail("Complementarity constraints are not supported.");
  stream.headerLine();
  const [inConstraints, inObjectives = 0, inBoth = 0] = stream.headerLine();
  const [, functions, arithmetic] = stream.headerLine();
  if (functions > 0) stream.fail("Imported functions are not supported.");
  const [binary, integer = 0, wholeInBoth = 0, wholeInConstraints = 0, wholeInObjectives = 0] = stream.headerLine();
  // The integer variables stand last within each block.
  const blocks = [
    [inBoth, wholeInBoth],
    [inConstraints, wholeInConstraints],
    [Math.max(inConstraints, inObjectives), wholeInObjectives],
    [variables, binary + integer],
  ];
  if (blocks.some(([end, count]) => count > end || end > variables))
    stream.fail("These counts do not fit the number of variables.");
  const [jacobian, gradient = 0] = stream.headerLine();
  stream.headerLine();
  const defined = stream.headerLine().reduce((total, count) => total + count, 0);
  if (!(Number.isInteger(defined) && defined <= size))
    stream.fail("The file is too short for this many defined variables.");
  if (form === "b") stream.useBinary(arithmetic !== 2);
  return {
    options: options.slice(0, optionCount),
    variables,
    constraints,
    objectives,
    defined,
    entries: jacobian + gradient,
    isWhole: (j: number) => blocks.some(([end, count]) => j >= end - count && j < end),
    isBinary: (j: number) => j >= variables - binary - integer && j < variables - integer,
  };
}

function readLimits(stream: NlStream): { lower: number; upper: number } {
  const type = stream.letter();
  if (!/^[0-4]$/.test(type))
    stream.fail(type === "5" ? "Complementarity constraints are not supported." : "Expected a type of bound, 0 to 4.");
  const lower = "024".includes(type) ? stream.real() : -Infinity;
  const upper = type === "4" ? lower : "01".includes(type) ? stream.real() : Infinity;
  return { lower: lower <= -INFINITE_BOUND ? -Infinity : lower, upper: upper >= INFINITE_BOUND ? Infinity : upper };
}

function skipSuffix(stream: NlStream): void {
  const [kind, count, name] = [stream.integer(), stream.count(), stream.word()];
  if (/^sos(no|ref)?$/.test(name)) stream.fail(`Special ordered sets (suffix ${name}) are not supported.`);
  for (let k = 0; k < count; k++) {
    stream.integer();
    if (kind & 4) stream.real();
    else stream.integer();
  }
}

/** Reads AMPL's .nl format, as text or binary. */
export function readNl(content: Uint8Array | string, file = "model.nl", names: NlNames = {}): NlFile {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const stream = new NlStream(bytes, file);
  return located(stream, () => readSegments(stream, readHeader(stream, bytes.length), file, names));
}

function readSegments(stream: NlStream, header: ReturnType<typeof readHeader>, file: string, names: NlNames): NlFile {
  const model = new Model();
  const columns = Array.from({ length: header.variables }, (_, j) => {
    const name = model.freshName(names.columns?.[j] || `v${j}`);
    return header.isWhole(j) ? model.integer(name) : model.continuous(name);
  });
  const variables: (Expression | undefined)[] = [...columns, ...new Array(header.defined)];
  const part = () => ({ nonlinear: undefined as Expression | undefined, linear: constant(0), maximise: false });
  const rows = Array.from({ length: header.constraints }, part);
  const goals = Array.from({ length: header.objectives }, part);
  let limits = rows.length > 0 ? undefined : ([] as ReturnType<typeof readLimits>[]);
  let bounded = columns.length === 0;
  let entries = 0;
  const linear = (count: number) => {
    const terms = Array.from({ length: count }, () => [readVariable(stream, variables), stream.real()] as const);
    return weightedSum(
      terms.map(([, a]) => a),
      terms.map(([x]) => x),
    );
  };
  const pairs = (limit: number) =>
    Array.from({ length: stream.count() }, () => [stream.index(limit, "an index"), stream.real()]);

  for (let letter = stream.letter(); letter; letter = stream.letter()) {
    if (letter === "C" || letter === "O") {
      const owner =
        letter === "C"
          ? rows[stream.index(rows.length, "a constraint")]
          : goals[stream.index(goals.length, "an objective")];
      owner.maximise = letter === "O" && stream.integer() !== 0;
      owner.nonlinear = readExpression(stream, variables);
    } else if (letter === "J" || letter === "G") {
      const owner =
        letter === "J"
          ? rows[stream.index(rows.length, "a constraint")]
          : goals[stream.index(goals.length, "an objective")];
      const count = stream.count();
      entries += count;
      owner.linear = linear(count);
    } else if (letter === "V") {
      const [j, count] = [stream.index(variables.length, "a defined variable"), stream.count(), stream.integer()];
      if (variables[j]) stream.fail(`Variable ${j} is already defined.`);
      variables[j] = linear(count).plus(readExpression(stream, variables));
    } else if (letter === "b") {
      bounded = true;
      for (const column of columns) {
        const { lower, upper } = readLimits(stream);
        model.update(
          column,
          header.isBinary(column.index) ? { lower: Math.max(lower, 0), upper: Math.min(upper, 1) } : { lower, upper },
        );
      }
    } else if (letter === "r") limits = rows.map(() => readLimits(stream));
    else if (letter === "x") for (const [j, start] of pairs(columns.length)) model.update(columns[j], { start });
    else if (letter === "d") pairs(rows.length);
    else if (letter === "k") for (let count = stream.count(); count > 0; count--) stream.integer();
    else if (letter === "S") skipSuffix(stream);
    else stream.fail(`There is no segment "${letter}" that is supported.`);
  }
  if (!limits || !bounded || entries < header.entries || [...rows, ...goals].some(({ nonlinear }) => !nonlinear)) {
    stream.fail("The file ends before all that its header announces.");
  }
  const whole = (owner: ReturnType<typeof part>) => owner.linear.plus(owner.nonlinear ?? 0);
  for (const [i, row] of rows.entries()) model.require({ body: whole(row), ...limits[i] }, names.rows?.[i] || `c${i}`);
  if (goals.length > 0) model.setObjective(goals[0].maximise ? "maximize" : "minimize", whole(goals[0]));
  const warnings = goals.length > 1 ? [`${file}: only the first of ${goals.length} objectives is used.`] : [];
  return { model, warnings, report: () => ({}), options: header.options, constraintCount: rows.length };
}

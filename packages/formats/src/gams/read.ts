import type { Model, Point } from "@discreta/solver";
import { FormatError } from "../errors.js";
import type { ModelFile } from "../model-file.js";
import { preprocess } from "./directives.js";
import { Evaluator } from "./evaluator.js";
import { execute } from "./execute.js";
import { generate } from "./generate.js";
import { GAMS_LIMITS } from "./limits.js";
import { Scanner } from "./scanner.js";
import { StatementParser } from "./statements.js";
import { Symbols, tupleOf } from "./symbols.js";
import type { Statement } from "./syntax.js";

const MOST_WARNINGS = 20;

/** The model of a GAMS file's solve statement. The text is interpreted, and never run as code. */
export function readGams(source: string, file = "model.gms"): ModelFile {
  if (source.length > GAMS_LIMITS.bytes)
    throw new FormatError(file, 1, 1, `The file is larger than the limit of ${GAMS_LIMITS.bytes / 2 ** 20} MB.`);
  const scanner: Scanner = new Scanner(preprocess(source, file), file);
  const symbols = new Symbols(scanner);
  const evaluator = new Evaluator(symbols);
  const warnings: string[] = [];
  const parser = new StatementParser(symbols, (reason, at) => {
    if (warnings.length < MOST_WARNINGS) warnings.push(`${file}, line ${scanner.locate(at)[0]}: ${reason}`);
  });

  let model: Model | undefined;
  const afterSolve: Statement[] = [];
  while (scanner.peek() !== "") {
    const statement = parser.next();
    if (!statement) continue;
    if ("kind" in statement) {
      if (model) afterSolve.push(statement);
      else execute(statement, symbols, evaluator);
    } else if (model) scanner.fail("A second solve statement is not supported. Keep one in the file.", statement.at);
    else model = generate(statement, symbols, evaluator);
  }
  if (!model) scanner.fail('There is no solve statement. Add one, such as "Solve m using minlp minimizing cost;".');
  return { model, warnings, report: (point) => report(afterSolve, point, symbols, evaluator) };
}

function report(
  statements: readonly Statement[],
  point: Point,
  symbols: Symbols,
  evaluator: Evaluator,
): Record<string, number> {
  for (const symbol of symbols.all.values()) {
    if (symbol.kind === "variable")
      for (const [key, { index }] of symbol.columns) symbol.attributes.l.set(key, point[index]);
  }
  const computed = new Set<Extract<Statement, { kind: "assignment" }>["target"]["symbol"]>();
  try {
    for (const statement of statements) {
      execute(statement, symbols, evaluator);
      if (statement.kind === "assignment") computed.add(statement.target.symbol);
    }
  } catch (error) {
    // Marginals and model statistics are not kept, so the report ends where it first needs one.
    if (!(error instanceof FormatError)) throw error;
  }
  const entries = [...computed].flatMap((symbol) => {
    if (symbol.kind !== "parameter") return [];
    const values = symbol.domain?.length ? [...symbol.data.values] : [["", symbol.data.values.get("") ?? 0] as const];
    return values.map(([key, value]) => [symbols.nameOf(symbol, tupleOf(key)), value]);
  });
  return Object.fromEntries(entries);
}

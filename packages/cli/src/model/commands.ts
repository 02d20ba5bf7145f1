import {
  addSearchFlags,
  checkOutputs,
  countFlag,
  jsonFlag,
  plural,
  print,
  printJson,
  UsageError,
  writeWhole,
} from "@discreta/command";
import { writeGams, writeModel, writeNl } from "@discreta/formats";
import { type ImproveOptions, improve, REWRITES } from "@discreta/solver";
import { type Command, Option } from "commander";
import { loadModel } from "./load.js";
import { MODEL_METHODS, solveFile } from "./solve.js";

interface WriteFlags {
  readonly output: string;
  readonly json?: boolean;
}

/** The terminal shows this many changes of each kind; the file and --json have them all. */
const MOST_SHOWN = 30;
const FILE = "a .gms or .nl file, or the name of a bundled model";

function improveFile(name: string, flags: WriteFlags & ImproveOptions): void {
  const { model: given, path } = loadModel(name);
  const { output, json } = flags;
  if (!/\.gms$/i.test(output)) throw new UsageError(`The improved model is a GAMS file, so end ${output} with .gms.`);
  checkOutputs([output], [path]);
  const { model, changes, originals } = improve(given, flags);
  writeWhole(
    output,
    writeGams(model, {
      notes: changes.map(({ rewrite, text }) => `${rewrite}: ${text}`.slice(0, 250)),
      reported: originals,
    }),
  );
  if (json) {
    printJson({ output, changes });
    return;
  }
  const sections = [...new Set(changes.map(({ rewrite }) => rewrite))].map((kind) => {
    const texts = changes.filter(({ rewrite }) => rewrite === kind).map(({ text }) => `  ${text}`);
    return [
      kind,
      ...texts.slice(0, MOST_SHOWN),
      ...(texts.length > MOST_SHOWN ? [`  and ${texts.length - MOST_SHOWN} more`] : []),
    ].join("\n");
  });
  print([`Wrote ${output}, with ${plural(changes.length, "change")}.`, ...sections].join("\n\n"));
}

function convertFile(name: string, { output, json }: WriteFlags): void {
  const { model, path } = loadModel(name);
  const files = new Map<string, string>();
  if (/\.nl$/i.test(output)) {
    const { text, columns, rows } = writeNl(model);
    const lines = (names: readonly string[]) => names.map((one) => `${one.replace(/\s*[\r\n]\s*/g, " ")}\n`).join("");
    files
      .set(output, text)
      .set(output.replace(/nl$/i, "col"), lines(columns))
      .set(output.replace(/nl$/i, "row"), lines(rows));
  } else files.set(output, writeModel(model, output));
  checkOutputs([...files.keys()], [path]);
  for (const [file, text] of files) writeWhole(file, text);
  const size = { variables: model.columns.length, constraints: model.constraints.length };
  if (json) printJson({ output, files: [...files.keys()], ...size });
  else
    print(
      `Wrote ${[...files.keys()].join(", ")}: ${plural(size.variables, "variable")} and ${plural(size.constraints, "constraint")}.`,
    );
}

export function addModelCommands(program: Command): void {
  const parent = program.command("model").description("solve, improve or convert a GAMS or .nl model");
  addSearchFlags(parent.command("solve").description("solve a model").argument("<file>", FILE), MODEL_METHODS)
    .addOption(new Option("--cuts <kind>", "what oa and lp-nlp take from each NLP").choices(["full", "surrogate"]))
    .option("--plain", "run the convex methods as published, without presolve or further cuts")
    .option("--starts <n>", "how many starts complementarity, ncp and circle make (default: 1)", countFlag)
    .option("--seed <n>", "the seed of their random starts (default: 1)", countFlag)
    .action(solveFile);

  const list = (text: string) => text.split(",").map((name) => name.trim());
  const rewrites = Object.entries(REWRITES).map(([name, about]) => `  ${name.padEnd(12)}  ${about}`);
  parent
    .command("improve")
    .description("write a better formulation, and say what changed")
    .argument("<file>", FILE)
    .requiredOption("-o, --output <file.gms>", "where to write it")
    .option("--only <rewrites>", "apply only these, separated by commas", list)
    .option("--skip <rewrites>", "leave these out", list)
    .addOption(
      new Option("--lmtd <form>", "approximate log-mean temperature differences").choices(["chen", "paterson"]),
    )
    .addOption(jsonFlag())
    .addHelpText("after", `\nRewrites:\n${rewrites.join("\n")}`)
    .action(improveFile);
  parent
    .command("convert")
    .description("write a model in another format")
    .argument("<file>", FILE)
    .requiredOption("-o, --output <file>", ".gms or .nl, or for a linear model .lp or .mps")
    .addOption(jsonFlag())
    .action(convertFile);
}

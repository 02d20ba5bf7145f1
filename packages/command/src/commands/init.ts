import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { Domain } from "../domain.js";
import { UsageError } from "../exit-codes.js";
import { jsonFlag } from "../flags.js";
import { checkOutputs, writeWhole } from "../output.js";
import { print, printJson } from "../terminal.js";

export function addInit(parent: Command, domain: Domain): void {
  parent
    .command("init")
    .description("write a small working dataset to edit")
    .argument("<folder>", "where to write it; no file is ever overwritten")
    .addOption(jsonFlag())
    .action((folder: string, { json }: { json?: boolean }) => {
      const files = init(domain, folder);
      if (json) printJson({ folder, files });
      else
        print(`Wrote made-up data to ${folder}: ${files.join(", ")}.\nEdit the files, then run solve on that folder.`);
    });
}

function init(domain: Domain, folder: string): string[] {
  const names = Object.keys(domain.starter);
  checkOutputs(
    names.map((name) => join(folder, name)),
    [],
  );
  const present = existsSync(folder) ? readdirSync(folder) : [];
  const taken = present.filter((name) => domain.files.includes(name.toLowerCase()));
  if (taken.length > 0) {
    throw new UsageError(`${folder} already has ${taken.join(", ")}, so nothing was written. Choose another folder.`);
  }
  for (const name of names) writeWhole(join(folder, name), domain.starter[name]);
  return names;
}

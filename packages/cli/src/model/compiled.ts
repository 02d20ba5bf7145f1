// Stands in for main.ts in the bundle. Parsing and compiling the solver takes longer than solving a small model, so
// scripts/bundle-command.js leaves main.ts as one script, with V8's bytecode beside it. Only a script can take that.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { bytecodeName, SCRIPT_NAME } from "./compiled-names.js";
import type * as Main from "./main.js";

/** What the script evaluates to. A script has no `import` of its own. */
type Start = (require: NodeJS.Require, importModule: (name: string) => Promise<unknown>, url: string) => typeof Main;

const url = new URL(`../../bundle/${SCRIPT_NAME}`, import.meta.url);
const bytecode = new URL(bytecodeName(), url);
// Without bytecode that suits it, V8 compiles the source.
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(url, "utf8"), { filename: fileURLToPath(url), cachedData });
const start: Start = script.runInThisContext();

export const { answerAmpl, runModelCommand } = start(createRequire(url), (name) => import(name), url.href);

// Compiles the solver's numeric kernels from AssemblyScript, and writes them to dist/kernels/code.js. Inside a module,
// the bytes reach a browser and a bundle without a file to find.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { root } from "./setup.js";

const solver = join(root, "packages", "solver");
/** In pages of 64 kB. It holds most problems, and a memory that has to grow slows every typed array of the process. */
const FIRST_PAGES = 64;
const FLAGS = [
  ["--optimizeLevel", "3"],
  ["--shrinkLevel", "0"],
  ["--runtime", "stub"],
  ["--uncheckedBehavior", "always"],
  ["--initialMemory", String(FIRST_PAGES)],
  ["--noAssert"],
  // Keeps the names of the functions, for profiles and stack traces.
  ["--debug"],
  ["--use", "abort="],
].flat();

/** @param {string} name */
async function compile(name) {
  let code = "";
  const args = [`kernels/${name}/index.ts`, "--baseDir", solver, "--outFile", "kernel.wasm", ...FLAGS];
  const { error } = await asc.main(args, {
    stderr: process.stderr,
    writeFile(_, contents) {
      code = Buffer.from(contents).toString("base64");
    },
  });
  if (error) throw error;
  return `export const ${name.toUpperCase()} = "${code}";\n`;
}

const lines = [await compile("simplex"), await compile("barrier")];
mkdirSync(join(solver, "dist", "kernels"), { recursive: true });
writeFileSync(join(solver, "dist", "kernels", "code.js"), lines.join(""));

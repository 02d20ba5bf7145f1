// Compiles the solver's numeric kernels from AssemblyScript, and writes them to dist/kernels/code.js. Inside a module,
// the bytes reach a browser and a bundle without a file to find.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { transformSync } from "esbuild";
import { root } from "./setup.js";

const solver = join(root, "packages", "solver");
/** In pages of 64 kB. It holds most problems, and a memory that has to grow slows every typed array of the process. */
const FIRST_PAGES = 64;
const FLAGS = [
  ["--optimizeLevel", "3"],
  ["--shrinkLevel", "0"],
  ["--runtime", "stub"],
  // With CHECK_KERNELS=1, an index beyond its array is an error.
  ["--uncheckedBehavior", process.env.CHECK_KERNELS ? "never" : "always"],
  ["--initialMemory", String(FIRST_PAGES)],
  ["--noAssert"],
  // Keeps the names of the functions, for profiles and stack traces.
  ["--debug"],
  ["--use", "abort="],
].flat();

/** @param {string} name */
async function compile(name) {
  let bytes = Buffer.alloc(0);
  const args = [`kernels/${name}/index.ts`, "--baseDir", solver, "--outFile", "kernel.wasm", ...FLAGS];
  const { error } = await asc.main(args, {
    stderr: process.stderr,
    writeFile(_, contents) {
      bytes = Buffer.from(contents);
    },
  });
  if (error) throw error;
  return bytes;
}

/** The body of a function that returns a new instance, in plain JavaScript. @param {Uint8Array} bytes */
function translated(bytes) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(binaryen.Features.All);
  // Binaryen ends its text by making one instance and exporting that.
  const [definitions, instance] = module.emitAsmjs().split("var retasmFunc = asmFunc(");
  if (!instance) throw new Error("Binaryen's JavaScript has another form than was expected.");
  return `${definitions} return asmFunc({});`;
}

/** @param {string} name */
async function codeOf(name) {
  const bytes = await compile(name);
  const fields = `base64: "${bytes.toString("base64")}", inJavaScript() { ${translated(bytes)} }`;
  return `export const ${name.toUpperCase()} = { ${fields} };\n`;
}

const text = (await codeOf("simplex")) + (await codeOf("barrier"));
mkdirSync(join(solver, "dist", "kernels"), { recursive: true });
writeFileSync(join(solver, "dist", "kernels", "code.js"), transformSync(text, { minify: true }).code);

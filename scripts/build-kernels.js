// Compiles the solver's numeric kernels from AssemblyScript, and writes them to dist/kernels/code.js. Inside a module,
// the bytes reach a browser and a bundle without a file to find.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "assemblyscript/binaryen";
import { transformSync } from "esbuild";
import { root } from "./setup.js";

const solver = join(root, "packages", "solver");
const outdir = join(solver, "dist", "kernels");
/** Run as a program, because its module's types would replace Node's globals for all these scripts. */
const compiler = join(root, "node_modules", "assemblyscript", "bin", "asc.js");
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
function compile(name) {
  const file = join(outdir, `${name}.wasm`);
  const args = [compiler, `kernels/${name}/index.ts`, "--outFile", file, ...FLAGS];
  execFileSync(process.execPath, args, { cwd: solver, stdio: "inherit" });
  const bytes = readFileSync(file);
  rmSync(file);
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
function codeOf(name) {
  const bytes = compile(name);
  const fields = `base64: "${bytes.toString("base64")}", inJavaScript() { ${translated(bytes)} }`;
  return `export const ${name.toUpperCase()} = { ${fields} };\n`;
}

mkdirSync(outdir, { recursive: true });
const text = codeOf("simplex") + codeOf("barrier");
writeFileSync(join(outdir, "code.js"), transformSync(text, { minify: true }).code);

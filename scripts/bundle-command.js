// Bundles the `discreta` command with the suite's packages, since Node takes longer to find and link some hundreds of
// small modules than to run them. The pieces are still loaded only when a command needs them. `discreta model` is also
// compiled ahead: see packages/cli/src/model/compiled.ts.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";
import { bytecodeName, SCRIPT_NAME } from "../packages/cli/dist/model/compiled-names.js";
import { noticesFor } from "./notices.js";
import { root } from "./setup.js";

const dist = join(root, "packages", "cli", "dist");
const outdir = join(root, "packages", "cli", "bundle");
/** What nearly every command loads. The other libraries stay where the package manager put them. */
const BUNDLED = /^(@discreta\/|@noble\/hashes|commander|csv-|fastest-levenshtein|flatqueue|ml-|is-any-array)/;

/** @param {string} bundleUrl The expression for the bundle's own URL. @returns {import("esbuild").Plugin} */
const suite = (bundleUrl) => ({
  name: "suite",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.#]/ }, ({ path, kind }) =>
      kind === "entry-point" || BUNDLED.test(path) ? undefined : { external: true, sideEffects: false },
    );
    // A module that finds a file beside itself, such as a thread's script, goes on looking there.
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const home = JSON.stringify(relative(outdir, path).replaceAll(sep, "/"));
      return {
        contents: readFileSync(path, "utf8").replaceAll("import.meta.url", `new URL(${home}, ${bundleUrl}).href`),
      };
    });
  },
});

/** @type {import("esbuild").Plugin} */
const compiledModel = {
  name: "compiled-model",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/model\/main\.js$/ }, () => ({ path: join(dist, "model", "compiled.js") }));
  },
};

async function writeModules() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [join(dist, "index.js")],
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    plugins: [compiledModel, suite("import.meta.url")],
    // Commander is CommonJS, and requires Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** With every function in it, where V8 would otherwise compile each on its first call. @param {string} source */
function bytecodeOf(source) {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: SCRIPT_NAME });
  // V8 takes bytecode only under the flags that it was stored under.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

async function writeModelScript() {
  const { metafile, outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [join(dist, "model", "main.js")],
    bundle: true,
    format: "iife",
    globalName: "main",
    platform: "node",
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    plugins: [suite("scriptUrl")],
    banner: { js: '(function (require, importModule, scriptUrl) { "use strict";' },
    footer: { js: "return main; })" },
    metafile: true,
    write: false,
  });
  const source = outputFiles[0].text.replaceAll(/\bimport\((?=\s*")/g, "importModule(");
  writeFileSync(join(outdir, SCRIPT_NAME), source);
  writeFileSync(join(outdir, bytecodeName()), bytecodeOf(source));
  return Object.keys(metafile.inputs);
}

rmSync(outdir, { recursive: true, force: true });
const inputs = [...(await writeModules()), ...(await writeModelScript())];
writeFileSync(join(outdir, "NOTICES.txt"), noticesFor(inputs));

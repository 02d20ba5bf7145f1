// Bundles the page and serves it on this computer: node examples/browser/serve.js
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const folder = fileURLToPath(new URL(".", import.meta.url));

const bundler = await context({
  absWorkingDir: folder,
  // HiGHS fetches its WebAssembly from beside the script.
  entryPoints: { index: "index.html", main: "main.js", highs: "highs/runtime" },
  loader: { ".html": "copy", ".wasm": "copy" },
  bundle: true,
  format: "esm",
  // HiGHS names these for its Node build, and never loads them in a page.
  external: ["node:*"],
  outdir: "dist",
  write: false,
});
const { port } = await bundler.serve({ host: "127.0.0.1", port: 0 });
console.log(`http://127.0.0.1:${port}/`);

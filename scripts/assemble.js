// Makes the root one package that plain npm can install. npm runs this before it packs, also for a git URL.
// Each built package is copied to lib/, with its imports of the others made relative.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { filesUnder, root, setUp } from "./setup.js";

const lib = join(root, "lib");

/** @param {string} file @param {string | Buffer} text @param {number} [mode] */
function write(file, text, mode) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode });
}

/** @param {string} name */
function copyPackage(name) {
  const source = join(root, "packages", name);
  for (const file of ["dist", "bin", "bundle"].flatMap((folder) => filesUnder(join(source, folder)))) {
    const target = join(lib, name, relative(source, file));
    if (file.endsWith(".bytecode")) {
      write(target, readFileSync(file));
      continue;
    }
    const up = relative(dirname(target), lib).replaceAll(sep, "/");
    const sibling = /(from |import\()"@discreta\/([\w-]+)"/g;
    const text = readFileSync(file, "utf8").replace(sibling, `$1"${up}/$2/dist/index.js"`);
    // Installed alone, cli cannot know where its siblings are. Here it can, so it starts from its bundle.
    const isLauncher = dirname(target) === join(lib, "cli", "bin");
    write(target, isLauncher ? text.replace("../dist/", "../bundle/") : text, statSync(file).mode);
  }
  const { version, type, imports } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  write(join(lib, name, "package.json"), JSON.stringify({ version, type, imports }));
}

// pnpm runs this script too, as part of the very set-up that it would start.
if (!process.env.DISCRETA_IN_SETUP && !process.env.npm_config_user_agent?.startsWith("pnpm")) {
  setUp();
  rmSync(lib, { recursive: true, force: true });
  for (const name of readdirSync(join(root, "packages"))) copyPackage(name);
}

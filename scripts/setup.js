// Brings a checkout up to date with nothing but Node and npm: the pinned pnpm, the dependencies, the build.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = dirname(dirname(fileURLToPath(import.meta.url)));
const tools = join(root, ".tools");

/** The folders of the workspace's packages. */
export function workspaceFolders() {
  const packages = readdirSync(join(root, "packages")).map((name) => join(root, "packages", name));
  return [...packages, join(root, "bench")].filter((folder) => existsSync(join(folder, "package.json")));
}

/** The files under a folder, at any depth. @param {string} folder @returns {string[]} */
export function filesUnder(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}

/**
 * Runs a command in the checkout with the workspace's tools on the path, and returns its exit code.
 * @param {string} command @param {string[]} args @param {import("node:child_process").StdioOptions} stdio
 */
export function runTool(command, args, stdio) {
  const bins = [tools, root].map((folder) => join(folder, "node_modules", ".bin"));
  // An outer npm hands its own flags down as npm_config_*; these would redirect or silence the inner install.
  const outerFlag = /^npm_config_(loglevel|global|prefix|local_prefix|dry_run|json|omit|force|before)$/i;
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !outerFlag.test(name))),
    PATH: [...bins, process.env.PATH].join(delimiter),
    DISCRETA_IN_SETUP: "1",
    TURBO_TELEMETRY_DISABLED: "1",
    TURBO_NO_UPDATE_NOTIFIER: "1",
  };
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio, shell: process.platform === "win32" });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  return status ?? 1;
}

/**
 * Runs a step unless its outputs exist and its inputs are as they were when it last succeeded.
 * @param {{ name: string, inputs: string[], outputs: string[], command: string[] }} step
 */
function ensure({ name, inputs, outputs, command }) {
  const hash = createHash("sha256").update(command.join(" "));
  for (const file of inputs.filter((input) => existsSync(input))) {
    const { size, mtimeMs } = statSync(file);
    hash.update(`${file} ${size} ${mtimeMs}\n`);
  }
  const digest = hash.digest("hex");
  const stamp = join(tools, `${name}.stamp`);
  if ([stamp, ...outputs].every((file) => existsSync(file)) && readFileSync(stamp, "utf8") === digest) return;

  console.error(`Setting up: ${name}`);
  if (runTool(command[0], command.slice(1), ["ignore", 2, 2]) !== 0) {
    console.error(`Set-up failed at: ${command.join(" ")}`);
    process.exit(1);
  }
  writeFileSync(stamp, digest);
}

export function setUp() {
  mkdirSync(tools, { recursive: true });
  const folders = workspaceFolders();
  const manifests = [root, ...folders].map((folder) => join(folder, "package.json"));
  /** @type {{ packageManager: string }} */
  const { packageManager } = JSON.parse(readFileSync(manifests[0], "utf8"));
  const lockfile = join(root, "pnpm-lock.yaml");
  ensure({
    name: "pnpm",
    inputs: [],
    outputs: [join(tools, "node_modules", "pnpm")],
    command: ["npm", "install", "--prefix=.tools", "--no-audit", "--no-fund", "--loglevel=error", packageManager],
  });
  ensure({
    name: "dependencies",
    inputs: [lockfile, ...manifests],
    outputs: [join(root, "node_modules", ".modules.yaml"), ...folders.map((folder) => join(folder, "node_modules"))],
    command: [
      "pnpm",
      "install",
      "--frozen-lockfile",
      "--prod=false",
      "--loglevel=warn",
      "--config.confirm-modules-purge=false",
    ],
  });
  const sources = [
    lockfile,
    join(root, "tsconfig.base.json"),
    ...filesUnder(join(root, "scripts")),
    ...filesUnder(join(root, "packages", "solver", "kernels")),
    ...folders.flatMap((folder) => filesUnder(join(folder, "src"))),
  ];
  ensure({
    name: "build",
    inputs: sources,
    outputs: folders.map((folder) => join(folder, "dist")),
    command: ["turbo", "run", "build", "--output-logs=errors-only"],
  });
  ensure({
    name: "bundle",
    inputs: sources,
    outputs: [join(root, "packages", "cli", "bundle")],
    command: ["node", "scripts/bundle-command.js"],
  });
}

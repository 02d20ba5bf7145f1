import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const launcher = join(root, "bin", "discreta.js");

/** Runs the built command. `json()` parses what it printed. */
export function discreta(...args) {
  const options = { encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [launcher, ...args], options);
  return { code: status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder holding the given files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "discreta-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** For each domain, a name in its starter that appears in a design. */
export const DOMAINS = {
  "batch-plant": "mixer",
  "multipurpose-batch": "F1",
  truss: "web",
  "product-design": "softener",
};

/** A scratch folder with what `init` writes, and that name replaced if another is given. */
export function starter(domain, name = DOMAINS[domain]) {
  const folder = scratch();
  for (const file of discreta(domain, "init", folder, "--json").json().files) {
    const path = join(folder, file);
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(DOMAINS[domain], name));
  }
  return folder;
}

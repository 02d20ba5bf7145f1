// Packed alone, @discreta/command carries a copy of the bundled datasets. `--remove` takes it away afterwards.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "./setup.js";

const copy = join(root, "packages", "command", "datasets");
rmSync(copy, { recursive: true, force: true });
if (!process.argv.includes("--remove")) cpSync(join(root, "datasets"), copy, { recursive: true });

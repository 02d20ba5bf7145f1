// scripts/build-kernels.js writes this module from the sources in packages/solver/kernels.
import type { Code } from "./kernel.js";

export const SIMPLEX: Code;
export const BARRIER: Code;

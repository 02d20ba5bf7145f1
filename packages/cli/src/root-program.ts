import { createProgram } from "@discreta/command";
import type { Command } from "commander";

export const createRootProgram = (): Command =>
  createProgram("discreta", "from an engineer's CSV files to a provably best design");

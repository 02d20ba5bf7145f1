// All that `discreta model` and a call from AMPL need. The bundle holds this as one compiled script: see compiled.ts.
import { runProgram } from "@discreta/command";
import { createRootProgram } from "../root-program.js";
import { addModelCommands } from "./commands.js";

export async function answerAmpl(args: string[]): Promise<void> {
  await (await import("./ampl.js")).answerAmpl(args);
}

export async function runModelCommand(args: string[]): Promise<void> {
  const program = createRootProgram();
  addModelCommands(program);
  await runProgram(program, args);
}

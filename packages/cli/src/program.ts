import { addDomainCommands, addWorker, type Domain, runProgram } from "@discreta/command";
import type { Command } from "commander";
import { addDatasets } from "./datasets.js";
import { createRootProgram } from "./root-program.js";

type Mount = (program: Command) => Promise<unknown>;

const DOMAINS: Readonly<Record<string, () => Promise<{ domain: Pick<Domain, "module"> }>>> = {
  "batch-plant": () => import("@discreta/batch-plant"),
  "multipurpose-batch": () => import("@discreta/multipurpose-batch"),
  truss: () => import("@discreta/truss"),
  "product-design": () => import("@discreta/product-design"),
};

const domainAt =
  (name: string): Mount =>
  async (program) => {
    const domain = (await DOMAINS[name]()).domain as Domain;
    addDomainCommands(program.command(domain.name).description(domain.summary), domain);
  };

const COMMANDS: Readonly<Record<string, Mount>> = {
  ...Object.fromEntries(Object.keys(DOMAINS).map((name) => [name, domainAt(name)])),
  model: async (program) => (await import("./model/commands.js")).addModelCommands(program),
  reproduce: async (program) => (await import("./reproduce/command.js")).addReproduce(program),
  workbench: async (program) => (await import("./workbench.js")).addWorkbench(program),
  worker: async (program) => addWorker(program, DOMAINS),
  datasets: async (program) => addDatasets(program),
};

export async function runCommand(args: string[]): Promise<void> {
  const program = createRootProgram();
  // Only the command that was named is loaded, which keeps start-up short.
  for (const mount of Object.hasOwn(COMMANDS, args[0]) ? [COMMANDS[args[0]]] : Object.values(COMMANDS))
    await mount(program);
  await runProgram(program, args);
}

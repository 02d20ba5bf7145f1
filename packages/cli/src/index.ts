import { readFileSync } from "node:fs";

/** The `discreta` command. It sets `process.exitCode`. */
export async function main(args = process.argv.slice(2)): Promise<void> {
  if (args.includes("-AMPL") || args[0] === "-v") return (await import("./model/main.js")).answerAmpl(args);
  if (args[0] === "model") return (await import("./model/main.js")).runModelCommand(args);
  if (args[0] !== "--version" && args[0] !== "-V") return (await import("./program.js")).runCommand(args);
  // Scripts ask this often, and it needs nothing else to be loaded.
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  process.stdout.write(`${version}\n`);
}

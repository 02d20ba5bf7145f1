// `npm run bench -- NAME [arguments]` runs suites/NAME.
import { readdirSync } from "node:fs";

const folder = new URL("./suites/", import.meta.url);
const suites = readdirSync(folder)
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice(0, -".js".length));
const [name, ...args] = process.argv.slice(2);

if (suites.includes(name)) {
  process.chdir(process.env.INIT_CWD ?? ".");
  const suite: { run(args: string[]): Promise<void> } = await import(new URL(`${name}.js`, folder).href);
  await suite.run(args);
} else {
  console.error(`Usage: npm run bench -- NAME [arguments], where NAME is one of: ${suites.join(", ")}`);
  process.exitCode = 2;
}

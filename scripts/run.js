// Sets the checkout up, then runs the given command, if any, with the workspace's tools.
import { runTool, setUp } from "./setup.js";

setUp();
const [command, ...args] = process.argv.slice(2);
if (command) process.exitCode = runTool(command, args, "inherit");

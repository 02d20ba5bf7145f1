// `npm start`: sets the checkout up, then becomes the `discreta` command.
import { setUp } from "./setup.js";

setUp();
// npm runs scripts in the checkout's root, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL("../bin/discreta.js", import.meta.url).href);

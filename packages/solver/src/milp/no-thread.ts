import type { ThreadRunner } from "./thread.js";

/** In a browser HiGHS runs on the caller's thread, which should itself be a Web Worker. */
export const runOnThread: ThreadRunner | undefined = undefined;

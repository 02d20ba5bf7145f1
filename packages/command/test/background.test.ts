import { solveInBackground } from "@discreta/command";
import { ModelError } from "@discreta/solver";
import { expect, test } from "vitest";
import { domain, read } from "../../truss/dist/index.js";

test("a background solve reports progress, and can be cancelled", async () => {
  const abort = new AbortController();
  const onProgress = ({ objective }) => objective !== null && abort.abort();
  const result = await solveInBackground(domain, await read("two-hundred-bar"), { signal: abort.signal, onProgress });
  expect(result).toMatchObject({ status: "feasible", stopped: "interrupted" });
});

test("a bad problem rejects with the same kind of error as in the foreground", async () => {
  await expect(solveInBackground(domain, { ...(await read("ten-bar-42")), sections: [] })).rejects.toThrow(ModelError);
});

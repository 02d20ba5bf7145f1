import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { inBrowser } from "./support/browser.js";
import { root } from "./support/discreta.js";

const examples = join(root, "examples");
const node = (args, input) => execFileSync(process.execPath, args, { cwd: examples, input, encoding: "utf8" });
const blocksOf = (page) =>
  [...readFileSync(join(root, page), "utf8").matchAll(/^```js\n([\s\S]*?)^```/gm)].map(([, code]) => code);

const readmes = readdirSync(join(root, "packages")).map((name) => `packages/${name}/README.md`);
const docs = readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

test.each(readmes)("%s has an example", (page) => {
  expect(blocksOf(page)).not.toEqual([]);
});

test.each(["README.md", ...readmes, ...docs].flatMap((page) => blocksOf(page).map((code, k) => [page, k + 1, code])))(
  "%s, example %d, prints what its → comments say",
  (_page, _number, code) => {
    const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`);
    expect(promised).not.toEqual([]);
    expect(node(["--input-type=module"], code)).toBe(promised.join(""));
  },
);

test("two domains in a chain", () => {
  expect(node(["plant-and-platform.js"])).toMatch(/^Plant: optimal, cost 238650.24\nPlatform: optimal, \d+ kg/);
});

test("a solve in a browser page", async (context) => {
  const server = spawn(process.execPath, [join(examples, "browser", "serve.js")], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  onTestFinished(() => void server.kill());
  const [url] = await once(server.stdout, "data");
  await inBrowser(context, String(url).trim(), async (page) => {
    await page.click("button");
    // 20 m³ in a diameter of 3 m.
    expect(await page.locator("output:not(:empty)").textContent()).toBe("optimal: 3 m across, 2.83 m high");
  });
});

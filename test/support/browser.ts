import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const candidates = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));

/** Opens a URL in Chromium and inspects it; skips the test where there is no Chromium. Any error in the page fails it. */
export async function inBrowser(context, url, inspect) {
  context.skip(!executablePath, "Chromium is not installed: put it on the PATH, or name it in CHROMIUM");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(url);
    await inspect(page);
    if (errors.length > 0) throw new Error(`The page reported: ${errors.join("\n")}`);
  } finally {
    await browser.close();
  }
}

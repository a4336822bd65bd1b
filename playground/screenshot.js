// Retakes docs/playground.png from playground/dist. It needs Chromium on PATH, or named by CHROMIUM.
import { execSync } from "node:child_process";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { preview } from "vite";

const executablePath = process.env.CHROMIUM || execSync("command -v chromium", { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-lcd-text"] });
const server = await preview({ root: import.meta.dirname, preview: { host: "127.0.0.1", port: 0 } });
try {
  const page = await browser.newPage({ viewport: { width: 1120, height: 690 }, colorScheme: "light" });
  await page.goto(server.resolvedUrls.local[0]);
  await page.getByRole("button", { name: "Run" }).click();
  await page.getByText("Finished").waitFor();
  // With the cursor on the jump, its code is marked on the right.
  await page.locator("#findings button", { hasText: "jump" }).click();
  await page.locator("#javascript .match").first().waitFor();
  await page.screenshot({ path: join(import.meta.dirname, "../docs/playground.png") });
} finally {
  await browser.close();
  await server.close();
}

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { describe } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const folders = (process.env.PATH ?? "").split(delimiter);
const executablePath =
  process.env.CHROMIUM ||
  NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));

/** `describe` for tests that need Chromium. Without it they are skipped aloud, or fail if NULOOP_REQUIRE_BROWSER is set. */
export function describeInBrowser(name: string, body: () => void): void {
  if (executablePath) return void describe(name, body);
  const reason = "Chromium is not on PATH, and CHROMIUM does not name it";
  if (process.env.NULOOP_REQUIRE_BROWSER) throw new Error(`Cannot run "${name}": ${reason}.`);
  process.stderr.write(`Skipped "${name}": ${reason}.\n`);
  describe.skip(name, body);
}

/** Starts headless Chromium, which the caller closes. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

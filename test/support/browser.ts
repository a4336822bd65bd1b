import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, firefox } from "playwright-core";
import { describe } from "vitest";

/** Chromium, unless NULOOP_BROWSER is `firefox`. */
export const isFirefox = process.env.NULOOP_BROWSER === "firefox";

const [BROWSER, NAMES] = isFirefox
  ? ["FIREFOX", ["firefox", "firefox-esr"]]
  : ["CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]];
const folders = (process.env.PATH ?? "").split(delimiter);
const executablePath =
  process.env[BROWSER] ||
  NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));

/** `describe` for tests that need a browser. Without one they are skipped aloud, or fail if NULOOP_REQUIRE_BROWSER is set. */
export function describeInBrowser(name: string, body: () => void): void {
  if (executablePath) return void describe(name, body);
  const reason = `${NAMES[0]} is not on PATH, and ${BROWSER} does not name it`;
  if (process.env.NULOOP_REQUIRE_BROWSER) throw new Error(`Cannot run "${name}": ${reason}.`);
  process.stderr.write(`Skipped "${name}": ${reason}.\n`);
  describe.skip(name, body);
}

/** Starts a headless browser, which the caller closes. */
export function launchBrowser(): Promise<Browser> {
  // The stock Firefox, over WebDriver BiDi. Playwright 1.66 sends a command that it lacks, so it is held at 1.64.
  if (isFirefox) return firefox.launch({ channel: "moz-firefox", executablePath });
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

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import type { Page } from "playwright-core";
import { build } from "vite";
import { expect } from "vitest";
import { ROOT } from "../support/workspace.ts";

export const PLAYGROUND = join(ROOT, "playground");

const PATH = "/some/deep/path/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** Builds the playground, and serves it as plain files from a path that the build was never told. */
export async function serveBuild(): Promise<{ url: string; close: () => void }> {
  const outDir = mkdtempSync(join(tmpdir(), "nuloop-playground-"));
  await build({ root: PLAYGROUND, logLevel: "error", build: { outDir, emptyOutDir: true } });
  const server = createServer(({ url = "" }, response) => {
    try {
      if (!url.startsWith(PATH)) throw new Error("outside the playground");
      const file = join(outDir, url.slice(PATH.length) || "index.html");
      const body = readFileSync(file);
      response.writeHead(200, { "content-type": TYPES[extname(file)] }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`,
    close() {
      server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}

/** The page, in a user's terms. */
export class Playground {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  text(selector: string): Promise<string> {
    return this.page.locator(selector).textContent() as Promise<string>;
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  /** Of a source that is short enough to be all on the screen. */
  async source(): Promise<string> {
    return (await this.texts("#source .cm-line")).join("\n");
  }

  shows(selector: string, pattern: RegExp | string): Promise<void> {
    return expect.poll(() => this.text(selector), { interval: 20 }).toMatch(pattern);
  }

  /** Pastes over the whole source. */
  async write(source: string): Promise<void> {
    const editor = this.page.getByRole("textbox", { name: "Nuloop source" });
    await editor.press("ControlOrMeta+a");
    await editor.evaluate((node, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      // Firefox empties the data of a `ClipboardEvent` that a script has made.
      node.dispatchEvent(Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData }));
    }, source);
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name }).click();
  }

  /** Runs to the end, and gives the output. */
  async run(source?: string, ending = /^Finished in [\d.]+ m?s$/): Promise<string> {
    if (source !== undefined) await this.write(source);
    await this.page.keyboard.press("ControlOrMeta+Enter");
    await this.shows("#run-status", ending);
    return this.text("#output");
  }
}

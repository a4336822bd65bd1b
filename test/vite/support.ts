import { basename, dirname } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import * as vite8 from "vite";
import * as vite7 from "vite7";
import { expect, onTestFinished } from "vitest";
import nuloop, { type PluginOptions } from "../../src/vite/index.ts";
import { type Files, Workspace } from "../support/workspace.ts";

type Vite = typeof vite8;

export const VITES = [vite7 as unknown as Vite, vite8].map((vite) => ({ vite, version: vite.version }));

/**
 * A project for real Vite, with `@` as an alias of `src`. What Vite logs as warnings and errors is kept as plain text:
 * it colours its messages on a terminal, and wherever CI is set.
 */
export class ViteProject extends Workspace {
  readonly logged: string[] = [];
  readonly #vite: Vite;
  readonly #options: PluginOptions;

  constructor(vite: Vite, files: Files, options: PluginOptions = {}) {
    super({ "package.json": '{ "type": "module" }', ...files });
    this.#vite = vite;
    this.#options = options;
  }

  #config(extra: vite8.InlineConfig): vite8.InlineConfig {
    const keep = (message: string) => void this.logged.push(stripVTControlCharacters(message));
    const config: vite8.InlineConfig = {
      root: this.root,
      configFile: false,
      logLevel: "warn",
      plugins: [nuloop(this.#options)],
      resolve: { alias: { "@": this.path("src") } },
      customLogger: { ...this.#vite.createLogger("silent"), warn: keep, warnOnce: keep, error: keep },
      server: { host: "127.0.0.1", port: 0 },
    };
    return this.#vite.mergeConfig(config, extra);
  }

  /** Builds into `dist`, and gives all its JavaScript. */
  async build(extra: vite8.InlineConfig = {}): Promise<string> {
    await this.#vite.build(this.#config(extra));
    return this.list("dist")
      .filter((file) => file.endsWith(".js"))
      .map((file) => this.read(`dist/${file}`))
      .join("\n");
  }

  /** Starts `vite build --watch`, and gives a list that grows by the outcome of each build. */
  async watch(extra: vite8.InlineConfig): Promise<string[]> {
    const config = this.#vite.mergeConfig(this.#config(extra), { build: { watch: {} } });
    const watcher = (await this.#vite.build(config)) as vite8.Rolldown.RolldownWatcher;
    onTestFinished(() => watcher.close());
    const outcomes: string[] = [];
    watcher.on("event", (event) => {
      if (event.code === "BUNDLE_END") outcomes.push("built");
      if (event.code === "ERROR") outcomes.push(stripVTControlCharacters(event.error.message));
    });
    return outcomes;
  }

  /** Gives a dev server once it is watching the project. */
  async serve(extra: vite8.InlineConfig = {}): Promise<vite8.ViteDevServer> {
    const files = this.list().filter((file) => !file.startsWith("node_modules"));
    const server = await this.#vite.createServer(this.#config(extra));
    onTestFinished(() => server.close());
    await server.listen();
    // The watcher's own "ready" can come before it has reached every file.
    const isWatched = (file: string) => server.watcher.getWatched()[dirname(this.path(file))]?.includes(basename(file));
    if (!extra.root) await expect.poll(() => files.every(isWatched)).toBe(true);
    return server;
  }

  /** Changes files under the dev server, whose watcher drops a change that comes within 50 ms of the file's last. */
  async edit(files: Files): Promise<void> {
    await pause(100);
    this.write(files);
  }
}

export const page = (entry: string) => `<!doctype html><p id="out"></p><script type="module" src="${entry}"></script>`;

/** `nuloop/vite`: lets a Vite project import `.nul` files. */
import type { Plugin } from "vite";
import type { RecursionOptions } from "../options.ts";
import { Dependents } from "./dependents.ts";
import { markEntryScripts, markWorkerRequests } from "./entries.ts";
import { scanOptions } from "./scan.ts";
import { transformPlugin } from "./transform.ts";
import type { Resolve } from "./compile-module.ts";

export interface PluginOptions extends RecursionOptions {
  /** Writes `x.d.nul.ts` beside each `x.nul` that Vite compiles, for TypeScript that imports it. Default: `false`. */
  readonly declarations?: boolean;
}

export default function nuloop(options: PluginOptions = {}): Plugin {
  const dependents = new Dependents();
  let resolveOnDisk: Resolve;
  const resolve: Resolve = (specifier, importer) => resolveOnDisk(specifier, importer);
  const compiling = () => transformPlugin(options, dependents, resolve);

  return {
    ...compiling(),
    config() {
      return {
        // A build gives workers none of the main plugins.
        worker: { plugins: () => [compiling()] },
      };
    },
    configEnvironment() {
      return { optimizeDeps: scanOptions("rolldownVersion" in this.meta, options, resolve) };
    },
    configResolved(config) {
      resolveOnDisk = config.createResolver();
    },
    configureServer(server) {
      server.middlewares.use(markWorkerRequests);
      // This serves where `hotUpdate` is never called: under vitest, and with `server.hmr` off.
      server.watcher.on("all", (_event, file) => {
        for (const { moduleGraph } of Object.values(server.environments)) {
          for (const module of dependents.modules(file, moduleGraph)) moduleGraph.invalidateModule(module);
        }
      });
    },
    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const affected = [...new Set([...modules, ...dependents.modules(file, moduleGraph)])];
      // Vite sends no update for a module that never compiled, which would leave the overlay up.
      if (affected.some((module) => module.isSelfAccepting === undefined && dependents.hasFailed(module.file))) {
        hot.send({ type: "full-reload" });
      }
      return affected;
    },
    transformIndexHtml: { order: "post", handler: (html, { server }) => (server ? markEntryScripts(html) : html) },
  };
}

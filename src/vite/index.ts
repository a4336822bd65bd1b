/** `nuloop/vite`: lets a Vite project import `.nul` files. */
import type { DevEnvironment, EnvironmentModuleNode, Plugin } from "vite";
import type { PluginOptions } from "../bundlers/options.ts";
import { type Resolve, Sources } from "../bundlers/sources.ts";
import { markEntryScripts, markWorkerRequests } from "./entries.ts";
import { scanOptions } from "./scan.ts";
import { transformPlugin } from "./transform.ts";
import { includeTests, type VitestContext } from "./vitest.ts";

export type { PluginOptions };

export default function nuloop(options: PluginOptions = {}): Plugin {
  const all = new WeakMap<object, Sources>();
  const sourcesOf = (environment: object): Sources =>
    all.get(environment) ?? all.set(environment, new Sources()).get(environment)!;
  /** When an import changes, Vite keeps the importer's code and renews only its URLs. Ours may be stale. */
  const staleAfter = (file: string, environment: DevEnvironment): EnvironmentModuleNode[] =>
    (file.endsWith(".nul") ? sourcesOf(environment).staleAfter(file) : []).flatMap((path) => [
      ...(environment.moduleGraph.getModulesByFile(path) ?? []),
    ]);
  let resolveOnDisk: Resolve;
  const resolve: Resolve = (specifier, importer) => resolveOnDisk(specifier, importer);
  let vitest: VitestContext | undefined;
  const compiling = () => transformPlugin(options, sourcesOf, resolve, () => vitest);

  return {
    ...compiling(),
    ...{ configureVitest: (context: VitestContext) => includeTests((vitest = context)) },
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
        for (const environment of Object.values(server.environments)) {
          for (const module of staleAfter(file, environment)) environment.moduleGraph.invalidateModule(module);
        }
      });
    },
    hotUpdate({ file, modules }) {
      const { environment } = this;
      const affected = [...new Set([...modules, ...staleAfter(file, environment)])];
      const hasFailed = ({ file }: EnvironmentModuleNode) => sourcesOf(environment).hasFailed(file ?? "");
      // Vite sends no update for a module that never compiled, which would leave the overlay up.
      if (affected.some((module) => module.isSelfAccepting === undefined && hasFailed(module))) {
        environment.hot.send({ type: "full-reload" });
      }
      return affected;
    },
    transformIndexHtml: { order: "post", handler: (html, { server }) => (server ? markEntryScripts(html) : html) },
  };
}

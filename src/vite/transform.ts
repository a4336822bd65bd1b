/** The part of the plugin that compiles, which is all that a worker's build needs. */
import { isUtf8 } from "node:buffer";
import type { Plugin } from "vite";
import { serve, SharedModules, sharedName, sharedSpecifiers } from "../bundlers/modules.ts";
import type { PluginOptions } from "../bundlers/options.ts";
import { asError, asLog } from "../bundlers/rollup-logs.ts";
import { isSource, type Resolve, type Sources } from "../bundlers/sources.ts";
import { CompileError, renderDiagnostic } from "../index.ts";
import { readIfPossible } from "../node/disk.ts";
import { withProbes } from "./probes.ts";
import { testingOf, type VitestContext } from "./vitest.ts";

const SHARED = "virtual:nuloop-";
const SHARED_ID = new RegExp(`^\0${SHARED}`);

/** With these queries Vite has already made JavaScript of its own. `?worker_file` is the worker itself. */
const FILTER = { include: /^[^?]*\.nul(\?|$)/, exclude: /[?&](raw|url|worker|sharedworker)(&|$)/ };

/** A project that also lists the plugin in `worker.plugins` has it twice, and must not compile twice. */
const COMPILED = "// nuloop\n";

export function transformPlugin(
  options: PluginOptions,
  sourcesOf: (environment: object) => Sources,
  resolveOnDisk: Resolve,
  vitestOf: () => VitestContext | undefined,
): Plugin {
  const shared = new SharedModules(options, (name) => SHARED + name);
  return {
    // In `vite build --watch` Rollup keeps a module whose text is the same, though what it imports may have changed.
    ...{ shouldTransformCachedModule: ({ id }: { id: string }) => FILTER.include.test(id) || undefined },
    name: "nuloop",
    enforce: "pre",
    buildStart() {
      sourcesOf(this.environment).refresh();
    },
    resolveId: {
      filter: { id: sharedSpecifiers(SHARED) },
      handler: (id) => `\0${SHARED}${sharedName(id)}`,
    },
    load: {
      filter: { id: { ...FILTER, include: [FILTER.include, SHARED_ID] } },
      handler(id) {
        if (SHARED_ID.test(id)) {
          const code = shared.code(sharedName(id));
          return { code, map: { mappings: "" }, moduleType: "js", moduleSideEffects: false };
        }
        // Rolldown refuses a file that is not UTF-8. The dev server reads any, and must check access to it itself.
        const bytes = this.environment.mode === "build" ? readIfPossible(withoutQuery(id)) : undefined;
        return bytes && !isUtf8(bytes) ? bytes.toString() : undefined;
      },
    },
    transform: {
      filter: { id: FILTER },
      async handler(text, id) {
        if (text.endsWith(COMPILED)) return undefined;
        const file = withoutQuery(id);
        // Vite reads every file as UTF-8. The compiler knows UTF-16 too, and reports other bytes.
        const input = (text.includes("\ufffd") && readIfPossible(file)) || text;
        const resolve: Resolve = async (specifier, importer) => {
          const path = withoutQuery((await this.resolve(specifier, importer))?.id ?? "");
          // The dev server answers for a package with its pre-bundled copy, but the compiler needs the source.
          return isSource(path) ? path : resolveOnDisk(specifier, importer);
        };

        const sources = sourcesOf(this.environment);
        const vitest = vitestOf();
        const testing = vitest && !/\/node_modules\//.test(file) ? testingOf(vitest, file, input) : undefined;
        const outcome = await serve(sources, file, input, resolve, {
          // Only a bundle is sure to be made whole. A watcher keeps the modules that did not change.
          compiledTogether:
            this.environment.mode === "build" && !this.meta.watchMode && comesFirst(this.environment.plugins),
          ...options,
          testing,
          ...shared.imports,
        });
        // Rollup watches imports already. With a second watcher on one, it misses all saves after the first by renaming.
        const isRollup = this.environment.mode === "build" && !("rolldownVersion" in this.meta);
        if (!isRollup || outcome instanceof CompileError) {
          for (const path of sources.importsOf(file, outcome instanceof CompileError))
            if (isSource(path)) this.addWatchFile(path);
        }
        if (outcome instanceof CompileError) return this.error(asError(outcome.diagnostics));
        for (const warning of outcome.warnings) {
          // A build prints only a warning's message, without its place or frame.
          this.warn(this.environment.mode === "build" ? renderDiagnostic(warning) : asLog(warning));
        }

        const { code, map } = testing?.counters ? withProbes(outcome, sources.analysis(file).module) : outcome;
        return { code: code + COMPILED, map, moduleType: "js" };
      },
    },
  };
}

/** What is inlined comes from the disk, and so would miss the changes of a plugin that transforms before this one. */
function comesFirst(plugins: readonly Plugin[]): boolean {
  const own = plugins.findIndex(({ name }) => name === "nuloop");
  return plugins.every(({ name, transform }, index) => {
    const isEarlier = index < own || (typeof transform === "object" && transform.order === "pre");
    return !transform || !isEarlier || /^(vite|builtin):/.test(name);
  });
}

function withoutQuery(id: string): string {
  return id.replace(/\?.*/s, "");
}

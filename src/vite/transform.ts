/** The part of the plugin that compiles, which is all that a worker's build needs. */
import { isUtf8 } from "node:buffer";
import type { Plugin, Rollup } from "vite";
import { isSource, type Resolve, type Sources } from "../bundlers/sources.ts";
import { renderFrame } from "../diagnostics/render.ts";
import { CompileError, compileLibrary, type Diagnostic, helperModule, renderDiagnostic } from "../index.ts";
import { declarationsBeside, declaringBeside } from "../node/declaration-files.ts";
import { readIfPossible } from "../node/disk.ts";
import { writeFiles } from "../node/write.ts";
import type { CompileOptions, RecursionOptions } from "../options.ts";
import { LIBRARY_MODULES } from "../resolve/library.ts";
import { withProbes } from "./probes.ts";
import { testingOf, type VitestContext } from "./vitest.ts";

/** All modules import their helpers and the library from here, so that a bundle has one copy of each. */
const SHARED = {
  helpersFrom: "virtual:nuloop-helpers",
  libraryFrom: (name: string) => `virtual:nuloop-library/${name}`,
};
const SHARED_NAME = "virtual:nuloop-(?:helpers|library/([a-z-]+))$";
const SHARED_ID = new RegExp(`^\0${SHARED_NAME}`);
/** JavaScript's imports of the library get the same copy, in place of the package's. */
const PACKAGED_NAME = `nuloop/library/(${LIBRARY_MODULES.join("|")})$`;

/** With these queries Vite has already made JavaScript of its own. `?worker_file` is the worker itself. */
const FILTER = { include: /^[^?]*\.nul(\?|$)/, exclude: /[?&](raw|url|worker|sharedworker)(&|$)/ };

/** A project that also lists the plugin in `worker.plugins` has it twice, and must not compile twice. */
const COMPILED = "// nuloop\n";

export function transformPlugin(
  options: RecursionOptions & Pick<CompileOptions, "declarations" | "inferTypes">,
  sourcesOf: (environment: object) => Sources,
  resolveOnDisk: Resolve,
  vitestOf: () => VitestContext | undefined,
): Plugin {
  return {
    // In `vite build --watch` Rollup keeps a module whose text is the same, though what it imports may have changed.
    ...{ shouldTransformCachedModule: ({ id }: { id: string }) => FILTER.include.test(id) || undefined },
    name: "nuloop",
    enforce: "pre",
    buildStart() {
      sourcesOf(this.environment).refresh();
    },
    resolveId: {
      filter: { id: new RegExp(`^(?:${SHARED_NAME}|${PACKAGED_NAME})`) },
      handler: (id) => `\0${id.replace(new RegExp(`^${PACKAGED_NAME}`), SHARED.libraryFrom("$1"))}`,
    },
    load: {
      filter: { id: { ...FILTER, include: [FILTER.include, SHARED_ID] } },
      handler(id) {
        const [isShared, name] = SHARED_ID.exec(id) ?? [];
        if (isShared) {
          const settings = { ...options, ...SHARED, sourceMap: false, declarations: false };
          const code = name ? compileLibrary(name, settings).code : helperModule(options);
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
        const outcome = await sources.compile(file, input, resolve, {
          // Only a bundle is sure to be made whole. A watcher keeps the modules that did not change.
          compiledTogether: this.environment.mode === "build" && !this.meta.watchMode,
          ...options,
          declarations: false,
          testing,
          ...SHARED,
        });
        // Rollup watches imports already. With a second watcher on one, it misses all saves after the first by renaming.
        const isRollup = this.environment.mode === "build" && !("rolldownVersion" in this.meta);
        if (!isRollup || outcome instanceof CompileError) {
          for (const path of sources.importsOf(file, outcome instanceof CompileError))
            if (isSource(path)) this.addWatchFile(path);
        }
        if (outcome instanceof CompileError) return this.error(asError(outcome.diagnostics));
        for (const warning of sources.isDependency(file) ? [] : outcome.warnings) {
          // A build prints only a warning's message, without its place or frame.
          this.warn(this.environment.mode === "build" ? renderDiagnostic(warning) : asLog(warning));
        }

        if (options.declarations && isSource(file) && !sources.isDependency(file)) {
          const beside = sources.compileAgain(file, declaringBeside(file, options.inferTypes));
          if (!(beside instanceof CompileError)) writeFiles(declarationsBeside(file, beside.declarations));
        }
        const { code, map } = testing?.counters ? withProbes(outcome, sources.analysis(file).module) : outcome;
        return { code: code + COMPILED, map: { ...map, sources: [file] }, moduleType: "js" };
      },
    },
  };
}

function withoutQuery(id: string): string {
  return id.replace(/\?.*/s, "");
}

function asLog(diagnostic: Diagnostic): Rollup.RollupLog {
  const { message, code, hint, file, line, column } = diagnostic;
  return {
    message: `${message} [${code}]${hint ? `\n${hint}` : ""}`,
    id: file,
    loc: { file, line, column: column - 1 },
    // The overlay trims the frame, which would shift its first line against the marks.
    frame: renderFrame(diagnostic).replace(/^ {2}/gm, ""),
  };
}

/** Vite shows one place. The other errors follow the first one's frame, and the compiler's stack is left out. */
function asError([first, ...others]: readonly Diagnostic[]): Rollup.RollupError {
  const log = asLog(first!);
  return { ...log, frame: [log.frame, ...others.map((other) => renderDiagnostic(other))].join("\n\n"), stack: "" };
}

/** `nuloop/esbuild`: lets esbuild import `.nul` files. */
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { PartialMessage, Plugin } from "esbuild";
import { CompileError, type Diagnostic } from "../index.ts";
import { readSource } from "../node/disk.ts";
import { loadableText } from "../node/loadable.ts";
import { serve, SharedModules, sharedName, sharedSpecifiers } from "./modules.ts";
import type { PluginOptions } from "./options.ts";
import { type Resolve, Sources } from "./sources.ts";

export type { PluginOptions };

const NAME = "nuloop";
const SPECIFIER = "nuloop:";

export default function nuloop(options: PluginOptions = {}): Plugin {
  const shared = new SharedModules(options, (name) => SPECIFIER + name);
  return {
    name: NAME,
    setup(build) {
      const sources = new Sources();
      // Without `bundle`, esbuild leaves every import as it is, so a module must carry its own helpers.
      const settings = build.initialOptions.bundle
        ? { compiledTogether: true, ...options, ...shared.imports }
        : options;
      const resolve: Resolve = async (specifier, importer) =>
        (await build.resolve(specifier, { kind: "import-statement", importer, resolveDir: dirname(importer) })).path;

      build.onStart(() => sources.refresh());
      build.onResolve({ filter: sharedSpecifiers(SPECIFIER) }, ({ path }) => ({
        path: sharedName(path),
        namespace: NAME,
        sideEffects: false,
      }));
      build.onLoad({ filter: /./, namespace: NAME }, ({ path }) => ({ contents: shared.code(path) }));
      build.onLoad({ filter: /\.nul$/, namespace: "file" }, async ({ path, with: attributes }) => {
        // `with { type: "text" }` asks for the file as it is.
        if (attributes.type) return undefined;
        const served = await serve(sources, path, readSource(path), resolve, settings);
        const hasFailed = served instanceof CompileError;
        const found = hasFailed ? served.diagnostics : served.warnings;
        return {
          contents: hasFailed ? undefined : loadableText(served, pathToFileURL(path).href),
          errors: found.filter(({ severity }) => severity === "error").map(asMessage),
          warnings: found.filter(({ severity }) => severity !== "error").map(asMessage),
          watchFiles: [path, ...sources.importsOf(path, hasFailed)],
        };
      });
    },
  };
}

/** esbuild counts columns from 0, and in bytes. */
function asMessage(diagnostic: Diagnostic): PartialMessage {
  const { message, code, hint, file, line, column, endLine, endColumn, sourceLine, sourceColumn } = diagnostic;
  const lineText = " ".repeat(sourceColumn - 1) + sourceLine;
  const bytesBefore = (column: number): number => Buffer.byteLength(lineText.slice(0, column - 1));
  const start = bytesBefore(column);
  const length = bytesBefore(endLine === line ? endColumn : Infinity) - start;
  return {
    text: `${message} [${code}]`,
    location: { file, line, column: start, length, lineText },
    notes: hint === undefined ? [] : [{ text: hint }],
  };
}

/** `nuloop/webpack`: the loader that lets webpack import `.nul` files. */
import { dirname, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { CompileError, renderDiagnostic, type SourceMap } from "../index.ts";
import { serve, SharedModules } from "./modules.ts";
import type { PluginOptions } from "./options.ts";
import { isSource, type Resolve, Sources } from "./sources.ts";

export type { PluginOptions };

/** As much of webpack's interface as is used, so that the package needs no webpack. */
export interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  readonly mode: string;
  readonly loaderIndex: number;
  readonly loaders: readonly unknown[];
  readonly _compiler?: object;
  readonly _compilation?: object;
  readonly utils: { contextify(context: string, request: string): string };
  async(): (error: unknown, code?: string, map?: SourceMap) => void;
  getOptions(): PluginOptions;
  getResolve(options: object): (context: string, request: string) => Promise<string | false | undefined>;
  addDependency(path: string): void;
  addMissingDependency(path: string): void;
  emitWarning(warning: Error): void;
}

/** The loader is given bytes, since the compiler knows UTF-16 too. */
export const raw = true;

export default function nuloop(this: LoaderContext, input: Uint8Array): void {
  const finish = this.async();
  load(this, input).then(({ code, map }) => finish(null, code, map), finish);
}

/** A loader cannot make up a file. So each shared module is this one's own file, with its name as the query. */
const OWN_PATH = fileURLToPath(import.meta.url);

async function load(loader: LoaderContext, input: Uint8Array): Promise<{ code: string; map?: SourceMap }> {
  const path = loader.resourcePath;
  const options = loader.getOptions();
  const { heapFrames, maxDepth, stackBudget } = options;
  const own = loader.utils.contextify(dirname(path), OWN_PATH);
  const limits = JSON.stringify({ heapFrames, maxDepth, stackBudget });
  // The name before `!=!` is the one that the project's rules see, so that its Babel gets these modules too.
  const shared = new SharedModules(options, (name) => `nuloop/${name}.mjs!=!${own}?${limits}!${own}?${name}`);
  if (path === OWN_PATH) return { code: shared.code(loader.resourceQuery.slice(1)) };

  const sources = sourcesFor(loader);
  const resolveFrom = loader.getResolve({ dependencyType: "esm" });
  const resolve: Resolve = async (specifier, importer) =>
    (await resolveFrom(dirname(importer), specifier)) || undefined;
  // What is inlined comes from the disk, and so would miss the changes of an earlier loader.
  const compiledTogether = loader.mode === "production" && loader.loaderIndex === loader.loaders.length - 1;
  const served = await serve(sources, path, input, resolve, { compiledTogether, ...options, ...shared.imports });
  // webpack keeps a module, even between runs, until one of these changes.
  for (const imported of sources.importsOf(path, true)) {
    if (isSource(imported)) loader.addDependency(normalize(imported));
    else loader.addMissingDependency(normalize(imported));
  }
  if (served instanceof CompileError) throw withoutStack(served.message);
  for (const warning of served.warnings) loader.emitWarning(withoutStack(renderDiagnostic(warning)));
  return served;
}

const known = new WeakMap<object, { sources: Sources; compilation?: object }>();

/** One for each compiler, which looks at the disk again for each build. */
function sourcesFor({ _compiler = known, _compilation }: LoaderContext): Sources {
  const { sources = new Sources(), compilation } = known.get(_compiler) ?? {};
  if (!compilation || compilation !== _compilation) sources.refresh();
  known.set(_compiler, { sources, compilation: _compilation });
  return sources;
}

function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}

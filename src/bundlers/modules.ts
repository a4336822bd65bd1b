/** What every bundler's adapter does alike: the modules that a bundle has one copy of, and the serving of a source. */
import { CompileError, compileLibrary, type Diagnostic, helperModule, type OutputOptions } from "../index.ts";
import { declarationsBeside, declaringBeside } from "../node/declaration-files.ts";
import type { Code } from "../node/loadable.ts";
import { writeFiles } from "../node/write.ts";
import type { Input } from "../program/host.ts";
import { LIBRARY_MODULES } from "../resolve/library.ts";
import type { PluginOptions } from "./options.ts";
import { isSource, type Resolve, type Sources } from "./sources.ts";

/** The names of the shared modules: `helpers`, `library/dict` and so on. */
const SHARED_NAME = "helpers|library/[a-z-]+";

/** The helpers and the library, under specifiers of the adapter's choice. */
export class SharedModules {
  readonly imports: Required<Pick<OutputOptions, "helpersFrom" | "libraryFrom">>;
  readonly #options: PluginOptions;

  constructor(options: PluginOptions, specifierOf: (name: string) => string) {
    this.imports = { helpersFrom: specifierOf("helpers"), libraryFrom: (name) => specifierOf(`library/${name}`) };
    this.#options = options;
  }

  code(name: string): string {
    const settings = { ...this.#options, ...this.imports, sourceMap: false, declarations: false };
    return name === "helpers" ? helperModule(settings) : compileLibrary(name.replace("library/", ""), settings).code;
  }
}

/** Matches a shared module after the prefix, and JavaScript's imports of the library, which get the same copy. */
export function sharedSpecifiers(prefix: string): RegExp {
  return new RegExp(`^(?:${prefix}(?:${SHARED_NAME})|nuloop/library/(?:${LIBRARY_MODULES.join("|")}))$`);
}

/** Of a specifier that `sharedSpecifiers` matches, or an id that ends as one does. */
export function sharedName(specifier: string): string {
  return new RegExp(`(?:${SHARED_NAME})$`).exec(specifier)![0];
}

export type Served = (Code & { readonly warnings: readonly Diagnostic[] }) | CompileError;

/** Compiles a file for a bundle, and writes its declarations if they are wanted. A dependency's warnings are left out. */
export async function serve(
  sources: Sources,
  path: string,
  input: Input,
  resolve: Resolve,
  options: OutputOptions,
): Promise<Served> {
  const outcome = await sources.compile(path, input, resolve, { ...options, declarations: false });
  if (outcome instanceof CompileError) return outcome;
  const isOwn = !sources.isDependency(path);
  if (options.declarations && isOwn && isSource(path)) {
    const beside = sources.compileAgain(path, declaringBeside(path, options.inferTypes));
    if (!(beside instanceof CompileError)) writeFiles(declarationsBeside(path, beside.declarations));
  }
  return { code: outcome.code, map: { ...outcome.map, sources: [path] }, warnings: isOwn ? outcome.warnings : [] };
}

/** From the AST to Core, with every error of scope, arity and context found. */
import { CompileError } from "../diagnostics/diagnostic.ts";
import { emptyModule, type ParsedFile, parseFile } from "../syntax/index.ts";
import type * as Core from "./core.ts";
import type { Foreign } from "./foreign.ts";
import { type FileAccess, Importer, type ImportOptions } from "./imports.ts";
import { requestedModule } from "./library.ts";
import { ModuleResolver } from "./module.ts";
import type { Notes } from "./notes.ts";
import { Resolver } from "./resolver.ts";
import { Scope } from "./scope.ts";
import type { Signatures } from "./signatures.ts";

export type { Scope, Signatures };

export interface ResolveOptions extends FileAccess {
  /** Shown in diagnostics, and where relative imports start from. Default: `input.nul`. */
  readonly filename?: string;
  /** Gives the types of `javascript` imports and of `js`. Without it they are `Any`. */
  readonly foreign?: Foreign;
}

export interface Continuing {
  /** The module goes on from this scope, as an entry of a REPL does: its variables are free, and ids count on. */
  readonly earlier?: Scope;
}

export interface ResolvedModule extends ParsedFile {
  readonly module: Core.Module;
  readonly signatures: Signatures;
  /** The paths of the other `.nul` files that were read, or that could not be. */
  readonly dependencies: string[];
  readonly parsedImports: ReadonlyMap<string, ParsedFile>;
  readonly notes: Notes;
  readonly scope: Scope;
}

export const DEFAULT_FILENAME = "input.nul";

/** Always gives a module, with holes where the errors are. */
export function resolve(file: ParsedFile, options: ImportOptions & Continuing): ResolvedModule {
  const { syntax, reporter } = file;
  const importer = new Importer(options, reporter, syntax);
  const resolver = new Resolver(reporter, syntax.damage, importer, options.earlier);
  let trees: ReturnType<ModuleResolver["resolve"]>;
  try {
    trees = reporter.withinStack(() => new ModuleResolver(resolver, syntax).resolve(options.earlier !== undefined));
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    trees = new ModuleResolver(resolver, emptyModule(syntax.source)).resolve(false);
  }
  const { notes, names, types, variableCount } = resolver;
  const scope = new Scope(names, types, variableCount);
  return { ...file, ...trees, dependencies: reporter.dependencies, parsedImports: importer.parsed, notes, scope };
}

/** Gives a module without holes, or throws a `CompileError` with all the errors that it finds. */
export function resolveModule(input: string | Uint8Array, options: ResolveOptions & Continuing = {}): ResolvedModule {
  const resolved = resolve(parseFile(input, options.filename ?? DEFAULT_FILENAME), options);
  resolved.reporter.throwIfFailed();
  return resolved;
}

/** The specifiers of a module's `(file …)` imports, as far as its errors let them be seen. */
export function fileImports(input: string | Uint8Array): string[] {
  const { steps } = parseFile(input, DEFAULT_FILENAME).syntax;
  const all = steps.flatMap((step) => (step.kind === "import" && step.from === "file" ? step.specifier : []));
  return [...new Set(all)].filter((specifier) => requestedModule(specifier, DEFAULT_FILENAME) === null);
}

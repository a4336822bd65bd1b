/** From the AST to Core, with every error of scope, arity and context found. */
import { CompileError } from "../diagnostics/diagnostic.ts";
import { parseExamples } from "../syntax/examples.ts";
import { emptyModule, type ParsedFile, parseFile } from "../syntax/index.ts";
import type * as Core from "./core.ts";
import { Importer, type Open } from "./imports.ts";
import { ModuleResolver } from "./module.ts";
import type { Notes } from "./notes.ts";
import { Resolver } from "./resolver.ts";
import { Scope } from "./scope.ts";
import type { Signatures } from "./signatures.ts";

export interface Continuing {
  /** The module goes on from this scope, as an entry of a REPL does: its variables are free, and ids count on. */
  readonly earlier?: Scope;
  /** The examples in its comments become tests. Otherwise nothing in a comment can be an error. */
  readonly withExamples?: boolean;
}

export interface ResolvedModule extends ParsedFile {
  readonly module: Core.Module;
  readonly signatures: Signatures;
  readonly notes: Notes;
  readonly scope: Scope;
}

export const DEFAULT_FILENAME = "input.nul";

/** Always gives a module, with holes where the errors are. */
export function resolve(file: ParsedFile, open: Open, options: Continuing = {}): ResolvedModule {
  const { syntax, reporter } = file;
  const importer = new Importer(open, reporter);
  const resolver = new Resolver(reporter, syntax.damage, importer, options.earlier);
  let trees: ReturnType<ModuleResolver["resolve"]>;
  try {
    trees = reporter.withinStack(() => {
      const examples = options.withExamples ? parseExamples(syntax, reporter) : [];
      return new ModuleResolver(resolver, syntax).resolve(options.earlier !== undefined, examples);
    });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    trees = new ModuleResolver(resolver, emptyModule(syntax.source)).resolve(false);
  }
  const { notes, names, types, variableCount } = resolver;
  const scope = new Scope(names, types, variableCount);
  return { ...file, ...trees, notes, scope };
}

const openAnything: Open = (path) => ({
  path,
  exports: new Map(),
  syntaxErrors: [],
  broken: true,
  defines: () => false,
});

/** Resolves a module alone: whatever it imports may be anything. It throws a `CompileError` if there are errors. */
export function resolveModule(input: string | Uint8Array, { filename = DEFAULT_FILENAME } = {}): ResolvedModule {
  const resolved = resolve(parseFile(input, filename), openAnything);
  resolved.reporter.throwIfFailed();
  return resolved;
}

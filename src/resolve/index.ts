/** The front end: from a file's bytes to Core, with every error of syntax, scope, arity and context found. */
import { CompileError } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import { decode } from "../syntax/decode.ts";
import { parse } from "../syntax/parser.ts";
import type * as Core from "./core.ts";
import { type FileAccess, Importer } from "./imports.ts";
import { ModuleResolver } from "./module.ts";
import { Resolver } from "./resolver.ts";
import { Scope } from "./scope.ts";
import type { Signatures } from "./signatures.ts";

export type { Scope, Signatures };

export interface ResolveOptions extends FileAccess {
  /** Shown in diagnostics, and where relative imports start from. Default: `input.nul`. */
  readonly filename?: string;
}

export interface ResolvedModule {
  readonly module: Core.Module;
  readonly signatures: Signatures;
  /** The paths of the other `.nul` files that were read. */
  readonly dependencies: string[];
  /** Holds the warnings, and takes the problems of later passes. */
  readonly reporter: Reporter;
  readonly scope: Scope;
}

const DEFAULT_FILENAME = "input.nul";

/**
 * Throws a `CompileError` with all the errors that it finds.
 *
 * With `earlier`, the module goes on from that scope, as an entry of a REPL does: the earlier variables are free in
 * it, and its ids count on from theirs.
 */
export function resolveModule(
  input: string | Uint8Array,
  options: ResolveOptions & { readonly earlier?: Scope } = {},
): ResolvedModule {
  const reporter = new Reporter(decode(input, options.filename ?? DEFAULT_FILENAME));
  const ast = parse(reporter);
  const resolver = new Resolver(reporter, ast.damage, options.earlier);
  const { module, signatures } = reporter.withinStack(() =>
    new ModuleResolver(resolver, new Importer(options, reporter, ast), ast).resolve(),
  );
  reporter.throwIfFailed();
  const scope = new Scope(resolver.names, resolver.types, resolver.variableCount);
  return { module, signatures, dependencies: reporter.dependencies, reporter, scope };
}

/** The specifiers of a module's `(file …)` imports, as far as its errors let them be seen. */
export function fileImports(input: string | Uint8Array): string[] {
  try {
    const { steps } = parse(new Reporter(decode(input, DEFAULT_FILENAME)));
    const specifiers = steps.flatMap((step) => (step.kind === "import" && step.from === "file" ? step.specifier : []));
    return [...new Set(specifiers)];
  } catch (error) {
    if (error instanceof CompileError) return [];
    throw error;
  }
}

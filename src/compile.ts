/** The passes in order. */
import { analyseSound } from "./analyse.ts";
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import { optimiserWarnings } from "./diagnostics/recursion-problems.ts";
import type { Reporter } from "./diagnostics/reporter.ts";
import { declarations } from "./emit/declarations.ts";
import { emit } from "./emit/index.ts";
import type { SourceMap } from "./emit/source-map.ts";
import { type CallReport, type CopyReport, explainCalls } from "./optimize/explain.ts";
import { carryOut, plan } from "./optimize/index.ts";
import { type CompileOptions, limitsOf, specifiersOf } from "./options.ts";
import type * as Core from "./resolve/core.ts";
import { libraryName, libraryPath, librarySource, SHALLOW_FILES } from "./resolve/library.ts";
import { link } from "./resolve/link.ts";

export interface CompileResult {
  code: string;
  map: SourceMap;
  /** The text of a `.d.mts` file. */
  declarations: string;
  warnings: Diagnostic[];
  /** The paths of the other `.nul` files that were read. */
  dependencies: string[];
}

/** Compiles a module to JavaScript, or throws a `CompileError`. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const { module, signatures, dependencies, reporter } = analyseSound(source, options);
  const { code, map } = generate(module, reporter, options);
  const types =
    options.declarations === false ? "" : reporter.withinStack(() => declarations(signatures, specifiersOf(options)));
  return { code, map, declarations: types, warnings: reporter.diagnostics, dependencies };
}

/** Compiles a module of the library, for `libraryFrom`, which this one needs too: the modules import others. */
export function compileLibrary(name: string, options: CompileOptions): CompileResult {
  const filename = libraryPath(name);
  if (!libraryName(filename)) throw new RangeError(`The library has no module ${name}.`);
  return compile(librarySource(filename), { ...options, filename });
}

/** The back end alone. The module may have free variables, as an entry of the REPL does. */
export function generate(
  module: Core.Module,
  reporter: Reporter,
  options: CompileOptions,
): { code: string; map: SourceMap } {
  const limits = limitsOf(options);
  const optimise = (module: Core.Module, reporter: Reporter) =>
    carryOut(
      plan(module, reporter, options.heapFrames !== false && !SHALLOW_FILES.includes(module.source.filename)),
      limits,
    );
  return reporter.withinStack(() => {
    const linked = options.libraryFrom ? { module, parts: [] } : link(module);
    const flow = optimise(linked.module, reporter);
    const parts = new Map(
      linked.parts.map((part) => [part.module.source.filename, optimise(part.module, part.reporter)]),
    );
    reporter.checked(optimiserWarnings);
    return emit(flow, module.source, { ...options, specifierOf: specifiersOf(options) }, parts);
  });
}

/** Says what becomes of each tail call and recursive call, and which lists each step copies, in the order of the source. */
export function explain(source: string | Uint8Array, options: CompileOptions = {}): (CallReport | CopyReport)[] {
  const { module, reporter } = analyseSound(source, options);
  return reporter.withinStack(() => {
    const { calls, lists } = plan(module, reporter, options.heapFrames !== false);
    return explainCalls(module.source, calls, lists);
  });
}

/** The passes in order. */
import { analyseSound, type Analysis } from "./analyse.ts";
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import { optimiserWarnings } from "./diagnostics/recursion-problems.ts";
import type { Reporter } from "./diagnostics/reporter.ts";
import { declarations } from "./emit/declarations.ts";
import { emit } from "./emit/index.ts";
import type { SourceMap } from "./emit/source-map.ts";
import { type CallReport, type CopyReport, explainCalls } from "./optimize/explain.ts";
import { markLeaves } from "./optimize/calls/leaves.ts";
import { carryOut, type Files, plan } from "./optimize/index.ts";
import type { Dependencies } from "./optimize/inline/index.ts";
import { inlinedTailCalls } from "./optimize/inline/reports.ts";
import { chainLimitOf, type CompileOptions, limitsOf, specifiersOf } from "./options.ts";
import type * as Core from "./resolve/core.ts";
import { libraryName, libraryPath, librarySource, SHALLOW_FILES } from "./resolve/library.ts";
import { link } from "./resolve/link.ts";
import { checkTypes } from "./types/index.ts";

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
  const analysis = analyseSound(source, options);
  const { signatures, dependencies, reporter } = analysis;
  if (options.checkTypes !== false) checkTypes(analysis);
  const { code, map } = generate(markLeaves(analysis), reporter, options, filesOf(analysis, options));
  const types =
    options.declarations === false ? "" : reporter.withinStack(() => declarations(signatures, specifiersOf(options)));
  return { code, map, declarations: types, warnings: reporter.diagnostics, dependencies };
}

/** Compiles a module of the library, for `libraryFrom`, which this one needs too: the modules import others. */
export function compileLibrary(name: string, options: CompileOptions): CompileResult {
  const filename = libraryPath(name);
  if (!libraryName(filename)) throw new RangeError(`The library has no module ${name}.`);
  return compile(librarySource(filename), { ...options, filename, checkTypes: false });
}

function filesOf(analysis: Analysis, options: CompileOptions): Files {
  return {
    copyable: dependenciesOf(analysis, options),
    readable: dependenciesOf(analysis, { compiledTogether: true }),
  };
}

/** The files whose code may be copied into this one. The library changes only with the compiler. */
function dependenciesOf(analysis: Analysis, options: CompileOptions): Dependencies {
  return (path) => {
    const file = options.compiledTogether || libraryName(path) ? analysis.imported(path) : null;
    if (!file || file.diagnostics.some(({ severity }) => severity === "error")) return null;
    return { module: file.module, imported: dependenciesOf(file, options) };
  };
}

/** The back end alone. The module may have free variables, as an entry of the REPL does. */
export function generate(
  module: Core.Module,
  reporter: Reporter,
  options: CompileOptions,
  files?: Files,
): { code: string; map: SourceMap } {
  const limits = limitsOf(options);
  const planOf = (module: Core.Module, reporter: Reporter, files?: Files) =>
    plan(module, reporter, options.heapFrames !== false && !SHALLOW_FILES.includes(module.source.filename), files);
  return reporter.withinStack(() => {
    const planned = planOf(module, reporter, files);
    // After the plan, which may have inlined every call of a function of the library.
    const linked = options.libraryFrom ? { module: planned.module, parts: [] } : link(planned.module);
    const flow = carryOut({ ...planned, module: { ...planned.module, imports: linked.module.imports } }, limits);
    const parts = new Map(
      linked.parts.map(({ module, reporter }) => [module.source.filename, carryOut(planOf(module, reporter), limits)]),
    );
    reporter.checked(optimiserWarnings);
    return emit(
      flow,
      module.source,
      { ...options, chainLimit: chainLimitOf(options), specifierOf: specifiersOf(options) },
      parts,
    );
  });
}

/** Says what becomes of each tail call and recursive call, and which lists each step copies, in the order of the source. */
export function explain(source: string | Uint8Array, options: CompileOptions = {}): (CallReport | CopyReport)[] {
  const analysis = analyseSound(source, options);
  return explainAnalysis(analysis, analysis.reporter, options);
}

/** The same for an analysis, whose holes the optimiser takes for `null`. Its problems go to `reporter`. */
export function explainAnalysis(
  analysis: Analysis,
  reporter: Reporter,
  options: CompileOptions,
): (CallReport | CopyReport)[] {
  const { module } = analysis;
  return reporter.withinStack(() => {
    const planned = plan(markLeaves(analysis), reporter, options.heapFrames !== false, filesOf(analysis, options));
    return explainCalls(module.source, planned.calls, planned.lists, inlinedTailCalls(module, planned.inlined));
  });
}

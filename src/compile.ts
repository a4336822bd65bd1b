/** The passes in order. */
import { programOf } from "./analyse.ts";
import type { Analysis } from "./analysis.ts";
import { CompileError, type Diagnostic } from "./diagnostics/diagnostic.ts";
import { optimiserWarnings } from "./diagnostics/recursion-problems.ts";
import { Reporter } from "./diagnostics/reporter.ts";
import { declarations } from "./emit/declarations.ts";
import { emit } from "./emit/index.ts";
import type { SourceMap } from "./emit/source-map.ts";
import { type CallReport, type CopyReport, explainCalls } from "./optimize/explain.ts";
import { carryOut, type ModulePlan, plan } from "./optimize/index.ts";
import { inlinedTailCalls } from "./optimize/inline/reports.ts";
import { type CompileOptions, limitsOf, specifiersOf, type TestingOptions } from "./options.ts";
import { withLibraryParts } from "./program/library-parts.ts";
import { copyable, takeSimplified, withFacts } from "./program/parts.ts";
import { checkTypes } from "./types/index.ts";
import type * as Core from "./resolve/core.ts";
import { libraryName, libraryPath, librarySource } from "./resolve/library.ts";
import { harnessed } from "./testing/harness.ts";

export interface CompileResult {
  code: string;
  map: SourceMap;
  /** The text of a `.d.mts` file. */
  declarations: string;
  warnings: Diagnostic[];
  /** The paths of the other `.nul` files that the module leads to, directly or not. */
  dependencies: string[];
}

export type Code = Pick<CompileResult, "code" | "map">;
export type Output = Omit<CompileResult, "dependencies">;

/** Compiles a module to JavaScript, or throws a `CompileError`. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const [graph, path] = programOf(source, options);
  const dependencies = (): string[] => graph.files.below(graph.files.get(path));
  try {
    return { ...compileAnalysis(graph.analysis(path)!, options), dependencies: dependencies() };
  } catch (error) {
    throw error instanceof CompileError ? new CompileError(error.diagnostics, dependencies()) : error;
  }
}

export function compileAnalysis(analysis: Analysis, options: CompileOptions): Output {
  const { reporter, program } = analysis;
  reporter.throwIfFailed();
  if (options.checkTypes !== false) checkTypes(analysis);
  const { code, map } = generate(options.testing ? forRunner(analysis, options.testing) : analysis, options);
  // Inferring types may find problems that were not asked for.
  const warnings = reporter.diagnostics;
  const declare = (): string => declarations(analysis, specifiersOf(options, program.hasJavaScript), options);
  const types = options.declarations === false ? "" : reporter.withinStack(declare);
  return { code, map, declarations: types, warnings };
}

/** It has its own reporter, since what the optimiser says of tests and counters is not about the user's program. */
function forRunner({ program, source }: Analysis, testing: TestingOptions): Analysis {
  const analysis = program.withText(source.text, { withExamples: testing.runner !== undefined });
  analysis.reporter.throwIfFailed();
  return analysis.withModule(analysis.reporter.withinStack(() => harnessed(analysis, testing)));
}

/** Compiles a module of the library, for `libraryFrom`, which this one needs too: the modules import others. */
export function compileLibrary(name: string, options: CompileOptions): CompileResult {
  const filename = libraryPath(name);
  if (!libraryName(filename)) throw new RangeError(`The library has no module ${name}.`);
  return compile(librarySource(filename), { ...options, filename, checkTypes: false });
}

/** These take no callbacks, and recurse only down trees of a few dozen levels, so frames on the heap would be dead code. */
const SHALLOW_FILES: readonly string[] = ["nuloop:braun", "nuloop:trie"];

function hasHeapFrames({ source }: Core.Module, options: CompileOptions): boolean {
  return options.heapFrames !== false && !SHALLOW_FILES.includes(source.filename);
}

function planAnalysis(analysis: Analysis, reporter: Reporter, options: CompileOptions): ModulePlan {
  const bodies = copyable(analysis, options.compiledTogether === true);
  const [module, simplified] = takeSimplified(analysis);
  return plan(module, reporter, hasHeapFrames(module, options), bodies, simplified);
}

/** The back end alone. The module may have free variables, as an entry of the REPL does. */
export function generate(analysis: Analysis, options: CompileOptions): Code {
  const { reporter, program } = analysis;
  const specifierOf = specifiersOf(options, program.hasJavaScript);
  return reporter.withinStack(() => {
    const code = write(planAnalysis(analysis, reporter, options), analysis, specifierOf, options);
    reporter.checked(optimiserWarnings);
    return code;
  });
}

/** `anchor` is any module of the program, through which the library is found. */
export function write(
  planned: ModulePlan,
  anchor: Analysis,
  specifierOf: (request: Core.Import) => string,
  options: CompileOptions,
): Code {
  const limits = limitsOf(options);
  // After the plan, which may have inlined every call of a function of the library.
  const { module, parts } = options.libraryFrom
    ? { module: planned.module, parts: [] }
    : withLibraryParts(planned, (path) => withFacts(anchor.imported(path)!));
  const flow = carryOut({ ...planned, module: { ...planned.module, imports: module.imports } }, limits);
  const carry = (part: Core.Module) =>
    carryOut(plan(part, new Reporter(part.source), hasHeapFrames(part, options)), limits);
  const carried = new Map(parts.map((part) => [part.source.filename, carry(part)]));
  return emit(flow, module.source, { ...options, specifierOf, unplaced: importOffsets(planned.module) }, carried);
}

/** The copies of other files' functions have these places. */
function importOffsets({ imports }: Core.Module): Set<number> {
  return new Set(imports.filter(({ from }) => from === "file").map(({ span }) => span.start));
}

/** Says what becomes of each tail call and recursive call, and which lists each step copies, in the order of the source. */
export function explain(source: string | Uint8Array, options: CompileOptions = {}): (CallReport | CopyReport)[] {
  const [graph, path] = programOf(source, options);
  const analysis = graph.analysis(path)!;
  analysis.reporter.throwIfFailed();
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
    const planned = planAnalysis(analysis, reporter, options);
    const ofCopies = importOffsets(module);
    const reports = explainCalls(module.source, planned, inlinedTailCalls(module, planned.inlined));
    return reports.filter(({ start }) => !ofCopies.has(start));
  });
}

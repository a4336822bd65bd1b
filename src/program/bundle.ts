/** Compiles an entry and all that it imports as one module. Only the entry's exports can be called from outside. */
import type { Analysis } from "../analysis.ts";
import { type CompileResult, write } from "../compile.ts";
import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { LinkedReporter } from "../diagnostics/linked-reporter.ts";
import { typeWarnings } from "../diagnostics/type-problems.ts";
import { type CallReport, type CopyReport, explainCalls } from "../optimize/explain.ts";
import { plan } from "../optimize/index.ts";
import { inlinedTailCalls } from "../optimize/inline/reports.ts";
import type { CompileOptions, ImportRequest, RecursionOptions } from "../options.ts";
import { libraryName } from "../resolve/library.ts";
import { withoutTests } from "../resolve/tests.ts";
import { bundledDeclarations } from "./bundled-declarations.ts";
import { link } from "./link.ts";
import { copyable, withFacts } from "./parts.ts";
import { checkTypes } from "../types/index.ts";

export interface BundleOptions
  extends RecursionOptions, Pick<CompileOptions, "sourceMap" | "declarations" | "checkTypes" | "helpersFrom"> {
  /** As for `compile`, but the default is `true`. */
  readonly inferTypes?: boolean;
  /** Gives the specifier for an import of JavaScript in the module `importer`. By default it stays as it is. */
  readonly rewriteImport?: (request: ImportRequest, importer: string) => string;
}

/** The paths in the map's `sources` are whole. */
export type Bundle = CompileResult;

export type BundleReport = (CallReport | CopyReport) & { readonly file: string };

/** A module of the program, and whether its warnings are the user's. The entry comes first. */
export type Member = readonly [analysis: Analysis, isOwn: boolean];

function planBundle(members: readonly Member[], options: BundleOptions) {
  const analyses = new Map(members.map(([analysis]) => [analysis.source.filename, analysis]));
  const [[entry]] = members as [Member];
  const own = new Set(members.flatMap(([{ source }, isOwn]) => (isOwn ? source.filename : [])));
  const isShown = ({ severity, code, file }: Diagnostic): boolean =>
    severity === "error" || (own.has(file) && (options.checkTypes !== false || !typeWarnings.includes(code)));

  for (const [analysis, isOwn] of members)
    if (isOwn && options.checkTypes !== false && !analysis.reporter.failed) checkTypes(analysis);
  const early = members.flatMap(([{ diagnostics }]) => diagnostics).filter(isShown);
  if (early.some(({ severity }) => severity === "error")) throw new CompileError(early);

  const { rewriteImport = ({ specifier }) => specifier } = options;
  const linked = link(
    withoutTests(entry.module),
    (path) => withoutTests(analyses.get(path)!.module),
    ({ from, specifier, path }, importer) => rewriteImport({ from, specifier, path }, importer),
  );
  const reporter = new LinkedReporter(
    linked.source,
    linked.source.files.map(({ filename }) => analyses.get(filename)!.reporter),
  );
  const isOfLibrary = ({ path }: { path: string }): boolean => libraryName(path) !== null;
  const library = withFacts({
    module: { ...linked, imports: linked.imports.filter(isOfLibrary) },
    program: entry.program,
  });
  const module = { ...linked, imports: [...library.imports, ...linked.imports.filter((each) => !isOfLibrary(each))] };
  const planned = reporter.withinStack(() =>
    plan(module, reporter, options.heapFrames !== false, copyable(entry, false)),
  );
  return { entry, module, reporter, planned, warnings: [...early, ...reporter.diagnostics.filter(isShown)] };
}

export function bundle(members: readonly Member[], options: BundleOptions): Bundle {
  const { entry, module, reporter, planned, warnings } = planBundle(members, options);
  const paths = module.source.files.map(({ filename }) => filename);
  return reporter.withinStack(() => {
    const { code, map } = write(planned, entry, ({ path }) => path, { ...options, rewriteImport: undefined });
    const declarations =
      options.declarations === false
        ? ""
        : bundledDeclarations(entry, options.inferTypes !== false, options.rewriteImport);
    return { code, map: { ...map, sources: paths }, declarations, warnings, dependencies: paths.slice(0, -1) };
  });
}

/** A function that nothing needs is not in the bundle, and has no reports. */
export function explainBundle(members: readonly Member[], options: BundleOptions): BundleReport[] {
  const { module, planned } = planBundle(members, { ...options, checkTypes: false });
  const { source } = module;
  const reports = explainCalls(source, planned, inlinedTailCalls(module, planned.inlined));
  return reports.map((report) => {
    const [file, start] = source.locate(report.start);
    return { ...report, file: source.files[file]!.filename, start, end: start + report.end - report.start };
  });
}

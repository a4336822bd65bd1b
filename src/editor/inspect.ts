/** The slow part of what an editor shows, since it runs the optimiser: every problem, and what became of each call. */
import { analyse } from "../analyse.ts";
import { compile, explainAnalysis } from "../compile.ts";
import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import type { CallReport, CopyReport } from "../optimize/explain.ts";
import type { ResolveOptions } from "../resolve/index.ts";
import { checkTypes } from "../types/index.ts";

export interface Inspection {
  /** Those that `nuloop check` gives. The checker's warnings stay while there are errors, so that they do not flicker. */
  readonly diagnostics: readonly Diagnostic[];
  readonly reports: readonly (CallReport | CopyReport)[];
}

export function inspect(text: string, options: ResolveOptions): Inspection {
  const analysis = analyse(text, options);
  const { source, reporter } = analysis;
  const { failed } = reporter;
  if (failed) checkTypes(analysis);
  const diagnostics = failed ? analysis.diagnostics : compiled(text, options);
  // The optimiser's problems have been heard, and one that is an error would stop it.
  const silent = new Reporter(source);
  silent.hush({ start: 0, end: source.text.length + 1 });
  try {
    const reports = explainAnalysis(analysis, silent, options).filter(({ start }) => !reporter.isHushed(start));
    return { diagnostics, reports };
  } catch (error) {
    // It is not bound to make sense of a module with errors.
    if (diagnostics.some(({ severity }) => severity === "error")) return { diagnostics, reports: [] };
    throw error;
  }
}

function compiled(text: string, options: ResolveOptions): readonly Diagnostic[] {
  try {
    return compile(text, { ...options, sourceMap: false, declarations: false }).warnings;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

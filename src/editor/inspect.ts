/** The slow part of what an editor shows, since it runs the optimiser: every problem, and what became of each call. */
import { explainAnalysis } from "../compile.ts";
import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import type { CallReport, CopyReport } from "../optimize/explain.ts";
import type { Program } from "../program/index.ts";
import { checkTypes } from "../types/index.ts";

export interface Inspection {
  /** Those that `nuloop check` gives. The checker's warnings stay while there are errors, so that they do not flicker. */
  readonly diagnostics: readonly Diagnostic[];
  readonly reports: readonly (CallReport | CopyReport)[];
}

export function inspect(program: Program, path: string): Inspection {
  const analysis = program.analysis(path)!;
  const { source, reporter } = analysis;
  const { failed } = reporter;
  if (failed) checkTypes(analysis);
  const diagnostics = failed ? analysis.diagnostics : compiled(program, path);
  // The optimiser's problems have been heard, and one that is an error would stop it.
  const silent = new Reporter(source);
  silent.hush({ start: 0, end: source.text.length + 1 });
  try {
    const reports = explainAnalysis(analysis, silent, {}).filter(({ start }) => !reporter.isHushed(start));
    return { diagnostics, reports };
  } catch (error) {
    // It is not bound to make sense of a module with errors.
    if (diagnostics.some(({ severity }) => severity === "error")) return { diagnostics, reports: [] };
    throw error;
  }
}

function compiled(program: Program, path: string): readonly Diagnostic[] {
  try {
    return program.compile(path, { sourceMap: false, declarations: false }).warnings;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

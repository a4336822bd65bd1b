/** The slow part of what an editor shows, since it runs the optimiser: every problem, and what became of each call. */
import { analyse } from "../analyse.ts";
import { compile } from "../compile.ts";
import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import { type CallReport, type CopyReport, explainCalls } from "../optimize/explain.ts";
import { plan } from "../optimize/index.ts";
import type { ResolveOptions } from "../resolve/index.ts";

export interface Inspection {
  /** Those that `nuloop check` gives. */
  readonly diagnostics: readonly Diagnostic[];
  readonly reports: readonly (CallReport | CopyReport)[];
}

export function inspect(text: string, options: ResolveOptions): Inspection {
  let diagnostics: readonly Diagnostic[];
  try {
    diagnostics = compile(text, { ...options, sourceMap: false, declarations: false }).warnings;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    ({ diagnostics } = error);
  }
  const { module, source, reporter } = analyse(text, options);
  // To the optimiser a hole is a `null`, so it can plan the rest. Its problems have been heard above.
  const silent = new Reporter(source);
  silent.hush({ start: 0, end: source.text.length + 1 });
  try {
    const { calls, lists } = plan(module, silent, true);
    const reports = explainCalls(source, calls, lists).filter(({ start }) => !reporter.isHushed(start));
    return { diagnostics, reports };
  } catch (error) {
    // The optimiser is not bound to make sense of a module with errors.
    if (diagnostics.some(({ severity }) => severity === "error")) return { diagnostics, reports: [] };
    throw error;
  }
}

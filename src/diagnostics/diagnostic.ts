/** The error that a compilation ends in. */
import type { Diagnostic } from "./problem.ts";
import { renderDiagnostic } from "./render.ts";

export type { Diagnostic };

export class CompileError extends Error {
  override readonly name = "CompileError";
  /** The errors in the order of the source, then the warnings. */
  readonly diagnostics: readonly Diagnostic[];
  /** The `.nul` files that the compiler read or tried to read, so that a watcher knows what could mend the error. */
  readonly dependencies: readonly string[];

  constructor(diagnostics: readonly Diagnostic[], dependencies: readonly string[] = []) {
    super(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join("\n\n"));
    this.diagnostics = diagnostics;
    this.dependencies = dependencies;
  }
}

import type { Problem } from "./problem.ts";
import { renderDiagnostic } from "./render.ts";

/** A problem with its place. It is plain JSON, and enough to render alone. */
export interface Diagnostic extends Problem {
  readonly file: string;
  /** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** Offsets into the decoded text, which has no byte-order mark and ends its lines with LF. */
  readonly start: number;
  readonly end: number;
  /** The line that the span starts on. Of a very long line, only the part around the start. */
  readonly sourceLine: string;
  /** The column of the first character of `sourceLine`. */
  readonly sourceColumn: number;
}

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

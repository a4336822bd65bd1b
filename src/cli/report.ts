/** Diagnostics on the terminal. */
import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../diagnostics/render.ts";
import { wantsColor } from "../node/settings.ts";
import { printError } from "./terminal.ts";

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const color = wantsColor(process.stderr);
  printError(diagnostics.map((diagnostic) => `${renderDiagnostic(diagnostic, { color })}\n`).join("\n"));
}

/** Does some work on one file. If the file does not compile, says why and fails the command. */
export function reportingErrors<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    process.exitCode = 1;
    printDiagnostics(error.diagnostics);
    return undefined;
  }
}

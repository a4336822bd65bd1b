/** Diagnostics as Rollup, Rolldown and Vite take them. */
import { renderFrame } from "../diagnostics/render.ts";
import { type Diagnostic, renderDiagnostic } from "../index.ts";

export function asLog(diagnostic: Diagnostic) {
  const { message, code, hint, file, line, column } = diagnostic;
  return {
    message: `${message} [${code}]${hint ? `\n${hint}` : ""}`,
    id: file,
    loc: { file, line, column: column - 1 },
    // Vite's overlay trims the frame, which would shift its first line against the marks.
    frame: renderFrame(diagnostic).replace(/^ {2}/gm, ""),
  };
}

/** They show one place. The other errors follow the first one's frame, and the compiler's stack is left out. */
export function asError([first, ...others]: readonly Diagnostic[]) {
  const log = asLog(first!);
  return { ...log, frame: [log.frame, ...others.map((other) => renderDiagnostic(other))].join("\n\n"), stack: "" };
}

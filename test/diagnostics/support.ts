import { CompileError, type Diagnostic } from "../../src/diagnostics/diagnostic.ts";
import { analyseSound, type ResolveOptions } from "../../src/analyse.ts";

export type Files = Record<string, string | Uint8Array>;

/** The options for a source called `main.nul`, beside these files. */
export function among(files: Files = {}): ResolveOptions {
  const readFile = (path: string) => {
    if (Object.hasOwn(files, path)) return files[path]!;
    throw Object.assign(new Error(path), { code: "ENOENT" });
  };
  return { filename: "main.nul", readFile };
}

/** The warnings that `work` gives, or the diagnostics that it throws. */
export function caught(work: () => readonly Diagnostic[]): readonly Diagnostic[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

/** What the front end says of a source. */
export function diagnosticsOf(source: string | Uint8Array, files?: Files): readonly Diagnostic[] {
  return caught(() => analyseSound(source, among(files)).reporter.diagnostics);
}

/** The same, each as `1:5 name-unknown`. */
export function placedCodes(source: string | Uint8Array, files?: Files): string[] {
  return diagnosticsOf(source, files).map(({ line, column, code }) => `${line}:${column} ${code}`);
}

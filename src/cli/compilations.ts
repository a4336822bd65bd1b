/** Compiling files together with all that they import, which `run`, `check` and `build` share. */
import { resolve } from "node:path";
import { CompileError, type CompileOptions, type CompileResult, type Diagnostic, compile } from "../index.ts";
import { readSource, realPath, resolveFile } from "../node/disk.ts";
import { FileError } from "../node/file-error.ts";
import { filenameOf, readInput } from "./inputs.ts";
import { internalError } from "./terminal.ts";

export interface Compilation {
  readonly path: string;
  /** Absent if the file could not be read or has errors. */
  readonly result?: CompileResult;
  readonly diagnostics: readonly Diagnostic[];
  /** Why there are neither a result nor diagnostics. */
  readonly failure?: string;
  /** Every file that the outcome depends on, itself included, with what it held if it could be read. */
  readonly reads: ReadonlyMap<string, Buffer | undefined>;
}

export function compileFile(path: string, options: CompileOptions): Compilation {
  const reads = new Map<string, Buffer | undefined>();
  function noting(file: string, read: (file: string) => Buffer): Buffer {
    reads.set(file, undefined);
    const bytes = read(file);
    reads.set(file, bytes);
    return bytes;
  }
  try {
    const readFile = (file: string) => noting(file, readSource);
    const result = compile(noting(path, readInput), { ...options, filename: filenameOf(path), readFile, resolveFile });
    return { path, result, diagnostics: result.warnings, reads };
  } catch (error) {
    if (error instanceof CompileError) return { path, diagnostics: error.diagnostics, reads };
    if (error instanceof FileError) return { path, diagnostics: [], failure: error.message, reads };
    return { path, diagnostics: [], failure: internalError(error, path), reads };
  }
}

/** Calls `compileOne` for each of the files, and once for each other file that they lead to. */
export function followImports<Item extends Compilation>(
  files: readonly string[],
  compileOne: (path: string, done: number, known: number) => Item,
): Item[] {
  const queue = [...new Map(files.map((path) => [resolve(path), path])).values()];
  const seen = new Set(queue.map(realPath));
  const compilations: Item[] = [];
  for (const path of queue) {
    const compilation = compileOne(path, compilations.length, queue.length);
    compilations.push(compilation);
    for (const [imported, bytes] of compilation.reads) {
      const real = realPath(imported);
      // The importer has reported a file that is missing.
      if (!bytes || seen.has(real)) continue;
      seen.add(real);
      queue.push(imported);
    }
  }
  return compilations;
}

/** An error in a file can come up again for each file that imports it. */
export function distinctDiagnostics(compilations: readonly Compilation[]): Diagnostic[] {
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of compilations.flatMap(({ diagnostics }) => diagnostics)) {
    const key = `${resolve(diagnostic.file)}:${diagnostic.start}:${diagnostic.message}`;
    if (!distinct.has(key)) distinct.set(key, diagnostic);
  }
  return [...distinct.values()];
}

export function failuresOf(compilations: readonly Compilation[]): string[] {
  return compilations.flatMap(({ failure }) => failure ?? []);
}

export function allCompiled(compilations: readonly Compilation[]): boolean {
  return compilations.every(({ result }) => result);
}

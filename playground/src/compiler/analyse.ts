/** All that the page shows about a source. It is bounded, so that no source can give the page too much to do. */
import { type CallReport, compile, CompileError, type Diagnostic, explain } from "../../../src/index.ts";
import type { Pairs } from "./correspondence.ts";
import { type MissingImport, missingImportOf } from "./missing-import.ts";
import { FILENAME, readFile, withoutMark } from "./module.ts";
import { pairsOf } from "./pairs.ts";

const MOST_CALLS = 2000;

export interface CompiledModule {
  readonly code: string;
  readonly pairs: Pairs;
  /** The first import that a page cannot load. */
  readonly missingImport: MissingImport | null;
}

export interface Analysis {
  /** `null` when there are errors. */
  readonly module: CompiledModule | null;
  readonly diagnostics: readonly Diagnostic[];
  /** The first of `callCount`. */
  readonly calls: readonly CallReport[];
  readonly callCount: number;
  /** Why the compiler gave no answer, when the source is not to blame. */
  readonly failure?: string;
}

export function analyse(text: string): Analysis {
  const source = withoutMark(text);
  const options = { filename: FILENAME, declarations: false, readFile };
  try {
    const { code, map, warnings } = compile(source, options);
    // The copies are among the warnings.
    const calls = explain(source, options).filter((report) => report.kind !== "copy");
    const module = { code, pairs: pairsOf(source, code, map), missingImport: missingImportOf(source) };
    return { module, diagnostics: warnings, calls: calls.slice(0, MOST_CALLS), callCount: calls.length };
  } catch (error) {
    const nothing = { module: null, diagnostics: [], calls: [], callCount: 0 };
    if (error instanceof CompileError) return { ...nothing, diagnostics: error.diagnostics };
    return { ...nothing, failure: `The compiler failed, which is a fault in Nuloop: ${String(error)}` };
  }
}

/** From a file's bytes to its AST. It always gives one, with holes where the errors are. */
import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import { Source } from "../diagnostics/source.ts";
import type * as Ast from "./ast.ts";
import { Damage } from "./damage.ts";
import { decode } from "./decode.ts";
import { parse } from "./parser.ts";

export interface ParsedFile {
  readonly syntax: Ast.Module;
  readonly syntaxErrors: readonly Diagnostic[];
  /** Holds the file's problems, and takes those of later passes. */
  readonly reporter: Reporter;
}

/** With `guesses`, source that looks half typed is taken to be, even if it parses. */
export function parseFile(input: string | Uint8Array, filename: string, guesses = false): ParsedFile {
  let reporter = new Reporter(new Source(filename, ""));
  try {
    reporter = new Reporter(decode(input, filename));
    const syntax = reporter.withinStack(() => parse(reporter, guesses));
    return { syntax, syntaxErrors: reporter.failed ? reporter.diagnostics : [], reporter };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    if (!reporter.failed) for (const diagnostic of error.diagnostics) reporter.add(diagnostic);
    return { syntax: emptyModule(reporter.source), syntaxErrors: error.diagnostics, reporter };
  }
}

/** Stands for a module of which nothing could be made out. */
export function emptyModule(source: Source): Ast.Module {
  return { source, steps: [], comments: [], damage: new Damage(source.text) };
}

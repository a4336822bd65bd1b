/** The front end's one entry. It takes any text, half-typed too, and always says all that it can about it. */
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import type { Reporter } from "./diagnostics/reporter.ts";
import type { Source, Span } from "./diagnostics/source.ts";
import type * as Core from "./resolve/core.ts";
import type { Foreign } from "./resolve/foreign.ts";
import {
  type Continuing,
  DEFAULT_FILENAME,
  resolve,
  type ResolvedModule,
  type ResolveOptions,
} from "./resolve/index.ts";
import { type Export, NameIndex } from "./resolve/name-index.ts";
import type { Scope } from "./resolve/scope.ts";
import type { Origin, Signatures } from "./resolve/signatures.ts";
import type * as Ast from "./syntax/ast.ts";
import { type ParsedFile, parseFile } from "./syntax/index.ts";

export interface AnalyseOptions extends ResolveOptions {
  /**
   * The analyses of files by their paths, which are used in place of the files, and added to. When a file changes,
   * delete its entry and each one whose `dependencies` lead to it.
   */
  readonly analyses?: Map<string, Analysis>;
}

export function analyse(input: string | Uint8Array, options: AnalyseOptions & Continuing = {}): Analysis {
  const filename = options.filename ?? DEFAULT_FILENAME;
  const literal = new Analysis(parseFile(input, filename), options);
  if (!literal.reporter.failed || !literal.syntax.damage.isSuspect) return literal;
  // Layout never matters to a sound program. In one with errors, it may explain them.
  const guessed = new Analysis(parseFile(input, filename, true), options);
  const likelier = countErrors(guessed) <= countErrors(literal) ? guessed : literal;
  options.analyses?.set(filename, likelier);
  return likelier;
}

function countErrors({ diagnostics }: Analysis): number {
  return diagnostics.filter(({ severity }) => severity === "error").length;
}

/** The same, for what can use no hole: it throws a `CompileError` if there are errors. */
export function analyseSound(input: string | Uint8Array, options: AnalyseOptions & Continuing = {}): Analysis {
  const analysis = analyse(input, options);
  analysis.reporter.throwIfFailed();
  return analysis;
}

export interface Followed {
  readonly analysis: Analysis;
  readonly export: Export;
}

export class Analysis implements ParsedFile {
  /** Every span counts in this text, which has no byte-order mark and ends its lines with LF. */
  readonly source: Source;
  readonly syntax: Ast.Module;
  readonly syntaxErrors: readonly Diagnostic[];
  readonly comments: readonly Span[];
  readonly module: Core.Module;
  readonly signatures: Signatures;
  /** The paths of the other `.nul` files that were read, or that could not be. */
  readonly dependencies: string[];
  /** Takes the problems of later passes, and drops those in damaged source. */
  readonly reporter: Reporter;
  readonly scope: Scope;
  /** The types of JavaScript's imports and globals. Absent when TypeScript is not asked. */
  readonly foreign: Foreign | undefined;
  readonly #resolved: ResolvedModule;
  readonly #options: AnalyseOptions & Required<Pick<AnalyseOptions, "analyses">>;
  readonly #spent = new Set<ParsedFile>();
  readonly #derived = new Map<unknown, unknown>();
  #names: NameIndex | undefined;

  constructor(file: ParsedFile, options: AnalyseOptions & Continuing) {
    const resolved = (this.#resolved = resolve(file, options));
    ({ syntax: this.syntax, syntaxErrors: this.syntaxErrors, reporter: this.reporter } = file);
    ({ source: this.source, comments: this.comments } = file.syntax);
    ({
      module: this.module,
      signatures: this.signatures,
      dependencies: this.dependencies,
      scope: this.scope,
    } = resolved);
    const { readFile, resolveFile, foreign, analyses = new Map<string, Analysis>() } = options;
    this.foreign = foreign;
    this.#options = { readFile, resolveFile, foreign, analyses };
    analyses.set(this.source.filename, this);
  }

  /** The errors in the order of the source, then the warnings. */
  get diagnostics(): Diagnostic[] {
    return this.reporter.diagnostics;
  }

  /** Made when it is first asked for. */
  get names(): NameIndex {
    return (this.#names ??= new NameIndex(this.#resolved));
  }

  /** What `derive` makes of this analysis, which is made once and goes when the analysis does. */
  derived<Result>(derive: (analysis: Analysis) => Result): Result {
    if (!this.#derived.has(derive)) this.#derived.set(derive, derive(this));
    return this.#derived.get(derive) as Result;
  }

  /** Each mention of a field, without the cost of `names`. */
  get fields(): ResolvedModule["notes"]["fields"] {
    return this.#resolved.notes.fields;
  }

  /** The module's interface. */
  get exports(): readonly Export[] {
    return this.names.exports;
  }

  /** The analysis of a file that this one imports, or `null` if it cannot be read. It is made on demand, and once. */
  imported(path: string): Analysis | null {
    const known = this.#options.analyses.get(path);
    if (known) return known;
    const file = this.#resolved.parsedImports.get(path);
    if (!file) return null;
    // One that has left the cache has had its problems reported, and must start afresh.
    const isSpent = file instanceof Analysis || this.#spent.has(file);
    this.#spent.add(file);
    return new Analysis(isSpent ? parseFile(file.syntax.source.text, path) : file, this.#options);
  }

  /** The same, for the file that an `IMPORT` names. */
  importedBy({ span }: Ast.Import): Analysis | null {
    const found = this.module.imports.find((each) => each.span.start === span.start);
    return found?.from === "file" ? this.imported(found.path) : null;
  }

  /** Follows an import, through re-exports, to the last `.nul` file that exports it. */
  follow(origin: Origin, space: "value" | "type"): Followed | null {
    const seen = new Set<Export>();
    let found = null as Followed | null;
    for (let next: Origin | null | undefined = origin; next && next.file.from !== "javascript" && next.name !== "*";) {
      const { file, name }: Origin = next;
      const analysis: Analysis | null = (found?.analysis ?? this).imported(file.path);
      const exported: Export | undefined = analysis?.names.exported(name, space);
      if (!analysis || !exported || seen.has(exported)) return null;
      seen.add(exported);
      found = { analysis, export: exported };
      next = exported[space]?.origin;
    }
    return found;
  }
}

/** All that the front end can say of one module, half typed or not, and its way to the interfaces of the others. */
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import type { Reporter } from "./diagnostics/reporter.ts";
import type { Source, Span } from "./diagnostics/source.ts";
import type * as Core from "./resolve/core.ts";
import type { Foreign } from "./foreign.ts";
import type { Continuing, ResolvedModule } from "./resolve/index.ts";
import { type Export, NameIndex } from "./name-index.ts";
import type { Scope } from "./resolve/scope.ts";
import type { Origin, Signatures } from "./resolve/signatures.ts";
import type * as Ast from "./syntax/ast.ts";
import type { ParsedFile } from "./syntax/index.ts";

/** One part of a module's interface. It is made for all the modules of a cycle at once, after those that they import. */
export interface Part<Value> {
  readonly name: string;
  make(group: readonly Analysis[]): readonly Value[];
  /** Equal values give equal texts. Each path goes through `rename`. */
  encode(value: Value, rename: (path: string) => string): string;
  decode(text: string, rename: (path: string) => string): Value;
  /** The text of one entry, if a reader may rely on only some. */
  encodeEntry?(value: Value, key: string, rename: (path: string) => string): string;
}

/** The program around a module. It notes what the module asks of it, and so knows when that is stale. */
export interface Surroundings {
  readonly foreign: Foreign | undefined;
  /**
   * `null` for a module that cannot be read, or that is in a cycle with this one while that is being made. With a `key`,
   * the reader relies only on that entry.
   */
  read<Value>(part: Part<Value>, path: string, key?: string): Value | null;
  /** Makes the part from this very analysis, whose reporter thus gets the problems that are found on the way. */
  run(part: Part<unknown>): void;
  isInCycle(path: string): boolean;
  /** Whether a package that the module imports by this specifier has JavaScript of its own. */
  readonly hasJavaScript: (specifier: string) => boolean;
  analysis(path: string): Analysis | null;
  /** What the module would be with another text. The program stays as it is. */
  withText(text: string, options?: Continuing): Analysis;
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
  /** With its tests, which `withoutTests` takes out. */
  readonly module: Core.Module;
  readonly signatures: Signatures;
  /** The paths of the other `.nul` files that were read, or that could not be. */
  readonly dependencies: string[];
  /** Takes the problems of later passes, and drops those in damaged source. */
  readonly reporter: Reporter;
  readonly scope: Scope;
  readonly program: Surroundings;
  readonly #resolved: ResolvedModule;
  readonly #derived = new Map<unknown, unknown>();
  #names: NameIndex | undefined;

  constructor(resolved: ResolvedModule, program: Surroundings) {
    this.#resolved = resolved;
    this.program = program;
    ({ syntax: this.syntax, syntaxErrors: this.syntaxErrors, reporter: this.reporter } = resolved);
    ({ source: this.source, comments: this.comments } = resolved.syntax);
    ({ module: this.module, signatures: this.signatures, scope: this.scope } = resolved);
    this.dependencies = resolved.reporter.dependencies;
  }

  /** The errors in the order of the source, then the warnings. */
  get diagnostics(): Diagnostic[] {
    return this.reporter.diagnostics;
  }

  /** The types of JavaScript's imports and globals. Absent when TypeScript is not asked. */
  get foreign(): Foreign | undefined {
    return this.program.foreign;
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

  /** The same, with other Core to compile. */
  withModule(module: Core.Module): Analysis {
    return new Analysis({ ...this.#resolved, module }, this.program);
  }

  /** Each mention of a field, without the cost of `names`. */
  get fields(): ResolvedModule["notes"]["fields"] {
    return this.#resolved.notes.fields;
  }

  /** The module's interface. */
  get exports(): readonly Export[] {
    return this.names.exports;
  }

  /** The analysis of a file that this one imports, or `null` if it cannot be read. It is for tools: no pass uses it. */
  imported(path: string): Analysis | null {
    return this.program.analysis(path);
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

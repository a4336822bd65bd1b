import { CompileError, type Diagnostic } from "./diagnostic.ts";
import { overflowProblem } from "./internal-fault.ts";
import type { Problem } from "./problem.ts";
import { optimiserWarnings } from "./recursion-problems.ts";
import type { Source, Span } from "./source.ts";
import { allowUnused, tooManyErrors, tooManyWarnings } from "./syntax-problems.ts";
import { typeWarnings } from "./type-problems.ts";

/** Past this, the input is hardly a program, and more would only cost memory. */
export const MOST_ERRORS = 1000;
const MOST_WARNINGS = 1000;

/** How much of a long line a diagnostic keeps on each side of its start. The renderer shows less than this. */
const KEPT_COLUMNS = 400;

/** One `# nuloop-allow` comment. */
interface Allowance {
  readonly code: string;
  readonly comment: Span;
  readonly covered: Span;
  isUsed: boolean;
}

/** Collects the problems of one compilation, from every pass. It is the one place where any is dropped. */
export class Reporter {
  readonly source: Source;
  /** The other `.nul` files that the compilation has read or tried to read. */
  readonly dependencies: string[] = [];
  /** How deep the source nests, which tells whether it can be to blame for a full stack. */
  nesting = 0;
  /** Has a 1 for each offset in damaged source. */
  #hushed: Uint8Array | undefined;
  /** The warnings whose pass has not run, and may never. */
  readonly #unchecked = new Set([...optimiserWarnings, ...typeWarnings]);
  readonly #allowances: Allowance[] = [];
  readonly #errors: Diagnostic[] = [];
  readonly #warnings: Diagnostic[] = [];

  constructor(source: Source) {
    this.source = source;
  }

  /** Errors, then warnings, each in the order of the source. Those of imported files come first. */
  get diagnostics(): Diagnostic[] {
    const place = ({ file, start }: Diagnostic): number => (file === this.source.filename ? start : -1);
    const byPlace = (a: Diagnostic, b: Diagnostic): number => place(a) - place(b);
    const listed = (all: Diagnostic[], most: number, enough: (count: number) => Problem): Diagnostic[] => [
      ...all.slice(0, most).sort(byPlace),
      ...all.slice(most, most + 1).map((next) => ({ ...next, ...enough(most) })),
    ];
    return [
      ...listed(this.#errors, MOST_ERRORS, tooManyErrors),
      ...listed([...this.#warnings, ...this.#idleAllowances()], MOST_WARNINGS, tooManyWarnings),
    ];
  }

  get failed(): boolean {
    return this.#errors.length > 0;
  }

  /** The span has had its error, and what it means is a guess. Whatever is found in it from now on is dropped. */
  hush({ start, end }: Span): void {
    (this.#hushed ??= new Uint8Array(this.source.text.length + 1)).fill(1, start, end);
  }

  /** Warnings with this code are dropped from now on, if they start in the `covered` span. */
  allow(code: string, comment: Span, covered: Span): void {
    this.#allowances.push({ code, comment, covered, isUsed: false });
  }

  /** One with no problems yet, which drops what this one would. */
  blank(): Reporter {
    const blank = new Reporter(this.source);
    blank.#allowances.push(...this.#allowances.map((each) => ({ ...each, isUsed: true })));
    return blank;
  }

  /** The pass that gives these warnings has run. */
  checked(codes: readonly string[]): void {
    for (const code of codes) this.#unchecked.delete(code);
  }

  hasChecked(code: string): boolean {
    return !this.#unchecked.has(code);
  }

  #isAllowed(code: string, { start }: Span): boolean {
    // The last is the innermost.
    const found = this.#allowances.findLast(
      (each) => each.code === code && each.covered.start <= start && start < each.covered.end,
    );
    return found !== undefined && (found.isUsed = true);
  }

  /** An error can hide warnings, so with one there is no telling. */
  #idleAllowances(): Diagnostic[] {
    const idle = this.failed
      ? []
      : this.#allowances.filter(({ code, isUsed }) => !isUsed && !this.#unchecked.has(code));
    return idle.map(({ code, comment }) => locate(this.source, comment, allowUnused(code)));
  }

  isHushed(offset: number): boolean {
    return this.#hushed?.[offset] === 1;
  }

  report(span: Span, problem: Problem): void {
    if (this.#errors.length > MOST_ERRORS || this.isHushed(span.start)) return;
    if (problem.severity === "error" || !this.#isAllowed(problem.code, span))
      this.add(locate(this.source, span, problem));
  }

  /** Takes a diagnostic that already has its place, perhaps in another file. */
  add(diagnostic: Diagnostic): void {
    const [all, most] = diagnostic.severity === "error" ? [this.#errors, MOST_ERRORS] : [this.#warnings, MOST_WARNINGS];
    if (all.length <= most) all.push(diagnostic);
  }

  /** Reports an error after which nothing more can be learnt. */
  fail(span: Span, problem: Problem): never {
    this.add(locate(this.source, span, problem));
    throw new CompileError(this.diagnostics, this.dependencies);
  }

  /** Runs passes that recurse. The limit on nesting fits Node's whole stack, but a worker or a deep caller has less. */
  withinStack<Result>(run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof Error && /call stack size|too much recursion/.test(error.message))) throw error;
      return this.fail({ start: 0, end: 0 }, overflowProblem(this.nesting));
    }
  }

  throwIfFailed(): void {
    if (this.failed) throw new CompileError(this.diagnostics, this.dependencies);
  }
}

function locate(source: Source, { start, end }: Span, { severity, code, message, hint }: Problem): Diagnostic {
  const { line, column } = source.position(start);
  const { line: endLine, column: endColumn } = source.position(end);
  const sourceColumn = Math.max(1, column - KEPT_COLUMNS);
  return {
    severity,
    code,
    message,
    ...(hint === undefined ? {} : { hint }),
    file: source.filename,
    line,
    column,
    endLine,
    endColumn,
    start,
    end,
    sourceLine: source.line(line).slice(sourceColumn - 1, column + KEPT_COLUMNS),
    sourceColumn,
  };
}

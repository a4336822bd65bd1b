import { CompileError, type Diagnostic } from "./diagnostic.ts";
import type { Problem } from "./problem.ts";
import type { Source, Span } from "./source.ts";
import { nestingTooDeepForStack, tooManyErrors, tooManyWarnings } from "./syntax-problems.ts";

/** Past this, the input is hardly a program, and the rest would only cost time and memory. */
export const MOST_ERRORS = 1000;
const MOST_WARNINGS = 1000;

/** How much of a long line a diagnostic keeps on each side of its start. The renderer shows less than this. */
const KEPT_COLUMNS = 400;

/** Collects the problems of one compilation. */
export class Reporter {
  readonly source: Source;
  /** The other `.nul` files that the compilation has read or tried to read. */
  readonly dependencies: string[] = [];
  readonly #errors: Diagnostic[] = [];
  readonly #warnings: Diagnostic[] = [];

  constructor(source: Source) {
    this.source = source;
  }

  /** Errors, then warnings, each in the order of the source. Those of imported files come first. */
  get diagnostics(): Diagnostic[] {
    const place = ({ file, start }: Diagnostic): number => (file === this.source.filename ? start : -1);
    const byPlace = (a: Diagnostic, b: Diagnostic): number => place(a) - place(b);
    return [...this.#errors.toSorted(byPlace), ...this.#warnings.toSorted(byPlace)];
  }

  report(span: Span, problem: Problem): void {
    this.add(locate(this.source, span, problem));
  }

  /** Takes a diagnostic that already has its place, perhaps in another file. */
  add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === "warning") return this.#warn(diagnostic);
    if (this.#errors.push(diagnostic) < MOST_ERRORS) return;
    const last = { ...diagnostic, ...tooManyErrors(MOST_ERRORS) };
    throw new CompileError([...this.diagnostics, last], this.dependencies);
  }

  #warn(diagnostic: Diagnostic): void {
    const { length } = this.#warnings;
    if (length < MOST_WARNINGS) this.#warnings.push(diagnostic);
    else if (length === MOST_WARNINGS) this.#warnings.push({ ...diagnostic, ...tooManyWarnings(MOST_WARNINGS) });
  }

  /** Reports an error after which nothing more can be learnt. */
  fail(span: Span, problem: Problem): never {
    this.report(span, problem);
    throw new CompileError(this.diagnostics, this.dependencies);
  }

  /** Runs passes that recurse. The limit on nesting fits Node's whole stack, but a worker or a deep caller has less. */
  withinStack<Result>(run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof Error && /call stack size|too much recursion/.test(error.message))) throw error;
      return this.fail({ start: 0, end: 0 }, nestingTooDeepForStack());
    }
  }

  throwIfFailed(): void {
    if (this.#errors.length > 0) throw new CompileError(this.diagnostics, this.dependencies);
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

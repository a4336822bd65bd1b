import type { Diagnostic } from "./diagnostic.ts";
import type { Problem } from "./problem.ts";
import { Reporter } from "./reporter.ts";
import type { LinkedSource, Span } from "./source.ts";

/** Hands each problem of a linked program to a reporter of the file that it is in. */
export class LinkedReporter extends Reporter {
  readonly #reporters: readonly Reporter[];

  constructor(source: LinkedSource, ofFiles: readonly Reporter[]) {
    super(source);
    this.#reporters = ofFiles.map((reporter) => reporter.blank());
    this.nesting = ofFiles.reduce((deepest, { nesting }) => Math.max(deepest, nesting), 0);
  }

  override get diagnostics(): Diagnostic[] {
    return this.#reporters.flatMap(({ diagnostics }) => diagnostics);
  }

  override get failed(): boolean {
    return this.#reporters.some(({ failed }) => failed);
  }

  override report(span: Span, problem: Problem): void {
    const [reporter, within] = this.#find(span);
    reporter.report(within, problem);
  }

  override fail(span: Span, problem: Problem): never {
    const [reporter, within] = this.#find(span);
    return reporter.fail(within, problem);
  }

  #find({ start, end }: Span): [Reporter, Span] {
    const [file, offset] = this.source.locate(start);
    return [this.#reporters[file]!, { start: offset, end: offset + end - start }];
  }
}

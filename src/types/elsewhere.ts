/** Reports a mistake in an imported module, which only the importer's values or uses bring to light. */
import type { Analysis } from "../analysis.ts";
import type { Diagnostic, Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import { broughtToLight } from "../diagnostics/type-problems.ts";
import { parseFile } from "../syntax/index.ts";
import type { Finding } from "./blame.ts";
import { placeIn } from "./written.ts";

export class Elsewhere {
  readonly #importer: Analysis;
  /** Fresh ones, since a module's own diagnostics must not depend on who has imported it. */
  readonly #reporters = new Map<Analysis, Reporter>();

  constructor(importer: Analysis) {
    this.#importer = importer;
  }

  /** A comment that allows the warning may stand at either end. */
  report({ unit, span, problem, via }: Finding): void {
    const importer = this.#importer;
    if (!this.#locate(importer, via!, problem)) return importer.reporter.report(via!, problem);
    const diagnostic = this.#locate(unit.analysis, span, broughtToLight(problem, placeIn(importer, via!.start)));
    if (diagnostic) importer.reporter.add(diagnostic);
  }

  /** It gives nothing if the warning is allowed there. */
  #locate(home: Analysis, span: Span, problem: Problem): Diagnostic | undefined {
    const reporter = this.#reporters.get(home) ?? parseFile(home.source.text, home.source.filename).reporter;
    this.#reporters.set(home, reporter);
    reporter.report(span, problem);
    return reporter.diagnostics.find(({ start, message }) => start === span.start && message === problem.message);
  }
}

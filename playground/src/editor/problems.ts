/** Errors and warnings, as the editor underlines them and the list shows them. */
import type { Diagnostic as Underline } from "@codemirror/lint";
import type { Diagnostic } from "../../../src/index.ts";
import { element, prose } from "../dom.ts";

export function underline(diagnostic: Diagnostic): Underline {
  const { start, end, severity, message } = diagnostic;
  return { from: start, to: end, severity, message, renderMessage: () => describeProblem(diagnostic) };
}

export function describeProblem({ message, code, hint }: Diagnostic): HTMLElement {
  const description = element("span", "", ...prose(message), " ", element("span", "problem-code", `[${code}]`));
  if (hint !== undefined) description.append(element("span", "hint", ...prose(hint)));
  return description;
}

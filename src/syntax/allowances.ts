/** Finds the comments `# nuloop-allow CODE: reason`, and the source that each one covers. */
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Span } from "../diagnostics/source.ts";
import { ALLOWANCE } from "./comments.ts";
import { between, type Form, isWord } from "./forms.ts";

export function noteAllowances(reporter: Reporter, forms: readonly Form[], comments: readonly Span[]): void {
  const { text } = reporter.source;
  if (!text.includes("nuloop-allow")) return;
  for (const comment of comments) {
    const code = ALLOWANCE.exec(text.slice(comment.start, comment.end))?.[1];
    if (code !== undefined) reporter.allow(code, comment, formAfter(forms, comment.end) ?? comment);
  }
}

/** The next form within the same brackets. A binding counts as one, and so does all that a bar starts. */
function formAfter(forms: readonly Form[], offset: number): Span | null {
  let first = 0;
  for (let high = forms.length; first < high;) {
    const middle = (first + high) >> 1;
    if (forms[middle]!.span.end > offset) high = middle;
    else first = middle + 1;
  }
  const form = forms[first];
  if (!form) return null;
  if (form.span.start < offset)
    return formAfter(form.kind === "dotted" ? [form.object] : "items" in form ? form.items : [], offset);
  let last = first;
  if (form.kind === "bar" || isWord(form, "->")) {
    while (last + 1 < forms.length && forms[last + 1]!.kind !== "bar") last++;
  } else if (form.kind === "at") last++;
  else if (isWord(forms[first + 1], "<=") || isWord(forms[first + 1], "::")) last += 2;
  return between(form.span, (forms[last] ?? form).span);
}

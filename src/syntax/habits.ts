/** Recognises the habits of other languages, so that an error can say what to write here. */
import { infixOperator } from "../diagnostics/name-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import { callOutsideBrackets, type Construct, wordNeedless } from "../diagnostics/syntax-problems.ts";
import { between, type Form, isOperator } from "./forms.ts";

/** How many items before the first one too many can be to blame. */
const REACH = 4;

/** Looks for one that would explain why the item at `surplus` is one too many. */
export function findHabit(
  construct: Construct,
  items: readonly Form[],
  surplus: number,
): { span: Span; problem: Problem } | null {
  for (let at = Math.max(2, surplus - REACH); at <= surplus; at++) {
    const before = items[at - 1]!;
    const form = items[at]!;
    if (form.kind === "(" && before.kind === "name" && before.span.end === form.span.start) {
      return { span: between(before.span, form.span), problem: callOutsideBrackets(before.text) };
    }
    if (form.kind !== "name" || (items[at + 1]?.kind ?? "bar") === "bar") continue;
    const { span, text } = form;
    if (text === "=>" || (construct === "IF" && /^(then|else)$/i.test(text))) {
      return { span, problem: wordNeedless(construct, text) };
    }
    // Outside the test of an IF, `<=` is more likely to be meant as a binding.
    const isInfix = isOperator(text) && before.kind !== "bar" && (text !== "<=" || (construct === "IF" && at === 2));
    if (isInfix) return { span, problem: infixOperator(text, true) };
  }
  return null;
}

export function isForeignBinder(form: Form | undefined): boolean {
  return form?.kind === "name" && (form.text === "=" || form.text === ":=" || form.text === "<-");
}

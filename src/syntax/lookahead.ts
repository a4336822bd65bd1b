/** What the parser can tell of the forms ahead, before it parses them. */
import { forAwait } from "../diagnostics/syntax-problems.ts";
import type { Cursor } from "./cursor.ts";
import { definingKeywords, type Form, type Group, isWord, keywordOf } from "./forms.ts";
import { isForeignBinder } from "./habits.ts";

export function nextArrow(items: readonly Form[], from: number): number | null {
  for (let at = from; at < items.length; at++) if (isWord(items[at], "->")) return at;
  return null;
}

/** The `FOR` in `(ASYNC (FOR …))`, with the span of the whole. */
export function awaitedFor(form: Form): Group | null {
  const inner = form.kind === "(" && form.items.length === 2 && keywordOf(form) === "ASYNC" ? form.items[1]! : null;
  return inner?.kind === "(" && keywordOf(inner) === "FOR" ? { ...inner, span: form.span } : null;
}

/** Reports and passes over the second word of `(FOR AWAIT x <= …)`. */
export function skipAwait(cursor: Cursor): void {
  const word = cursor.peek();
  if (!word || !("text" in word) || !/^(await|async)$/i.test(word.text) || !isWord(cursor.peek(2), "<=")) return;
  if (isWord(cursor.peek(1), "<=")) return;
  cursor.context.reporter.report(word.span, forAwait(word.text));
  cursor.at++;
}

/** The last field of `a.b`, alone or first in round brackets. */
export function leadingMember(form: Form): string | null {
  const head = form.kind === "(" ? form.items[0] : form;
  return head?.kind === "dotted" && head.object.kind === "name" && head.object.text !== "js" ? head.path.at(-1)! : null;
}

/** `::` and other languages' signs for a binding count too, so that they get an error that says what to write. */
export function atBinding(cursor: Cursor): boolean {
  const second = cursor.peek(1);
  if (second === undefined || isDefinition(cursor.peek()!)) return false;
  if (isWord(second, "<=") || isWord(second, "::")) return true;
  return isForeignBinder(second) && cursor.peek()!.kind === "name" && cursor.peek(2) !== undefined;
}

/** A half-typed binding at the top level must not take the definition on the next line for its value. */
export function lacksValue(cursor: Cursor): boolean {
  const next = cursor.peek();
  const { text } = cursor.context.reporter.source;
  if (cursor.construct !== "<=" || !next || text[next.span.start - 1] !== "\n") return false;
  if (isDefinition(next)) return true;
  return next.kind === "name" && text.startsWith(" <= ", next.span.end) && cursor.context.damage.suspect();
}

function isDefinition(form: Form): boolean {
  return form.kind === "(" && definingKeywords.has(keywordOf(unwrap(form).inner));
}

/** Looks through `ASYNC` and `TAILREC`, in either order. */
export function unwrap(form: Group): { inner: Group; async: boolean; tailrec: boolean } {
  const keyword = keywordOf(form);
  const wrapped = form.items[1];
  if ((keyword !== "ASYNC" && keyword !== "TAILREC") || form.items.length !== 2 || wrapped?.kind !== "(") {
    return { inner: form, async: false, tailrec: false };
  }
  return { ...unwrap(wrapped), [keyword === "ASYNC" ? "async" : "tailrec"]: true };
}

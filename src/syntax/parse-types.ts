import type { Span } from "../diagnostics/source.ts";
import { typeInvalid } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "./ast.ts";
import { Cursor, refuse, sourceOf, unlessFailed } from "./cursor.ts";
import { type Form, isWord } from "./forms.ts";
import { leadingMember } from "./lookahead.ts";
import { parseEntry } from "./parse-records.ts";

export function isTypeVariable(name: string): boolean {
  const first = String.fromCodePoint(name.codePointAt(0)!);
  return first !== first.toUpperCase();
}

export function nextType(outer: Cursor): Ast.Type {
  const { context } = outer;
  const form = outer.next("a type");
  const { span } = form;
  if (form.kind === "invalid" || form.kind === "literal") return form;
  const bare = applied(form, span, []);
  if (bare) return bare;
  if (form.kind === "{") {
    const cursor = new Cursor(context, "{ ::", form, 0);
    const fields: Ast.Entry<Ast.Type>[] = [];
    while (cursor.more() && !cursor.failed) fields.push(parseEntry(cursor, "::", nextType));
    return unlessFailed(cursor, { kind: "record-type", span, fields });
  }
  // `[A]` is how other languages write a list, and gets a hint.
  if (form.kind === "[" && form.items.filter((item) => item.kind !== "bar").length > 1) {
    return { kind: "tuple-type", span, members: remainingTypes(new Cursor(context, "::", form, 0)) };
  }
  if (form.kind === "(" && form.items.length > 1) {
    const head = form.items[0]!;
    const members = isWord(head, "OR") ? remainingTypes(new Cursor(context, "::", form, 1)) : [];
    if (members.length > 0) return { kind: "union-type", span, members };
    if (isWord(head, "->") || (applied(head, span, []) && !form.items.some((item) => isWord(item, "->")))) {
      const args = remainingTypes(new Cursor(context, "::", form, 1));
      const named = args.length > 0 && applied(head, span, args);
      if (named) return named;
      const result = args.pop();
      if (result) return { kind: "function-type", span, parameters: args, result };
    }
  }
  const problem = typeInvalid(sourceOf(context, span), leadingMember(form));
  return "items" in form ? refuse(context, span, problem) : outer.fail(span, problem);
}

function applied(head: Form, span: Span, args: readonly Ast.Type[]): Ast.Type | null {
  if (head.kind === "name") return { kind: "named-type", span, name: head, args };
  if (head.kind !== "dotted" || head.object.kind !== "name") return null;
  return head.damaged
    ? { kind: "invalid", span }
    : { kind: "member-type", span, object: head.object, path: head.path, args };
}

export function remainingTypes(cursor: Cursor): Ast.Type[] {
  const types: Ast.Type[] = [];
  while (cursor.more()) types.push(nextType(cursor));
  return types;
}

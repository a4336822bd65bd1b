import { typeInvalid } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "./ast.ts";
import { Cursor, refuse, sourceOf, unlessFailed } from "./cursor.ts";
import { isWord } from "./forms.ts";
import { parseEntry } from "./parse-records.ts";

export function isTypeVariable(name: string): boolean {
  const first = String.fromCodePoint(name.codePointAt(0)!);
  return first !== first.toUpperCase();
}

export function nextType(outer: Cursor): Ast.Type {
  const { context } = outer;
  const form = outer.next("a type");
  const { span } = form;
  if (form.kind === "invalid") return form;
  if (form.kind === "name") return { kind: "named-type", span, name: form, args: [] };
  if (form.kind === "{") {
    const cursor = new Cursor(context, "{ ::", form, 0);
    const fields: Ast.Entry<Ast.Type>[] = [];
    while (cursor.more() && !cursor.failed) fields.push(parseEntry(cursor, "::", nextType));
    return unlessFailed(cursor, { kind: "record-type", span, fields });
  }
  if (form.kind === "(" && form.items.length > 1) {
    const head = form.items[0]!;
    if (isWord(head, "->") || (head.kind === "name" && !form.items.some((item) => isWord(item, "->")))) {
      const args = remainingTypes(new Cursor(context, "::", form, 1));
      if (head.kind === "name" && args.length > 0) return { kind: "named-type", span, name: head, args };
      const result = args.pop();
      if (result) return { kind: "function-type", span, parameters: args, result };
    }
  }
  const problem = typeInvalid(sourceOf(context, span));
  return "items" in form ? refuse(context, span, problem) : outer.fail(span, problem);
}

export function remainingTypes(cursor: Cursor): Ast.Type[] {
  const types: Ast.Type[] = [];
  while (cursor.more()) types.push(nextType(cursor));
  return types;
}

/** The fields of a record, which expressions, patterns and types write alike. */
import type * as Ast from "./ast.ts";
import { type Cursor, sourceOf } from "./cursor.ts";
import { between, isWord } from "./forms.ts";
import { isForeignBinder } from "./habits.ts";

/** `key <= value` or `key :: value`. Where `alone` is given, a name may stand for both. */
export function parseEntry<Value extends Ast.Expression | Ast.Pattern | Ast.Type>(
  cursor: Cursor,
  separator: "<=" | "::",
  parseValue: (cursor: Cursor) => Value,
  alone?: (name: Ast.Name) => Value,
): Ast.Entry<Value | Ast.Invalid> {
  const form = cursor.next("a field");
  let key = "";
  if (form.kind === "name" || form.kind === "keyword" || form.kind === "constructor") key = form.text;
  else if (form.kind === "literal" && typeof form.value === "string") key = form.value;
  else if (form.kind === "literal" && (form.value === null || typeof form.value === "boolean")) {
    key = sourceOf(cursor.context, form.span);
  } else cursor.expected("the name of a field", form);

  let value: Value | Ast.Invalid;
  if (cursor.accept(separator)) value = parseValue(cursor);
  else if (alone && form.kind === "name" && !seemsToHaveValue(cursor)) value = alone(form);
  else value = cursor.expected(`\`${separator}\` after the field's name`, cursor.peek());
  return { kind: "entry", span: between(form.span, value.span), key, keySpan: form.span, value };
}

/** `{ a 1 }` and `{ a = b }`. */
function seemsToHaveValue(cursor: Cursor): boolean {
  const next = cursor.peek();
  if (next === undefined) return false;
  if (next.kind === "literal") return !isWord(cursor.peek(1), "<=");
  if (next.kind === "name")
    return isForeignBinder(next) && (cursor.peek(1)?.kind ?? "bar") !== "bar" && !isWord(cursor.peek(1), "<=");
  return "items" in next || next.kind === "dotted";
}

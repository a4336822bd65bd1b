/** The fields of a record, which expressions, patterns and types write alike. */
import type * as Ast from "./ast.ts";
import { type Cursor, sourceOf } from "./cursor.ts";
import { between } from "./forms.ts";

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
  else if (alone && form.kind === "name") value = alone(form);
  else value = cursor.expected(`\`${separator}\` after the field's name`, cursor.peek());
  return { kind: "entry", span: between(form.span, value.span), key, value };
}

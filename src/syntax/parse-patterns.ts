import * as problems from "../diagnostics/syntax-problems.ts";
import type * as Ast from "./ast.ts";
import { type Context, Cursor, refuse, sourceOf, unlessFailed } from "./cursor.ts";
import { type Form, type Group, isWord } from "./forms.ts";
import { leadingMember } from "./lookahead.ts";
import { parseEntry } from "./parse-records.ts";

export function nextPattern(cursor: Cursor): Ast.Pattern {
  const form = cursor.next("a pattern");
  if (form.kind === "name" || form.kind === "literal") return form;
  if (form.kind === "at") return cursor.fail(form.span, problems.spreadMisplaced());
  const pattern = parsePattern(cursor.context, form);
  return pattern.kind === "invalid" ? cursor.context.damage.mark(pattern.span) : pattern;
}

/** The cursor's items up to `end`, of which the last may be `@rest`. */
export function parseParameters(cursor: Cursor, end: number): { parameters: Ast.Pattern[]; rest: boolean } {
  const parameters: Ast.Pattern[] = [];
  let rest = false;
  while (cursor.more() && cursor.at < end) {
    rest = cursor.at === end - 2 && cursor.peek()!.kind === "at";
    if (rest) cursor.at++;
    parameters.push(nextPattern(cursor));
  }
  return { parameters, rest };
}

function parsePattern(context: Context, form: Form): Ast.Pattern {
  const { span } = form;
  if (form.kind === "invalid") return form;
  if (form.kind === "constructor") return { kind: "constructor-pattern", span, name: form, fields: [] };
  if (form.kind === "keyword") return refuse(context, span, problems.nameReserved(form.text));
  if (form.kind === "[") return parseList(context, form);
  if (form.kind === "{") return parseRecord(context, form);
  if (form.kind === "(") {
    const head = form.items[0];
    if (head?.kind === "invalid") return { kind: "invalid", span };
    if (head?.kind === "constructor") return parseConstructor(context, form, head);
    if (isWord(head, "AS")) return parseAs(new Cursor(context, "AS", form, 1));
    if (isWord(head, "OR")) return parseOr(new Cursor(context, "OR", form, 1));
  }
  return refuse(context, span, problems.patternInvalid(sourceOf(context, span), leadingMember(form)));
}

function remainingPatterns(cursor: Cursor): Ast.Pattern[] {
  const patterns: Ast.Pattern[] = [];
  while (cursor.more()) patterns.push(nextPattern(cursor));
  return patterns;
}

function parseConstructor(context: Context, form: Group, name: Ast.ConstructorName): Ast.Pattern {
  const cursor = new Cursor(context, "(", form, 1);
  const fields = remainingPatterns(cursor);
  if (fields.length === 0) cursor.fail(form.span, problems.constructorNeedsNoBrackets(name.text));
  return unlessFailed(cursor, { kind: "constructor-pattern", span: form.span, name, fields });
}

function parseAs(cursor: Cursor): Ast.Pattern {
  const name = cursor.name("a name");
  if (!name) return { kind: "invalid", span: cursor.span };
  const pattern = nextPattern(cursor);
  cursor.finish();
  return unlessFailed(cursor, { kind: "as-pattern", span: cursor.span, name, pattern });
}

function parseOr(cursor: Cursor): Ast.Pattern {
  const alternatives = remainingPatterns(cursor);
  if (alternatives.length === 0) cursor.expected("a pattern", undefined);
  return unlessFailed(cursor, { kind: "or-pattern", span: cursor.span, alternatives });
}

function parseList(context: Context, form: Group): Ast.Pattern {
  const cursor = new Cursor(context, "[", form, 0);
  const before: Ast.Pattern[] = [];
  while (cursor.more() && cursor.peek()!.kind !== "at") before.push(nextPattern(cursor));
  let rest: Ast.Pattern | null = null;
  if (cursor.more()) {
    cursor.at++;
    rest = nextPattern(cursor);
  }
  return unlessFailed(cursor, {
    kind: "list-pattern",
    span: form.span,
    before,
    rest,
    after: remainingPatterns(cursor),
  });
}

function parseRecord(context: Context, form: Group): Ast.Pattern {
  const cursor = new Cursor(context, "{", form, 0);
  const fields: Ast.Entry<Ast.Pattern>[] = [];
  while (cursor.more() && !cursor.failed) fields.push(parseEntry(cursor, "<=", nextPattern, (name) => name));
  return unlessFailed(cursor, { kind: "record-pattern", span: form.span, fields });
}

/** Bindings, and the other steps of a block. */
import * as problems from "../diagnostics/syntax-problems.ts";
import type * as Ast from "./ast.ts";
import { type Context, Cursor } from "./cursor.ts";
import { between, type Group, invalid, isWord, keywordOf } from "./forms.ts";
import { findHabit } from "./habits.ts";
import { atBinding, awaitedFor, lacksValue, skipAwait, unwrap } from "./lookahead.ts";
import { nextExpression } from "./parse-expressions.ts";
import { parseFunction, parseMembers } from "./parse-functions.ts";
import { nextPattern } from "./parse-patterns.ts";

export function parseBinding(cursor: Cursor): Ast.Binding {
  cursor.more();
  if (cursor.construct === "FOR") skipAwait(cursor);
  const pattern = nextPattern(cursor);
  let value: Ast.Expression;
  if (cursor.accept("<=")) value = lacksValue(cursor) ? missingValue(cursor) : nextExpression(cursor);
  else if (isWord(cursor.peek(), "::")) value = cursor.fail(cursor.peek()!.span, problems.signatureMisplaced());
  else value = cursor.expected("`<=` and a value", cursor.peek());
  return { kind: "binding", span: between(pattern.span, value.span), pattern, value };
}

/** Where damage has swallowed the value, that has had the error. */
function missingValue(cursor: Cursor): Ast.Invalid {
  const { span } = cursor.peek(-1)!;
  const gap = { start: cursor.peek()!.span.start - 1, end: cursor.peek()!.span.start };
  const isSwallowed = cursor.context.reporter.isHushed(gap.start);
  return cursor.fail(isSwallowed ? gap : span, problems.formMalformed("<=", "a value", null));
}

export function parseBindings(cursor: Cursor): Ast.Binding[] {
  const bindings: Ast.Binding[] = [];
  while (cursor.more() && !cursor.failed && atBinding(cursor)) bindings.push(parseBinding(cursor));
  // Only the body should be left. A pattern with more after it was meant as a binding.
  const first = cursor.peek();
  const second = cursor.peek(1);
  if (first && second && second.kind !== "bar" && !findHabit(cursor.construct, cursor.items, cursor.at + 1)) {
    if (first.kind === "name") cursor.expected("`<=` and a value", second);
    else if (bindings.length === 0 && cursor.construct === "LET") cursor.expected("a binding", first);
  }
  return bindings;
}

export function parseSteps(cursor: Cursor): Ast.Step[] {
  const steps: Ast.Step[] = [];
  if (!cursor.more()) cursor.expected("a step", undefined);
  if (cursor.failed) return [{ kind: "evaluation", span: cursor.span, value: invalid(cursor.span) }];
  while (cursor.more()) steps.push(parseStep(cursor));
  return steps;
}

export function parseStepsToValue(cursor: Cursor): Ast.Step[] {
  const steps = parseSteps(cursor);
  const last = steps.at(-1)!;
  if (last.kind === "functions" || (last.kind === "binding" && last.value.kind !== "invalid")) {
    cursor.fail(last.span, problems.endsInDefinition(cursor.construct));
  }
  return steps;
}

export function parseStep(cursor: Cursor): Ast.Step {
  const form = cursor.peek()!;
  let step: Ast.Step | null = atBinding(cursor) ? parseBinding(cursor) : null;
  if (!step && form.kind === "(" && (step = parseStatement(cursor.context, form))) cursor.at++;
  step ??= { kind: "evaluation", span: form.span, value: nextExpression(cursor) };
  if (cursor.failed) cursor.skipIndented(form.span.start);
  return step;
}

/** A step in brackets that is no expression, or else `null`. */
function parseStatement(context: Context, form: Group): Ast.Step | null {
  const { span } = form;
  const outermost = keywordOf(form);
  if (outermost === null) return null;
  const awaited = awaitedFor(form);
  if (outermost === "FOR" || awaited) {
    const cursor = new Cursor(context, "FOR", awaited ?? form, 1);
    return { kind: "for", span, async: awaited !== null, binding: parseBinding(cursor), steps: parseSteps(cursor) };
  }
  const { inner, async, tailrec } = unwrap(form);
  const keyword = keywordOf(inner);
  if (keyword === "FUNCTION") {
    const member = parseFunction(context, inner, span.start, async);
    if (member) return { kind: "functions", span, members: [member], tailrec };
    return { kind: "evaluation", span, value: invalid(span) };
  }
  if (keyword !== "MUTUALLY-RECURSIVE") return null;
  if (async) context.reporter.report(span, problems.formMalformed("ASYNC", "a lambda or a FUNCTION", keyword));
  return { kind: "functions", span, members: parseMembers(new Cursor(context, keyword, inner, 1)), tailrec };
}

/** Lambdas, loops and `FUNCTION`s. */
import * as problems from "../diagnostics/syntax-problems.ts";
import type * as Ast from "./ast.ts";
import { type Context, Cursor, holeIfFailed } from "./cursor.ts";
import { between, type Group, invalid, isWord, keywordOf } from "./forms.ts";
import { nextArrow, unwrap } from "./lookahead.ts";
import { parseClauses } from "./parse-clauses.ts";
import { lastOperand, nextExpression, parseGuard } from "./parse-expressions.ts";
import { parseParameters } from "./parse-patterns.ts";
import { parseBindings } from "./parse-steps.ts";
import { nextType } from "./parse-types.ts";

/** Takes all that is left of the cursor's form. */
export function parseBareLambda(outer: Cursor, end = outer.span.end): Ast.Lambda | Ast.Hole {
  const { context, items, at } = outer;
  outer.at = items.length;
  const span = between(items[at]!.span, items.at(-1)!.span);
  // Both would end at the same bracket, so one bare lambda can be the body of another.
  return parseLambda(new Cursor(context, "->", { span, items }, at + 1), nextArrow(items, at + 1), end);
}

export function parseLambda(cursor: Cursor, bareBody: number | null, end = cursor.span.end): Ast.Lambda | Ast.Hole {
  const { span, items } = cursor;
  const arrow = bareBody === null ? nextArrow(items, cursor.at) : null;
  if (arrow !== null) return cursor.fail(items[arrow]!.span, problems.lambdaNeedsBrackets(cursor.construct));
  const { parameters, rest } = parseParameters(cursor, bareBody ?? items.length - 1);
  const body = bareBody === null ? nextExpression(cursor, "a body") : parseBareLambda(cursor, end);
  const clause = { span, parameters, rest, guard: null, body, end };
  return holeIfFailed(cursor, { kind: "lambda", span, clause, async: false });
}

export function parseLoop(cursor: Cursor): Ast.Expression {
  const name = cursor.name("the loop's name");
  if (!name) return invalid(cursor.span);
  if (isWord(cursor.peek(), "<=")) return cursor.expected("the loop's name before its bindings", cursor.peek());
  const bindings = parseBindings(cursor);
  const body = lastOperand(cursor);
  return holeIfFailed(cursor, { kind: "with-loop", span: cursor.span, name, bindings, body, tailrec: false });
}

export function parseMembers(cursor: Cursor): Ast.FunctionDefinition[] {
  const { context } = cursor;
  const members: Ast.FunctionDefinition[] = [];
  if (!cursor.more()) cursor.expected("a FUNCTION", undefined);
  while (cursor.more()) {
    const form = cursor.next("a FUNCTION");
    const found = form.kind === "(" ? unwrap(form) : null;
    if (found && keywordOf(found.inner) === "FUNCTION") {
      if (found.tailrec) cursor.fail(form.span, problems.formMalformed("TAILREC", "a FUNCTION", "TAILREC"));
      const member = parseFunction(context, found.inner, form.span.start, found.async);
      if (member) members.push(member);
    } else {
      cursor.expected("a FUNCTION", form);
      context.damage.mark(form.span);
    }
  }
  return members;
}

export function parseFunction(
  context: Context,
  form: Group,
  start: number,
  async: boolean,
): Ast.FunctionDefinition | null {
  const cursor = new Cursor(context, "FUNCTION", form, 1);
  const name = cursor.name("the function's name");
  if (!name) {
    context.damage.mark(form.items[1]?.kind === "bar" ? form.span : (form.items[1] ?? form).span);
    return null;
  }
  const signature = cursor.accept("::") ? nextType(cursor) : null;
  if (signature && isWord(cursor.peek(), "->"))
    cursor.expected("a function type in brackets, as in (-> Text Number)", cursor.peek());
  const parsed = parseClauses(cursor, () => parseFunctionClause(cursor, name));
  const clauses: Ast.FunctionClause[] = [];
  const strays: Ast.FunctionClause[] = [];
  const first = parsed.find((clause) => clause && !clause.damaged) ?? parsed.find(Boolean);
  for (const clause of parsed) {
    if (!clause || !first) continue;
    if (clause.parameters.length === first.parameters.length && clause.rest === first.rest) clauses.push(clause);
    else strays.push(clause);
  }
  for (const stray of strays) context.reporter.report(stray.span, problems.clauseParameters(stray, first!));
  const complete = clauses.length === parsed.length && !clauses.some(({ damaged }) => damaged);
  return { span: form.span, start, name, signature, clauses, strays, complete, async };
}

function parseFunctionClause(cursor: Cursor, name: Ast.Name): Ast.FunctionClause | null {
  const head = cursor.next("a clause");
  const callee = head.kind === "(" ? head.items[0] : undefined;
  if (head.kind !== "(" || callee?.kind !== "name") {
    cursor.expected("the function's name and parameters in brackets", head);
    return null;
  }
  if (callee.text !== name.text) cursor.fail(callee.span, problems.clauseName(callee.text, name.text));
  const inner = new Cursor(cursor.context, "FUNCTION", head, 1);
  const { parameters, rest } = parseParameters(inner, head.items.length);
  const guard = parseGuard(cursor);
  const body = nextExpression(cursor, "the clause's body");
  cursor.failed ||= inner.failed;
  return { span: head.span, name: callee, parameters, rest, guard, body, end: 0 };
}

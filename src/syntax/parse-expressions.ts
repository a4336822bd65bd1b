/** Expressions. They contain steps and functions, which contain them in turn. */
import * as problems from "../diagnostics/syntax-problems.ts";
import type * as Ast from "./ast.ts";
import { type Context, Cursor, refuse, holeIfFailed } from "./cursor.ts";
import {
  between,
  type ContextualWord,
  isContextual,
  type Form,
  type Group,
  invalid,
  isWord,
  type Keyword,
  keywordOf,
} from "./forms.ts";
import { atBinding, awaitedFor } from "./lookahead.ts";
import { parseClauses } from "./parse-clauses.ts";
import { parseBareLambda, parseLambda, parseLoop } from "./parse-functions.ts";
import { nextPattern } from "./parse-patterns.ts";
import { parseEntry } from "./parse-records.ts";
import { parseBinding, parseBindings, parseSteps, parseStepsToValue } from "./parse-steps.ts";

export function nextExpression(cursor: Cursor, wanted = "a value"): Ast.Expression {
  const form = cursor.next(wanted);
  if (form.kind === "name" || form.kind === "literal") return form;
  if (form.kind === "at") return cursor.fail(form.span, problems.spreadMisplaced());
  if (isWord(form, "->")) return cursor.fail(form.span, problems.lambdaNeedsBrackets(cursor.construct));
  const attempt = parseExpression(cursor.context, form);
  return "damaged" in form ? { kind: "invalid", span: form.span, attempt } : attempt;
}

function parseExpression(context: Context, form: Form): Ast.Expression {
  const { span } = form;
  switch (form.kind) {
    case "(": {
      const keyword = keywordOf(form);
      if (keyword) return parseKeywordForm(new Cursor(context, keyword, form, 1), keyword);
      const word = form.items[0];
      if (word?.kind !== "name" || !isContextual(word.text)) return parseCall(new Cursor(context, "(", form, 0));
      const { text } = word;
      const parse = (isBound: boolean): Ast.Expression =>
        isBound
          ? parseCall(new Cursor(context, "(", form, 0))
          : parseContextual(new Cursor(context, text, form, 1), text);
      return { kind: "contextual", span, word, parse, meaning: null };
    }
    case "[": {
      const cursor = new Cursor(context, "[", form, 0);
      return holeIfFailed(cursor, { kind: "list", span, items: parseItems(cursor, false) });
    }
    case "{":
      return parseRecord(new Cursor(context, "{", form, 0));
    case "dotted":
      return {
        kind: "field",
        span,
        object: parseExpression(context, form.object),
        path: form.path,
        dot: form.object.span.end,
      };
    case "bar":
    case "at":
      return refuse(context, span, problems.spreadMisplaced());
    default:
      return form;
  }
}

function parseKeywordForm(cursor: Cursor, keyword: Keyword): Ast.Expression {
  const { context, span } = cursor;
  switch (keyword) {
    case "->":
      return parseLambda(cursor, null);
    case "WITH-LOOP":
      return parseLoop(cursor);
    case "MATCH":
    case "MATCHES": {
      const subject = nextExpression(cursor, "a value to match");
      return { kind: keyword === "MATCH" ? "match" : "matches", span, subject, clauses: parseMatchClauses(cursor) };
    }
    case "IF": {
      const test = nextOperand(cursor, "a test");
      const yes = nextOperand(cursor, "the first branch");
      return { kind: "if", span, test, yes, no: lastOperand(cursor, "the second branch") };
    }
    case "AND":
    case "OR": {
      const operands: Ast.Expression[] = [];
      while (cursor.more()) operands.push(nextExpression(cursor));
      return holeIfFailed(cursor, { kind: keyword === "AND" ? "and" : "or", span, operands });
    }
    case "LET":
      return holeIfFailed(cursor, { kind: "let", span, bindings: parseBindings(cursor), body: lastOperand(cursor) });
    case "DO":
      return { kind: "do", span, steps: parseStepsToValue(cursor) };
    case "WHEN":
      return { kind: "when", span, test: nextOperand(cursor, "a test"), steps: parseStepsToValue(cursor) };
    case "TRY":
      return { kind: "try", span, body: nextExpression(cursor, "a body"), clauses: parseMatchClauses(cursor) };
    case "TAIL-CALL": {
      const call = parseCall(cursor);
      return call.kind === "call" ? { kind: "tail-call", span, call } : call;
    }
    case "AWAIT":
      return { kind: "await", span, value: lastOperand(cursor, "a value") };
    case "JS":
      return parseJavaScript(cursor);
    case "ASYNC":
    case "TAILREC":
      return parseWrapped(cursor, keyword);
    case "FOR":
      return refuse(context, span, problems.forIsNoValue());
    case "FUNCTION":
    case "MUTUALLY-RECURSIVE":
      return misplaced(cursor, keyword, false);
    case "CONSTANT":
    case "TYPE":
    case "IMPORT":
    case "EXPORT":
      return misplaced(cursor, keyword, true);
    case "WHERE":
    case "AS":
    case "::":
      return refuse(context, cursor.items[0]!.span, problems.nameReserved(keyword));
  }
}

function parseContextual(cursor: Cursor, word: ContextualWord): Ast.Expression {
  const { span } = cursor;
  switch (word) {
    case "PIPE": {
      const value = nextOperand(cursor, "a value");
      const steps: Ast.Expression[] = [];
      while (cursor.more()) steps.push(nextExpression(cursor, "a step"));
      return holeIfFailed(cursor, { kind: "pipe", span, value, steps });
    }
    case "COND":
      return { kind: "cond", span, clauses: parseMatchClauses(cursor, parseCondClause) };
    case "USE": {
      if (isWord(cursor.peek(), "<=") && !atBinding(cursor))
        return cursor.fail(cursor.peek()!.span, problems.useWithoutPattern());
      const binding = parseBinding(cursor);
      cursor.finish();
      return { kind: "use", span, binding };
    }
    case "FINALLY":
      return { kind: "finally", span, body: nextOperand(cursor, "a body"), steps: parseSteps(cursor) };
    case "SEQUENCE":
      return holeIfFailed(cursor, { kind: "sequence", span, items: parseItems(cursor, true), async: false });
    case "TEST": {
      const name = cursor.next("the test's name");
      const isText = name.kind === "literal" && typeof name.value === "string";
      if (!isText) cursor.expected("the test's name, in quotes", name);
      return { kind: "test", span, name: isText ? name.value : "", steps: parseStepsToValue(cursor) };
    }
    case "EXPECT":
      return { kind: "expect", span, test: lastOperand(cursor, "a test") };
  }
}

function parseCondClause(cursor: Cursor): Ast.Clause {
  const test = nextExpression(cursor, "a test");
  const guard = test.kind === "name" && test.text === "_" ? null : test;
  const pattern: Ast.Name = { kind: "name", span: test.span, text: "_" };
  return { pattern, guard, body: nextExpression(cursor, "the clause's body"), end: 0 };
}

function misplaced({ context, span }: Cursor, keyword: Keyword, topOnly: boolean): Ast.Invalid {
  context.reporter.report(span, problems.definitionMisplaced(keyword, topOnly));
  return context.damage.mark(span);
}

/** An expression that a bar may precede. */
function nextOperand(cursor: Cursor, wanted: string): Ast.Expression {
  cursor.more();
  return cursor.failed ? invalid(cursor.span) : nextExpression(cursor, wanted);
}

export function lastOperand(cursor: Cursor, wanted = "a body"): Ast.Expression {
  const operand = nextOperand(cursor, wanted);
  cursor.finish();
  return operand;
}

function nextArgument(cursor: Cursor): Ast.Argument {
  const mark = cursor.peek()!;
  if (mark.kind !== "at") return nextExpression(cursor);
  cursor.at++;
  const value = nextExpression(cursor, "a value after `@`");
  return { kind: "spread", span: between(mark.span, value.span), value };
}

function parseCall(cursor: Cursor): Ast.Call | Ast.Hole {
  const callee = nextExpression(cursor, "a function to call");
  const args: Ast.Argument[] = [];
  while (cursor.more()) args.push(isWord(cursor.peek(), "->") ? parseBareLambda(cursor) : nextArgument(cursor));
  return holeIfFailed(cursor, { kind: "call", span: cursor.span, callee, args });
}

/** `ASYNC` and `TAILREC` where a value is needed. */
function parseWrapped(cursor: Cursor, keyword: "ASYNC" | "TAILREC"): Ast.Expression {
  const bare = keyword === "ASYNC" && isWord(cursor.peek(), "->");
  const inner = bare ? parseBareLambda(cursor) : lastOperand(cursor, "a form to wrap");
  if (inner.kind === "invalid") return inner;
  if (keyword === "ASYNC" && inner.kind === "lambda") return { ...inner, span: cursor.span, async: true };
  if (keyword === "TAILREC" && inner.kind === "with-loop") return { ...inner, tailrec: true };
  const refused = (): Ast.Expression =>
    cursor.expected(keyword === "ASYNC" ? "a lambda or a FUNCTION" : "a loop or a function", cursor.items[1]);
  if (keyword !== "ASYNC" || inner.kind !== "contextual" || inner.word.text !== "SEQUENCE") return refused();
  const parse = (isBound: boolean): Ast.Expression => {
    const meaning = isBound ? refused() : inner.parse(false);
    return meaning.kind === "sequence" ? { ...meaning, span: cursor.span, async: true } : meaning;
  };
  return { ...inner, span: cursor.span, parse };
}

function parseJavaScript(cursor: Cursor): Ast.Expression {
  const form = cursor.next("a text");
  if (form.kind !== "literal" || typeof form.value !== "string") return cursor.expected("a text", form);
  cursor.finish();
  return { kind: "javascript", span: cursor.span, text: form.value, textSpan: form.span };
}

function parseMatchClauses(cursor: Cursor, parseClause = parseMatchClause): Ast.Clause[] {
  const clauses = parseClauses(cursor, parseClause);
  const hole = invalid(cursor.span);
  return clauses.map((clause) => clause ?? { pattern: hole, guard: null, body: hole, end: cursor.span.end });
}

function parseMatchClause(cursor: Cursor): Ast.Clause {
  const pattern = nextPattern(cursor);
  return { pattern, guard: parseGuard(cursor), body: nextExpression(cursor, "the clause's body"), end: 0 };
}

export function parseGuard(cursor: Cursor): Ast.Expression | null {
  if (cursor.accept("WHERE")) return nextExpression(cursor, "a test");
  const word = cursor.peek()!;
  const isFollowed = (cursor.peek(1)?.kind ?? "bar") !== "bar";
  return isFollowed && word.kind === "name" && /^(where|when|if)$/i.test(word.text)
    ? cursor.expected("WHERE", word)
    : null;
}

function parseItems(cursor: Cursor, canBind: boolean): Ast.Item[] {
  const items: Ast.Item[] = [];
  while (cursor.more()) {
    const form = cursor.peek()!;
    const awaited = awaitedFor(form);
    const keyword = keywordOf(awaited ?? form);
    if (keyword === "FOR" || keyword === "WHEN") {
      cursor.at++;
      const inner = new Cursor(cursor.context, keyword, awaited ?? (form as Group), 1);
      items.push(parseGenerator(inner, awaited !== null, canBind));
    } else if (canBind && form.kind !== "at" && atBinding(cursor)) {
      items.push(parseBinding(cursor));
    } else {
      items.push(nextArgument(cursor));
    }
  }
  return items;
}

function parseGenerator(cursor: Cursor, async: boolean, canBind: boolean): Ast.Item {
  const { span } = cursor;
  const head = cursor.construct === "FOR" ? parseBinding(cursor) : nextOperand(cursor, "a test");
  if (!cursor.more()) cursor.expected("an item", undefined);
  const items = parseItems(cursor, canBind);
  const item: Ast.Item =
    head.kind === "binding"
      ? { kind: "for-items", span, async, binding: head, items }
      : { kind: "when-items", span, test: head, items };
  if (!cursor.failed) return item;
  return holeIfFailed(cursor, { kind: canBind ? "sequence" : "list", span, items: [item], async });
}

function parseRecord(cursor: Cursor): Ast.Expression {
  const entries: (Ast.Entry<Ast.Expression> | Ast.Spread)[] = [];
  while (cursor.more() && !cursor.failed) {
    if (cursor.peek()!.kind === "at") entries.push(nextArgument(cursor) as Ast.Spread);
    else entries.push(parseEntry(cursor, "<=", nextExpression, (name) => name));
  }
  return holeIfFailed(cursor, { kind: "record", span: cursor.span, entries });
}

/** Turns the AST's expressions into Core. `functions.ts`, `steps.ts` and `items.ts` have the larger forms. */
import * as problems from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import { definitionMisplaced, nameReserved, useMisplaced } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { type AnyCall, buildCall } from "./calls.ts";
import { checkMatch } from "./check-matches.ts";
import type * as Core from "./core.ts";
import { resolveEmbedded } from "./embedded.ts";
import { example, expectation } from "./expect.ts";
import { resolveFunc, resolveLoop, resolveTest } from "./functions.ts";
import { resolveItems, resolveSequence } from "./items.ts";
import { importsInternals } from "./library.ts";
import { resolveMember } from "./namespaces.ts";
import { newBinder, resolvePattern } from "./patterns.ts";
import { internals, prelude } from "./prelude.ts";
import { hole, nothing, type Resolver } from "./resolver.ts";
import { resolveBlock, resolveSteps } from "./steps.ts";
import { pipeStages, settle } from "./sugar.ts";
import { reportMisspeltKeyword, reportParameterBeforeArrow, reportUnknown } from "./unknown-names.ts";

export function resolveExpression(resolver: Resolver, node: Ast.Expression): Core.Expression {
  const { span } = node;
  switch (node.kind) {
    case "name":
    case "constructor": {
      const value = lookUp(resolver, node);
      if (!value) reportUnknown(resolver, node);
      return value ?? hole(span);
    }
    case "literal":
      return node;
    case "call":
      return resolveCall(resolver, node, span);
    case "field":
      return resolveField(resolver, node, false);
    case "if": {
      const test = resolveExpression(resolver, node.test);
      const yes = resolveExpression(resolver, node.yes);
      return { kind: "if", span, test, yes, no: resolveExpression(resolver, node.no) };
    }
    case "match":
    case "matches": {
      const subject = resolveExpression(resolver, node.subject);
      return { kind: "match", span, subject, clauses: resolveClauses(resolver, node, subject) };
    }
    case "cond":
      return {
        kind: "match",
        span,
        subject: { kind: "literal", span, value: false },
        clauses: resolveClauses(resolver, node),
      };
    case "contextual":
      return resolveExpression(resolver, settle(resolver, node));
    case "pipe":
      return resolvePipe(resolver, node);
    case "piped":
      return { kind: "reference", span, variable: resolver.piped! };
    case "use":
      if (node.binding.value.kind !== "invalid") resolver.report(span, useMisplaced());
      resolver.damage.mark(node.binding.pattern.span);
      return hole(span);
    case "finally": {
      const body = resolveExpression(resolver, node.body);
      const mark = resolver.names.enter();
      const steps = resolveSteps(resolver, node.steps);
      resolver.names.leave(mark, span.end);
      return { kind: "finally", span, body, steps };
    }
    case "test":
      resolver.report(span, definitionMisplaced("TEST", true));
      return hole(span, resolveTest(resolver, node).value);
    case "expect": {
      const test = [node.test, resolveExpression(resolver, node.test)] as const;
      if (!node.gives) return expectation(resolver, span, test);
      return example(resolver, span, test, [node.gives, resolveExpression(resolver, node.gives)]);
    }
    case "with-loop":
      return resolveLoop(resolver, node);
    case "lambda":
      return { kind: "lambda", span, func: resolveFunc(resolver, [node.clause], span, node.async, node.async, null) };
    case "list":
      return { kind: "list", span, items: resolveItems(resolver, node.items, span) };
    case "sequence":
      return resolveSequence(resolver, node);
    case "let":
      return resolveBlock(resolver, span, [...node.bindings, { kind: "evaluation", span, value: node.body }]);
    case "do":
      return resolveBlock(resolver, span, node.steps);
    case "when": {
      const test = resolveExpression(resolver, node.test);
      return { kind: "if", span, test, yes: resolveBlock(resolver, span, node.steps), no: nothing(span) };
    }
    case "and":
    case "or": {
      const operands = node.operands.map((operand) => resolveExpression(resolver, operand));
      if (operands.length > 1) return { kind: "logical", span, operator: node.kind, operands };
      return operands[0] ?? { kind: "literal", span, value: node.kind === "and" };
    }
    case "record":
      return { kind: "record", span, entries: node.entries.map((entry) => resolveEntry(resolver, entry)) };
    case "try": {
      const body = resolveExpression(resolver, node.body);
      return { kind: "try", span, body, clauses: resolveClauses(resolver, node) };
    }
    case "tail-call":
      if (resolver.within === "module") resolver.report(span, problems.tailCallOutsideBody());
      if (resolver.within === "sequence") resolver.report(span, problems.tailCallInSequence());
      return { kind: "tail-call", span, call: resolveCall(resolver, node.call, span) };
    case "await":
      checkAwait(resolver, span, "AWAIT");
      return { kind: "await", span, value: resolveExpression(resolver, node.value) };
    case "javascript":
      return resolveEmbedded(resolver.reporter, node) ?? hole(span);
    case "keyword":
      resolver.report(span, nameReserved(node.text));
      return hole(span);
    case "invalid":
      if (node.attempt) resolver.reporter.hush(span);
      return hole(span, node.attempt && resolveExpression(resolver, node.attempt));
  }
}

export function checkAwait(resolver: Resolver, span: Span, word: string): void {
  if (resolver.canAwait) return;
  if (resolver.within === "sequence") resolver.report(span, problems.awaitInSequence(word));
  else resolver.report(span, resolver.afterUse ? problems.awaitAfterUse() : problems.awaitOutsideAsync(word));
}

function resolveField(resolver: Resolver, node: Ast.Field, isCalled: boolean): Core.Expression {
  const member = resolveMember(resolver, node, isCalled);
  if (member) return member;
  resolver.notes.fields.push(node);
  return { kind: "field", span: node.span, object: resolveExpression(resolver, node.object), path: node.path };
}

function resolvePipe(resolver: Resolver, pipe: Ast.Pipe): Core.Expression {
  const outer = resolver.piped;
  const [first, ...others] = pipeStages(resolver, pipe);
  const steps: Core.Step[] = [];
  let value = resolveExpression(resolver, first!);
  for (const stage of others) {
    const { span } = value;
    const variable = (resolver.piped = resolver.variable("value"));
    steps.push({ kind: "bind", span, pattern: { kind: "name", span, variable }, value });
    value = resolveExpression(resolver, stage);
  }
  resolver.piped = outer;
  return steps.length === 0 ? value : { kind: "block", span: pipe.span, steps, result: value };
}

export function lookUp(resolver: Resolver, name: Ast.Name | Ast.ConstructorName): Core.Expression | null {
  const { text, span } = name;
  const binding = resolver.use(name);
  if (binding?.namespace) binding.namespace.isUsedWhole = true;
  const isInternal = importsInternals(binding?.site.origin?.file.specifier, resolver.reporter.source.filename);
  if (binding && !isInternal) return { kind: "reference", span, variable: binding.variable };
  const primitive = (isInternal ? internals : prelude).get(text);
  if (primitive) return { kind: "primitive-value", span, primitive };
  return text === "js" ? { kind: "global", span } : null;
}

export function resolveCall(resolver: Resolver, call: Ast.Call, span: Span): AnyCall {
  if (reportParameterBeforeArrow(resolver, call)) resolver.reporter.hush(span);
  const written = call.callee;
  let callee =
    written.kind === "name"
      ? lookUp(resolver, written)
      : written.kind === "field"
        ? resolveField(resolver, written, true)
        : resolveExpression(resolver, written);
  if (!callee) {
    const keyword = reportMisspeltKeyword(resolver, call);
    if (!keyword) reportUnknown(resolver, written as Ast.Name);
    // Its items were meant as bindings or clauses, and would only give more errors as arguments.
    else if (keyword !== "IF" && keyword !== "AND" && keyword !== "OR") resolver.reporter.hush(span);
    callee = hole(written.span);
  }
  const args = new Array<Core.Argument>(call.args.length);
  for (let index = 0; index < args.length; index++) args[index] = resolveArgument(resolver, call.args[index]!);
  resolver.lenient = callee.kind === "reference" && written.kind === "field";
  const built = buildCall(resolver, call, span, callee, args);
  resolver.lenient = false;
  return built;
}

export function resolveArgument(resolver: Resolver, node: Ast.Argument): Core.Argument {
  if (node.kind !== "spread") return resolveExpression(resolver, node);
  return { kind: "spread", span: node.span, value: resolveExpression(resolver, node.value) };
}

function resolveEntry(resolver: Resolver, node: Ast.Entry<Ast.Expression> | Ast.Spread): Core.Entry | Core.Spread {
  if (node.kind === "spread") return resolveArgument(resolver, node) as Core.Spread;
  resolver.notes.fields.push(node);
  return { kind: "entry", span: node.span, key: node.key, value: resolveExpression(resolver, node.value) };
}

/** Without a `subject`, the clauses may leave cases out. */
function resolveClauses(
  resolver: Resolver,
  { clauses, span }: { readonly clauses: readonly Ast.Clause[]; readonly span: Span },
  subject?: Core.Expression,
): Core.Clause[] {
  const faults = resolver.patternFaults;
  const resolved = new Array<Core.Clause>(clauses.length);
  for (let index = 0; index < clauses.length; index++) {
    const clause = clauses[index]!;
    const mark = resolver.names.enter();
    const pattern = resolvePattern(newBinder(resolver, "variable", clause.pattern.span), clause.pattern);
    resolved[index] = finishClause(resolver, pattern, clause);
    resolver.names.leave(mark, clause.end);
  }
  if (resolver.patternFaults === faults) checkMatch(resolver, resolved, subject, span);
  return resolved;
}

export function finishClause(
  resolver: Resolver,
  pattern: Core.Pattern,
  clause: Ast.Clause | Ast.FunctionClause,
): Core.Clause {
  // A fault in a pattern of the body has no bearing on this match.
  const faults = resolver.patternFaults;
  const guard = clause.guard && resolveExpression(resolver, clause.guard);
  const body = resolveExpression(resolver, clause.body);
  resolver.patternFaults = clause.damaged ? faults + 1 : faults;
  return { pattern, guard, body };
}

/** Turns the AST's expressions, steps and functions into Core. */
import * as problems from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import { definitionMisplaced, nameReserved, nestingTooDeep, useMisplaced } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { between } from "../syntax/forms.ts";
import { DEEPEST_NESTING } from "../syntax/reader.ts";
import { type AnyCall, buildCall, knownOfResolved, operatorOf } from "./calls.ts";
import { checkFunction, checkHandlers, checkMatch } from "./check-matches.ts";
import type * as Core from "./core.ts";
import { resolveEmbedded } from "./embedded.ts";
import { example, expectation, sourceOf } from "./expect.ts";
import { knownOfFunction, UNKNOWN } from "./known.ts";
import { importsInternals } from "./library.ts";
import { resolveMember } from "./namespaces.ts";
import { type Binder, bindName, newBinder, parameterName, resolvePattern, resolvePatterns } from "./patterns.ts";
import { internals, prelude } from "./prelude.ts";
import { hole, nothing, type Resolver } from "./resolver.ts";
import { sequenceCall } from "./sequences.ts";
import { pipeStages, settle, useCall } from "./sugar.ts";
import { resolveSignature } from "./types.ts";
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
      const faults = resolver.patternFaults;
      const match: Core.Match = { kind: "match", span, subject, clauses: resolveClauses(resolver, node.clauses) };
      if (resolver.patternFaults === faults) checkMatch(resolver, match);
      return match;
    }
    case "cond": {
      const subject: Core.Literal = { kind: "literal", span, value: false };
      const faults = resolver.patternFaults;
      const clauses = resolveClauses(resolver, node.clauses);
      if (resolver.patternFaults === faults) checkHandlers(resolver, clauses);
      return { kind: "match", span, subject, clauses };
    }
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
      const faults = resolver.patternFaults;
      const clauses = resolveClauses(resolver, node.clauses);
      if (resolver.patternFaults === faults) checkHandlers(resolver, clauses);
      return { kind: "try", span, body, clauses };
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

function checkAwait(resolver: Resolver, span: Span, word: string): void {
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

function resolveCall(resolver: Resolver, call: Ast.Call, span: Span): AnyCall {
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

function resolveArgument(resolver: Resolver, node: Ast.Argument): Core.Argument {
  return node.kind === "spread" ? resolveSpread(resolver, node) : resolveExpression(resolver, node);
}

function resolveSpread(resolver: Resolver, { span, value }: Ast.Spread): Core.Spread {
  return { kind: "spread", span, value: resolveExpression(resolver, value) };
}

function resolveEntry(resolver: Resolver, node: Ast.Entry<Ast.Expression> | Ast.Spread): Core.Entry | Core.Spread {
  if (node.kind === "spread") return resolveSpread(resolver, node);
  resolver.notes.fields.push(node);
  return { kind: "entry", span: node.span, key: node.key, value: resolveExpression(resolver, node.value) };
}

function resolveSequence(resolver: Resolver, { items, async, span }: Ast.Sequence): Core.Expression {
  const { canAwait, within, afterUse } = resolver;
  Object.assign(resolver, { canAwait: async, within: "sequence", afterUse: false });
  const resolved = resolveItems(resolver, items, span);
  Object.assign(resolver, { canAwait, within, afterUse });
  return sequenceCall({ items: resolved, async, name: resolver.functionName, span });
}

/** `around` is the form that they stand in. */
function resolveItems(resolver: Resolver, items: readonly Ast.Item[], around: Span): Core.Item[] {
  const resolved: Core.Item[] = [];
  for (const [index, item] of items.entries()) {
    if (item.kind === "binding") return [...resolved, resolveBoundItems(resolver, items.slice(index), around)];
    resolved.push(resolveItem(resolver, item));
  }
  return resolved;
}

function resolveItem(resolver: Resolver, item: Exclude<Ast.Item, Ast.Binding>): Core.Item {
  const { span } = item;
  if (item.kind === "when-items") {
    const test = resolveExpression(resolver, item.test);
    return { kind: "when-items", span, test, items: resolveItems(resolver, item.items, span) };
  }
  if (item.kind !== "for-items") return resolveArgument(resolver, item);
  const mark = resolver.names.enter();
  const { pattern, source } = resolveIteration(resolver, item);
  const items = resolveItems(resolver, item.items, span);
  resolver.names.leave(mark, span.end);
  return { kind: "for-items", span, pattern, source, items };
}

/** The items of a `SEQUENCE` from a binding on. */
function resolveBoundItems(resolver: Resolver, written: readonly Ast.Item[], around: Span): Core.Item {
  const span = between(written[0]!.span, written.at(-1)!.span);
  return nested(resolver, written[0]!.span, () => {
    const mark = resolver.names.enter();
    const steps: Core.Step[] = [];
    for (let item; (item = written[steps.length])?.kind === "binding";) steps.push(resolveBinding(resolver, item));
    const items = resolveItems(resolver, written.slice(steps.length), around);
    resolver.names.leave(mark, around.end);
    const last = written.at(-1)!;
    if (items.length === 0 && last.kind === "binding" && last.pattern.kind === "name" && last.pattern.text !== "_")
      resolver.report(last.pattern.span, problems.bindingEndsItems(last.pattern.text));
    const result = sequenceCall({ items, async: resolver.canAwait, name: resolver.functionName, span });
    return { kind: "spread", span, value: { kind: "block", span, steps, result } };
  });
}

function resolveIteration(
  resolver: Resolver,
  { binding, async, span }: Ast.For | Ast.ForItems,
): Pick<Core.For, "source" | "pattern"> {
  const value = resolveExpression(resolver, binding.value);
  if (async) checkAwait(resolver, span, "ASYNC FOR");
  const source: Core.Expression = async ? { kind: "await", span: value.span, value, each: true } : value;
  return { source, pattern: resolvePattern(newBinder(resolver, "variable", binding.span), binding.pattern) };
}

function resolveClauses(resolver: Resolver, clauses: readonly Ast.Clause[]): Core.Clause[] {
  const resolved = new Array<Core.Clause>(clauses.length);
  for (let index = 0; index < clauses.length; index++) {
    const clause = clauses[index]!;
    const mark = resolver.names.enter();
    const pattern = resolvePattern(newBinder(resolver, "variable", clause.pattern.span), clause.pattern);
    resolved[index] = finishClause(resolver, pattern, clause);
    resolver.names.leave(mark, clause.end);
  }
  return resolved;
}

function finishClause(resolver: Resolver, pattern: Core.Pattern, clause: Ast.Clause | Ast.FunctionClause): Core.Clause {
  // A fault in a pattern of the body has no bearing on this match.
  const faults = resolver.patternFaults;
  const guard = clause.guard && resolveExpression(resolver, clause.guard);
  const body = resolveExpression(resolver, clause.body);
  resolver.patternFaults = clause.damaged ? faults + 1 : faults;
  return { pattern, guard, body };
}

function resolveLoop(resolver: Resolver, { span, name, bindings, body, tailrec }: Ast.WithLoop): Core.Loop {
  const args = bindings.map((binding) => resolveExpression(resolver, binding.value));
  const parameters = bindings.map((binding) => binding.pattern);
  const head = between(span, (bindings.at(-1) ?? name).span);
  const clause = { span, head, parameters, rest: false, guard: null, body, end: span.end };
  const site = { kind: "loop", extent: span, from: head.end } as const;
  const mark = resolver.names.enter();
  const variable = resolver.define(name, { kind: "function", arity: args.length, rest: false }, site);
  const func = named(resolveFunc(resolver, [clause], span, false, resolver.canAwait, null), variable);
  resolver.names.leave(mark, span.end);
  return { kind: "loop", span, func, args, tailrec };
}

export function resolveTest(resolver: Resolver, { span, name, steps }: Ast.Test): Core.Test {
  // An example may end in a binding.
  const last = { kind: "evaluation", span, value: nothing(span) } as const;
  const body: Ast.Do = { kind: "do", span, steps: name === null ? [...steps, last] : steps };
  const clause = { span, parameters: [], rest: false, guard: null, body, end: span.end };
  const func = resolveFunc(resolver, [clause], span, true, true, null);
  const dropped = func.body.kind === "block" ? [...func.body.steps, func.body.result] : [func.body];
  for (const each of dropped) {
    const form = each.kind === "effect" ? each.value : each;
    if (form.kind === "primitive-call" && form.primitive.result === "boolean" && form.primitive.callback === 0)
      resolver.report(form.span, problems.testExpectsNothing());
  }
  const shown = steps.find((step) => step.kind === "evaluation" && step.value.kind === "expect")?.span ?? span;
  name ??= sourceOf(resolver, shown).replace(/ +gives +/, " gives ");
  return { kind: "effect", span, name, value: { kind: "lambda", span, func } };
}

function named({ parameters, rest, body, async, span }: Core.Func, variable: Core.Variable): Core.NamedFunc {
  return { parameters, rest, body, async, span, variable };
}

/** `checked` names a `FUNCTION` that is to get the warnings of a match. No other could add clauses to heed them. */
function resolveFunc(
  resolver: Resolver,
  clauses: readonly Ast.FunctionClause[],
  span: Span,
  async: boolean,
  canAwait: boolean,
  checked: Ast.FunctionDefinition | null,
): Core.Func {
  const { canAwait: outerCanAwait, within, afterUse } = resolver;
  // Only a loop and the lambda of a USE have a head, and a loop can await if the place around it can.
  resolver.afterUse = clauses[0]?.head !== undefined && (afterUse || outerCanAwait) && !canAwait;
  resolver.canAwait = canAwait;
  resolver.within = "body";
  const first = clauses[0];
  const plain = clauses.length === 1 && first!.guard === null && first!.parameters.every(isName);
  const { parameters, body } = plain ? plainBody(resolver, first!) : matchingBody(resolver, clauses, span, checked);
  resolver.canAwait = outerCanAwait;
  resolver.within = within;
  resolver.afterUse = afterUse;
  const rest = first?.rest ? parameters.pop()! : null;
  return { parameters, rest, body, async, span };
}

function isName(pattern: Ast.Pattern): boolean {
  return pattern.kind === "name";
}

interface Body {
  readonly parameters: Core.Variable[];
  readonly body: Core.Expression;
}

function parameterBinder(resolver: Resolver, { span, head, parameters }: Ast.FunctionClause): Binder {
  return newBinder(resolver, "parameter", head ?? between(span, parameters.at(-1)?.span ?? span));
}

function plainBody(resolver: Resolver, clause: Ast.FunctionClause): Body {
  const mark = resolver.names.enter();
  const binder = parameterBinder(resolver, clause);
  const names = clause.parameters as readonly Ast.Name[];
  const parameters = names.map((name) => (name.text === "_" ? resolver.variable("_") : bindName(binder, name)));
  const body = resolveExpression(resolver, clause.body);
  resolver.names.leave(mark, clause.end);
  return { parameters, body };
}

function matchingBody(
  resolver: Resolver,
  written: readonly Ast.FunctionClause[],
  span: Span,
  checked: Ast.FunctionDefinition | null,
): Body {
  const faults = resolver.patternFaults;
  const rows: Core.Pattern[][] = [];
  const clauses = written.map((clause) => {
    const mark = resolver.names.enter();
    const before = resolvePatterns(parameterBinder(resolver, clause), clause.parameters);
    rows.push(before);
    const pattern: Core.Pattern =
      before.length === 1 ? before[0]! : { kind: "list", span: clause.span, before, rest: null, after: [] };
    const resolved = finishClause(resolver, pattern, clause);
    resolver.names.leave(mark, clause.end);
    return resolved;
  });

  const columns = (rows[0] ?? []).map((_, index) => rows.map((row) => row[index]!));
  const parameters = columns.map((column) => resolver.variable(parameterName(resolver, column)));
  const items = parameters.map((variable): Core.Reference => ({ kind: "reference", span, variable }));
  const subject: Core.Expression = items.length === 1 ? items[0]! : { kind: "list", span, items };
  const body: Core.Match = { kind: "match", span, subject, clauses };
  if (checked && resolver.patternFaults === faults) checkFunction(resolver, body, checked);
  return { parameters, body };
}

function resolveFunctions(resolver: Resolver, { span, members, tailrec }: Ast.Functions): Core.Functions {
  const first = resolver.variableCount;
  const variables = members.map((member) => {
    const { name } = member;
    const repeated = resolver.isBoundSince(name.text, first);
    if (repeated) resolver.report(name.span, problems.nameBoundTwice(name.text, "MUTUALLY-RECURSIVE"));
    const site = { kind: "function", extent: { start: member.start, end: member.span.end }, from: span.start } as const;
    return resolver.define(name, repeated ? UNKNOWN : knownOfFunction(member), site);
  });
  const { functionName } = resolver;
  const funcs = members.map((member, index) => {
    const { name, clauses, strays, span, async, complete, signature } = member;
    const variable = variables[index]!;
    resolver.functionName = name.text;
    for (const clause of clauses.concat(strays)) if (clause.name?.text === name.text) resolver.use(clause.name);
    const func = named(resolveFunc(resolver, clauses, span, async, async, complete ? member : null), variable);
    for (const stray of strays) resolveFunc(resolver, [stray], span, async, async, null);
    if (signature)
      resolver.signatures.set(variable, resolveSignature(resolver, name.text, signature, knownOfFunction(member)));
    return func;
  });
  resolver.functionName = functionName;
  return { kind: "functions", span, funcs, tailrec };
}

export function resolveBinding(resolver: Resolver, binding: Ast.Binding): Core.Bind {
  const value = resolveExpression(resolver, binding.value);
  const known = binding.pattern.kind === "name" ? knownOfResolved(binding.value, value) : UNKNOWN;
  const pattern = resolvePattern(newBinder(resolver, "variable", binding.span, known), binding.pattern);
  return { kind: "bind", span: binding.span, pattern, value };
}

export function resolveStep(resolver: Resolver, step: Ast.Step): Core.Step {
  const { span } = step;
  switch (step.kind) {
    case "evaluation": {
      const value = resolveExpression(resolver, step.value);
      // An operator alone does nothing as a step. It is what `x <= a + b` parses to.
      const operator = operatorOf(value);
      if (operator) resolver.report(span, problems.infixOperator(operator, false));
      return { kind: "effect", span, value };
    }
    case "binding":
      return resolveBinding(resolver, step);
    case "functions":
      return resolveFunctions(resolver, step);
    case "for": {
      const mark = resolver.names.enter();
      const { pattern, source } = resolveIteration(resolver, step);
      const steps = resolveSteps(resolver, step.steps);
      resolver.names.leave(mark, span.end);
      const last = step.steps.at(-1);
      if (last?.kind === "binding" && last.pattern.kind === "name" && last.pattern.text !== "_")
        resolver.report(last.pattern.span, problems.bindingEndsFor(last.pattern.text));
      return { kind: "for", span, pattern, source, steps };
    }
  }
}

function resolveSteps(resolver: Resolver, written: readonly Ast.Step[]): Core.Step[] {
  resolver.blocks.push({ steps: written, places: null });
  const steps = written.map((step) => resolveStep(resolver, step));
  resolver.blocks.pop();
  return steps;
}

/** Resolves what is flat in the source, but one level deeper in Core. */
function nested<Resolved>(resolver: Resolver, span: Span, resolve: () => Resolved): Resolved | Core.Hole {
  const { reporter } = resolver;
  const nesting = resolver.writtenNesting + resolver.uses + 1;
  if (nesting > DEEPEST_NESTING) {
    resolver.report(span, nestingTooDeep(DEEPEST_NESTING));
    return hole(span);
  }
  reporter.nesting = Math.max(reporter.nesting, nesting);
  resolver.uses++;
  const resolved = resolve();
  resolver.uses--;
  return resolved;
}

function resolveUse(resolver: Resolver, use: Ast.Use, after: readonly Ast.Step[], block: Span): Core.Expression {
  return nested(resolver, use.span, () => {
    const call = useCall(resolver, use, after, block);
    return resolveCall(resolver, call, call.span);
  });
}

function resolveBlock(resolver: Resolver, span: Span, written: readonly Ast.Step[]): Core.Expression {
  const mark = resolver.names.enter();
  resolver.blocks.push({ steps: written, places: null });
  const steps: Core.Step[] = [];
  let result: Core.Expression | null = null;
  for (let index = 0; !result && index < written.length; index++) {
    const step = written[index]!;
    const value = step.kind === "evaluation" ? settle(resolver, step.value) : null;
    if (value && index === written.length - 1) result = resolveExpression(resolver, value);
    else if (value?.kind === "use") result = resolveUse(resolver, value, written.slice(index + 1), span);
    else steps.push(resolveStep(resolver, step));
  }
  resolver.blocks.pop();
  resolver.names.leave(mark, span.end);
  result ??= written.at(-1)!.kind === "for" ? nothing(span) : hole(span);
  return steps.length === 0 ? result : { kind: "block", span, steps, result };
}

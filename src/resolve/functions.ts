/** Functions of every kind: lambdas, loops, tests and `FUNCTION`s. */
import * as problems from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import { between } from "../syntax/forms.ts";
import { checkMatch } from "./check-matches.ts";
import type * as Core from "./core.ts";
import { sourceOf } from "./expect.ts";
import { finishClause, resolveExpression } from "./expressions.ts";
import { knownOfFunction } from "./known.ts";
import { type Binder, bindName, newBinder, parameterName, resolvePatterns } from "./patterns.ts";
import { nothing, type Resolver } from "./resolver.ts";
import { resolveSignature } from "./types.ts";

export function resolveFunctions(resolver: Resolver, { span, members, tailrec }: Ast.Functions): Core.Functions {
  const first = resolver.variableCount;
  const variables = members.map((member) => {
    const site = { kind: "function", extent: { start: member.start, end: member.span.end }, from: span.start } as const;
    return resolver.defineInGroup(member.name, knownOfFunction(member), site, "MUTUALLY-RECURSIVE", first);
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

export function resolveLoop(resolver: Resolver, { span, name, bindings, body, tailrec }: Ast.WithLoop): Core.Loop {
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
export function resolveFunc(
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
  const plain = clauses.length === 1 && first!.guard === null && first!.parameters.every(({ kind }) => kind === "name");
  const { parameters, body } = plain ? plainBody(resolver, first!) : matchingBody(resolver, clauses, span, checked);
  resolver.canAwait = outerCanAwait;
  resolver.within = within;
  resolver.afterUse = afterUse;
  const rest = first?.rest ? parameters.pop()! : null;
  return { parameters, rest, body, async, span };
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
  if (checked && resolver.patternFaults === faults) checkMatch(resolver, clauses, subject, checked.name.span, checked);
  return { parameters, body };
}

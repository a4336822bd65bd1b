/** The steps of a block: bindings, `FOR` and `USE`. */
import * as problems from "../diagnostics/name-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import { nestingTooDeep } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { DEEPEST_NESTING } from "../syntax/reader.ts";
import { knownOfResolved, operatorOf } from "./calls.ts";
import type * as Core from "./core.ts";
import { checkAwait, resolveCall, resolveExpression } from "./expressions.ts";
import { resolveFunctions } from "./functions.ts";
import { UNKNOWN } from "./known.ts";
import { newBinder, resolvePattern } from "./patterns.ts";
import { hole, nothing, type Resolver } from "./resolver.ts";
import { settle, useCall } from "./sugar.ts";

export function resolveBlock(resolver: Resolver, span: Span, written: readonly Ast.Step[]): Core.Expression {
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

export function resolveSteps(resolver: Resolver, written: readonly Ast.Step[]): Core.Step[] {
  resolver.blocks.push({ steps: written, places: null });
  const steps = written.map((step) => resolveStep(resolver, step));
  resolver.blocks.pop();
  return steps;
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
      checkLast(resolver, step.steps, problems.bindingEndsFor);
      return { kind: "for", span, pattern, source, steps };
    }
  }
}

export function resolveBinding(resolver: Resolver, binding: Ast.Binding): Core.Bind {
  const value = resolveExpression(resolver, binding.value);
  const known = binding.pattern.kind === "name" ? knownOfResolved(binding.value, value) : UNKNOWN;
  const pattern = resolvePattern(newBinder(resolver, "variable", binding.span, known), binding.pattern);
  return { kind: "bind", span: binding.span, pattern, value };
}

export function resolveIteration(
  resolver: Resolver,
  { binding, async, span }: Ast.For | Ast.ForItems,
): Pick<Core.For, "source" | "pattern"> {
  const value = resolveExpression(resolver, binding.value);
  if (async) checkAwait(resolver, span, "ASYNC FOR");
  const source: Core.Expression = async ? { kind: "await", span: value.span, value, each: true } : value;
  return { source, pattern: resolvePattern(newBinder(resolver, "variable", binding.span), binding.pattern) };
}

/** Nothing can use a name that the last of these binds. */
export function checkLast(
  resolver: Resolver,
  written: readonly (Ast.Step | Ast.Item)[],
  problem: (name: string) => Problem,
): void {
  const last = written.at(-1);
  if (last?.kind === "binding" && last.pattern.kind === "name" && last.pattern.text !== "_")
    resolver.report(last.pattern.span, problem(last.pattern.text));
}

function resolveUse(resolver: Resolver, use: Ast.Use, after: readonly Ast.Step[], block: Span): Core.Expression {
  return nested(resolver, use.span, () => {
    const call = useCall(resolver, use, after, block);
    return resolveCall(resolver, call, call.span);
  });
}

/** Resolves what is flat in the source, but one level deeper in Core. */
export function nested<Resolved>(resolver: Resolver, span: Span, resolve: () => Resolved): Resolved | Core.Hole {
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

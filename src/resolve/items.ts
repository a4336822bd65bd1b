/** The items of a list or a `SEQUENCE`. */
import * as problems from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import { between } from "../syntax/forms.ts";
import type * as Core from "./core.ts";
import { resolveArgument, resolveExpression } from "./expressions.ts";
import type { Resolver } from "./resolver.ts";
import { sequenceCall } from "./sequences.ts";
import { checkLast, nested, resolveBinding, resolveIteration } from "./steps.ts";

export function resolveSequence(resolver: Resolver, { items, async, span }: Ast.Sequence): Core.Expression {
  const { canAwait, within, afterUse } = resolver;
  Object.assign(resolver, { canAwait: async, within: "sequence", afterUse: false });
  const resolved = resolveItems(resolver, items, span);
  Object.assign(resolver, { canAwait, within, afterUse });
  return sequenceCall({ items: resolved, async, name: resolver.functionName, span });
}

/** `around` is the form that they stand in. */
export function resolveItems(resolver: Resolver, items: readonly Ast.Item[], around: Span): Core.Item[] {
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
    if (items.length === 0) checkLast(resolver, written, problems.bindingEndsItems);
    const result = sequenceCall({ items, async: resolver.canAwait, name: resolver.functionName, span });
    return { kind: "spread", span, value: { kind: "block", span, steps, result } };
  });
}

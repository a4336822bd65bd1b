/**
 * How a `SEQUENCE` stands in Core, where it is no form of its own: to a pass that knows nothing of it, it is a call with
 * a lambda that may run at any time. A binding makes the items after it a sequence of their own.
 *
 *     (SEQUENCE a p <= v b)   is   (sequence (-> [a @(LET p <= v (sequence (-> [b]) "f"))]) "f")
 */
import type { Span } from "../diagnostics/source.ts";
import { internalCall } from "./core.ts";
import type * as Core from "./core.ts";

export interface Sequence {
  readonly items: readonly Core.Item[];
  readonly async: boolean;
  /** Of the `FUNCTION` that it stands in, for the error of a runaway. */
  readonly name: string;
  readonly span: Span;
}

export function sequenceCall({ items, async, name, span }: Sequence): Core.PrimitiveCall {
  const func: Core.Func = { parameters: [], rest: null, body: { kind: "list", span, items }, async, span };
  const args: Core.Expression[] = [
    { kind: "lambda", span, func },
    { kind: "literal", span, value: name },
  ];
  return internalCall("sequence", args, span);
}

export function sequenceOf(form: Core.Expression): Sequence | null {
  if (form.kind !== "primitive-call" || form.primitive.name !== "sequence") return null;
  const [{ func }, name] = form.args as [Core.Lambda, Core.Literal];
  return { items: (func.body as Core.List).items, async: func.async, name: name.value as string, span: form.span };
}

/**
 * `PIPE` and `USE`, rewritten as the calls that they stand for. A tail call through either is then a plain tail call.
 *
 *     (PIPE xs | (map f) | (g (h) _))   becomes   (LET value <= (map xs f) (g (h) value))
 *     (DO (USE x <= (f a)) step …)      becomes   (f a -> x (DO step …))
 */
import type { Span } from "../diagnostics/source.ts";
import { formMalformed, placeholderRepeated } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { between } from "../syntax/forms.ts";
import { DEEPEST_NESTING } from "../syntax/reader.ts";
import type { Resolver } from "./resolver.ts";

/** The most steps of a `PIPE` that are nested in one another. */
const LONGEST_NEST = 32;

/** Decides whether `(PIPE …)` or its kin is a form here, or a call. */
export function settle(resolver: Resolver, node: Ast.Expression): Ast.Expression {
  if (node.kind !== "contextual") return node;
  return (node.meaning ??= node.parse(resolver.names.lookup(node.word.text) !== undefined));
}

/** Nests the steps as far as that keeps the order of evaluation. In each stage but the first, `piped` is the one before. */
export function pipeStages(resolver: Resolver, { value, steps }: Ast.Pipe): Ast.Expression[] {
  // Even with a pipe at every level, the tree stays within the limit on nesting.
  const longest = Math.min(LONGEST_NEST, Math.floor(DEEPEST_NESTING / resolver.writtenNesting) - 1);
  const stages = [value];
  let nested = 0;
  for (const written of steps) {
    resolver.pipeSteps.push(written.span);
    const { earlier, fill } = openingIn(resolver, settle(resolver, written));
    if (earlier?.every((item) => isInert(resolver, item)) && nested++ < longest) {
      stages.push(fill(stages.pop()!));
    } else {
      stages.push(fill({ kind: "piped", span: written.span }));
      nested = 0;
    }
  }
  return stages;
}

/** Where a step takes the value. */
interface Opening {
  /** What the step evaluates before it gets there, or `null` if the value needs a name in any case. */
  readonly earlier: readonly Ast.Argument[] | null;
  readonly fill: (value: Ast.Expression) => Ast.Expression;
}

function openingIn(resolver: Resolver, step: Ast.Expression): Opening {
  const { span } = step;
  if (step.kind !== "call") {
    if (step.kind === "field" && hasPlaceholder(step)) return { earlier: [], fill: (object) => ({ ...step, object }) };
    return { earlier: [step], fill: (value) => ({ kind: "call", span, callee: step, args: [value] }) };
  }
  const items = [step.callee, ...step.args];
  const [placeholder, ...surplus] = items.filter(hasPlaceholder);
  if (!placeholder) return { earlier: [step.callee], fill: (value) => ({ ...step, args: [value, ...step.args] }) };
  for (const item of surplus) {
    resolver.report(item.span, placeholderRepeated());
    resolver.reporter.hush(item.span);
  }
  const at = items.indexOf(placeholder);
  return {
    // A field that became the callee would be called as a method.
    earlier: at === 0 && placeholder.kind === "name" ? null : items.slice(0, at),
    fill(value) {
      const [callee, ...args] = items.with(at, filled(placeholder, value));
      return { ...step, callee: callee as Ast.Expression, args };
    },
  };
}

function hasPlaceholder(item: Ast.Argument): boolean {
  if (item.kind === "spread") return hasPlaceholder(item.value);
  return item.kind === "field" ? hasPlaceholder(item.object) : item.kind === "name" && item.text === "_";
}

function filled(item: Ast.Argument, value: Ast.Expression): Ast.Argument {
  if (item.kind === "spread") return { ...item, value: filled(item.value, value) as Ast.Expression };
  return item.kind === "field" ? { ...item, object: value } : value;
}

/** Whether it has no effect, and the same value whenever it is evaluated. */
function isInert(resolver: Resolver, item: Ast.Item | Ast.Entry<Ast.Expression>): boolean {
  switch (item.kind) {
    case "literal":
    case "lambda":
    case "constructor":
      return true;
    case "name":
      return resolver.isFixed(item.text);
    case "field":
      return (
        item.path.length === 1 &&
        item.object.kind === "name" &&
        resolver.names.lookup(item.object.text)?.namespace !== undefined
      );
    case "list":
      return item.items.every((inner) => isInert(resolver, inner));
    case "record":
      return item.entries.every((inner) => isInert(resolver, inner));
    case "entry":
      return isInert(resolver, item.value);
    default:
      return false;
  }
}

/** `steps` are those after the `USE`, in the `block`. */
export function useCall(resolver: Resolver, use: Ast.Use, steps: readonly Ast.Step[], block: Span): Ast.Call {
  const { pattern } = use.binding;
  const value = settle(resolver, use.binding.value);
  const span = between(use.span, block);
  const body: Ast.Do = { kind: "do", span, steps };
  const clause = {
    span: use.span,
    head: use.span,
    parameters: [pattern],
    rest: false,
    guard: null,
    body,
    end: span.end,
  };
  const lambda: Ast.Lambda = { kind: "lambda", span: use.span, clause, async: false };
  if (value.kind === "call") return { ...value, args: [...value.args, lambda] };
  if (value.kind !== "invalid") {
    const found = resolver.reporter.source.text.slice(value.span.start, value.span.end);
    resolver.report(value.span, formMalformed("USE", "a call", found));
  }
  return {
    kind: "call",
    span: use.span,
    callee: { kind: "invalid", span: value.span, attempt: value },
    args: [lambda],
  };
}

/**
 * Turns a lambda that is applied on the spot into bindings, which exposes the tail calls inside it.
 *
 *     ((-> b (loop b)) (+ a 1))   becomes   (LET b <= (+ a 1) (loop b))
 *     (map xs -> x (f x))         becomes   [(FOR x <= xs (f x))]
 *
 * Arguments are bound, never substituted, so each still runs once and in order.
 */
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import { hasRest, type Primitive } from "../../resolve/prelude.ts";
import * as tree from "../tree/build.ts";
import type * as Tree from "../tree/tree.ts";
import type { State } from "./state.ts";

interface FittedArguments<Step = Core.Step, Expression = Core.Expression> {
  readonly steps: readonly Step[];
  readonly args: readonly Expression[];
}

/** Gives exactly one argument for each parameter, and a list for the rest, as JavaScript's own call would. */
export function fitArguments(
  state: State,
  func: Core.Func,
  args: readonly Tree.Argument[],
  span: Span,
): FittedArguments<Tree.Step, Tree.Expression>;
export function fitArguments(
  state: State,
  func: Core.Func,
  args: readonly Core.Argument[],
  span: Span,
): FittedArguments;
export function fitArguments(
  state: State,
  func: Core.Func,
  args: readonly Core.Argument[],
  span: Span,
): FittedArguments {
  const count = func.parameters.length;
  const fixed = func.rest ? args.slice(0, count) : args;
  if (fixed.length === count && tree.allExpressions(fixed)) {
    return { steps: [], args: func.rest ? [...fixed, tree.list(args.slice(count), span)] : fixed };
  }
  const [only] = args;
  if (args.length === 1 && only!.kind === "spread" && !func.rest && count > 1)
    return unpacked(state, func, only!.value);
  const all = state.fresh("args");
  const fitted: Core.Expression[] = func.parameters.map((_, index) =>
    tree.primitiveCall("get", [tree.reference(all, span), tree.literal(index, span)], span),
  );
  if (func.rest) {
    const object = tree.reference(all, span);
    fitted.push({ kind: "method-call", span, object, name: "slice", args: [tree.literal(count, span)] });
  }
  return { steps: [tree.bind(all, tree.list(args, span))], args: fitted };
}

/** Several results that are spread into a call. A pattern takes them apart, so the lists among them can be followed. */
function unpacked(state: State, func: Core.Func, results: Core.Expression): FittedArguments {
  const { span } = results;
  const listOf = (before: Core.Pattern[]): Core.Pattern => ({ kind: "list", span, before, rest: null, after: [] });
  const [subject, all] = [state.fresh("results"), state.fresh("args")];
  const names = func.parameters.map(({ name }) => state.fresh(name));
  const padded = names.map((_, index) =>
    tree.primitiveCall("get", [tree.reference(all, span), tree.literal(index, span)], span),
  );
  const spread = tree.bind(all, tree.list([tree.spread(tree.reference(subject, span))], span));
  const clauses: Core.Clause[] = [
    { pattern: listOf(names.map(() => ({ kind: "any", span }))), guard: null, body: tree.reference(subject, span) },
    { pattern: { kind: "any", span }, guard: null, body: tree.block([spread], tree.list(padded, span), span) },
  ];
  const value: Core.Match = { kind: "match", span, subject: tree.reference(subject, span), clauses };
  const pattern = listOf(names.map((each) => tree.name(each, span)));
  return {
    steps: [tree.bind(subject, results), { kind: "bind", span, pattern, value }],
    args: names.map((each) => tree.reference(each, span)),
  };
}

/** The bindings that stand for the parameters of a lambda that is applied on the spot. */
export function parameterBindings(state: State, func: Core.Func, call: Core.Call): Core.Step[] {
  const { steps, args } = fitArguments(state, func, call.args, call.span);
  for (const parameter of func.parameters) state.unnamed.add(parameter);
  return [...steps, ...tree.parametersOf(func).map((parameter, index) => tree.bind(parameter, args[index]!))];
}

function lambda(parameters: readonly Core.Variable[], body: Core.Expression): Core.Lambda {
  return { kind: "lambda", span: body.span, func: { parameters, rest: null, body, async: false, span: body.span } };
}

/** The function that a prelude name stands for when it is not called directly. */
export function primitiveFunction(state: State, primitive: Primitive, span: Span): Core.Func {
  const parameters = primitive.parameters.map((name) => state.fresh(name.replace("@", "")));
  const args: Core.Argument[] = parameters.map((parameter) => tree.reference(parameter, span));
  const rest = hasRest(primitive) ? parameters.pop()! : null;
  if (rest) args[args.length - 1] = tree.spread(tree.reference(rest, span));
  return { parameters, rest, body: { kind: "primitive-call", span, primitive, args }, async: false, span };
}

/**
 * The operands of `map`, `filter` or `fold`, whose last is now a lambda of exactly the parameters that it is given.
 * A function value is evaluated once, in its turn, by the steps.
 */
export function withCallbackInPlace(state: State, { primitive, args }: Core.PrimitiveCall): FittedArguments {
  const count = primitive.callback;
  const operands = args.slice(0, -1) as Core.Expression[];
  const callback = args.at(-1) as Core.Expression;
  const { span } = callback;
  let func = callback.kind === "lambda" ? callback.func : null;
  if (callback.kind === "primitive-value") func = primitiveFunction(state, callback.primitive, span);
  if (func && !func.async && !func.rest && func.parameters.length <= count) {
    const parameters = [...func.parameters];
    while (parameters.length < count) parameters.push(state.fresh("_"));
    return { steps: [], args: [...operands, lambda(parameters, func.body)] };
  }

  const steps: Core.Step[] = [];
  const saved = (value: Core.Expression, name: string): Core.Expression => {
    const variable = state.fresh(value.kind === "reference" ? value.variable.name : name);
    steps.push(tree.bind(variable, value));
    return tree.reference(variable, value.span);
  };
  const isPure = (value: Core.Expression): boolean => state.effects.isPure(value);
  const first = operands.map((each, at) =>
    isPure(callback) || isPure(each) ? each : saved(each, primitive.parameters[at]!),
  );
  const callee = callback.kind === "reference" && isPure(callback) ? callback : saved(callback, "f");
  const parameters = count === 1 ? [state.fresh("item")] : [state.fresh("running"), state.fresh("item")];
  const call: Core.Call = { kind: "call", span, callee, args: parameters.map((each) => tree.reference(each, span)) };
  return { steps, args: [...first, lambda(parameters, call)] };
}

/** `map` or `filter` as a list that generates its items. */
export function generatedList(call: Core.PrimitiveCall, source: Tree.Expression, func: Tree.Func): Tree.List {
  const { span } = call;
  const item = func.parameters[0]!;
  const generated: Tree.Item =
    call.primitive.name === "map"
      ? func.body
      : { kind: "when-items", span, test: func.body, items: [tree.reference(item, span)] };
  return tree.list([{ kind: "for-items", span, pattern: tree.name(item, span), source, items: [generated] }], span);
}

/** `(max 0 @xs)` as a `fold`. Only an associative operator may start from its identity: `0 + -0` is not `-0`. */
export function foldSpread(state: State, { primitive, args, span }: Core.PrimitiveCall): Core.Expression {
  const identity = tree.literal(primitive.folds!.identity!, span);
  const step: Core.Expression = { kind: "primitive-value", span, primitive };
  const all = tree.list(args, span);
  const only = args.length === 1 && args[0]!.kind === "spread" ? args[0]!.value : null;
  if (primitive.folds!.associative) return tree.primitiveCall("fold", [identity, only ?? all, step], span);
  const [first, others] = [state.fresh("first"), state.fresh("others")];
  const some: Core.Clause = {
    pattern: { kind: "list", span, before: [tree.name(first, span)], rest: tree.name(others, span), after: [] },
    guard: null,
    body: tree.primitiveCall("fold", [tree.reference(first, span), tree.reference(others, span), step], span),
  };
  const none: Core.Clause = { pattern: { kind: "any", span }, guard: null, body: identity };
  return { kind: "match", span, subject: only && tree.isNewList(only) ? only : all, clauses: [some, none] };
}

/** Chooses the Core node for a call whose parts are resolved, and checks it against what is known of its callee. */
import * as problems from "../diagnostics/name-problems.ts";
import type { Span } from "../diagnostics/source.ts";
import { constructorNeedsNoBrackets } from "../diagnostics/syntax-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { isOperator } from "../syntax/forms.ts";
import type * as Core from "./core.ts";
import { DATA, type Known, knownOfValue, UNKNOWN } from "./known.ts";
import { hasRest, type Primitive } from "./prelude.ts";
import { hole, type Resolver } from "./resolver.ts";

export type AnyCall = Core.TailCall["call"];

/** The name of the prelude's operator that this is, if it is one. */
export function operatorOf(argument: Core.Argument): string | null {
  return argument.kind === "primitive-value" && isOperator(argument.primitive.name) ? argument.primitive.name : null;
}

/** What is known of a value, with what resolving it has added. */
export function knownOfResolved(written: Ast.Expression, value: Core.Expression): Known {
  if (value.kind === "construct") return DATA;
  if (value.kind !== "primitive-call") return knownOfValue(written);
  return value.primitive.result === "any" || value.primitive.result === "never" ? UNKNOWN : DATA;
}

export function buildCall(
  resolver: Resolver,
  call: Ast.Call,
  span: Span,
  callee: Core.Expression,
  args: readonly Core.Argument[],
): AnyCall {
  checkIndexing(resolver, call.args);
  if (callee.kind === "primitive-value") {
    const { primitive } = callee;
    if (primitive.name === "new") checkRegExp(resolver, call.args[0], call.args[1]);
    if (isDirect(resolver, call, primitive)) return { kind: "primitive-call", span, primitive, args };
    // The count is wrong, and anything more that is said of the call would be a guess.
    if (hasNoSpread(args)) return { kind: "call", span, callee: hole(callee.span, callee), args };
  } else if (callee.kind === "field") {
    checkRegExp(resolver, call.callee, call.args[0]);
    const { object, path } = callee;
    const name = path.at(-1)!;
    if (path.length === 1) return { kind: "method-call", span, object, name, args };
    const receiverSpan = {
      start: callee.span.start,
      end: resolver.reporter.source.text.lastIndexOf(".", callee.span.end - 1),
    };
    const receiver: Core.Field = { kind: "field", span: receiverSpan, object, path: path.slice(0, -1) };
    return { kind: "method-call", span, object: receiver, name, args };
  } else {
    const name = callee.kind === "reference" ? callee.variable.name : null;
    const known =
      callee.kind === "reference" ? resolver.knownOf(callee.variable) : knownOfResolved(call.callee, callee);
    if (known.kind === "function") {
      checkCount(resolver, call, name, known.arity, known.rest);
    } else if (known.kind === "constructor") {
      if (known.arity === 0 && args.length === 0) resolver.report(call.span, constructorNeedsNoBrackets(name!));
      else checkCount(resolver, call, name, known.arity, false);
      if (hasNoSpread(args) && args.length === known.arity && known.arity > 0 && callee.kind === "reference") {
        const construct: Core.Construct = { kind: "construct", span, tag: known.tag, args };
        resolver.constructorVariables.set(construct, callee.variable);
        return construct;
      }
    } else if (known.kind !== "unknown" || callee.kind === "call" || callee.kind === "method-call") {
      checkCallable(resolver, call, args, known);
    }
  }
  return { kind: "call", span, callee, args };
}

function hasNoSpread(args: readonly Core.Argument[]): args is readonly Core.Expression[] {
  return !args.some(isSpread);
}

function isSpread(argument: Ast.Argument | Core.Argument): boolean {
  return argument.kind === "spread";
}

/**
 * Checks a call of a prelude function, and says whether it can be a `PrimitiveCall`. One with a wrong count cannot: an
 * editor runs the later passes on modules with errors, and they rely on each operand being there.
 */
function isDirect(resolver: Resolver, call: Ast.Call, primitive: Primitive): boolean {
  const { name, folds, parameters } = primitive;
  if (folds) {
    const negates = folds.identity === undefined;
    const least = negates ? 1 : 2;
    checkCount(resolver, call, name, least, true);
    if (negates && call.args.some(isSpread))
      resolver.report(call.args.find(isSpread)!.span, problems.minusWithSpread());
    return call.args.length >= least || call.args.some(isSpread);
  }
  const rest = hasRest(primitive);
  const arity = parameters.length - Number(rest);
  checkCount(resolver, call, name, arity, rest);
  if (primitive.callback > 0 && call.args.length === arity) {
    checkOrder(resolver, call, primitive);
    checkCallback(resolver, call.args.at(-1)!, primitive);
  }
  const spreadAt = call.args.findIndex(isSpread);
  const fixed = spreadAt < 0 ? call.args.length : spreadAt;
  return rest ? fixed >= arity : spreadAt < 0 && fixed === arity;
}

/** Most Lisps give `map` its function first, and JavaScript gives `reduce` its list before the start. */
function checkOrder(resolver: Resolver, { callee, args }: Ast.Call, { name, parameters }: Primitive): void {
  const list = args[parameters.indexOf("xs")]!;
  const isNumber = name === "fold" && list.kind === "literal" && typeof list.value === "number";
  const misplaced = list.kind === "lambda" || isNumber ? list : args.at(-1)!.kind === "list" ? args.at(-1)! : null;
  // The value of a PIPE is written before the step that takes it.
  const isPiped = parameters[0] !== "xs" && (args[0]!.kind === "piped" || args[0]!.span.start < callee.span.start);
  if (misplaced) resolver.report(misplaced.span, problems.argumentOrder(name, parameters, isPiped));
}

/** JavaScript's array methods also pass an index. */
function checkCallback(resolver: Resolver, callback: Ast.Argument, primitive: Primitive): void {
  if (callback.kind !== "lambda" || callback.clause.rest) return;
  const given = primitive.callback;
  const extra = callback.clause.parameters[given];
  if (extra) resolver.report(extra.span, problems.callbackParameters(primitive.name, given));
}

/** `xs[0]` reads as two arguments. */
function checkIndexing(resolver: Resolver, args: readonly Ast.Argument[]): void {
  for (let index = 1; index < args.length; index++) {
    const list = args[index]!;
    if (list.kind !== "list" || list.items.length !== 1) continue;
    const { kind, span } = args[index - 1]!;
    if ((kind === "name" || kind === "field") && span.end === list.span.start)
      resolver.report(list.span, problems.listAsIndex());
  }
}

/** Of a regular expression's classes, only `\s` is also an escape of text, so only it would go wrong in silence. */
function checkRegExp(resolver: Resolver, maker: Ast.Argument | undefined, pattern: Ast.Argument | undefined): void {
  if (maker?.kind !== "field" || maker.path.at(-1) !== "RegExp" || pattern?.kind !== "literal") return;
  const written = resolver.reporter.source.text.slice(pattern.span.start, pattern.span.end);
  if (written.replaceAll("\\\\", "").includes("\\s")) resolver.report(pattern.span, problems.spaceInRegExp());
}

function checkCount(resolver: Resolver, call: Ast.Call, name: string | null, least: number, orMore: boolean): void {
  const { args } = call;
  if (args.length === least || (orMore && args.length > least)) return;
  // An item with an error may have stood for any number of them.
  if (args.some(({ kind }) => kind === "invalid" || kind === "keyword")) return;
  const given = args.filter((argument) => !isSpread(argument)).length;
  if (given < args.length && (orMore || given <= least)) return;
  const first = args[0];
  const operator = args.length === 2 && first?.kind === "name" && isOperator(first.text) ? first.text : null;
  const problem = problems.argumentCount(name, { least, orMore }, given, operator);
  // The lambda that USE makes is placed at the USE, around the call.
  const last = args.at(-1);
  const isUse = last?.kind === "lambda" && last.span.start < call.span.start && last.span.end > call.span.end;
  resolver.report(call.span, isUse ? problems.countingUse(problem) : problem);
}

/** `(a + b)` is a fine call if `a` is a function, so it is an error only where `a` cannot be one. */
function checkCallable(resolver: Resolver, call: Ast.Call, args: readonly Core.Argument[], known: Known): void {
  const operator = args.length > 1 ? operatorOf(args[0]!) : null;
  if (known.kind === "data") {
    if (operator) resolver.report(args[0]!.span, problems.infixOperator(operator, true));
    else if (!call.args.some(({ kind }) => kind === "keyword"))
      resolver.report(call.callee.span, problems.notAFunction());
  } else if (
    operator &&
    args.length % 2 === 0 &&
    args.every((item, index) => !operatorOf(item) === (index % 2 === 1))
  ) {
    resolver.report(args[0]!.span, problems.infixOperator(operator, false));
  }
}

/**
 * Decides what becomes of a call to a known function.
 *
 * - The body of a lambda goes to its one call, or to each if it is small.
 * - The body of a quiet function goes to a call, if it is tiny or if that shows something more to remove.
 * - Any other helper that is given functions is specialised to them.
 */
import { placedAt } from "../../resolve/copy.ts";
import type * as Tree from "../tree/tree.ts";
import { rewriteItems, rewriteParts, sizeOf, somePart } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";
import { fitArguments } from "../simplify/inline-lambdas.ts";
import { canBecomeKnown, isFlat } from "./blocks.ts";
import { endsOf } from "./cases.ts";
import { afford, type Context, DEEPEST, type Definition, type Template, type Wanted } from "./context.ts";
import { isBuilt } from "./known-values.ts";
import { reduce } from "./reduce.ts";
import { SMALL_LAMBDA, specialise } from "./specialise.ts";
import { templateOf } from "./templates.ts";

/** Sizes in expressions. A tiny body is about as long as a call. */
const TINY = 8;
const SMALL = 60;

export function reduceCall(context: Context, call: Tree.Call, wanted: Wanted): Tree.Expression {
  const { ledger } = context;
  const { span, args } = call;
  const operand = { expression: (part: Tree.Expression) => reduce(context, part, "value") };
  if (call.receiver) {
    // Only a variable can be a receiver.
    const reduced = rewriteParts(call, operand);
    if (reduced.receiver!.kind === "reference") return reduced;
    const receiver = ledger.refer(context.state.fresh("object"), span);
    return tree.block([tree.bind(receiver.variable, reduced.receiver!)], { ...reduced, receiver }, span);
  }
  const callee = reduce(context, call.callee, "called");
  const replaced =
    tree.allExpressions(args) && replace(context, callee === call.callee ? call : { ...call, callee }, wanted);
  if (replaced) return replaced;
  const reduced = rewriteItems(args, operand);
  return callee === call.callee && reduced === args ? call : { ...call, callee, args: reduced };
}

function replace(context: Context, call: Tree.Call, wanted: Wanted): Tree.Expression | null {
  const { callee, span } = call;
  const args = call.args as readonly Tree.Expression[];
  if (callee.kind !== "reference") return callOnTheSpot(context, call, wanted);
  const definition = context.definitions.get(callee.variable);
  if (definition && !definition.func.rest && definition.func.parameters.length !== args.length) {
    // It was not known when the call was checked.
    const fitted = fitArguments(context.state, definition.func, args, span);
    for (const arg of fitted.args)
      somePart(arg, (part) => void (part.kind === "reference" && context.ledger.add(part.variable, 1)));
    return reduce(context, tree.block(fitted.steps, { ...call, args: fitted.args }, span), wanted);
  }
  if (definition?.stage === "waiting") return callLambda(context, call, definition, wanted);
  if (!context.inFunction) return null;

  const takesFunction = args.some((arg) => isFunction(context, arg));
  const template = templateFor(context, call, takesFunction || wanted !== "value");
  if (template?.func.parameters.length !== args.length) return null;
  const { func, called, size } = template;
  if (!func.parameters.every((each, at) => !called.has(each) || isFunction(context, args[at]!))) return null;

  if (isInlinable(template)) {
    // The library's are small and call no other, and a list that goes through one that is left would be copied.
    const isFree = takesFunction && template.isOfLibrary && context.depth <= DEEPEST;
    // Engines learn how long an object lives by where it is made, so a helper that stores a closure stays one place.
    const pays =
      called.size > 0 || (size <= TINY && !template.isPartial && !args.some(({ kind }) => kind === "lambda"));
    if (!isFree && !((pays || exposes(context, template, args, wanted)) && afford(context, size))) return null;
    context.ledger.add(callee.variable, -1);
    context.inlined.push({ span, name: callee.variable.name });
    return apply(context, context.ledger.copy(func, template.isImported ? span : undefined), call, wanted);
  }
  if (!template.onlyCalls || !context.topLevel.has(callee.variable)) return null;
  const special = specialise(
    context,
    call,
    template.isImported ? { ...template, func: placedAt(func, span) } : template,
  );
  return special && { ...special, args: special.args.map((arg) => reduce(context, arg as Tree.Expression, "value")) };
}

/** The answer of a check on an argument that has become known. */
export function foldTest(context: Context, { primitive, args, span }: Tree.PrimitiveCall): Tree.Literal | null {
  const operand = args[0];
  if (primitive.name === "not" && operand?.kind === "literal") return tree.literal(!operand.value, span);
  if (primitive.name !== "function?" || operand?.kind !== "reference" || !context.definitions.has(operand.variable))
    return null;
  context.ledger.discard(operand);
  return tree.literal(true, span);
}

/** A function that takes functions does not count by name, since it could be given itself for ever. */
function isFunction(context: Context, arg: Tree.Expression): boolean {
  const value = context.ledger.resolve(arg);
  if (value.kind === "lambda") return canBecomeKnown(value.func);
  const definition = value.kind === "reference" && context.definitions.get(value.variable);
  if (!definition || !canBecomeKnown(definition.func)) return false;
  return !templateOf(context, value.variable)?.called.size;
}

/** The steps that only check, and what is left of the body. */
function checksOf({ body }: Tree.Func): readonly [readonly Tree.Step[], Tree.Expression] {
  return body.kind === "block" && body.steps.every(({ kind }) => kind === "effect")
    ? [body.steps, body.result]
    : [[], body];
}

function subjectOf(func: Tree.Func): Tree.Variable | null {
  const [, body] = checksOf(func);
  return body.kind === "match" && body.subject.kind === "reference" ? body.subject.variable : null;
}

function templateFor(context: Context, { callee }: Tree.Call, isPromising: boolean): Template | null {
  if (callee.kind !== "reference") return null;
  if (context.definitions.has(callee.variable)) return templateOf(context, callee.variable);
  return context.imported?.templateOf(context, callee.variable, isPromising) ?? null;
}

const isInlinable = ({ isQuiet, isRecursive, size }: Template): boolean => isQuiet && !isRecursive && size <= SMALL;

/** Whether some end of it is a constructor, a list or a record, or will be one once a call there is inlined. */
function builds(context: Context, value: Tree.Expression): boolean {
  const isStructure = (end: Tree.Expression): boolean =>
    end.kind !== "literal" && end.kind !== "reference" && isBuilt(end, context.tags);
  return endsOf(context, value).some((end) => {
    const template = end.kind === "call" ? templateFor(context, end, false) : null;
    return template && isInlinable(template) ? endsOf(context, template.func.body).some(isStructure) : isStructure(end);
  });
}

/** Whether a value would then be taken apart, or a closure called, right where it is made. */
function exposes(context: Context, { func }: Template, args: readonly Tree.Expression[], wanted: Wanted): boolean {
  const matched = args[func.parameters.indexOf(subjectOf(func)!)];
  if (matched && builds(context, matched)) return true;
  if (wanted === "value") return false;
  const ends = endsOf(context, func.body);
  if (wanted === "called") return ends.length === 1 && ends[0]!.kind === "lambda";
  const built = ends.filter((end) => isBuilt(end, context.tags));
  return built.length >= ends.length - 1 && built.some(({ kind }) => kind !== "literal" && kind !== "reference");
}

/** Binds the parameters, which no other code may have, and reduces the body. */
function apply(context: Context, func: Tree.Func, { args, span }: Tree.Call, wanted: Wanted): Tree.Expression {
  const steps = func.parameters.map((parameter, index) => tree.bind(parameter, args[index] as Tree.Expression));
  for (const parameter of func.parameters) context.temporaries.add(parameter);
  // What has no effect goes first, so that the value that the body matches is the last to be bound.
  const goesFirst = ({ value }: Tree.Bind, index: number): boolean =>
    func.parameters[index] !== subjectOf(func) && context.state.effects.isPure(context.ledger.resolve(value));
  const ordered = [...steps.filter(goesFirst), ...steps.filter((step, index) => !goesFirst(step, index))];
  const [checks, body] = checksOf(func);
  return reduce(context, tree.block([...ordered, ...checks], body, span), wanted);
}

function callLambda(context: Context, call: Tree.Call, definition: Definition, wanted: Wanted): Tree.Expression | null {
  const { ledger } = context;
  const { func } = definition;
  const isLast = ledger.uses(func.variable) === 1;
  if (isLast && context.depth > DEEPEST) return null;
  if (!isLast) {
    const takesFunction = call.args.some((arg) => isFunction(context, arg as Tree.Expression));
    if (takesFunction || !afford(context, sizeOf(func.body, SMALL_LAMBDA))) return null;
  } else definition.stage = "moved";
  ledger.add(func.variable, -1);
  context.inlined.push({ span: call.span, name: func.variable.name });
  return apply(context, isLast ? func : ledger.copy(func), call, wanted);
}

/** A call whose callee has turned out to be a lambda, after some steps. */
function callOnTheSpot(context: Context, call: Tree.Call, wanted: Wanted): Tree.Expression | null {
  const { callee, span } = call;
  let end = callee;
  const steps: Tree.Step[] = [];
  for (; isFlat(end); end = end.result) for (const step of end.steps) steps.push(step);
  if (end.kind !== "lambda" || !canBecomeKnown(end.func) || end.func.parameters.length !== call.args.length)
    return null;
  return context.depth > DEEPEST ? null : tree.block(steps, apply(context, end.func, call, wanted), span);
}

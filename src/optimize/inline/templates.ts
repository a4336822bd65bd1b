/**
 * Studies a function that might be copied, and makes its matches fit for that.
 *
 *     (MATCHES [r f] | [(*ok v) _] (f v))   becomes   (MATCH r | (*ok v) (f v) | _ (throw (and-then [r and-then])))
 *
 * The second `and-then` is a new function, which only makes the `MatchError`. So the error keeps its place, and its
 * trace keeps the name. It also stands for `f` in the message, where all functions look alike, so `f` needs no closure.
 */
import type { Source } from "../../diagnostics/source.ts";
import type * as Tree from "../tree/tree.ts";
import { internals } from "../../resolve/prelude.ts";
import { forEachPart, rewriteParts, somePart, takesAll } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";
import { NONE, ownEffect } from "../effects.ts";
import type { Context, Template } from "./context.ts";

/** No larger function is copied, in expressions. */
export const LARGEST = 150;

const variableOf = (item: Tree.Item): Tree.Variable | null => (item.kind === "reference" ? item.variable : null);

/** The template of a function of this module, if it has one yet. */
export function templateOf(context: Context, variable: Tree.Variable): Template | null {
  const definition = context.definitions.get(variable);
  if (definition?.stage !== "finished") return null;
  if (definition.template === undefined) definition.template = study(context, definition.func, context.state.source);
  return definition.template;
}

export function study(context: Context, original: Tree.NamedFunc, source: Pick<Source, "place">): Template | null {
  const isImported = source !== context.state.source;
  const called = new Set<Tree.Variable>();
  let size = 0;
  let [isRecursive, isLoud, hasLambda] = [false, false, false];
  const isTooLarge = somePart(original.body, (part) => {
    isRecursive ||= variableOf(part) === original.variable;
    isLoud ||= part.kind === "field" || part.kind === "method-call";
    hasLambda ||= part.kind === "lambda";
    for (const variable of part.kind === "call" ? calledBy(context, part) : []) {
      if (original.parameters.includes(variable)) called.add(variable);
      else isLoud ||= context.topLevel.has(variable) && !context.failures.has(variable);
    }
    return ++size > LARGEST;
  });
  if (isTooLarge || original.rest) return null;
  // Most functions end here, after one walk: no rule could use them.
  if (called.size === 0 && !isImported && (isRecursive || (isLoud && !hasLambda))) return null;

  let isPartial = false;
  const prepare = (part: Tree.Expression): Tree.Expression => {
    const inner = rewriteParts(part, { expression: prepare });
    if (inner.kind !== "match") return inner;
    const columns = tree.separateSubjects(inner);
    const isTotal = inner.clauses.some(
      ({ pattern, guard }) =>
        !guard && (takesAll(pattern) || (columns && pattern.kind === "list" && pattern.before.every(takesAll))),
    );
    isPartial ||= !isTotal;
    const failure = isTotal ? [] : [failingClause(context, inner, original.variable.name, source, called)];
    return withoutIdleColumns({ ...inner, clauses: [...inner.clauses, ...failure] });
  };
  const func = { ...original, body: prepare(original.body) };
  const isQuiet = !func.async && runsQuietly(context, func, called, isImported);
  return {
    func,
    size,
    isQuiet,
    isRecursive,
    isPartial,
    called,
    onlyCalls: onlyCalls(context, func, called),
    isImported,
  };
}

/** The variables that the call calls: its callee, and the arguments that the callee does nothing with but call. */
function calledBy(context: Context, { callee, args, receiver, span }: Tree.Call): Tree.Variable[] {
  const variable = variableOf(callee);
  if (!variable || receiver) return [];
  const template = context.definitions.get(variable)?.template;
  if (!template?.onlyCalls || !tree.allExpressions(args)) return [variable];
  const handed = args.filter((_, index) => template.called.has(template.func.parameters[index]!));
  return [tree.reference(variable, span), ...handed].flatMap((each) => variableOf(each) ?? []);
}

/** Whether it is a call of the function itself that leaves each of these parameters as it is. */
export function passesOn(part: Tree.Expression, func: Tree.NamedFunc, kept: ReadonlySet<Tree.Variable>): boolean {
  if (part.kind !== "call" || variableOf(part.callee) !== func.variable || !tree.allExpressions(part.args))
    return false;
  return func.parameters.every((each, index) => !kept.has(each) || variableOf(part.args[index]!) === each);
}

function onlyCalls(context: Context, func: Tree.NamedFunc, called: ReadonlySet<Tree.Variable>): boolean {
  let others = 0;
  somePart(func.body, (part) => {
    if (part.kind === "reference" && called.has(part.variable)) others++;
    else if (passesOn(part, func, called)) others -= called.size;
    // Each copy would ask for another, as continuations do.
    else if (part.kind === "call" && variableOf(part.callee) === func.variable) others = Infinity;
    else if (part.kind === "call") others -= calledBy(context, part).filter((each) => called.has(each)).length;
  });
  return called.size > 0 && others === 0;
}

function failingClause(
  context: Context,
  match: Tree.Match,
  name: string,
  source: Pick<Source, "place">,
  called: ReadonlySet<Tree.Variable>,
): Tree.Clause {
  const { state } = context;
  const { span, subject } = match;
  const [variable, parameter, whole] = [state.fresh(name), state.fresh("value"), state.fresh("value")];
  const args = [tree.reference(parameter, span), tree.literal(source.place(span.start), span)];
  const body: Tree.Expression = { kind: "primitive-call", span, primitive: internals.get("match-error")!, args };
  context.failures.add(variable);
  context.extras.set(variable, { variable, parameters: [parameter], rest: null, body, async: false, span });
  context.topLevel.add(variable);

  const columns = tree.separateSubjects(match);
  const isRepeatable = (columns ?? [subject]).every(({ kind }) => kind === "reference");
  const again = (part: Tree.Expression): Tree.Expression =>
    tree.reference(called.has(variableOf(part)!) ? variable : variableOf(part)!, span);
  let shown: Tree.Expression = tree.reference(whole, span);
  if (isRepeatable) shown = columns ? tree.list(columns.map(again), span) : again(subject);
  const error: Tree.Call = { kind: "call", span, callee: tree.reference(variable, span), args: [shown] };
  const pattern: Tree.Pattern = isRepeatable ? { kind: "any", span } : tree.name(whole, span);
  return { pattern, guard: null, body: tree.primitiveCall("throw", [error], span) };
}

/** Takes from a match that cannot fail the variables among its subjects that no clause looks at. */
function withoutIdleColumns(match: Tree.Match): Tree.Match {
  const columns = tree.separateSubjects(match);
  const patterns = match.clauses.map(({ pattern }) => pattern);
  if (!columns || !patterns.every(({ kind }) => kind === "any" || kind === "list")) return match;
  const isIdle = (column: Tree.Expression, at: number): boolean =>
    column.kind === "reference" && patterns.every((each) => each.kind !== "list" || each.before[at]!.kind === "any");
  const kept = columns.flatMap((column, at) => (isIdle(column, at) ? [] : at));
  if (kept.length === columns.length) return match;
  const narrowed = <Part>(parts: readonly Part[]): Part[] => kept.map((at) => parts[at]!);
  const clauses = match.clauses.map((clause) => {
    if (clause.pattern.kind !== "list") return clause;
    const before = narrowed(clause.pattern.before);
    return { ...clause, pattern: before.length === 1 ? before[0]! : { ...clause.pattern, before } };
  });
  const subject = kept.length === 1 ? columns[kept[0]!]! : tree.list(narrowed(columns), match.subject.span);
  return { ...match, subject, clauses };
}

/** A lambda's code keeps its own frame, and its place too unless it comes from another file. */
function runsQuietly(
  context: Context,
  func: Tree.NamedFunc,
  called: ReadonlySet<Tree.Variable>,
  isImported: boolean,
): boolean {
  const own = new Set([func.variable, ...called]);
  const isFailure = (part: Tree.Item): boolean =>
    part.kind === "call" && context.failures.has(variableOf(part.callee)!);
  const isQuietForm = (part: Tree.Expression): boolean => {
    if (part.kind === "call")
      return tree.allExpressions(part.args) && (own.has(variableOf(part.callee)!) || isFailure(part));
    for (const step of part.kind === "block" ? part.steps : [])
      if (step.kind === "functions") for (const { variable } of step.funcs) own.add(variable);
    const primitive = part.kind === "primitive-call" ? part.primitive : null;
    if (primitive?.name === "throw") return isFailure((part as Tree.PrimitiveCall).args[0]!);
    // Each match has been given its failing clause.
    return part.kind === "match" || primitive?.effect === "compare" || ownEffect(part) === NONE;
  };
  const isQuiet = (part: Tree.Expression): boolean => {
    let quiet = isQuietForm(part);
    if (part.kind !== "lambda" || isImported) forEachPart(part, (inner) => void (quiet &&= isQuiet(inner)));
    return quiet;
  };
  return isQuiet(func.body);
}

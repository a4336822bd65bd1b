/**
 * Finds the exports that are *leaves*: functions that run no unknown code but, at most, some of their arguments. Given
 * harmless ones, no recursion passes through them, and their callers need no twin. It also notes the fields of records
 * that could be taken for JavaScript's methods.
 */
import type * as Core from "../../resolve/core.ts";
import { forEachPart, rewriteSteps, visiting } from "../../resolve/walk.ts";
import { allExpressions } from "../core-tree.ts";
import { addTo, reachable } from "../graph.ts";
import { Foreigners } from "./foreign.ts";

/** An export, and the places of the arguments that it calls. */
export type Leaf = readonly [name: string, callbacks: readonly number[]];

/** `owner` is the function of the top level that has the call. Without `args`, they are not known. */
interface Use {
  readonly owner: Core.Variable;
  readonly callee: Core.Argument | undefined;
  readonly args?: readonly Core.Argument[];
  /** Absent for a function that is handed to another. */
  readonly call?: Core.Call;
}

/** A lambda inside a function counts as if it were called. */
export function leavesOf(module: Core.Module): { leaves: Leaf[]; fields: string[] } {
  const { foreigners, callbacks, parameters, calls, callers } = survey(module);
  const uses: Use[] = [];
  const open: Core.Variable[] = [];
  for (const [owner, call] of calls) {
    const callback = foreigners.doubtfulCallback(call);
    if (callback && callback.kind !== "spread") uses.push({ owner, callee: callback });
    if (call.kind === "call")
      uses.push({ owner, callee: call.callee, args: allExpressions(call.args) ? call.args : undefined, call });
    else if (!foreigners.isForeign(call, true)) open.push(owner);
  }

  const usesOf = new Map<Core.Variable, Use[]>();
  const handOver = ({ owner, args }: Use, place: number): number => uses.push({ owner, callee: args?.[place] });
  // The loop also visits the arguments that turn out to be called.
  for (const use of uses) {
    const { owner, callee } = use;
    if (callee?.kind === "lambda" || (callee?.kind === "primitive-value" && !callee.primitive.callback)) continue;
    const variable = callee?.kind === "reference" ? callee.variable : null;
    const parameter = variable && parameters.get(variable);
    if (parameter) {
      const [func, place] = parameter;
      if (callbacks.get(func)!.includes(place)) continue;
      addTo(callbacks, func, place);
      for (const earlier of usesOf.get(func) ?? []) handOver(earlier, place);
    } else if (variable && callbacks.has(variable)) {
      addTo(callers, variable, owner);
      addTo(usesOf, variable, use);
      for (const place of callbacks.get(variable)!) handOver(use, place);
    } else if (!isForeign(foreigners, use)) open.push(owner);
  }

  const callsUnknown = reachable(open, (variable) => callers.get(variable) ?? []);
  const leaves = module.exports
    .filter(({ variable }) => callbacks.has(variable) && !callsUnknown.has(variable))
    .map(({ name, variable }): Leaf => [name, callbacks.get(variable)!.toSorted((one, other) => one - other)]);
  return { leaves: leaves.sort(([one], [other]) => (one < other ? -1 : 1)), fields: [...foreigners.fields].sort() };
}

function isForeign(foreigners: Foreigners, { callee, call }: Use): boolean {
  if (!callee || callee.kind === "spread") return false;
  return foreigners.isForeign(call ?? { kind: "call", span: callee.span, callee, args: [] }, true);
}

function survey({ imports, steps }: Core.Module) {
  const foreigners = new Foreigners(imports);
  /** Each known function, with the places of the arguments that it has so far been seen to call. */
  const callbacks = new Map<Core.Variable, number[]>();
  for (const { bindings } of imports)
    for (const each of bindings) if (each.leafCallbacks) callbacks.set(each.variable, [...each.leafCallbacks]);
  /** Those of the top level's functions, under each name that a clause gives them. */
  const parameters = new Map<Core.Variable, readonly [func: Core.Variable, place: number]>();
  const calls: [Core.Variable, Core.Call | Core.MethodCall][] = [];
  const callers = new Map<Core.Variable, Core.Variable[]>();
  let owner: Core.Variable | undefined;

  function note(step: Core.Step): (readonly [Core.Variable, Core.Func | null])[] {
    if (step.kind === "bind") foreigners.noteBinding(step);
    if (step.kind === "for") step.steps.forEach(note);
    const defined = functionsOf(step);
    for (const [name] of defined) callbacks.set(name, []);
    return defined;
  }
  function alias(pattern: Core.Pattern, value: Core.Item): void {
    if (pattern.kind === "name" && value.kind === "reference" && parameters.has(value.variable))
      parameters.set(pattern.variable, parameters.get(value.variable)!);
    if (pattern.kind === "list" && value.kind === "list" && allExpressions(value.items))
      value.items.forEach((item, index) => pattern.before[index] && alias(pattern.before[index], item));
  }
  function visit(form: Core.Expression): void {
    if (form.kind === "primitive-call") foreigners.notePrimitive(form);
    if (form.kind === "block") form.steps.forEach(note);
    else if (form.kind === "loop") callbacks.set(form.func.variable, []);
    else if (form.kind === "match") for (const { pattern } of form.clauses) alias(pattern, form.subject);
    else if (form.kind === "record") foreigners.noteRecord(form);
    else if (owner && (form.kind === "call" || form.kind === "method-call")) calls.push([owner, form]);
    else if (owner && form.kind === "primitive-call" && form.primitive.callback > 0) {
      const callee = form.args.at(-1) as Core.Expression;
      calls.push([owner, { kind: "call", span: form.span, callee, args: [] }]);
    }
    forEachPart(form, visit);
  }
  for (const step of steps) {
    const defined = note(step);
    // The members of a group stand or fall together.
    owner = defined[0]?.[0];
    for (const [name, func] of defined) {
      addTo(callers, owner!, name);
      func?.parameters.forEach((parameter, place) => parameters.set(parameter, [name, place]));
    }
    rewriteSteps([step], visiting(visit));
  }
  return { foreigners, callbacks, parameters, calls, callers };
}

/** A constructor has no body. */
function functionsOf(step: Core.Step): (readonly [Core.Variable, Core.Func | null])[] {
  if (step.kind === "functions") return step.funcs.map((func) => [func.variable, func]);
  if (step.kind === "define-constructor") return [[step.variable, null]];
  if (step.kind !== "bind" || step.pattern.kind !== "name" || step.value.kind !== "lambda") return [];
  return [[step.pattern.variable, step.value.func]];
}

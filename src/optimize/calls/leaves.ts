/**
 * Finds the exports that are *leaves*: functions that run no unknown code, so that no recursion passes through them, and
 * their callers need no twin. It also notes the fields of records that could be taken for JavaScript's methods.
 */
import type * as Core from "../../resolve/core.ts";
import { forEachPart, rewriteSteps, visiting } from "../../resolve/walk.ts";
import { addTo, reachable } from "../graph.ts";
import { Foreigners } from "./foreign.ts";

/** A lambda inside a function counts as if it were called. */
export function leavesOf({ imports, steps, exports }: Core.Module): { leaves: string[]; fields: string[] } {
  const foreigners = new Foreigners(imports);
  const known = new Set(
    imports.flatMap(({ bindings }) => bindings.flatMap((each) => (each.isLeaf ? each.variable : []))),
  );
  const calls: [Core.Variable | null, Core.Call | Core.MethodCall][] = [];
  let owner: Core.Variable | null = null;

  function note(step: Core.Step): readonly Core.Variable[] {
    if (step.kind === "bind") foreigners.noteBinding(step);
    if (step.kind === "for") step.steps.forEach(note);
    const names =
      step.kind === "functions"
        ? step.funcs.map(({ variable }) => variable)
        : step.kind === "define-constructor"
          ? [step.variable]
          : step.kind === "bind" && step.pattern.kind === "name" && step.value.kind === "lambda"
            ? [step.pattern.variable]
            : [];
    for (const name of names) known.add(name);
    return names;
  }
  function visit(form: Core.Expression): void {
    if (form.kind === "block") form.steps.forEach(note);
    else if (form.kind === "loop") known.add(form.func.variable);
    else if (form.kind === "record") foreigners.noteRecord(form);
    else if (form.kind === "call" || form.kind === "method-call") calls.push([owner, form]);
    else if (form.kind === "primitive-call" && form.primitive.callback > 0) {
      const callee = form.args.at(-1) as Core.Expression;
      calls.push([owner, { kind: "call", span: form.span, callee, args: [] }]);
    }
    forEachPart(form, visit);
  }
  const callers = new Map<Core.Variable, Core.Variable[]>();
  for (const step of steps) {
    const names = note(step);
    // The members of a group stand or fall together.
    owner = names[0] ?? null;
    for (const name of names.slice(1)) addTo(callers, owner!, name);
    rewriteSteps([step], visiting(visit));
  }

  const open: Core.Variable[] = [];
  for (const [caller, call] of calls) {
    const callback = foreigners.doubtfulCallback(call);
    if (callback && callback.kind !== "spread")
      calls.push([caller, { kind: "call", span: call.span, callee: callback, args: [] }]);
    const callee = call.kind === "call" ? call.callee : null;
    if (!caller || callee?.kind === "lambda" || (callee?.kind === "primitive-value" && !callee.primitive.callback))
      continue;
    if (callee?.kind === "reference" && known.has(callee.variable)) addTo(callers, callee.variable, caller);
    else if (!foreigners.isForeign(call, true)) open.push(caller);
  }
  const callsUnknown = reachable(open, (variable) => callers.get(variable) ?? []);
  const leaves = exports.filter(({ variable }) => known.has(variable) && !callsUnknown.has(variable));
  return { leaves: leaves.map(({ name }) => name).sort(), fields: [...foreigners.fields].sort() };
}

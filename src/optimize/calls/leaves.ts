/**
 * Marks the imports that are *leaves*: functions that run no unknown code, so that no recursion passes through them,
 * and their callers need no twin. If a file is rebuilt alone and a mark goes stale, that costs depth, and never a result.
 */
import type * as Core from "../../resolve/core.ts";
import { isLibraryLeaf, libraryName } from "../../resolve/library.ts";
import { forEachPart, rewriteSteps, visiting } from "../../resolve/walk.ts";
import { addTo, reachable } from "../graph.ts";
import { Foreigners } from "./foreign.ts";

export interface File {
  readonly module: Core.Module;
  imported(path: string): File | null;
}

/** How long a chain of imports is followed. */
const DEEPEST = 16;

export function markLeaves(file: File): Core.Module {
  // A file that is still being studied is in a cycle, and has no leaves so far.
  const found = new Map<File, ReadonlySet<string>>([[file, new Set()]]);
  function marked(importer: File, depth: number): Core.Module {
    const { module } = importer;
    const imports = module.imports.map((request) => {
      if (request.from === "javascript") return request;
      const { path, bindings } = request;
      const isLeaf = (name: string): boolean =>
        libraryName(path) ? isLibraryLeaf(path, name) : leavesIn(importer.imported(path), depth).has(name);
      return { ...request, bindings: bindings.map((binding) => ({ ...binding, isLeaf: isLeaf(binding.name) })) };
    });
    return { ...module, imports };
  }
  function leavesIn(other: File | null, depth: number): ReadonlySet<string> {
    if (!other || depth > DEEPEST) return new Set();
    if (!found.has(other)) found.set(other, new Set()).set(other, exportedLeaves(marked(other, depth + 1)));
    return found.get(other)!;
  }
  return marked(file, 0);
}

/** A lambda inside a function counts as if it were called. */
function exportedLeaves({ imports, steps, exports }: Core.Module): Set<string> {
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
    const callee = call.kind === "call" ? call.callee : null;
    if (!caller || callee?.kind === "lambda" || (callee?.kind === "primitive-value" && !callee.primitive.callback))
      continue;
    if (callee?.kind === "reference" && known.has(callee.variable)) addTo(callers, callee.variable, caller);
    else if (!foreigners.isForeign(call, true)) open.push(caller);
  }
  const callsUnknown = reachable(open, (variable) => callers.get(variable) ?? []);
  return new Set(
    exports.filter(({ variable }) => known.has(variable) && !callsUnknown.has(variable)).map(({ name }) => name),
  );
}

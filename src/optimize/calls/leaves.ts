/**
 * Marks the imports that are *leaves*: functions that run no unknown code, so that no recursion passes through them,
 * and their callers need no twin. If a file is rebuilt alone and a mark goes stale, that costs depth, and never a result.
 * It also notes the fields of imported records that could be taken for JavaScript's methods.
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

interface Summary {
  readonly leaves: ReadonlySet<string>;
  readonly fields: ReadonlySet<string>;
}

const NOTHING: Summary = { leaves: new Set(), fields: new Set() };

/** How long a chain of imports is followed. */
const DEEPEST = 16;

export function markLeaves(file: File): Core.Module {
  // A file that is still being studied is in a cycle, and has no leaves so far.
  const found = new Map<File, Summary>([[file, NOTHING]]);
  function marked(importer: File, depth: number): Core.Module {
    const { module } = importer;
    const imports = module.imports.map((request) => {
      if (request.from === "javascript") return request;
      const { path, bindings } = request;
      const { leaves, fields } = libraryName(path) ? NOTHING : summaryOf(importer.imported(path), depth);
      const isLeaf = (name: string): boolean => isLibraryLeaf(path, name) || leaves.has(name);
      return {
        ...request,
        fields,
        bindings: bindings.map((binding) => ({ ...binding, isLeaf: isLeaf(binding.name) })),
      };
    });
    return { ...module, imports };
  }
  function summaryOf(other: File | null, depth: number): Summary {
    if (!other || depth > DEEPEST) return NOTHING;
    if (!found.has(other)) found.set(other, NOTHING).set(other, summarise(marked(other, depth + 1)));
    return found.get(other)!;
  }
  return marked(file, 0);
}

/** A lambda inside a function counts as if it were called. */
function summarise({ imports, steps, exports }: Core.Module): Summary {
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
  return { leaves: new Set(leaves.map(({ name }) => name)), fields: foreigners.fields };
}

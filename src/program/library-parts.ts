/** Finds the parts of the library that a module needs, so that its output can carry those and no more. */
import type { ModulePlan } from "../optimize/index.ts";
import type * as Tree from "../optimize/tree/tree.ts";
import { forEachPart, forEachTopPart } from "../optimize/tree/walk.ts";
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import { boundBy } from "../resolve/walk.ts";
import { neededSteps } from "./needed-steps.ts";

export interface Carrying {
  readonly module: Core.Module;
  /** Each comes after those that it imports. */
  readonly parts: readonly Core.Module[];
}

export function withLibraryParts(planned: ModulePlan, moduleAt: (path: string) => Core.Module): Carrying {
  const whole = planned.module;
  const found = new Map<string, Core.Module>();
  (function visit({ imports }: Core.Module): void {
    for (const { path } of imports.filter(isOfLibrary)) {
      if (found.has(path)) continue;
      const module = moduleAt(path);
      visit(module);
      found.set(path, module);
    }
  })(whole);
  if (found.size === 0) return { module: whole, parts: [] };

  const wanted = new Map(Array.from(found.keys(), (path) => [path, new Set<string>()]));
  function trim(module: Core.Module, keepsSteps: boolean): Core.Module {
    // No step of the library has an effect.
    const { steps, used } = neededSteps(module, keepsSteps ? null : () => true);
    const imports = module.imports.flatMap((request) => {
      if (!isOfLibrary(request)) return request;
      const bindings = request.bindings.filter(({ variable }) => used.has(variable));
      for (const { name } of bindings) wanted.get(request.path)!.add(name);
      return bindings.length > 0 ? { ...request, bindings } : [];
    });
    return { ...module, steps, imports };
  }
  const module = trim(whole, true);
  const parts = [...found].reverse().flatMap(([path, module]) => {
    const names = wanted.get(path)!;
    const exports = module.exports.filter(({ name }) => names.has(name) || names.has("*"));
    return exports.length > 0 ? trim({ ...module, exports }, false) : [];
  });
  const isLeaf = onlyCallsLeaves(planned, found);
  return { module, parts: parts.reverse().map((part) => ({ ...part, isLeaf })) };
}

/** Whether no recursion can pass through the library, whose functions then need no twins. */
function onlyCallsLeaves({ module, calls }: ModulePlan, library: ReadonlyMap<string, Core.Module>): boolean {
  const isData = (step: Core.Step, variable: Core.Variable | undefined): boolean =>
    (step.kind === "define-constructor" || (step.kind === "bind" && step.value.kind === "construct")) &&
    boundBy(step).includes(variable!);
  const functions = new Set<Core.Variable>();
  for (const { path, bindings } of module.imports.filter(isOfLibrary)) {
    const { steps, exports } = library.get(path)!;
    for (const { variable, name, leafCallbacks } of bindings) {
      const own = exports.find((each) => each.name === name)?.variable;
      if (leafCallbacks?.length !== 0 && !steps.some((step) => isData(step, own))) functions.add(variable);
    }
  }
  let isLeaf = !module.exports.some(({ variable }) => functions.has(variable));
  const visit = (form: Tree.Expression): void => {
    const leaf = form.kind === "call" && form.callee.kind === "reference" && calls.sites.get(form)?.leaf && form.callee;
    if (form.kind === "reference") isLeaf &&= !functions.has(form.variable);
    else forEachPart(form, (part) => void (part !== leaf && visit(part)));
  };
  forEachTopPart(module, visit);
  return isLeaf;
}

function isOfLibrary({ from, path }: Pick<Core.Import, "from" | "path">): boolean {
  return from === "file" && libraryName(path) !== null;
}

/** Finds the parts of the library that a module needs, so that its output can carry those and no more. */
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import { neededSteps } from "./needed-steps.ts";

export interface Carrying {
  readonly module: Core.Module;
  /** Each comes after those that it imports. */
  readonly parts: readonly Core.Module[];
}

export function withLibraryParts(whole: Core.Module, moduleAt: (path: string) => Core.Module): Carrying {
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
  return { module, parts: parts.reverse() };
}

function isOfLibrary({ from, path }: Pick<Core.Import, "from" | "path">): boolean {
  return from === "file" && libraryName(path) !== null;
}

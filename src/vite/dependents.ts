import { resolve } from "node:path";
import type { EnvironmentModuleGraph, EnvironmentModuleNode } from "vite";

/**
 * Which modules were compiled against which files. When an import changes, Vite keeps the importer's code and renews
 * only its URLs, but a Nuloop module's code and errors depend on what it imports.
 */
export class Dependents {
  readonly #dependencies = new Map<string, ReadonlySet<string>>();
  readonly #failed = new Set<string>();

  record(file: string, dependencies: readonly string[], failed: boolean): void {
    this.#dependencies.set(file, new Set(dependencies.map((dependency) => resolve(dependency))));
    this.#failed[failed ? "add" : "delete"](file);
  }

  hasFailed(file: string | null): boolean {
    return file !== null && this.#failed.has(file);
  }

  modules(changed: string, graph: EnvironmentModuleGraph): EnvironmentModuleNode[] {
    const path = resolve(changed);
    if (!path.endsWith(".nul")) return [];
    return (
      [...this.#dependencies]
        // Any new file might be the one that an alias failed to find.
        .filter(([file, dependencies]) => dependencies.has(path) || this.#failed.has(file))
        .flatMap(([file]) => [...(graph.getModulesByFile(file) ?? [])])
    );
  }
}

import { type CompileResult, compileLibrary } from "../../index.ts";
import { readIfPossible } from "../../node/disk.ts";
import type { ImportRequest, RecursionOptions } from "../../options.ts";
import { libraryName, libraryPath } from "../../resolve/library.ts";
import { type Compilation, compileFile, followImports } from "../compilations.ts";
import type { Inputs } from "../../node/find-inputs.ts";
import { Layout } from "./layout.ts";
import { Progress } from "./progress.ts";

export interface BuiltModule extends Compilation {
  /** Each import, with the specifier that the code has for it. */
  readonly imports: readonly (readonly [ImportRequest, string])[];
}

export interface Snapshot {
  readonly modules: readonly BuiltModule[];
  /** Those that had to be compiled this time. */
  readonly fresh: readonly BuiltModule[];
  readonly layout: Layout;
  /** The modules of the library that the others need, by name. */
  readonly library: ReadonlyMap<string, CompileResult>;
}

/** The modules of a build. It remembers them, so that an update compiles only what a change affects. */
export class Project {
  readonly #outDir: string;
  readonly #options: RecursionOptions;
  #known = new Map<string, BuiltModule>();
  readonly #library = new Map<string, { result: CompileResult; needs: string[] }>();

  constructor(outDir: string, options: RecursionOptions) {
    this.#outDir = outDir;
    this.#options = options;
  }

  update({ files, folders }: Inputs): Snapshot {
    const progress = new Progress();
    try {
      // The layout depends on the imports, which only compiling finds. The few modules that guess wrong go again.
      const guess = new Layout([...files, ...this.#known.keys()], folders, this.#outDir);
      const found = followImports(files, (path, done, total) => {
        progress.show(path, done, total);
        const earlier = this.#known.get(path);
        return earlier && isCurrent(earlier) ? earlier : this.#compile(path, guess);
      });
      const paths = found.map(({ path }) => path);
      const layout = new Layout(paths, folders, this.#outDir);
      const modules = found.map((module) => (fits(module, layout) ? module : this.#compile(module.path, layout)));
      const fresh = modules.filter((module) => module !== this.#known.get(module.path));
      this.#known = new Map(modules.map((module) => [module.path, module]));
      return { modules, fresh, layout, library: this.#libraryFor(modules) };
    } finally {
      progress.clear();
    }
  }

  #libraryFor(modules: readonly BuiltModule[]): Map<string, CompileResult> {
    const requests = modules.flatMap(({ imports }) => imports.map(([request]) => request));
    const names = new Set(requests.flatMap(({ from, path }) => (from === "file" && libraryName(path)) || []));
    for (const name of names) {
      if (!this.#library.has(name)) {
        const needs: string[] = [];
        const libraryFrom = (other: string) => (needs.push(other), `./${other}.mjs`);
        this.#library.set(name, { result: compileLibrary(name, { ...this.#options, libraryFrom }), needs });
      }
      for (const other of this.#library.get(name)!.needs) names.add(other);
    }
    return new Map(Array.from(names, (name) => [name, this.#library.get(name)!.result]));
  }

  #compile(path: string, layout: Layout): BuiltModule {
    const imports: [ImportRequest, string][] = [];
    function rewriteImport(request: ImportRequest): string {
      const specifier = layout.specifier(path, request);
      imports.push([request, specifier]);
      return specifier;
    }
    const libraryFrom = (name: string) => rewriteImport({ from: "file", specifier: name, path: libraryPath(name) });
    const compilation = compileFile(path, { ...this.#options, rewriteImport, libraryFrom });
    if (compilation.result) return { ...compilation, imports };
    // An error can hide a file's imports. Keeping the earlier ones holds the layout still until it is mended.
    const earlier = [...(this.#known.get(path)?.reads.keys() ?? [])].map(
      (file) => [file, readIfPossible(file)] as const,
    );
    return { ...compilation, imports, reads: new Map([...earlier, ...compilation.reads]) };
  }
}

/** Compares contents, since times are too coarse, and change when nothing else does. */
function isCurrent({ reads }: BuiltModule): boolean {
  return [...reads].every(([path, before]) => {
    const now = readIfPossible(path);
    return now && before ? now.equals(before) : now === before;
  });
}

function fits({ path, imports }: BuiltModule, layout: Layout): boolean {
  return imports.every(([request, specifier]) => layout.specifier(path, request) === specifier);
}

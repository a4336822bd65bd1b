/** What a build makes: a module for each source, with the runtime and the library that they share, or a bundle for each entry. */
import { basename, join } from "node:path";
import { type BundleOptions, type CompileResult, helperModule, type OutputOptions, type Program } from "../../index.ts";
import type { Compiled } from "../../index.ts";
import type { Inputs } from "../../node/find-inputs.ts";
import { libraryName, libraryPath } from "../../resolve/library.ts";
import { type Compilation, compileAll, compilationOf, modulesOf } from "../compilations.ts";
import { Layout, scriptPath } from "./layout.ts";
import { Progress } from "./progress.ts";

export interface Product {
  /** The path of the output, without an extension. */
  readonly stem: string;
  /** The path of each source in the result's map. */
  readonly sources: readonly string[];
  readonly result: CompileResult;
}

export interface Snapshot {
  readonly layout: Layout;
  /** Of each module, or of each entry of a bundle. */
  readonly modules: readonly Compilation[];
  readonly products: readonly Product[];
  /** The text of the helpers, unless each module has its own. */
  readonly runtime: string | null;
  /** The `.nul` files that went in, and the files of JavaScript that they import by a path. */
  readonly sources: readonly string[];
  readonly scripts: ReadonlySet<string>;
}

export type Settings = OutputOptions & BundleOptions & { readonly outDir: string; readonly bundle?: boolean };

/** `held` are folders that still count for the layout. */
export function compileProject(
  program: Program,
  { files, folders }: Inputs,
  { outDir, bundle, ...options }: Settings,
  held: readonly string[] = [],
): Snapshot {
  const found = modulesOf(program, files, { packages: bundle ? "all" : "source-only" });
  const layout = new Layout(found, [...folders, ...held], outDir, options);
  const scripts = new Set<string>();
  const specifier: Layout["specifier"] = (importer, request, stem) => {
    const script = request.from === "javascript" && scriptPath(importer, request.path);
    if (script) scripts.add(script);
    return layout.specifier(importer, request, stem);
  };
  const common = { layout, scripts, sources: found.map(({ path }) => path) };

  if (bundle) {
    const stemOf = (entry: string): string => join(outDir, basename(entry).replace(/\.nul$/, ""));
    const modules = found
      .filter(({ path }) => files.includes(path))
      .map((module) => {
        const rewriteImport: BundleOptions["rewriteImport"] = (request, importer) =>
          specifier(importer, request, stemOf(module.path));
        return compilationOf(program, module, () => program.bundle(module.path, { ...options, rewriteImport }));
      });
    const products = modules.flatMap(({ path, result }) =>
      result ? { stem: stemOf(path), sources: result.map.sources, result } : [],
    );
    return { ...common, modules, products, runtime: null };
  }

  const isShared = found.length > 1;
  const optionsOf = (path: string): OutputOptions => ({
    ...options,
    helpersFrom: isShared ? layout.runtimeFrom(path) : undefined,
    rewriteImport: (request) => specifier(path, request),
    libraryFrom: (name) => specifier(path, { from: "file", specifier: name, path: libraryPath(name) }),
  });
  const progress = new Progress();
  let modules: Compilation<Compiled>[];
  try {
    modules = compileAll(
      program,
      found,
      ({ path }, done) => (progress.show(path, done, found.length), optionsOf(path)),
    );
  } finally {
    progress.clear();
  }

  const results = new Map(modules.flatMap(({ path, result }) => (result ? [[path, result] as const] : [])));
  // The loop also visits the modules of the library that are added on the way.
  for (const { imports } of results.values()) {
    for (const [{ from, path }] of imports) {
      if (from === "file" && libraryName(path) && !results.has(path))
        results.set(path, program.compile(path, { ...optionsOf(path), checkTypes: false }));
    }
  }
  program.save();
  const products = Array.from(results, ([path, result]) => ({ stem: layout.stem(path), sources: [path], result }));
  return { ...common, modules, products, runtime: isShared ? helperModule(options) : null };
}

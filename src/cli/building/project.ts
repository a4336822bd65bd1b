/** The modules of a build, with the runtime and the library that they share. */
import { type Compiled, helperModule, type OutputOptions, type Program } from "../../index.ts";
import type { Inputs } from "../../node/find-inputs.ts";
import { libraryName, libraryPath } from "../../resolve/library.ts";
import { type Compilation, compileAll, modulesOf } from "../compilations.ts";
import { Layout } from "./layout.ts";
import { Progress } from "./progress.ts";

export interface Snapshot {
  readonly modules: readonly Compilation[];
  readonly layout: Layout;
  /** The modules of the library that the others need, by path. */
  readonly library: ReadonlyMap<string, Compiled>;
  /** The text of the helpers, unless each module has its own. */
  readonly runtime: string | null;
}

/** `held` are earlier sources that still count for the layout. */
export function compileProject(
  program: Program,
  { files, folders }: Inputs,
  outDir: string,
  options: OutputOptions,
  held: readonly string[] = [],
): Snapshot {
  const found = modulesOf(program, files, { packages: "source-only" });
  const layout = new Layout(found, [...folders, ...held], outDir, options);
  const isShared = found.length > 1;
  const optionsOf = (path: string): OutputOptions => ({
    ...options,
    helpersFrom: isShared ? layout.runtimeFrom(path) : undefined,
    rewriteImport: (request) => layout.specifier(path, request),
    libraryFrom: (name) => layout.specifier(path, { from: "file", specifier: name, path: libraryPath(name) }),
  });

  const progress = new Progress();
  let modules: Compilation[];
  try {
    modules = compileAll(
      program,
      found,
      ({ path }, done) => (progress.show(path, done, found.length), optionsOf(path)),
    );
  } finally {
    progress.clear();
  }

  const needsOf = (result?: Compiled): string[] =>
    result?.imports.flatMap(([{ from, path }]) => (from === "file" && libraryName(path) ? path : [])) ?? [];
  const library = new Map<string, Compiled>();
  const needed = new Set(modules.flatMap(({ result }) => needsOf(result)));
  for (const path of needed) {
    library.set(path, program.compile(path, { ...optionsOf(path), checkTypes: false }));
    for (const other of needsOf(library.get(path))) needed.add(other);
  }
  program.save();
  return { modules, layout, library, runtime: isShared ? helperModule() : null };
}

/** The driver: a program of many modules, of which each is compiled once, and again only when it is stale. */
import type { Analysis, Part } from "../analysis.ts";
import { compileAnalysis, type CompileResult, type Output } from "../compile.ts";
import { CompileError } from "../diagnostics/diagnostic.ts";
import { components } from "../optimize/graph.ts";
import { type CompileOptions, type ImportRequest, usualSpecifier } from "../options.ts";
import { libraryName, libraryPath } from "../resolve/library.ts";
import { requestedPackage } from "./paths.ts";
import { DEFINITIONS } from "../types/index.ts";
import { type Bundle, bundle, type BundleOptions, type BundleReport, explainBundle, type Member } from "./bundle.ts";
import type { File } from "./files.ts";
import { Graph } from "./graph.ts";
import type { FileAccess, Host, Input } from "./host.ts";
import { BODIES, FACTS } from "./parts.ts";

/** Those of `compile`, without what the host has settled. */
export type OutputOptions = Omit<CompileOptions, keyof FileAccess | "filename">;

export interface ProgramModule {
  readonly path: string;
  /** It is only reached through a package, or within `node_modules`. Its warnings are not the user's. */
  readonly isDependency: boolean;
  /** Sorted by this, each module comes after those that it imports, as far as cycles allow. */
  readonly rank: number;
}

export interface Compiled extends CompileResult {
  /** Each import of the code and of the declarations, with the specifier that it has there. */
  readonly imports: readonly (readonly [ImportRequest, string])[];
}

/** It stays the same object for as long as the module is not stale. */
type Outcome = (Output & Pick<Compiled, "imports">) | CompileError;

const IN_PACKAGES = /(?:^|[/\\])node_modules[/\\]/;

export class Program {
  readonly #graph: Graph;
  readonly #dependencies = new Map<string, boolean>();
  /** Whether `modules` last found no importer of the file, so that nothing will ask for its interface. */
  readonly #isTop = new WeakMap<File, boolean>();
  readonly #results = new WeakMap<Outcome, Compiled>();

  constructor(host: Host) {
    this.#graph = new Graph(host, { parts: [FACTS, BODIES] });
  }

  /** The files may have changed, or with `only` just that one. Each is looked at again when it is next needed. */
  refresh(only?: string): void {
    if (only === undefined) this.#graph.files.refresh();
    else this.#graph.refreshOne(only);
  }

  /**
   * These modules and all that they lead to, the nearest first, without the library and what cannot be read.
   * With `packages: "source-only"`, it does not enter a package that has JavaScript of its own.
   */
  modules(paths: readonly string[], { packages = "all" }: { packages?: "all" | "source-only" } = {}): ProgramModule[] {
    const { files } = this.#graph;
    const importsOf = (importer: File, isOwn: boolean): File[] =>
      importer.outline.requests.flatMap((specifier) => {
        const link = files.link(importer, specifier);
        if (link.problem || libraryName(link.file.path) || (packages !== "all" && link.hasJavaScript)) return [];
        return isOwn && (requestedPackage(specifier) !== null || IN_PACKAGES.test(specifier)) ? [] : link.file;
      });
    const own = new Set(paths.map((path) => files.get(path)).filter(({ input }) => input !== null));
    for (const file of own) for (const other of importsOf(file, true)) own.add(other);
    const imported = new Set<File>();
    const below = (importer: File): File[] => importsOf(importer, false).map((file) => (imported.add(file), file));
    const ranks = new Map(
      components(own, below)
        .flat()
        .map((file, rank) => [file, rank]),
    );
    for (const file of ranks.keys()) this.#isTop.set(file, !imported.has(file));
    return Array.from(new Set([...own, ...ranks.keys()]), (file) => ({
      path: file.path,
      isDependency: !own.has(file),
      rank: ranks.get(file)!,
    }));
  }

  /**
   * For a host that is asked for one module at a time: whether this one is in `node_modules`, or has so far only been
   * reached through a package.
   */
  isDependency(path: string): boolean {
    const name = this.nameOf(path);
    if (IN_PACKAGES.test(name)) return true;
    if (!this.#dependencies.has(name)) {
      for (const { path, isDependency } of this.modules([name]))
        this.#dependencies.set(path, isDependency && this.#dependencies.get(path) !== false);
    }
    return this.#dependencies.get(name) === true;
  }

  /** Gives `null` if the file cannot be read. */
  contentOf(path: string): Input | null {
    return this.#graph.files.get(path).input;
  }

  /** What the host threw, if the file cannot be read. */
  failureOf(path: string): { readonly cause: unknown } | null {
    const { input, cause } = this.#graph.files.get(path);
    return input === null ? { cause } : null;
  }

  /** The name that the program knows the file by: the first of its names that was used. */
  nameOf(path: string): string {
    return this.#graph.files.get(path).path;
  }

  /** The specifiers of the module's `file` and `package` imports, the latter after `package:`. It needs no other file. */
  requestsOf(path: string): readonly string[] {
    const file = this.#graph.files.get(path);
    return file.input === null ? [] : file.outline.requests;
  }

  /** The files that the module's imports name, those that are missing too, and the library's, as `nuloop:NAME`. */
  importsOf(path: string): string[] {
    const { files } = this.#graph;
    return this.requestsOf(path).flatMap((specifier) => files.link(files.get(path), specifier).file?.path ?? []);
  }

  /** Gives `null` if the file cannot be read. */
  analysis(path: string): Analysis | null {
    return this.#graph.analysis(path);
  }

  /** Frees the module's analysis. Asking for it again makes another. */
  release(path: string): void {
    this.#graph.release(path);
  }

  /**
   * Gives the same object again for as long as the module is not stale. It throws a `CompileError`, or what the host
   * threw if the file cannot be read.
   */
  compile(path: string, options: OutputOptions = {}): Compiled {
    const { files } = this.#graph;
    const file = files.get(path);
    if (file.input === null) throw file.cause;
    const fits = (outcome: Outcome): boolean =>
      outcome instanceof CompileError ||
      outcome.imports.every(([request, specifier]) => specifierFor(request, options) === specifier);
    const wanted = [
      FACTS,
      ...(options.compiledTogether ? [BODIES] : []),
      ...(options.declarations === false ? [] : [DEFINITIONS]),
    ];
    const outcome = this.#graph.product(path, outputPart(options, file.path), fits, {
      wanted: this.#isTop.get(file) ? [] : wanted,
      hasTypes: options.checkTypes !== false,
    });
    if (outcome instanceof CompileError) throw outcome;
    if (!this.#results.has(outcome)) {
      // For each module of a long chain, finding them would take time in step with the whole chain.
      const dependencies = { enumerable: true, get: () => files.below(files.get(path)) };
      this.#results.set(outcome, Object.defineProperty({ ...outcome }, "dependencies", dependencies) as Compiled);
    }
    return this.#results.get(outcome)!;
  }

  /** Links the module and all that it imports into one, and compiles that. It throws as `compile` does. */
  bundle(entry: string, options: BundleOptions = {}): Bundle {
    return bundle(this.#members(entry), options);
  }

  /** What `explain` says of a module, for all the modules of its bundle. */
  explainBundle(entry: string, options: BundleOptions = {}): BundleReport[] {
    return explainBundle(this.#members(entry), options);
  }

  #members(entry: string): Member[] {
    const failure = this.failureOf(entry);
    if (failure) throw failure.cause;
    return this.modules([entry]).map(({ path, isDependency }) => [this.analysis(path)!, !isDependency]);
  }

  /** Whether `compile` with these options has a result that is not stale. */
  isCompiled(path: string, options: OutputOptions = {}): boolean {
    return this.#graph.has(path, outputPart(options, path));
  }

  /** Gives the host's cache what is new. */
  save(): void {
    this.#graph.save();
  }
}

function specifierFor(request: ImportRequest, { rewriteImport = usualSpecifier, libraryFrom }: OutputOptions): string {
  const name = request.from === "file" && libraryName(request.path);
  return name ? libraryFrom!(name) : rewriteImport(request);
}

/** The options that are functions cannot be part of a key, so their answers are kept, and they are asked again. */
function outputPart(options: OutputOptions, ownPath: string): Part<Outcome> {
  const { heapFrames, maxDepth, stackBudget, nativeBudget, chainLimit, helpersFrom, libraryFrom } = options;
  const { compiledTogether, sourceMap, declarations, checkTypes, inferTypes, testing } = options;
  const switches = [heapFrames, sourceMap, declarations, checkTypes, !inferTypes, !compiledTogether, !libraryFrom];
  const limits = [maxDepth, stackBudget, nativeBudget, chainLimit, testing && JSON.stringify(testing)];

  function make(analysis: Analysis): Outcome {
    const imports = new Map<string, readonly [ImportRequest, string]>();
    const ask = (request: ImportRequest): string => {
      const key = JSON.stringify(request);
      if (!imports.has(key)) imports.set(key, [request, specifierFor(request, options)]);
      return imports.get(key)![1];
    };
    const askLibrary = (name: string): string => ask({ from: "file", specifier: name, path: libraryPath(name) });
    try {
      const asking = { ...options, rewriteImport: ask, libraryFrom: libraryFrom && askLibrary };
      return { ...compileAnalysis(analysis, asking), imports: [...imports.values()] };
    } catch (error) {
      if (error instanceof CompileError) return error;
      throw error;
    }
  }

  const renamed = (
    outcome: Exclude<Outcome, CompileError>,
    rename: (path: string) => string,
    own: string,
  ): Outcome => ({
    ...outcome,
    warnings: outcome.warnings.map((warning) => ({ ...warning, file: own })),
    imports: outcome.imports.map(([request, specifier]) => [
      request.from === "file" ? { ...request, path: rename(request.path) } : request,
      specifier,
    ]),
  });
  return {
    name: `output ${switches.map((each) => Number(each !== false)).join("")} ${limits.join()} ${helpersFrom ?? ""}`,
    make: (group) => group.map(make),
    encode: (outcome, rename) => (outcome instanceof CompileError ? "" : JSON.stringify(renamed(outcome, rename, ""))),
    decode: (text, rename) => renamed(JSON.parse(text) as Exclude<Outcome, CompileError>, rename, ownPath),
  };
}

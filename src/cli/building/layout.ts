/** Where `build` puts each module, and how its imports read from there. */
import { createHash } from "node:crypto";
import { isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { helperModule, LIBRARY_MODULES, type ProgramModule } from "../../index.ts";
import { realPath } from "../../node/disk.ts";
import { manifestIn, packageFolderOf, resolveAsNode } from "../../node/packages.ts";
import { isRelative, relativeUrl } from "../../node/specifiers.ts";
import type { ImportRequest, RecursionOptions } from "../../options.ts";
import { libraryName, librarySource } from "../../resolve/library.ts";

export const SHARED_FOLDER = "_nuloop";

export class Layout {
  /** The folder of the sources that `outDir` mirrors. */
  readonly root: string;
  readonly outDir: string;
  /** What other builds into the folder may rely on is never replaced: a file of another content has another name. */
  readonly runtime: string;
  readonly #limits: string;
  readonly #stems = new Map<string, string>();
  readonly #ways = new Map<string, string>();
  readonly #dependencies = new Set<string>();
  /** The real folder of each package that is compiled along, by its name under `_nuloop/packages`. */
  readonly #packages = new Map<string, string>();

  constructor(
    modules: readonly ProgramModule[],
    folders: readonly string[],
    outDir: string,
    options: RecursionOptions,
  ) {
    const own = modules.filter(({ isDependency }) => !isDependency);
    this.root = commonFolder([...new Set(own.map(({ path }) => dirname(path))), ...folders]);
    this.outDir = outDir;
    this.runtime = join(outDir, SHARED_FOLDER, `runtime-${shortDigest(helperModule(options))}.mjs`);
    this.#limits = [options.heapFrames, options.maxDepth, options.stackBudget].join();
    for (const { path, isDependency } of modules) {
      const way = relative(this.root, path);
      // A folder of that name would hide the real packages from all the output. No way leads to another drive.
      if (isDependency || isAbsolute(way) || way.split(sep).includes("node_modules")) this.#dependencies.add(path);
      else this.#stems.set(path, join(outDir, way.replace(/\.nul$/, "")));
    }
    for (const path of [...this.#dependencies].sort()) this.#stems.set(path, this.#packagedStem(realPath(path)));
  }

  #packagedStem(path: string): string {
    const folder = packageFolderOf(path) ?? dirname(path);
    const { name = basename(folder), version } = manifestIn(folder);
    const label = [name, ...(version ? [version] : [])].join("@").replace(/^\.|[^\w.@+-]|^node_modules$/g, "+");
    let place = label;
    for (let copy = 2; (this.#packages.get(place) ?? folder) !== folder; copy++) place = `${label}+${copy}`;
    this.#packages.set(place, folder);
    const way = relative(folder, path).replace(/\.nul$/, "");
    return join(this.outDir, SHARED_FOLDER, "packages", place, way);
  }

  /** The path of a module's output, without an extension. */
  stem(source: string): string {
    if (this.#stems.has(source)) return this.#stems.get(source)!;
    const name = libraryName(source);
    if (name === null) return join(this.outDir, relative(this.root, source).replace(/\.nul$/, ""));
    // Only the public modules keep their exports from one release to the next.
    const suffix = LIBRARY_MODULES.includes(name) ? "" : `-${shortDigest(librarySource(source) + this.#limits)}`;
    return this.#stems.set(source, join(this.outDir, SHARED_FOLDER, name + suffix)).get(source)!;
  }

  /** Whether other builds into the folder may need this output too. */
  isShared(path: string): boolean {
    return contains(join(this.outDir, SHARED_FOLDER), path);
  }

  runtimeFrom(importer: string): string {
    return this.#way(this.stem(importer), this.runtime);
  }

  /** The modules of a folder import much the same. */
  #way(from: string, to: string): string {
    const key = `${dirname(from)}\0${to}`;
    return this.#ways.get(key) ?? this.#ways.set(key, relativeUrl(from, to)).get(key)!;
  }

  /** `stem` is that of the output which has the import. */
  specifier(importer: string, request: ImportRequest, stem = this.stem(importer)): string {
    const { from, path, specifier } = request;
    const output = `${stem}.mjs`;
    if (from === "file" && !request.package?.hasJavaScript) return this.#way(output, `${this.stem(path)}.mjs`);
    const script = from === "file" ? undefined : scriptPath(importer, path);
    if (script !== undefined) return relativeUrl(realPath(output), script) + (/[?#].*/s.exec(path)?.[0] ?? "");
    if (!this.#dependencies.has(importer) || isBuiltin(specifier)) return specifier;
    // What a package depends on may be out of reach from here, or be another release of it.
    const meant = resolveAsNode(specifier, realPath(importer));
    const isAsMeant = meant === undefined || meant === resolveAsNode(specifier, realPath(output));
    return isAsMeant ? specifier : relativeUrl(realPath(output), meant);
  }
}

function shortDigest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

/** The file that a `javascript` import names, if it is relative. */
export function scriptPath(importer: string, specifier: string): string | undefined {
  if (!isRelative(specifier)) return undefined;
  try {
    return fileURLToPath(new URL(specifier, pathToFileURL(realPath(importer))));
  } catch {
    // A stray `%` makes no URL. A bundler reads such a specifier as a path.
    return resolve(dirname(realPath(importer)), specifier);
  }
}

/** On Windows there is none for folders on two drives, and then it is the first one's drive. */
export function commonFolder(folders: readonly string[]): string {
  let common = resolve(folders[0] ?? ".");
  for (const folder of folders) {
    while (!contains(common, folder) && dirname(common) !== common) common = dirname(common);
  }
  return common;
}

export function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { realPath } from "../../node/disk.ts";
import { isRelative, relativeUrl } from "../../node/specifiers.ts";
import type { ImportRequest } from "../../options.ts";
import { libraryName } from "../../resolve/library.ts";

/** Where `build` puts each module, and how its imports read from there. */
export class Layout {
  readonly #root: string;
  readonly #outDir: string;
  /** One name for each real file, so that a module with two names is still imported as one. */
  readonly #names = new Map<string, string>();

  constructor(sources: readonly string[], folders: readonly string[], outDir: string) {
    this.#root = commonFolder([...sources.map((source) => dirname(source)), ...folders]);
    this.#outDir = outDir;
    for (const source of sources.toReversed()) this.#names.set(realPath(source), source);
  }

  /** The path of a source's output, without an extension. */
  stem(source: string): string {
    return join(this.#outDir, relative(this.#root, source).replace(/\.nul$/, ""));
  }

  /** The same for a module of the library, of which a build has one copy. */
  libraryStem(name: string): string {
    return join(this.#outDir, "_nuloop", name);
  }

  specifier(importer: string, { from, path }: ImportRequest): string {
    const output = `${this.stem(importer)}.mjs`;
    const name = from === "file" && libraryName(path);
    if (name) return relativeUrl(output, `${this.libraryStem(name)}.mjs`);
    if (from === "file") return relativeUrl(output, `${this.stem(this.#names.get(realPath(path)) ?? path)}.mjs`);
    const script = scriptPath(importer, path);
    return script === undefined ? path : relativeUrl(realPath(output), script) + (/[?#].*/s.exec(path)?.[0] ?? "");
  }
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

function commonFolder(folders: readonly string[]): string {
  let common = resolve(folders[0] ?? ".");
  for (const folder of folders) {
    while (!contains(common, folder) && dirname(common) !== common) common = dirname(common);
  }
  return common;
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

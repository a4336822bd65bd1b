/** The workspace on disk, and the URIs that an editor knows its files by. A file's one path is its real one. */
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Host } from "../editor/project.ts";
import { borrowedCache } from "../node/cache.ts";
import { readSource, realPath, resolveFile, stampOf } from "../node/disk.ts";
import { findInputs, isFolder } from "../node/find-inputs.ts";
import { typeScriptTypes } from "../node/host.ts";
import { resolvePackage } from "../node/packages.ts";
import { libraryName, libraryPath, librarySource } from "../resolve/library.ts";

function resolveReal(specifier: string, importer: string): string {
  return realPath(resolveFile(specifier, importer));
}

export class Disk implements Host {
  readonly stampOf = stampOf;
  readonly readFile = readSource;
  readonly resolveFile = resolveReal;
  readonly resolvePackage = resolvePackage;
  readonly foreign = typeScriptTypes();
  readonly cache = borrowedCache(realPath);
  /** The real path of each folder of the workspace, by the editor's path for it. */
  readonly #roots = new Map<string, string>();
  /** The editor's URI for each file that is open. */
  readonly uris = new Map<string, string>();
  /** Where the library's modules are written out for reading, once one is visited. */
  #libraryFolder: string | undefined;
  #search: { readonly stamps: (readonly [string, string])[]; readonly files: string[] } | undefined;

  addRoot(uri: string): void {
    const path = filePath(uri);
    if (path !== null) this.#roots.set(resolve(path), realPath(path));
    this.#search = undefined;
  }

  removeRoot(uri: string): void {
    this.#roots.delete(resolve(filePath(uri) ?? uri));
    this.#search = undefined;
  }

  /** A buffer that has no file goes by its URI. */
  pathOf(uri: string): string {
    const path = filePath(uri);
    if (path === null) return uri;
    const real = realPath(path);
    return dirname(real) === this.#libraryFolder ? libraryPath(/([^/\\]*?)(\.nul)?$/.exec(real)![1]!) : real;
  }

  /** The path of a file or folder that is to move. A link moves by itself, so only the folders above it are followed. */
  entryOf(uri: string): string {
    const path = filePath(uri);
    return path === null ? uri : join(realPath(dirname(path)), basename(path));
  }

  uriOf(path: string): string {
    const open = this.uris.get(path);
    if (open !== undefined) return open;
    if (libraryName(path)) return pathToFileURL(this.#libraryCopy(path)).href;
    for (const [given, real] of this.#roots) {
      if (path.startsWith(real + sep)) return pathToFileURL(given + path.slice(real.length)).href;
    }
    return pathToFileURL(path).href;
  }

  /** With no workspace, the files beside those that are open stand for one. */
  listFiles(): string[] {
    if (this.#roots.size === 0) {
      const open = [...this.uris].filter(([, uri]) => uri.startsWith("file:")).map(([path]) => path);
      const beside = open.flatMap((path) => this.listFolder(".", path).map((name) => join(dirname(path), name)));
      return beside.filter((path) => path.endsWith(".nul")).map(realPath);
    }
    // Editors ask for fixes at each move of the cursor, so the search is repeated only when a folder has changed.
    if (!this.#search?.stamps.every(([folder, stamp]) => stamp === stampOf(folder))) {
      const roots = [...this.#roots.values()];
      const { files, folders } = findInputs(roots.filter(isFolder));
      const stamps = [...roots, ...folders].map((folder) => [folder, stampOf(folder)] as const);
      this.#search = { stamps, files: files.map(realPath) };
    }
    return this.#search.files;
  }

  listFolder(specifier: string, importer: string): string[] {
    const folder = resolve(dirname(importer), specifier);
    try {
      return readdirSync(folder)
        .filter((name) => !name.startsWith(".") && name !== "node_modules")
        .flatMap((name) => (isFolder(join(folder, name)) ? `${name}/` : name.endsWith(".nul") ? name : []));
    } catch {
      return [];
    }
  }

  /** The compiler carries the library as text, and an editor can only go to a file. */
  #libraryCopy(path: string): string {
    if (this.#libraryFolder === undefined) {
      const folder = (this.#libraryFolder = realPath(mkdtempSync(join(tmpdir(), "nuloop-library-"))));
      process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    }
    const copy = join(this.#libraryFolder, `${libraryName(path)}.nul`);
    mkdirSync(this.#libraryFolder, { recursive: true });
    if (stampOf(copy) === "none") writeFileSync(copy, librarySource(path), { mode: 0o444 });
    return copy;
  }
}

function filePath(uri: string): string | null {
  try {
    return fileURLToPath(uri);
  } catch {
    return null;
  }
}

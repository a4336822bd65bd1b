/** Finds packages by Node's rules. The export condition `nuloop` leads to their source. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Resolver from "import-meta-resolve";
import type { PackageFault } from "../diagnostics/module-problems.ts";
import type { FoundPackage } from "../program/host.ts";
import { withExtension } from "../program/paths.ts";
import { readIfPossible, realPath } from "./disk.ts";

export interface Manifest {
  readonly name?: unknown;
  readonly version?: unknown;
  readonly main?: unknown;
  readonly exports?: unknown;
  readonly dependencies?: unknown;
  readonly devDependencies?: unknown;
}

const NAME = /^(?:@[^/\\%]+\/)?[^./\\%#@:][^/\\%:]*(?=\/|$)/;

/** The folder, and each one above it. */
export function foldersFrom(folder: string): string[] {
  const folders = [folder];
  for (let above; (above = dirname(folders.at(-1)!)) !== folders.at(-1);) folders.push(above);
  return folders;
}

/** The folder of the package that a real path is in. One in `node_modules` needs no package.json. */
export function packageFolderOf(path: string): string | undefined {
  return foldersFrom(path).find(
    (folder) =>
      existsSync(join(folder, "package.json")) ||
      (folder !== path && /(?:^|[/\\])node_modules[/\\](?:@[^/\\]+[/\\])?[^@/\\][^/\\]*$/.test(folder)),
  );
}

export function manifestIn(folder: string): Manifest {
  try {
    return Object(JSON.parse(String(readIfPossible(join(folder, "package.json"))).replace(/^\ufeff/, ""))) as Manifest;
  } catch {
    return {};
  }
}

/** The real path that Node would import, or `undefined`. */
export function resolveAsNode(specifier: string, importer: string, conditions: string[] = []): string | undefined {
  // Loading it would slow every start.
  const { moduleResolve } = createRequire(import.meta.url)("import-meta-resolve") as typeof Resolver;
  try {
    return fileURLToPath(moduleResolve(specifier, pathToFileURL(importer), new Set([...conditions, "node", "import"])));
  } catch {
    return undefined;
  }
}

export function resolvePackage(specifier: string, importer: string): FoundPackage | PackageFault {
  const name = NAME.exec(specifier)?.[0];
  if (name === undefined || specifier.split(/[/\\]/).includes("..")) return "invalid";
  const from = realPath(importer);
  const folder = folderOf(name, from);
  if (folder === undefined) return "missing";
  const { exports, main } = manifestIn(folder);
  if (exports == null) {
    const path = join(folder, withExtension(specifier.slice(name.length) || String(main)));
    return existsSync(path) ? { path: realPath(path), hasJavaScript: false } : "javascript";
  }
  const path = resolveAsNode(specifier, from, ["nuloop"]);
  if (!path?.endsWith(".nul")) return /"nuloop"|\.nul"/.test(JSON.stringify(exports)) ? "not-exported" : "javascript";
  // A package's own JavaScript is what its build is about to write.
  const isOwn = folder === packageFolderOf(from);
  return { path, hasJavaScript: !isOwn && resolveAsNode(specifier, from)?.endsWith(".nul") === false };
}

/** What a `(package "…")` import calls the source at this real path, if its package exports it. */
export function specifierOf(path: string): string | undefined {
  const folder = packageFolderOf(path);
  const { name, exports } = folder === undefined ? {} : manifestIn(folder);
  if (typeof name !== "string" || exports == null) return undefined;
  const ends = relative(folder!, path)
    .split(sep)
    .map((_, at, parts) => parts.slice(at).join("/"));
  const fillings = [...ends.map((end) => end.replace(/\.nul$/, "")), ...ends];
  return [".", ...Object.keys(exports).filter((key) => key.startsWith("./"))]
    .flatMap((key) => (key.includes("*") ? fillings.map((end) => key.replace("*", () => end)) : key))
    .map((key) => name + key.slice(1))
    .find((specifier) => resolveAsNode(specifier, path, ["nuloop"]) === path);
}

function folderOf(name: string, importer: string): string | undefined {
  const own = packageFolderOf(importer);
  const manifest = own === undefined ? {} : manifestIn(own);
  if (manifest.name === name && manifest.exports != null) return own;
  return foldersFrom(dirname(importer))
    .filter((folder) => basename(folder) !== "node_modules")
    .map((folder) => join(folder, "node_modules", name))
    .find((folder) => existsSync(folder));
}

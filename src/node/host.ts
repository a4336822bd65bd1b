/** The disk, as the driver sees it. */
import { dirname } from "node:path";
import type { ResolveOptions } from "../analyse.ts";
import type { Declarations, Host } from "../program/host.ts";
import { TypeScriptTypes } from "../typescript/index.ts";
import { BUILD } from "./build.generated.ts";
import { diskCache } from "./cache.ts";
import { readSource, realPath, resolveFile } from "./disk.ts";
import { resolvePackage } from "./packages.ts";

export interface DiskOptions {
  /** A file or folder, whose nearest package keeps the cache. Without it, or outside a package, there is none. */
  readonly cacheNear?: string;
  /** Gives the types of JavaScript's modules and globals: see `typeScriptTypes`. */
  readonly foreign?: Declarations;
}

export type DiskHost = Host & Required<Pick<Host, "readFile" | "resolveFile" | "resolvePackage" | "identifyFile">>;

/** Asks the project's own `typescript`, which is loaded at the first question that `node_modules/.cache` cannot answer. */
export function typeScriptTypes({ cache = true }: { readonly cache?: boolean } = {}): TypeScriptTypes {
  return new TypeScriptTypes({ cache, build: BUILD });
}

export function diskHost({ cacheNear, foreign }: DiskOptions = {}): DiskHost {
  const known = new Map<string, unknown>();
  const once = <Result>(key: string, find: () => Result): Result =>
    (known.has(key) ? known : known.set(key, find())).get(key) as Result;
  const real = (path: string): string => once(path, () => realPath(path));
  return {
    readFile: readSource,
    resolveFile: (specifier, importer) => resolveFile(specifier, importer, real),
    resolvePackage: (specifier, importer) =>
      once(`${specifier}\0${dirname(real(importer))}`, () => resolvePackage(specifier, real(importer))),
    identifyFile: real,
    refresh: () => known.clear(),
    foreign,
    cache: cacheNear === undefined ? undefined : diskCache(cacheNear, real, foreign !== undefined),
  };
}

/** Makes imports come from the disk, unless the caller supplies the files. */
export function onDisk<Options extends ResolveOptions>(options: Options): Options {
  if (options.readFile) return options;
  return {
    ...options,
    readFile: readSource,
    resolveFile: options.resolveFile ?? ((specifier, importer) => resolveFile(specifier, importer)),
    resolvePackage: options.resolvePackage ?? resolvePackage,
    identifyFile: options.identifyFile ?? realPath,
  };
}

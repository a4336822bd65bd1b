/**
 * Keeps a file for each module in `node_modules/.cache/nuloop`. Its first line is a digest of the rest, of the module's
 * name and of the compiler's build, so one that is damaged, foreign or half written is a miss, and needs no lock.
 */
import type * as Crypto from "node:crypto";
import { closeSync, constants, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Cache, Input } from "../program/host.ts";
import { BUILD } from "./build.generated.ts";
import { packageFolderOf } from "./packages.ts";

/** Neither a pipe nor a link among the entries may lead a build astray. */
const CAREFULLY = (constants.O_NONBLOCK ?? 0) | (constants.O_NOFOLLOW ?? 0);

/** The nearest package that is not an installed one. */
export function cacheRootOf(path: string): string | undefined {
  return packageFolderOf(path.replace(/[/\\]node_modules(?:[/\\].*)?$/s, ""));
}

let crypto: typeof Crypto | undefined;

function hashOf(...parts: Input[]): Crypto.Hash {
  // Loading it would slow the runs that have no cache.
  crypto ??= createRequire(import.meta.url)("node:crypto") as typeof Crypto;
  return parts.reduce((hash, part) => hash.update(part), crypto.createHash("sha256"));
}

const digest = (...parts: Input[]): string =>
  hashOf(...parts)
    .digest("base64url")
    .slice(0, 22);

/** Types come out differently with TypeScript's help, so `run` and `check` must not take each other's entries. */
export function diskCache(near: string, realPath: (path: string) => string, isTyped: boolean): Cache | undefined {
  const root = cacheRootOf(realPath(near));
  if (root === undefined) return undefined;
  const folder = join(root, "node_modules", ".cache", "nuloop");
  const kind = isTyped ? "typed" : "";

  // The last part of a path stays as it is, since compiled code mentions it.
  const names = new Map<string, string>();
  const nameOf = (path: string) => relative(root, join(realPath(dirname(path)), basename(path))).replaceAll(sep, "/");
  const portable = (path: string): string => names.get(path) ?? names.set(path, nameOf(path)).get(path)!;
  const paths = new Map<string, string>();
  const entryOf = (path: string): string => join(folder, hashOf(kind, portable(path)).digest("hex").slice(0, 24));
  let isMade = false;

  return {
    digest,
    portable,
    local: (name) => paths.get(name) ?? paths.set(name, resolve(root, name)).get(name)!,
    load: (path) =>
      attempt(entryOf(path), constants.O_RDONLY, (file) => {
        const bytes = readFileSync(file);
        const rest = bytes.subarray(bytes.indexOf("\n") + 1);
        const check = bytes.toString("latin1", 0, bytes.length - rest.length - 1);
        return check === digest(BUILD, kind, portable(path), rest) ? rest.toString() : null;
      }),
    store(path, text) {
      try {
        if (!isMade) mkdirSync(folder, { recursive: true });
      } catch {
        return;
      }
      isMade = true;
      const flags = constants.O_WRONLY | constants.O_CREAT | constants.O_TRUNC;
      attempt(entryOf(path), flags, (file) =>
        writeFileSync(file, `${digest(BUILD, kind, portable(path), text)}\n${text}`),
      );
    },
  };
}

/** For an editor: what `build` and `check` have left in the package of the first file that it reads. It writes nothing. */
export function borrowedCache(realPath: (path: string) => string): Cache {
  let found: Cache | null | undefined;
  // A buffer that has no file goes by its URI.
  const cacheOf = (path: string): Cache | null =>
    !isAbsolute(path) ? null : found === undefined ? (found = diskCache(path, realPath, true) ?? null) : found;
  const unfiled = new Set<string>();
  return {
    digest,
    portable: (path) => cacheOf(path)?.portable(path) ?? (unfiled.add(path), path),
    local: (name) => (found && !unfiled.has(name) ? found.local(name) : name),
    load: (path) => cacheOf(path)?.load(path) ?? null,
    store() {},
  };
}

/** A cache that cannot be read or written only costs time. */
function attempt<Result>(path: string, flags: number, use: (file: number) => Result): Result | null {
  try {
    const file = openSync(path, flags | CAREFULLY);
    try {
      return use(file);
    } finally {
      closeSync(file);
    }
  } catch {
    return null;
  }
}

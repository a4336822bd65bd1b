/**
 * Keeps a file for each module in `node_modules/.cache/nuloop`. Its first line is a digest of the rest, and its second
 * names the module and the compiler's build. So one that is damaged, foreign or half written is a miss, and needs no lock.
 */
import type * as Crypto from "node:crypto";
import { constants, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Cache, Input } from "../program/host.ts";
import { libraryName } from "../resolve/library.ts";
import { BUILD } from "./build.generated.ts";
import { packageFolderOf } from "./packages.ts";

/** Neither a pipe nor a link among the entries may lead a build astray. */
const CAREFULLY = (constants.O_NONBLOCK ?? 0) | (constants.O_NOFOLLOW ?? 0);
// Node takes a number for `flag` too, though its types do not say so.
const opening = (flags: number) => ({ encoding: "utf8", flag: (flags | CAREFULLY) as unknown as string }) as const;
const READING = opening(constants.O_RDONLY);
const WRITING = opening(constants.O_WRONLY | constants.O_CREAT | constants.O_TRUNC);

/** The nearest package that is not an installed one. */
export function cacheRootOf(path: string): string | undefined {
  return packageFolderOf(path.replace(/[/\\]node_modules(?:[/\\].*)?$/s, ""));
}

let crypto: typeof Crypto | undefined;

function hashOf(content: Input, encoding: "hex" | "base64url"): string {
  // Loading it would slow the runs that have no cache.
  crypto ??= createRequire(import.meta.url)("node:crypto") as typeof Crypto;
  return crypto.hash?.("sha256", content, encoding) ?? crypto.createHash("sha256").update(content).digest(encoding);
}

const digest = (content: Input): string => hashOf(content, "base64url").slice(0, 22);

/** Types come out differently with TypeScript's help, so `run` and `check` must not take each other's entries. */
export function diskCache(near: string, realPath: (path: string) => string, isTyped: boolean): Cache | undefined {
  const root = cacheRootOf(realPath(near));
  if (root === undefined) return undefined;
  const folder = join(root, "node_modules", ".cache", "nuloop");
  const kind = isTyped ? "typed" : "plain";

  // The last part of a path stays as it is, since compiled code mentions it.
  const names = new Map<string, string>();
  const nameOf = (path: string) => relative(root, join(realPath(dirname(path)), basename(path))).replaceAll(sep, "/");
  const portable = (path: string): string => names.get(path) ?? names.set(path, nameOf(path)).get(path)!;
  const paths = new Map<string, string>();
  let isMade = false;

  function entryOf(path: string): { name: string; label: string } {
    const library = libraryName(path);
    const label = JSON.stringify([BUILD, kind, library ? path : portable(path)]);
    const name = library ? `library-${kind}-${library}.txt` : hashOf(kind + portable(path), "hex").slice(0, 24);
    return { name, label: `${label}\n` };
  }

  return {
    digest,
    portable,
    local: (name) => paths.get(name) ?? paths.set(name, resolve(root, name)).get(name)!,
    load(path) {
      const { name, label } = entryOf(path);
      return read(folder + sep + name, label) ?? (libraryName(path) && read(join(shippedFolder(), name), label));
    },
    store(path, text) {
      const { name, label } = entryOf(path);
      const rest = label + text;
      try {
        if (!isMade) mkdirSync(folder, { recursive: true });
        isMade = true;
        writeFileSync(folder + sep + name, `${digest(rest)}\n${rest}`, WRITING);
      } catch {
        // A cache that cannot be written only costs time.
      }
    },
  };
}

/** The package comes with the entries that the library's modules get under the default options. */
function shippedFolder(): string {
  return fileURLToPath(new URL("cache", import.meta.url));
}

function read(path: string, label: string): string | null {
  try {
    const text = readFileSync(path, READING);
    const start = text.indexOf("\n") + 1;
    const isSound = text.startsWith(label, start) && text.slice(0, start - 1) === digest(text.slice(start));
    return isSound ? text.slice(start + label.length) : null;
  } catch {
    return null;
  }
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

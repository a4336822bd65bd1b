/** The output of sources that are gone. It is known by what it says of itself, so no record of earlier builds is needed. */
import { type Dirent, lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { DECLARATIONS_HEADER } from "../../node/declaration-files.ts";
import { readIfPossible, realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import type { OutputFile } from "../../node/write.ts";
import { contains, type Layout, SHARED_FOLDER } from "./layout.ts";
import { isHandWritten } from "./outputs.ts";

/** Only that of a source within this build's own folder counts: the rest is another build's. */
export function orphansOf({ root, outDir }: Layout, outputs: readonly OutputFile[]): string[] {
  const current = new Set(outputs.map(({ path }) => path));
  const realRoot = realPath(root);
  return filesIn(outDir).flatMap((map) => {
    const source = map.endsWith(".mjs.map") && !current.has(map) ? sourceOf(map) : undefined;
    if (!source?.endsWith(".nul") || !contains(realRoot, source) || exists(source)) return [];
    const stem = map.slice(0, -".mjs.map".length);
    // Other compilers write maps too. Ours have these declarations beside them.
    if (!exists(`${stem}.d.mts`) || isHandWritten(`${stem}.d.mts`)) return [];
    return [...(isHandWritten(`${stem}.mjs`) ? [] : [`${stem}.mjs`]), `${stem}.d.mts`, map, ...besideOf(source)];
  });
}

function besideOf(source: string): string[] {
  const path = source.replace(/\.nul$/, ".d.nul.ts");
  return readIfPossible(path)?.includes(DECLARATIONS_HEADER.trimEnd()) ? [path] : [];
}

/** It also removes the folders below `outDir` that this leaves empty. */
export function removeFiles(paths: readonly string[], outDir: string): void {
  for (const path of paths) {
    try {
      rmSync(path, { force: true });
    } catch (error) {
      throw new FileError("remove", path, error);
    }
    try {
      for (let folder = dirname(path); contains(outDir, dirname(folder)); folder = dirname(folder)) rmdirSync(folder);
    } catch {
      // It holds something else.
    }
  }
}

export function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!);
  }
}

function sourceOf(map: string): string | undefined {
  try {
    const { sources } = JSON.parse(String(readIfPossible(map))) as { sources: string[] };
    return sources.length === 1 ? resolve(realPath(dirname(map)), decodeURIComponent(sources[0]!)) : undefined;
  } catch {
    return undefined;
  }
}

export function filesIn(folder: string): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    if (!entry.isDirectory()) return entry.isFile() ? join(folder, entry.name) : [];
    const isPassedOver = entry.name.startsWith(".") || entry.name === "node_modules" || entry.name === SHARED_FOLDER;
    return isPassedOver ? [] : filesIn(join(folder, entry.name));
  });
}

/** Searches folders for `.nul` files. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { isStream, NOT_A_FILE, realPath, statusOf } from "./disk.ts";
import { FileError } from "./file-error.ts";

export interface Inputs {
  /** Those that were named, even if they do not exist, and those found in folders. */
  readonly files: readonly string[];
  /** Every folder that was searched. */
  readonly folders: readonly string[];
  readonly failures: readonly string[];
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() === true;
}

export function findInputs(paths: readonly string[]): Inputs {
  const files: string[] = [];
  const folders: string[] = [];
  const failures: string[] = [];

  function search(folder: string, ancestors: readonly string[]): void {
    const real = realPath(folder);
    // A symbolic link can lead back up.
    if (ancestors.some((ancestor) => ancestor === real)) return;
    folders.push(folder);
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
        const { name } = entry;
        // Hidden names include editors' lock and swap files.
        if (name.startsWith(".") || name === "node_modules") continue;
        const path = join(folder, name);
        if (!entry.isFile() && isFolder(path)) search(path, [...ancestors, real]);
        else if (!name.endsWith(".nul")) continue;
        else if (!entry.isFile() && isStream(path)) failures.push(new FileError("read", path, NOT_A_FILE).message);
        else files.push(path);
      }
    } catch (error) {
      failures.push(new FileError("read", folder, error).message);
    }
  }

  for (const path of paths) {
    if (path !== "-" && isFolder(path)) search(path, []);
    else files.push(path);
  }
  return { files, folders, failures };
}

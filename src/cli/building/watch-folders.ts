import { type FSWatcher, watch } from "node:fs";
import { dirname, resolve } from "node:path";
import { FileError } from "../../node/file-error.ts";
import { isFolder } from "../../node/find-inputs.ts";
import { fail } from "../terminal.ts";

/** Lets an editor finish the several steps of one save. */
const SETTLE_MILLISECONDS = 50;

/**
 * Calls `update` now, and after any change in the folders that it last returned. It gives a way to ask for a call.
 *
 * Folders are watched, never files: an editor that saves by renaming leaves a file's watcher on the old one. A folder
 * can be replaced too, so the watchers are renewed each time, before `update` reads anything.
 */
export function watchFolders(update: () => readonly string[]): () => void {
  let folders = new Set<string>();
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  const refused = new Set<string>();

  function schedule(): void {
    timer ??= setTimeout(pass, SETTLE_MILLISECONDS);
  }

  function open(folder: string): FSWatcher[] {
    try {
      return [watch(folder, schedule).on("error", schedule)];
    } catch (error) {
      if (isFolder(folder) && !refused.has(folder)) fail(new FileError("watch", folder, error).message);
      refused.add(folder);
      return [];
    }
  }

  function pass(): void {
    timer = undefined;
    const [old, watched] = [watchers, folders];
    watchers = [...watched].flatMap(open);
    for (const watcher of old) watcher.close();
    folders = new Set(update().map(nearestFolder));
    // A new folder has had no watcher yet, so look again once it has.
    if ([...folders].some((folder) => !watched.has(folder))) schedule();
  }

  pass();
  return schedule;
}

/** A folder that is missing is awaited in the nearest one that exists. */
function nearestFolder(path: string): string {
  const folder = resolve(path);
  return isFolder(folder) || dirname(folder) === folder ? folder : nearestFolder(dirname(folder));
}

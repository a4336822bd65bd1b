/** The files that output is written to before it takes its own name. */
import { lstatSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

const NAME = /^\.nuloop-([1-9]\d{0,9})-[a-z\d]+$/;
/** No write takes this long, so an older file is not that of the process which has its number now. */
const LONGEST_WRITE_MILLISECONDS = 60 * 60 * 1000;

export function temporaryBeside(path: string): string {
  return join(dirname(path), `.nuloop-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Removes, from the folders of these files, what was left by a process that was killed outright or lost its power. */
export function sweepBeside(paths: readonly string[]): void {
  for (const folder of new Set(paths.map((path) => dirname(path)))) {
    for (const name of namesIn(folder)) {
      const owner = NAME.exec(name)?.[1];
      if (owner) removeIfAbandoned(join(folder, name), Number(owner));
    }
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function removeIfAbandoned(path: string, owner: number): void {
  try {
    // In a container, each run tends to get the same number.
    const earliest = owner === process.pid ? performance.timeOrigin : Date.now() - LONGEST_WRITE_MILLISECONDS;
    const status = lstatSync(path);
    if (status.isFile() && (status.mtimeMs < earliest || !isRunning(owner))) rmSync(path);
  } catch {
    // Another build has swept it, or it is another user's.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

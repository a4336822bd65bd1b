/** Writing output so that no reader, and no failure, ever leaves half of a file. */
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readIfPossible } from "./disk.ts";

export interface OutputFile {
  readonly path: string;
  readonly text: string;
}

/** A problem with a file as a whole, rather than at a place in it. */
export class FileError extends Error {
  constructor(action: string, path: string, cause: unknown) {
    super(`cannot ${action} ${path}: ${typeof cause === "string" ? cause : describe(cause as Error)}`);
  }
}

/** Node words a system error as `ENOENT: no such file or directory, open 'x'`. */
function describe({ code, message }: NodeJS.ErrnoException): string {
  if (code === "EISDIR") return "it is a folder";
  if (code === "ENOTDIR" || code === "EEXIST") return "part of its path is not a folder";
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Writes all the files under other names, and only then renames them. One that would not change is left alone. */
export function writeFiles(files: readonly OutputFile[]): void {
  const staged = new Map<string, string>();
  let current = "";
  try {
    for (const { path, text } of files) {
      current = path;
      if (readIfPossible(path)?.equals(Buffer.from(text))) continue;
      mkdirSync(dirname(path), { recursive: true });
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error("it is a folder");
      const temporary = join(dirname(path), `.nuloop-${process.pid}-${Math.random().toString(36).slice(2)}`);
      staged.set(temporary, path);
      writeFileSync(temporary, text);
    }
    for (const [temporary, path] of staged) renameSync(temporary, (current = path));
  } catch (error) {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
    throw new FileError("write", current, error);
  }
}

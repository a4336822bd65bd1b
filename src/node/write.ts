/** Writing output so that no reader, and no failure, ever leaves half of a file. */
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readIfPossible } from "./disk.ts";
import { FileError } from "./file-error.ts";

export interface OutputFile {
  readonly path: string;
  readonly text: string;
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

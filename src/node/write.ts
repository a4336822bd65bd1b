/** Writing output so that no reader, and no failure, ever leaves half of a file. */
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { NOT_A_FILE, pause, statusOf } from "./disk.ts";
import { FileError } from "./file-error.ts";
import { sweepBeside, temporaryBeside } from "./temporary-files.ts";

/** The waits for a rename double, so they come to about twice this. */
const LONGEST_WAIT_MILLISECONDS = 512;

export interface OutputFile {
  readonly path: string;
  readonly text: string;
  /** Throws if the file that is there, with another text, must not be replaced. */
  readonly beforeReplacing?: (path: string) => void;
}

/** Writes all the files under other names, and only then renames them. One that would not change is left alone. */
export function writeFiles(files: readonly OutputFile[]): void {
  sweepBeside(files.map(({ path }) => path));
  const staged = new Map<string, string>();
  const folders = new Set<string>();
  let current = "";
  try {
    for (const { path, text, beforeReplacing } of files) {
      current = path;
      const status = statusOf(path);
      if (status && holds(path, status, text)) continue;
      if (status?.isDirectory()) throw new Error("it is a folder");
      if (status) beforeReplacing?.(path);
      const folder = dirname(path);
      if (folders.size < folders.add(folder).size) mkdirSync(folder, { recursive: true });
      const temporary = temporaryBeside(path);
      staged.set(temporary, path);
      writeFileSync(temporary, text);
    }
    for (const [temporary, path] of staged) rename(temporary, (current = path));
  } catch (error) {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
    throw new FileError("write", current, error);
  }
}

/** Most files that do not hold the text are told by their size. */
function holds(path: string, status: Stats, text: string): boolean {
  if (!status.isFile() || status.size !== Buffer.byteLength(text)) return false;
  try {
    // Bytes that are no UTF-8 are read as this character.
    return text.includes("\ufffd") ? readFileSync(path).equals(Buffer.from(text)) : readFileSync(path, "utf8") === text;
  } catch {
    return false;
  }
}

/** Replaces the contents of a user's own file. It keeps its permissions, and a symbolic link to it stays a link. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  let temporary: string | undefined;
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new Error(NOT_A_FILE);
    const real = realpathSync(path);
    // Renaming asks only for the folder's permission, and would replace a read-only file.
    accessSync(real, constants.W_OK);
    temporary = temporaryBeside(real);
    writeFileSync(temporary, bytes, { mode: 0o600, flag: "wx", flush: true });
    try {
      chownSync(temporary, status.uid, status.gid);
    } catch {
      // Only an administrator can give a file away.
    }
    chmodSync(temporary, status.mode);
    rename(temporary, real);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw new FileError("write", path, error);
  }
}

/** Windows refuses while another program has either file open, as a virus scanner or an indexer does for a moment. */
function rename(from: string, to: string): void {
  for (let wait = 1; ; wait *= 2) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if ((code !== "EPERM" && code !== "EBUSY") || wait > LONGEST_WAIT_MILLISECONDS) throw error;
      pause(wait);
    }
  }
}

/** How the compiler finds and reads `.nul` files under Node. */
import { closeSync, openSync, readSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { withExtension } from "../program/paths.ts";

/** Reading stops soon after the limit on a source's size, which the compiler then reports: `/dev/zero` has no end. */
const ENOUGH_BYTES = 17 * 2 ** 20;
const buffer = Buffer.allocUnsafe(2 ** 16);

export const NOT_A_FILE = "it is not a regular file";

/** Gives `undefined` whatever is wrong with the path. Using the file then says what that is. */
export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether it is a pipe, a socket or a device. Even opening one may wait for ever. */
export function isStream(path: string): boolean {
  const status = statusOf(path);
  return status !== undefined && !status.isFile() && !status.isDirectory();
}

/** Reads a file, and never waits for another program. */
export function readSource(path: string): Buffer {
  if (isStream(path)) throw new Error(NOT_A_FILE);
  return readToEnd(path);
}

/** Reads whatever has the path, or what is left of a file descriptor. */
export function readToEnd(file: string | number): Buffer {
  const descriptor = typeof file === "number" ? file : openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    for (let size = 0, count; size < ENOUGH_BYTES && (count = readChunk(descriptor)) > 0; size += count) {
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
  } finally {
    if (descriptor !== file) closeSync(descriptor);
  }
}

function readChunk(descriptor: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      // Standard input that another process left non-blocking has nothing yet.
      pause(10);
    }
  }
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function readIfPossible(path: string): Buffer | undefined {
  try {
    return readSource(path);
  } catch {
    return undefined;
  }
}

/** The absolute path with no symbolic link in it, as far as it exists. Two names of one module agree on it. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const absolute = resolve(path);
    const folder = dirname(absolute);
    return folder === absolute ? absolute : join(realPath(folder), basename(absolute));
  }
}

/**
 * As in Node, an import is relative to where the importer really is. The result keeps the user's way of naming the
 * folder whenever that leads to the same file, since it appears in messages and decides where `build` writes.
 */
export function resolveFile(specifier: string, importer: string, real = realPath): string {
  const name = withExtension(specifier);
  if (isAbsolute(name)) return name;
  const written = join(dirname(importer), name);
  const actual = join(dirname(real(importer)), name);
  return real(written) === real(actual) ? written : actual;
}

/** Differs whenever the file's content may, and when it appears or goes. */
export function stampOf(path: string): string {
  const status = statusOf(path);
  return status ? `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}` : "none";
}

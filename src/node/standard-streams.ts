/** What the command and the language server need in order to lose no output unnoticed. */
import { writeSync } from "node:fs";
import type { Writable } from "node:stream";

/**
 * For a file, Node writes once and ignores how much was taken, so the end is lost at a size limit or on a disk that
 * fills. Writing the rest brings out the error. Pipes and terminals have a handle, which does that already.
 */
export function writeWhole(stream: Writable & { readonly fd: number }): void {
  if ("_handle" in stream) return;
  stream._write = (bytes: Uint8Array, _encoding, done) => {
    try {
      for (let written = 0; written < bytes.length;) {
        const count = writeSync(stream.fd, bytes, written);
        if (count === 0) throw new Error("it takes no more");
        written += count;
      }
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

/** As `head` does once it has enough, which is no failure. */
export function hasReaderLeft({ code }: NodeJS.ErrnoException): boolean {
  return code === "EPIPE" || code === "ECONNRESET";
}

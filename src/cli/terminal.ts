/** Standard output and standard error. */
import { FileError } from "../node/file-error.ts";

type Stream = NodeJS.WriteStream & { readonly _handle?: { setBlocking?(blocking: boolean): void } };

const prepared = new WeakSet<Stream>();

/**
 * Makes a stream behave as a Unix tool's does. Node queues what a full pipe cannot take, and tells of a closed one in a
 * later event. A loop that prints and never yields would fill the memory, outlive its reader, and lose output on exit.
 */
export function prepare(stream: Stream): Stream {
  if (prepared.has(stream)) return stream;
  prepared.add(stream);
  stream._handle?.setBlocking?.(true);
  // With nowhere to complain to, the exit status still tells.
  if (stream !== process.stdout) return stream.on("error", () => {});
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (...args: unknown[]) => {
    const hasRoom = write(...args);
    if (stream.errored) stopWriting(stream.errored);
    return hasRoom;
  };
  return stream.on("error", stopWriting);
}

function stopWriting(error: NodeJS.ErrnoException): never {
  const readerLeft = error.code === "EPIPE" || error.code === "ECONNRESET";
  if (!readerLeft) fail(new FileError("write", "to standard output", error).message);
  process.exit();
}

export function print(text: string): void {
  prepare(process.stdout).write(text);
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2)}\n`);
}

export function printError(text: string): void {
  prepare(process.stderr).write(text);
}

/** Reports a problem that has no place in a source. */
export function fail(message: string): void {
  process.exitCode = 1;
  printError(`nuloop: ${message}\n`);
}

/** Words an exception that nothing expected, without a stack trace that only the compiler's authors could use. */
export function internalError(error: unknown, path?: string): string {
  const place = path === undefined ? "" : ` while compiling ${path}`;
  return `internal error${place}: ${String(error)}\nThis is a fault in nuloop, not in your program. Please report it.`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

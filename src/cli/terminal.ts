/** Standard output and standard error. */
import { FileError } from "../node/file-error.ts";
import { hasReaderLeft, writeWhole } from "../node/standard-streams.ts";

type Stream = typeof process.stdout | typeof process.stderr;

const prepared = new WeakSet<Stream>();
let isOutputLost = false;
let stopsWithOutput = false;

/**
 * Makes a stream behave as a Unix tool's does. Node queues what a full pipe cannot take, and tells of a closed one in a
 * later event. A loop that prints and never yields would fill the memory, outlive its reader, and lose output on exit.
 */
function prepare(stream: Stream): Stream {
  if (prepared.has(stream)) return stream;
  prepared.add(stream);
  writeWhole(stream);
  (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
  // With nowhere to complain to, the exit status still tells.
  if (stream !== process.stdout) return stream.on("error", () => {});
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (...args: unknown[]) => {
    const hasRoom = write(...args);
    if (stream.errored) loseOutput(stream.errored);
    return hasRoom;
  };
  return stream.on("error", loseOutput);
}

function loseOutput(error: Error): void {
  if (!isOutputLost && !hasReaderLeft(error)) fail(new FileError("write", "to standard output", error).message);
  isOutputLost = true;
  if (stopsWithOutput) process.exit();
}

/** The user's code may print for ever, so it is stopped when its output is lost. Other commands finish their files. */
export function prepareForProgram(): void {
  stopsWithOutput = true;
  prepare(process.stdout);
  prepare(process.stderr);
}

export function print(text: string | Uint8Array): void {
  if (!isOutputLost) prepare(process.stdout).write(text);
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

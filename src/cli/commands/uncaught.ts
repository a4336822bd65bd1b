/** What `run` prints when the program throws. */
import { inspect, types } from "node:util";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { FileError } from "../../node/file-error.ts";
import { HELPERS_NAME } from "../../node/hooks.ts";
import { show } from "../../runtime/show.ts";
import { COMMAND_FRAMES } from "../own-frames.ts";
import { printDiagnostics } from "../report.ts";
import { fail, printError } from "../terminal.ts";

/** The frames of the hooks beside the command have URLs. */
const HIDDEN = [...COMMAND_FRAMES, new URL(".", import.meta.url).href, HELPERS_NAME, "node:internal/"];

/** Covers what is thrown later, from timers and promises, unless the program has a handler of its own. */
export function catchUncaught(): void {
  process.on("uncaughtException", (error) => {
    if (process.listenerCount("uncaughtException") === 1) exitWith(error);
  });
  process.on("unhandledRejection", (reason) => {
    // Left alone, Node would wrap a reason that is no `Error` in a paragraph of its own.
    if (process.listenerCount("unhandledRejection") === 1) throw reason;
  });
}

export function exitWith(thrown: unknown): never {
  if (thrown instanceof FileError) fail(thrown.message);
  else if (!types.isNativeError(thrown) && !(thrown instanceof Error)) printError(`Uncaught ${show(thrown)}\n`);
  else if (hasDiagnostics(thrown)) printDiagnostics(thrown.diagnostics);
  else if ("code" in thrown && thrown.code === "ERR_MODULE_NOT_FOUND") fail(thrown.message);
  else printError(`${describe(thrown)}\n`);
  process.exit(1);
}

/** A compile error may come from the hooks' thread, without its class. */
function hasDiagnostics(error: Error): error is Error & { diagnostics: readonly Diagnostic[] } {
  return "diagnostics" in error && Array.isArray(error.diagnostics) && error.diagnostics[0]?.sourceLine !== undefined;
}

/** As Node shows an error, with its cause and fields, but with only the program's frames. */
function describe(error: Error): string {
  // Node calls an `Error` with another name, such as a failed match, `Error [MatchError]`.
  const text = inspect(error).replace(`Error [${error.name}]`, () => error.name);
  // The frames that an error shares with its cause are listed there, and Node's count of them includes hidden ones.
  return text.replace(
    /\n\s+(?:at .*?|(\.{3} \d+ lines matching cause .*?))( \{)?$/gm,
    (frame, count?: string, brace: string = "") =>
      count || HIDDEN.some((place) => frame.includes(place)) ? brace : frame,
  );
}

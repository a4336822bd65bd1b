import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CompileError, compile, renderDiagnostic } from "./index.ts";
import type { HookSettings } from "./hooks.ts";
import { readSource } from "./disk.ts";
import { FileError } from "./file-error.ts";
import { loadableOptions, loadableText } from "./loadable.ts";

/** Compiles the file that an import asks for. */
export function loadSource(url: string, { options, color }: HookSettings): string {
  const filename = fileURLToPath(url);
  try {
    const result = compile(read(filename), { ...loadableOptions(options), filename });
    // The hooks' thread has its `process.stderr` passed on later, or never if the program exits first.
    for (const warning of result.warnings) writeSync(2, `${renderDiagnostic(warning, { color })}\n`);
    return loadableText(result, url);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    // Node prints an uncaught error's stack and fields. Here the message says it all, and the frames are the compiler's.
    const bare = Object.defineProperties(new SyntaxError(error.message), { diagnostics: { value: error.diagnostics } });
    throw Object.assign(bare, { stack: `SyntaxError: ${error.message}` });
  }
}

function read(filename: string): Buffer {
  try {
    return readSource(filename);
  } catch (error) {
    throw new FileError("read", filename, error);
  }
}

/** Compiles the files that imports ask for. All that a process loads is one program. */
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CompileError, Program, renderDiagnostic } from "../index.ts";
import { FileError } from "./file-error.ts";
import { type HookSettings, isSharedUrl } from "./hooks.ts";
import { diskHost } from "./host.ts";
import { loadableOptions, loadableText, sharedText } from "./loadable.ts";

let program: Program | undefined;
/** Since the last look at the disk. A file that is asked for again may have changed. */
const served = new Set<string>();
let hasFailed = false;

export function loadSource(url: string, { options, color, cache }: HookSettings): string {
  if (isSharedUrl(url)) return sharedText(program ?? new Program({}), url, options);
  const path = fileURLToPath(url);
  program ??= new Program(diskHost({ cacheNear: cache ? path : undefined }));
  if (hasFailed || served.has(path)) {
    program.refresh();
    served.clear();
  }
  served.add(path);
  hasFailed = true;
  const result = compile(program, path, options);
  hasFailed = false;
  // The hooks' thread has its `process.stderr` passed on later, or never if the program exits first.
  for (const warning of program.isDependency(path) ? [] : result.warnings) {
    writeSync(2, `${renderDiagnostic(warning, { color })}\n`);
  }
  return loadableText(result, url);
}

function compile(program: Program, path: string, options: HookSettings["options"]) {
  const failure = program.failureOf(path);
  if (failure) throw new FileError("read", path, failure.cause);
  try {
    return program.compile(path, loadableOptions(path, options));
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    // Node prints an uncaught error's stack and fields. Here the message says it all, and the frames are the compiler's.
    const bare = Object.defineProperties(new SyntaxError(error.message), { diagnostics: { value: error.diagnostics } });
    throw Object.assign(bare, { stack: `SyntaxError: ${error.message}` });
  } finally {
    program.save();
  }
}

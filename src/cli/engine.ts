/** Suits V8 to a command that only compiles. `run` and `repl` leave it alone, since the user's program runs there. */
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import type * as V8 from "node:v8";

/** Below this many bytes of source, little gets optimised, and a changed flag only spoils Node's cache of its own code. */
const LARGE = 100_000;

/**
 * A large compile warms up hundreds of functions and then ends. Optimising each with its callees inlined takes longer
 * than it ever saves: about a quarter of the time of a large build.
 */
export function prepareToCompile(files: readonly string[]): void {
  if (files.reduce((bytes, file) => bytes + sizeOf(file), 0) < LARGE) return;
  // Loading this module would slow every small compile.
  const v8 = createRequire(import.meta.url)("node:v8") as typeof V8;
  v8.setFlagsFromString("--no-turbo-inlining");
  // What the first modules keep makes V8 put such objects among the old, where they hold on to each later module's garbage.
  v8.setFlagsFromString("--no-allocation-site-pretenuring");
}

/** Reading the file reports what is wrong with it. */
function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}

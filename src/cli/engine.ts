/** Suits V8 to a command that only compiles. `run` and `repl` leave it alone, since the user's program runs there. */
import { statSync } from "node:fs";
import { NO_PRETENURING, setV8Flags } from "../node/v8-flags.ts";

/** Below this many bytes of source, little gets optimised, and a changed flag only spoils Node's cache of its own code. */
const LARGE = 100_000;

/**
 * By Node's major version, the flag that has V8 optimise a function sooner. That is done on another core, and saves a
 * tenth of a large build. V8 complains of a flag that it does not know, so only versions that were measured are here.
 */
const EAGERNESS: Readonly<Record<string, readonly string[]>> = {
  20: ["--interrupt-budget=10000"],
  22: ["--invocation-count-for-turbofan=1000"],
};

/**
 * A large compile warms up hundreds of functions and then ends. Optimising each with its callees inlined takes longer
 * than it ever saves, and makes a large build about a quarter slower.
 */
export function prepareToCompile(files: readonly string[]): void {
  if (files.reduce((bytes, file) => bytes + sizeOf(file), 0) < LARGE) return;
  setV8Flags("--no-turbo-inlining", NO_PRETENURING, ...(EAGERNESS[parseInt(process.versions.node)] ?? []));
}

/** Reading the file reports what is wrong with it. */
function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}

/** Suits V8 to a command that only compiles. `run` and `repl` leave it alone, since the user's program runs there. */
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Os from "node:os";
import type { Input } from "../program/host.ts";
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

let parsed = 0;

/**
 * A large compile warms up hundreds of functions and then ends. Optimising each with its callees inlined takes longer
 * than it ever saves, and makes a large build about a quarter slower. What the cache holds is not parsed, and so does not count.
 */
export function prepareToParse({ length }: Input): void {
  if (parsed >= LARGE || (parsed += length) < LARGE) return;
  setV8Flags("--no-turbo-inlining", NO_PRETENURING, ...(EAGERNESS[parseInt(process.versions.node)] ?? []));
  favourMainThread();
}

/** V8 optimises on four threads, which on fewer cores keep the compiler itself waiting. Only Linux lets us say which comes first. */
function favourMainThread(): void {
  const os = createRequire(import.meta.url)("node:os") as typeof Os;
  if (process.platform !== "linux" || os.availableParallelism() > 4) return;
  try {
    const lower = Math.min(os.getPriority() + 8, 19);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) os.setPriority(thread, lower);
  } catch {
    // A sandbox may allow neither, which only costs time.
  }
}

/** Suits V8 to a command that only compiles. `run` and `repl` leave it alone, since the user's program runs there. */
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
}

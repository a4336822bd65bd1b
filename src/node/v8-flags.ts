import { createRequire } from "node:module";
import type * as V8 from "node:v8";
import { IS_NODE } from "./hooks.ts";

/** What the first modules keep makes V8 put such objects among the old, where they hold on to each later module's garbage. */
export const NO_PRETENURING = "--no-allocation-site-pretenuring";

/** Only for a process that runs none of the user's code. Bun and Deno take no such flags once they have started. */
export function setV8Flags(...flags: readonly string[]): void {
  if (!IS_NODE) return;
  // Loading this module would slow every small compile.
  const v8 = createRequire(import.meta.url)("node:v8") as typeof V8;
  for (const flag of flags) v8.setFlagsFromString(flag);
}

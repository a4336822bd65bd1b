/** `node --import nuloop/register app.nul`. It has no arguments, so its options come from the environment. */
import { isSourceUrl } from "./hooks.ts";
import { installHooks } from "./install-hooks.ts";
import { DEPTH_RULE, parseDepth, wantsColor } from "./settings.ts";
import { traceSources } from "./traces.ts";

// `nuloop run` hands its own to a worker in the URL, and leaves the environment as it is.
const query = new URL(import.meta.url).searchParams;
const settings = query.size > 0 ? Object.fromEntries(query) : process.env;

function countIn(name: string): number | undefined {
  const text = settings[name];
  const count = text ? parseDepth(text) : undefined;
  if (text && count === undefined) {
    console.error(`nuloop: ${name} is ${text}. ${DEPTH_RULE}`);
    process.exit(2);
  }
  return count;
}

traceSources(isSourceUrl);
await installHooks({
  options: {
    maxDepth: countIn("NULOOP_MAX_DEPTH"),
    stackBudget: countIn("NULOOP_STACK_BUDGET"),
    heapFrames: !settings.NULOOP_NO_HEAP_FRAMES,
  },
  color: wantsColor(process.stderr),
  cache: !settings.NULOOP_NO_CACHE,
  compiled: new Map(),
});

/** `node --import nuloop/register app.nul`. It has no arguments, so its options come from the environment. */
import { installHooks } from "./install-hooks.ts";
import { DEPTH_RULE, parseDepth, wantsColor } from "./settings.ts";

// `nuloop run` hands its own to a worker in the URL, and leaves the environment as it is.
const query = new URL(import.meta.url).searchParams;
const { NULOOP_MAX_DEPTH, NULOOP_NO_HEAP_FRAMES } = query.size > 0 ? Object.fromEntries(query) : process.env;
const maxDepth = NULOOP_MAX_DEPTH ? parseDepth(NULOOP_MAX_DEPTH) : undefined;
if (NULOOP_MAX_DEPTH && maxDepth === undefined) {
  console.error(`nuloop: NULOOP_MAX_DEPTH is ${NULOOP_MAX_DEPTH}. ${DEPTH_RULE}`);
  process.exit(2);
}

process.setSourceMapsEnabled(true);
await installHooks({
  options: { maxDepth, heapFrames: !NULOOP_NO_HEAP_FRAMES },
  color: wantsColor(process.stderr),
  compiled: new Map(),
});

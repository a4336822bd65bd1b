// Calls one function, and reports how it ended, how long it took and the peak memory of the process.
import { existsSync, readFileSync } from "node:fs";
import { isOverflow, load } from "./load.js";

/** On Linux, `maxRSS` starts from the size of the parent process. */
function peakBytes() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * (/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const { n, ...program } = JSON.parse(process.argv[2]);
const main = await load(program);

async function call() {
  try {
    return { value: await main(n) };
  } catch (error) {
    return { error: `${error.name}: ${error.message}`, overflow: isOverflow(error) };
  }
}

const start = performance.now();
console.log(JSON.stringify({ ...(await call()), time: performance.now() - start, peak: peakBytes() }));

/** One thread of `npm run test:long`. */
import { parentPort, workerData } from "node:worker_threads";
import { findDisagreement } from "./compare.ts";

for (const { seed, count } of workerData) {
  const found = await findDisagreement({ seed, count });
  parentPort.postMessage(found ? { report: found.report } : { agreed: count });
}

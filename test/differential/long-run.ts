/** One thread of `npm run test:long`. */
import { parentPort } from "node:worker_threads";
import { search } from "./search.ts";

// A program may drop a promise, and one that overflows may drop many.
process.on("unhandledRejection", () => {});

parentPort.on("message", async (batch) => {
  const counts = { agree: 0, void: 0 };
  for await (const outcome of search(batch)) {
    if (typeof outcome === "string") counts[outcome]++;
    else parentPort.postMessage({ report: outcome.report });
  }
  parentPort.postMessage({ counts });
});

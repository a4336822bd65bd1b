// The differential test at length: npm run test:long -- [--count 100000] [--seed N] [--threads N] [--keep-going]
import { build } from "esbuild";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import generateHelpers from "./helpers.js";
import generateLibrary from "./library.js";

/** Each batch has the next seed, so that a failure is found again in seconds. */
const BATCH = 500;

const { values } = parseArgs({
  options: {
    count: { type: "string", default: "100000" },
    seed: { type: "string", default: String(Date.now() % 1e9) },
    threads: { type: "string", default: String(availableParallelism()) },
    "keep-going": { type: "boolean" },
  },
});
const [count, seed, threads] = ["count", "seed", "threads"].map((name) => {
  const least = name === "seed" ? 0 : 1;
  const number = Number(values[name].replaceAll("_", ""));
  if (Number.isSafeInteger(number) && number >= least) return number;
  console.error(`--${name} must be a whole number that is ${least} or more`);
  process.exit(2);
});

process.chdir(join(import.meta.dirname, ".."));
await generateHelpers();
generateLibrary();
const folder = mkdtempSync(join(tmpdir(), "nuloop-long-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
process.on("SIGINT", () => process.exit(130));
const outfile = join(folder, "long-run.mjs");
await build({ entryPoints: ["test/differential/long-run.ts"], outfile, bundle: true, format: "esm", platform: "node" });

const batches = Array.from({ length: Math.ceil(count / BATCH) }, (_, index) => ({
  seed: seed + index,
  count: Math.min(BATCH, count - index * BATCH),
}));
let total = 0;

function receive({ agreed, report }) {
  if (report) {
    console.log(`\n${report}\nTo see it again: npm run test:long -- --count ${BATCH} --seed THAT_SEED`);
    process.exitCode = 1;
    if (!values["keep-going"]) process.exit();
  } else {
    total += agreed;
    if (process.stdout.isTTY) process.stdout.write(`\r${total} of ${count}`);
    else if (total % 5000 === 0) console.log(`${total} of ${count}`);
  }
}

// Nearly all that a comparison makes is garbage a moment later.
const resourceLimits = { maxYoungGenerationSizeMb: 192 };

console.log(`Comparing ${count} programs, from seed ${seed}`);
await Promise.all(
  Array.from({ length: Math.min(threads, batches.length) }, (_, thread) => {
    const workerData = batches.filter((_batch, index) => index % threads === thread);
    return once(new Worker(outfile, { workerData, resourceLimits }).on("message", receive), "exit");
  }),
);
console.log(`\n${total} programs agree, in ${Math.round(process.uptime())} s`);

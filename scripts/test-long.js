// The differential test at length:
// npm run test:long -- [--count 100000] [--seed N] [--family NAME] [--threads N] [--keep-going]
import { build } from "esbuild";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import generateHelpers from "./helpers.js";
import generateLibrary from "./library.js";

/** A thread takes this many programs at a time. */
const BATCH = 250;

const { values } = parseArgs({
  options: {
    count: { type: "string", default: "100000" },
    seed: { type: "string", default: String(Date.now() % 1e9) },
    threads: { type: "string", default: String(availableParallelism()) },
    family: { type: "string" },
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

process.env.NULOOP_VERIFY = "1";
process.chdir(join(import.meta.dirname, ".."));
await generateHelpers();
generateLibrary();
const folder = mkdtempSync(join(tmpdir(), "nuloop-long-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
process.on("SIGINT", () => process.exit(130));
const outfile = join(folder, "long-run.mjs");
await build({ entryPoints: ["test/differential/long-run.ts"], outfile, bundle: true, format: "esm", platform: "node" });

const totals = { agree: 0, void: 0, disagree: 0 };
let handedOut = 0;

function receive(worker, { report, counts }) {
  if (report) {
    console.log(`\n${report}`);
    totals.disagree++;
    process.exitCode = 1;
    if (values["keep-going"]) return;
    console.log("To see it again, give the same options with --count 1 --seed THAT_SEED");
    process.exit();
  }
  totals.agree += counts.agree;
  totals.void += counts.void;
  if (process.stdout.isTTY) process.stdout.write(`\r${totals.agree} of ${count}`);
  handOut(worker);
}

function handOut(worker) {
  const size = Math.min(BATCH, count - handedOut);
  if (size === 0) return void worker.terminate();
  worker.postMessage({ seed: seed + handedOut, count: size, family: values.family });
  handedOut += size;
}

// Nearly all that a comparison makes is garbage a moment later. The stack is as large as that of Node's main thread.
const resourceLimits = { maxYoungGenerationSizeMb: 192, stackSizeMb: 1.15 };

console.log(`Comparing ${count} programs, from seed ${seed}`);
await Promise.all(
  Array.from({ length: Math.min(threads, Math.ceil(count / BATCH)) }, () => {
    const worker = new Worker(outfile, { resourceLimits }).on("message", (message) => receive(worker, message));
    handOut(worker);
    return once(worker, "exit");
  }),
);
console.log(
  `\n${totals.agree} programs agree, ${totals.disagree} disagree, and ${totals.void} ran too long or grew too large ` +
    `to judge, in ${Math.round(process.uptime())} s`,
);

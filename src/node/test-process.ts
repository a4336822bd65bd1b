/** The process of one run of `nuloop test`. It loads the modules, and hands their tests to `node:test`. */
import { readFileSync, writeFileSync } from "node:fs";
import { after, describe, test } from "node:test";
import { setImmediate, setTimeout } from "node:timers/promises";
import { types } from "node:util";
import { runInThisContext } from "node:vm";
import { show } from "../runtime/show.ts";
import type { Runner } from "../testing/harness.ts";
import { isSourceUrl } from "./hooks.ts";
import { installHooks } from "./install-hooks.ts";
import { TEST_PROCESS, type TestOutcome, type TestPlan } from "./test-plan.ts";
import { traceSources } from "./traces.ts";
import { extendToWorkers } from "./workers.ts";

interface Test {
  readonly name: string;
  readonly run: () => unknown;
  readonly line: number;
}

const [planPath, outcomePath] = process.argv.splice(2) as [string, string];
const { files, filter, ...settings } = JSON.parse(readFileSync(planPath, "utf8")) as TestPlan;
const compiled = new Map(settings.compiled);
const counts: Record<string, number[]> = {};
const outcome: { -readonly [Key in keyof TestOutcome]: TestOutcome[Key] } = {
  found: null,
  isComplete: false,
  running: null,
  counts,
};
process.on("exit", () => writeFileSync(outcomePath, JSON.stringify(outcome)));

const runners = new Map<string, Runner>();
const suites = files.map(({ name, url, isImported }) => {
  // Under a URL of its own a module skips its last expression, and JavaScript that imports it still gets the value.
  const own = isImported ? url : `${url}?tests`;
  const tests: Test[] = [];
  compiled.set(own, compiled.get(url)!);
  runners.set(own, {
    isImported,
    test: (name, run, _timeout, line) => void (name.includes(filter) && tests.push({ name, run, line })),
  });
  return { name, url: own, tests };
});

Reflect.set(globalThis, Symbol.for(TEST_PROCESS), {
  runnerOf: (url: string) => runners.get(url),
  countersOf: (url: string) => (size: number) => (counts[url.replace(/\?.*/, "")] ??= new Array<number>(size).fill(0)),
});

const LEFTOVERS_MILLISECONDS = 1000;

const HIDDEN = [
  new URL(".", import.meta.url).href,
  "node:internal/",
  "node:async_hooks",
  "node:events",
  "Promise.all (",
  "Promise.race (",
  "new Promise (",
];

/** An `Error` with only the program's frames. */
function presentable(thrown: unknown): Error {
  const isError = types.isNativeError(thrown) || thrown instanceof Error;
  const error = isError ? thrown : new Error(`the test threw ${show(thrown)}`);
  const isHidden = (frame: string): boolean => HIDDEN.some((place) => frame.includes(place));
  const stack = String(error.stack).replace(/\n\s+at .*/g, (frame) => (isHidden(frame) ? "" : frame));
  // It may be frozen.
  Reflect.set(error, "stack", stack);
  // Node would call it `Error [ExpectError]`.
  if (Object.getPrototypeOf(error) === Error.prototype && error.name !== "Error")
    Reflect.setPrototypeOf(
      error,
      Object.defineProperty(class extends Error {}, "name", { value: error.name }).prototype,
    );
  return error;
}

type Declare = (name: string, run: () => void) => unknown;

/** `node:test` takes the place of a test from the call that declares it. */
function declareAt(filename: string, line: number, declare: Declare, name: string, run: () => unknown): void {
  const caller: unknown = runInThisContext("(declare, name, run) =>\ndeclare(name, run)", {
    filename,
    lineOffset: line - 2,
  });
  (caller as (...args: unknown[]) => void)(declare, name, run);
}

/** When nothing is left to run, `node:test` would cancel all the later tests too. So its listener stands aside meanwhile. */
async function unlessStuck(run: () => unknown): Promise<void> {
  const listeners = process.listeners("beforeExit");
  process.removeAllListeners("beforeExit");
  let giveUp!: () => void;
  const stuck = new Promise((_, reject) => {
    giveUp = () => reject(new Error("it waits for a promise that nothing is left to settle"));
  });
  process.on("beforeExit", giveUp);
  try {
    await Promise.race([run(), stuck]);
  } finally {
    process.off("beforeExit", giveUp);
    for (const listener of listeners) process.on("beforeExit", listener);
    // Now a rejection that nothing handles is this test's, and the reporter has its turn.
    await setImmediate();
  }
}

/**
 * What the tests have left running may still fail, so it gets a moment. `node:test` ends its report on `beforeExit`.
 * Its own `--test-force-exit` cuts the report short on Node 20.
 */
async function endDespiteLeftovers(): Promise<void> {
  await setTimeout(LEFTOVERS_MILLISECONDS, null, { ref: false });
  process.emit("beforeExit", 0);
  do await setTimeout(100);
  while (process.stdout.writableLength > 0);
  process.stderr.write("nuloop: stopped what the tests left running, such as a timer or a server\n", () =>
    process.exit(),
  );
}

traceSources((url) => compiled.has(url) || isSourceUrl(url));
await installHooks({ ...settings, compiled });
await extendToWorkers(settings.options, settings.cache);

for (const { name, url, tests } of suites) {
  try {
    outcome.running = `the steps of ${name}`;
    await unlessStuck(() => import(url));
  } catch (thrown) {
    const run = () => {
      throw thrown;
    };
    tests.splice(0, Infinity, { name: "the module's own steps", run, line: 1 });
  }
}

outcome.running = null;
outcome.found = suites.reduce((sum, { tests }) => sum + tests.length, 0);
for (const { name: file, tests } of suites.filter(({ tests }) => tests.length > 0)) {
  declareAt(file, 1, describe, file, () => {
    for (const { name, run, line } of tests.sort((one, other) => one.line - other.line)) {
      declareAt(file, line, test, name, async () => {
        try {
          outcome.running = `the test "${name}" of ${file}`;
          await unlessStuck(run);
        } catch (thrown) {
          throw presentable(thrown);
        } finally {
          outcome.running = null;
        }
      });
    }
  });
}
if (outcome.found === 0) process.exit();
after(() => {
  outcome.isComplete = true;
  void endDespiteLeftovers();
});

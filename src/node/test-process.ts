/** The process of one run of `nuloop test`. It loads the modules, and hands their tests to `node:test`. */
import { readFileSync, writeFileSync } from "node:fs";
import { describe, test } from "node:test";
import { types } from "node:util";
import { runInThisContext } from "node:vm";
import { show } from "../runtime/show.ts";
import type { Runner } from "../testing/harness.ts";
import { HELPERS_NAME } from "./hooks.ts";
import { installHooks } from "./install-hooks.ts";
import { TEST_PROCESS, type TestOutcome, type TestPlan } from "./test-plan.ts";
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
const outcome = { found: null as number | null, finished: 0, counts } satisfies TestOutcome;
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

const HIDDEN = [
  new URL(".", import.meta.url).href,
  HELPERS_NAME,
  "node:internal/",
  "node:async_hooks",
  "Promise.all (",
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

process.setSourceMapsEnabled(true);
await installHooks({ ...settings, compiled });
await extendToWorkers(settings.options, settings.cache);

for (const { url, tests } of suites) {
  try {
    await import(url);
  } catch (thrown) {
    const run = () => {
      throw thrown;
    };
    tests.splice(0, Infinity, { name: "the module's own steps", run, line: 1 });
  }
}

outcome.found = suites.reduce((sum, { tests }) => sum + tests.length, 0);
for (const { name: file, tests } of suites.filter(({ tests }) => tests.length > 0)) {
  declareAt(file, 1, describe, file, () => {
    for (const { name, run, line } of tests.sort((one, other) => one.line - other.line)) {
      declareAt(file, line, test, name, async () => {
        try {
          await run();
        } catch (thrown) {
          throw presentable(thrown);
        } finally {
          outcome.finished++;
        }
      });
    }
  });
}

/** What `nuloop test` and the process that runs the tests tell each other. Each goes through a file, as JSON. */
import type { TestingOptions } from "../options.ts";
import type { HookSettings } from "./hooks.ts";

export interface TestPlan extends Omit<HookSettings, "compiled"> {
  /** The text of each module, by URL. */
  readonly compiled: readonly (readonly [string, string])[];
  /** The modules whose tests are to run. */
  readonly files: readonly { readonly name: string; readonly url: string; readonly isImported: boolean }[];
  readonly filter: string;
}

export interface TestOutcome {
  /** How many tests the filter took, or `null` if the process ended while the modules were loading. */
  readonly found: number | null;
  readonly isComplete: boolean;
  /** What was running when the process ended, if anything. */
  readonly running: string | null;
  /** The counters of coverage, by URL. */
  readonly counts: Readonly<Record<string, readonly number[]>>;
}

/** The key of the global through which modules reach the process. */
export const TEST_PROCESS = "nuloop.test-process";

const reach = (method: string): string => `globalThis[Symbol.for("${TEST_PROCESS}")].${method}(import.meta.url)`;

export const TESTING: Required<TestingOptions> = { runner: reach("runnerOf"), counters: reach("countersOf") };

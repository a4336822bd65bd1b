/** `nuloop test`. */
import { readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Program } from "../../index.ts";
import { realPath } from "../../node/disk.ts";
import { FileError } from "../../node/file-error.ts";
import { findInputs, type Inputs } from "../../node/find-inputs.ts";
import { IS_NODE } from "../../node/hooks.ts";
import { moduleUrl } from "../../node/loadable.ts";
import { resolveAsNode } from "../../node/packages.ts";
import { isRelative } from "../../node/specifiers.ts";
import type { TestOutcome } from "../../node/test-plan.ts";
import { writeFiles } from "../../node/write.ts";
import type { RecursionOptions } from "../../options.ts";
import { libraryName } from "../../resolve/library.ts";
import { placesOf } from "../../testing/coverage.ts";
import { coverageOf } from "../../testing/tally.ts";
import { watchFolders } from "../building/watch-folders.ts";
import { type CacheFlag, distinctDiagnostics, failuresOf, programFor } from "../compilations.ts";
import { printDiagnostics } from "../report.ts";
import { fail, print, printError } from "../terminal.ts";
import { coverageTable, type Covered, lcov } from "../testing/coverage-report.ts";
import { prepare, type Prepared } from "../testing/prepare.ts";
import { type Run, start } from "../testing/start.ts";

export interface TestFlags extends RecursionOptions, CacheFlag {
  readonly filter?: string;
  readonly watch?: boolean;
  readonly coverage?: boolean;
  readonly lcov?: string;
  readonly reporter?: string;
}

const REPORTERS = ["spec", "dot", "tap", "junit"];

export async function test(named: readonly string[], flags: TestFlags): Promise<void> {
  const { filter = "", watch, coverage, lcov: lcovPath, reporter = "spec", ...options } = flags;
  if (!IS_NODE) return fail("`nuloop test` needs Node, whose test runner it uses");
  if (!REPORTERS.includes(reporter) && !resolveAsNode(reporter, resolve("package.json")))
    return fail(`found no reporter ${reporter}. Name a module, or one of ${REPORTERS.join(", ")}`);
  const paths = named.length > 0 ? named : ["."];
  const program = programFor(paths, options);
  const settings = { ...options, filter, coverage: coverage === true || lcovPath !== undefined };
  let current: Run | undefined;

  /** Gives `false` if a later run has taken its place. */
  async function run({ failures }: Inputs, { compilations, measured, plan }: Prepared): Promise<boolean> {
    current?.stop();
    current = undefined;
    for (const failure of [...failures, ...failuresOf(compilations)]) fail(failure);
    printDiagnostics(distinctDiagnostics(compilations));
    if (!plan) process.exitCode = 1;
    else if (plan.files.length === 0) fail(`found no TEST and no example in ${paths.join(", ")}`);
    if (!plan || plan.files.length === 0) return true;

    const own = (current = start(plan, [`--test-reporter=${reporter}`]));
    const { hasPassed, outcome } = await own.ended;
    if (current !== own) return false;
    if (!hasPassed) process.exitCode = 1;
    if (outcome?.found === 0) fail(`no test has "${filter}" in its name`);
    else if (!outcome?.isComplete) fail(`the process ended during ${outcome?.running ?? "the tests"}`);
    else if (settings.coverage) {
      const covered = coveredBy(program, measured, outcome);
      // Other reporters write for a program.
      (reporter === "spec" || reporter === "dot" ? print : printError)(`\n${coverageTable(covered)}`);
      if (lcovPath !== undefined) writeFiles([{ path: lcovPath, text: lcov(covered) }]);
    }
    return true;
  }

  if (!watch) {
    const inputs = findInputs(paths);
    return void (await run(inputs, prepare(program, inputs.files, settings)));
  }
  let last: unknown;
  watchFolders(() => {
    program.refresh();
    const inputs = findInputs(paths);
    const prepared = prepare(program, inputs.files, settings);
    const folders = foldersOf(program, inputs, prepared);
    const problems = [inputs.failures, failuresOf(prepared.compilations), distinctDiagnostics(prepared.compilations)];
    const state = [prepared.plan, problems, folders.flatMap(stampsOfScripts)];
    if (!isDeepStrictEqual(state, last)) {
      void run(inputs, prepared)
        .catch((error: unknown) => (fail(error instanceof FileError ? error.message : String(error)), true))
        .then((isLatest) => isLatest && printError("Watching for changes.\n"));
    }
    last = state;
    return folders;
  });
}

function coveredBy(program: Program, paths: readonly string[], { counts }: TestOutcome): Covered[] {
  const covered = paths.toSorted().map((path): Covered => {
    const { module } = program.analysis(path)!;
    return [path, coverageOf(module.source, placesOf(module), counts[moduleUrl(path)])];
  });
  return covered.filter(([, { lines }]) => lines.length > 0);
}

/** Those that were searched, and those of the sources and of the JavaScript that they import. */
function foldersOf(program: Program, { files, folders }: Inputs, { compilations }: Prepared): string[] {
  const read = compilations.flatMap(({ path, result }) => [
    ...program.importsOf(path).filter((each) => !libraryName(each)),
    ...(result?.imports ?? []).flatMap(([{ from, specifier }]) =>
      from === "javascript" && isRelative(specifier) ? resolve(dirname(path), specifier) : [],
    ),
  ]);
  return [...new Set([...folders, ...[...files, ...read].map(dirname)].map((folder) => realPath(folder)))].sort();
}

/** Any other file may be one that the tests write, which must not start them again. */
function stampsOfScripts(folder: string): string[] {
  try {
    const scripts = readdirSync(folder).filter((name) => /\.[cm]?[jt]s$/.test(name));
    return scripts.map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`);
  } catch {
    return [];
  }
}

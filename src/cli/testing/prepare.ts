/** Finds the modules that have tests, and compiles them with all that they import. */
import { relative } from "node:path";
import type { Compiled, Program } from "../../index.ts";
import { realPath } from "../../node/disk.ts";
import { loadableOptions, loadableText, moduleUrl, sharedTexts } from "../../node/loadable.ts";
import { wantsColor } from "../../node/settings.ts";
import { TESTING, type TestPlan } from "../../node/test-plan.ts";
import type { RecursionOptions } from "../../options.ts";
import { parseFile } from "../../syntax/index.ts";
import { hasTests } from "../../testing/harness.ts";
import { allCompiled, type CacheFlag, type Compilation, compileAll, modulesOf } from "../compilations.ts";

export interface TestSettings extends RecursionOptions, CacheFlag {
  readonly filter: string;
  readonly coverage: boolean;
}

export interface Prepared {
  readonly compilations: readonly Compilation<Compiled>[];
  /** The modules whose coverage is counted. */
  readonly measured: readonly string[];
  /** Absent if anything has errors. */
  readonly plan?: TestPlan;
}

const OF_TESTS = /(?:^|[/\\])tests?[/\\]|\.test\.nul$/;

export function prepare(program: Program, files: readonly string[], settings: TestSettings): Prepared {
  const { filter, coverage, cache, ...options } = settings;
  const kinds = new Map(files.map((path) => [program.nameOf(path), kindOf(program, path)]));
  const named = [...kinds.keys()];
  const tested = new Set(named.filter((path) => kinds.get(path) === "tested"));
  const modules = modulesOf(program, coverage ? named : named.filter((path) => kinds.get(path) !== "plain"));
  const own = modules.flatMap(({ path, isDependency }) => (isDependency ? [] : path));
  const measured = new Set(own.filter((path) => coverage && !OF_TESTS.test(relative(".", path))));
  const compilations = compileAll(program, modules, ({ path }) => {
    const runner = tested.has(path) ? TESTING.runner : undefined;
    const counters = measured.has(path) ? TESTING.counters : undefined;
    const testing = (runner ?? counters) ? { runner, counters } : undefined;
    // A copy of another module's function would have no counters.
    return { ...loadableOptions(realPath(path), options), testing, compiledTogether: !coverage };
  });
  if (!allCompiled(compilations)) return { compilations, measured: [] };

  const imported = modules.flatMap(({ path }) => program.importsOf(path));
  const texts = compilations.map(
    ({ path, result }) => [moduleUrl(path), loadableText(result!, moduleUrl(path))] as const,
  );
  const plan: TestPlan = {
    options,
    cache,
    filter,
    color: wantsColor(process.stderr),
    compiled: [...texts, ...sharedTexts(program, imported, options)],
    files: Array.from(tested, (path) => ({ name: path, url: moduleUrl(path), isImported: imported.includes(path) })),
  };
  program.save();
  return { compilations, measured: [...measured], plan };
}

/** A file that cannot be read, or in which a slip may hide a test, is compiled for its errors. */
function kindOf(program: Program, path: string): "tested" | "doubtful" | "plain" {
  const input = program.contentOf(path);
  if (input === null) return "doubtful";
  const { syntax, syntaxErrors } = parseFile(input, path);
  if (hasTests(syntax)) return "tested";
  return syntaxErrors.length > 0 || /\(test\s+"/i.test(syntax.source.text) ? "doubtful" : "plain";
}

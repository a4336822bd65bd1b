/** `nuloop run`. */
import { resolve } from "node:path";
import { realPath } from "../../node/disk.ts";
import { isSourceUrl } from "../../node/hooks.ts";
import { hooksNeedThread, installHooks } from "../../node/install-hooks.ts";
import { canLoadAlone, loadAlone } from "../../node/load-alone.ts";
import { loadableOptions, loadableText, moduleUrl, sharedTexts, withFirstLine } from "../../node/loadable.ts";
import { wantsColor } from "../../node/settings.ts";
import { traceSources } from "../../node/traces.ts";
import { extendToWorkers } from "../../node/workers.ts";
import type { RecursionOptions } from "../../options.ts";
import { show } from "../../runtime/show.ts";
import { allCompiled, type CacheFlag, compileAll, distinctDiagnostics, failuresOf } from "../compilations.ts";
import { modulesOf, programFor } from "../compilations.ts";
import { filenameOf } from "../inputs.ts";
import { printDiagnostics } from "../report.ts";
import { fail, prepareForProgram, print } from "../terminal.ts";
import { catchUncaught, exitWith } from "./uncaught.ts";

/** Under Bun it cannot be assigned. */
const AS_MAIN =
  '({}).constructor.defineProperty(import.meta, "main", { value: true, writable: true, enumerable: true });';

type Exports = { readonly default?: unknown };

export interface RunFlags extends RecursionOptions, CacheFlag {
  readonly vm?: boolean;
}

export async function run(file: string, args: readonly string[], { vm, cache, ...options }: RunFlags): Promise<void> {
  const start = await (vm ? prepareMachine : prepareModules)(file, options, cache);
  if (!start) {
    process.exitCode = 1;
    return;
  }
  process.argv.splice(1, Infinity, resolve(file), ...args);
  prepareForProgram();
  catchUncaught();

  const stalled = () => fail("the program ended while it was still waiting in an AWAIT");
  process.once("beforeExit", stalled);
  try {
    const { default: value } = await start();
    process.off("beforeExit", stalled);
    if (value !== undefined && value !== null) print(`${show(value)}\n`);
  } catch (error) {
    exitWith(error);
  }
}

async function prepareMachine(
  file: string,
  options: RecursionOptions,
  cache: boolean,
): Promise<() => Promise<Exports>> {
  const { runOnMachine } = await import("../machine.ts");
  (await import("./run-warnings.ts")).printTypeWarnings(file);
  return () => runOnMachine(file, options, cache);
}

/** Compiles the program and its imports first, so that all their errors are reported before anything runs. */
async function prepareModules(
  file: string,
  options: RecursionOptions,
  cache: boolean,
): Promise<(() => Promise<Exports>) | undefined> {
  const program = programFor([file], { cache });
  const modules = modulesOf(program, [file]);
  const isAlone = modules.length === 1;
  const compilations = compileAll(program, modules, ({ path }) => loadableOptions(realPath(path), options, isAlone));
  for (const failure of failuresOf(compilations)) fail(failure);
  printDiagnostics(distinctDiagnostics(compilations));
  if (!allCompiled(compilations)) return undefined;

  const entry = moduleUrl(filenameOf(file));
  const first = compilations[0]!.result!;
  if (hooksNeedThread() && canLoadAlone(first.code)) return () => loadAlone(first, entry, options);

  const compiled = new Map<string, string>();
  for (const { path, result } of compilations) {
    const url = moduleUrl(path);
    const text = loadableText(result!, url);
    compiled.set(url, url === entry ? asMain(text) : text);
  }
  const imports = isAlone ? [] : modules.flatMap(({ path }) => program.importsOf(path));
  for (const [url, text] of sharedTexts(program, imports, options)) compiled.set(url, text);
  program.save();
  traceSources((url) => compiled.has(url) || isSourceUrl(url));
  await installHooks({ options, color: wantsColor(process.stderr), cache, compiled });
  await extendToWorkers(options, cache);
  return () => import(entry);
}

/** Node takes the command for the main module, but to the program it is its own file. */
function asMain(text: string): string {
  return /\bimport\b[^"]*\bmeta\b/.test(text) ? withFirstLine(AS_MAIN, text) : text;
}

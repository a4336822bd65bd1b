/** `nuloop run`. */
import { resolve } from "node:path";
import type { CompileResult } from "../../index.ts";
import { hooksNeedThread, installHooks } from "../../node/install-hooks.ts";
import { canLoadAlone, loadAlone } from "../../node/load-alone.ts";
import { loadableOptions, loadableText, moduleUrl } from "../../node/loadable.ts";
import { wantsColor } from "../../node/settings.ts";
import { extendToWorkers } from "../../node/workers.ts";
import type { RecursionOptions } from "../../options.ts";
import { show } from "../../runtime/show.ts";
import { allCompiled, compileFile, distinctDiagnostics, failuresOf, followImports } from "../compilations.ts";
import { filenameOf } from "../inputs.ts";
import { printDiagnostics } from "../report.ts";
import { fail, prepareForProgram, print } from "../terminal.ts";
import { catchUncaught, exitWith } from "./uncaught.ts";

type Exports = { readonly default?: unknown };

export async function run(
  file: string,
  args: readonly string[],
  vm: boolean,
  options: RecursionOptions,
): Promise<void> {
  const start = vm ? await prepareMachine(file, options) : await prepareModules(file, options);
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

async function prepareMachine(file: string, options: RecursionOptions): Promise<() => Promise<Exports>> {
  const { runOnMachine } = await import("../machine.ts");
  (await import("./run-warnings.ts")).printTypeWarnings(file);
  return () => runOnMachine(file, options);
}

/** Compiles the program and its imports first, so that all their errors are reported before anything runs. */
async function prepareModules(file: string, options: RecursionOptions): Promise<(() => Promise<Exports>) | undefined> {
  const compileOptions = loadableOptions(options);
  const compilations = followImports([file], (path) => compileFile(path, compileOptions));
  for (const failure of failuresOf(compilations)) fail(failure);
  printDiagnostics(distinctDiagnostics(compilations));
  if (!allCompiled(compilations)) return undefined;

  const entry = moduleUrl(filenameOf(file));
  const first = compilations[0]!.result!;
  if (hooksNeedThread() && canLoadAlone(first.code)) return () => loadAlone(first, entry);

  const compiled = new Map<string, string>();
  for (const { path, result } of compilations) {
    const url = moduleUrl(filenameOf(path));
    compiled.set(url, loadableText(url === entry ? asMain(result!) : result!, url));
  }
  process.setSourceMapsEnabled(true);
  await installHooks({ options, color: wantsColor(process.stderr), compiled });
  await extendToWorkers(options);
  return () => import(entry);
}

/** Node takes the command for the main module, but to the program it is its own file. */
function asMain(result: CompileResult): CompileResult {
  if (!/\bimport\b[^"]*\bmeta\b/.test(result.code)) return result;
  const map = { ...result.map, mappings: `;${result.map.mappings}` };
  return { ...result, code: `import.meta.main = true;\n${result.code}`, map };
}

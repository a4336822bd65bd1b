/** `nuloop run --vm`, and what the REPL shares with it. */
import { isBuiltin } from "node:module";
import { analyseSound } from "../analyse.ts";
import { hostedByNode, importFrom } from "../node/machine-host.ts";
import { wantsColor } from "../node/settings.ts";
import type { RecursionOptions } from "../options.ts";
import { show } from "../runtime/show.ts";
import type { Machine } from "../vm/machine.ts";
import type { Exports } from "../vm/options.ts";
import { Program, type ProgramOptions } from "../vm/program.ts";
import { compileEmbedded } from "./embedded.ts";
import { filenameOf, readInput } from "./inputs.ts";
import { printDiagnostics } from "./report.ts";
import { printError } from "./terminal.ts";

export async function runOnMachine(file: string, recursion: RecursionOptions, cache: boolean): Promise<Exports> {
  const options = commandOptions(filenameOf(file), recursion, cache);
  const program = new Program(options);
  try {
    return await program.run(analyseSound(readInput(file), options));
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    printError(describeThrownValue(thrown, program.machine));
    process.exit(1);
  }
}

/** An `Error` has its calls in its `stack`. For any other value only the machine knows them. */
export function describeThrownValue(thrown: unknown, { escaped }: Machine): string {
  const calls = escaped && Object.is(escaped.thrown, thrown) ? escaped.lines() : [];
  return `${[`Uncaught ${show(thrown)}`, ...calls].join("\n")}\n`;
}

export function commandOptions(filename: string, recursion: RecursionOptions, cache = true): ProgramOptions {
  let hooks: Promise<void> | undefined;
  const allowSourceImports = async (): Promise<void> => {
    const { installHooks } = await import("../node/install-hooks.ts");
    await installHooks({ options: recursion, color: wantsColor(process.stderr), cache, compiled: new Map() });
    await (await import("../node/workers.ts")).extendToWorkers(recursion, cache);
  };
  const importJavaScript = async (specifier: string, importer: string): Promise<object> => {
    // The JavaScript, or a worker, may import a `.nul` file in turn.
    if (!isBuiltin(specifier) || specifier.endsWith("worker_threads")) await (hooks ??= allowSourceImports());
    return importFrom(specifier, importer);
  };
  return hostedByNode<ProgramOptions>({
    filename,
    maxDepth: recursion.maxDepth,
    onWarnings: printDiagnostics,
    importJavaScript,
    compileJavaScript(embedded, importer) {
      let run: (() => unknown) | undefined;
      return () => (run ??= compileEmbedded(embedded, importer, importer === filename, importJavaScript))();
    },
  });
}

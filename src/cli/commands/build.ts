/** `nuloop build`, once. */
import { typeScriptTypes } from "../../node/host.ts";
import { writeFiles } from "../../node/write.ts";
import type { RecursionOptions } from "../../options.ts";
import { prepareToParse } from "../engine.ts";
import { allCompiled, type CacheFlag, distinctDiagnostics, failuresOf, programFor } from "../compilations.ts";
import { requireInputs } from "../inputs.ts";
import { declarationsOf, outputsOf } from "../building/outputs.ts";
import { orphansOf, removeFiles } from "../building/orphans.ts";
import { compileProject } from "../building/project.ts";
import { printDiagnostics } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { count, fail, printError } from "../terminal.ts";

export interface BuildFlags extends RecursionOptions, CacheFlag {
  readonly outDir: string;
  readonly bundle?: boolean;
  readonly declarations?: boolean;
  readonly inferTypes?: boolean;
  readonly denyWarnings?: boolean;
  readonly checkTypes?: boolean;
}

/** Writes nothing unless everything compiles: new modules beside stale ones might not fit together. */
export async function build(
  paths: readonly string[],
  { declarations, denyWarnings, cache, ...settings }: BuildFlags,
): Promise<void> {
  const { outDir, bundle } = settings;
  const inputs = requireInputs(paths);
  const program = programFor(paths, { cache }, { foreign: typeScriptTypes({ cache }), beforeParsing: prepareToParse });
  const snapshot = compileProject(program, inputs, settings);
  const { modules } = snapshot;
  for (const failure of [...inputs.failures, ...failuresOf(modules)]) fail(failure);
  const diagnostics = distinctDiagnostics(modules);
  printDiagnostics(diagnostics);
  if (inputs.failures.length > 0 || !allCompiled(modules) || (denyWarnings && diagnostics.length > 0)) {
    process.exitCode = 1;
    return;
  }
  const files = [...outputsOf(snapshot), ...(declarations ? declarationsOf(program, modules, settings) : [])];
  await uninterrupted(() => {
    writeFiles(files);
    removeFiles(orphansOf(snapshot.layout, files), outDir);
  });
  if (process.stderr.isTTY) printError(`Built ${count(modules.length, bundle ? "bundle" : "module")} in ${outDir}\n`);
}

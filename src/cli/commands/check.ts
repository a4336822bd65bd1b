/** `nuloop check`. */
import { declarationsBeside, declaringBeside } from "../../node/declaration-files.ts";
import { writeFiles } from "../../node/write.ts";
import { prepareToCompile } from "../engine.ts";
import { allCompiled, compileFile, distinctDiagnostics, failuresOf, followImports } from "../compilations.ts";
import { requireInputs } from "../inputs.ts";
import { printDiagnostics } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { fail, printJson } from "../terminal.ts";

export interface CheckFlags {
  readonly json?: boolean;
  readonly declarations?: boolean;
  readonly denyWarnings?: boolean;
}

export async function check(
  paths: readonly string[],
  { json, declarations = false, denyWarnings }: CheckFlags,
): Promise<void> {
  const { files, failures } = requireInputs(paths);
  prepareToCompile(files);
  const compilations = followImports(files, (path) => compileFile(path, { ...declaringBeside(path), declarations }));
  if (!allCompiled(compilations)) process.exitCode = 1;
  for (const failure of [...failures, ...failuresOf(compilations)]) fail(failure);
  const diagnostics = distinctDiagnostics(compilations);
  (json ? printJson : printDiagnostics)(diagnostics);
  if (denyWarnings && diagnostics.length > 0) process.exitCode = 1;
  if (!declarations) return;
  const outputs = compilations.flatMap(({ path, result }) =>
    result ? declarationsBeside(path, result.declarations) : [],
  );
  await uninterrupted(() => writeFiles(outputs));
}

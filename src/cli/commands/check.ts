/** `nuloop check`. */
import { declarationsBeside, declaringBeside } from "../../node/declaration-files.ts";
import { typeScriptTypes } from "../../node/host.ts";
import { writeFiles } from "../../node/write.ts";
import { prepareToParse } from "../engine.ts";
import { allCompiled, type CacheFlag, compileAll, distinctDiagnostics, failuresOf } from "../compilations.ts";
import { modulesOf, programFor } from "../compilations.ts";
import { requireInputs } from "../inputs.ts";
import { printDiagnostics } from "../report.ts";
import { uninterrupted } from "../signals.ts";
import { fail, printJson } from "../terminal.ts";

export interface CheckFlags extends CacheFlag {
  readonly json?: boolean;
  readonly declarations?: boolean;
  readonly inferTypes?: boolean;
  readonly denyWarnings?: boolean;
}

export async function check(
  paths: readonly string[],
  { json, declarations = false, inferTypes, denyWarnings, cache }: CheckFlags,
): Promise<void> {
  const { files, failures } = requireInputs(paths);
  const program = programFor(paths, { cache }, { foreign: typeScriptTypes({ cache }), beforeParsing: prepareToParse });
  const modules = modulesOf(program, files);
  const compilations = compileAll(program, modules, ({ path }) => ({
    ...declaringBeside(path, inferTypes),
    declarations,
  }));
  if (!allCompiled(compilations)) process.exitCode = 1;
  for (const failure of [...failures, ...failuresOf(compilations)]) fail(failure);
  const diagnostics = distinctDiagnostics(compilations);
  (json ? printJson : printDiagnostics)(diagnostics);
  if (denyWarnings && diagnostics.length > 0) process.exitCode = 1;
  if (!declarations) return;
  const outputs = compilations.flatMap(({ path, result, isDependency }) =>
    result && !isDependency ? declarationsBeside(path, result.declarations) : [],
  );
  await uninterrupted(() => writeFiles(outputs));
}

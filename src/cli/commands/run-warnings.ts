/** The type warnings for `nuloop run --vm`. The machine reports all other problems itself. */
import { analyse } from "../../analyse.ts";
import { typeWarnings } from "../../diagnostics/type-problems.ts";
import { readIfPossible, readSource, resolveFile } from "../../node/disk.ts";
import { libraryName } from "../../resolve/library.ts";
import { checkTypes } from "../../types/index.ts";
import { type Compilation, distinctDiagnostics, followImports } from "../compilations.ts";
import { filenameOf } from "../inputs.ts";
import { printDiagnostics } from "../report.ts";

export function printTypeWarnings(file: string): void {
  printDiagnostics(distinctDiagnostics(followImports([file], checkFile)));
}

function checkFile(path: string): Compilation {
  const reads = new Map<string, Buffer | undefined>();
  // A pipe is left to the machine, which reads the program itself.
  const bytes = readIfPossible(path);
  if (!bytes) return { path, diagnostics: [], reads };
  const analysis = analyse(bytes, { filename: filenameOf(path), readFile: readSource, resolveFile });
  if (analysis.diagnostics.some(({ severity }) => severity === "error")) return { path, diagnostics: [], reads };
  checkTypes(analysis);
  for (const { from, path: imported } of analysis.module.imports)
    if (from === "file" && !libraryName(imported)) reads.set(imported, readIfPossible(imported));
  return { path, diagnostics: analysis.diagnostics.filter(({ code }) => typeWarnings.includes(code)), reads };
}

/** The type warnings for `nuloop run --vm`. The machine reports all other problems itself. */
import { typeWarnings } from "../../diagnostics/type-problems.ts";
import { checkTypes } from "../../types/index.ts";
import { distinctDiagnostics, modulesOf, programFor } from "../compilations.ts";
import { printDiagnostics } from "../report.ts";

export function printTypeWarnings(file: string): void {
  const program = programFor([file], { cache: false });
  const checked = modulesOf(program, [file]).flatMap(({ path, isDependency }) => {
    const analysis = isDependency ? null : program.analysis(path);
    if (!analysis || analysis.reporter.failed) return [];
    checkTypes(analysis);
    return { diagnostics: analysis.diagnostics.filter(({ code }) => typeWarnings.includes(code)) };
  });
  printDiagnostics(distinctDiagnostics(checked));
}

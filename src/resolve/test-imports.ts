/** A package that only tests need must not be needed by what is shipped. */
import type * as Core from "./core.ts";
import type { Notes } from "./notes.ts";
import { isTest } from "./tests.ts";

/** Marks each import of which only the tests use a name. */
export function markTestImports(imports: Core.Import[], steps: readonly Core.Step[], notes: Notes): Core.Import[] {
  const tests = steps.filter(isTest).map(({ span }) => span);
  if (tests.length === 0) return imports;
  const isOnlyTested = new Map<number, boolean>();
  notes.uses.forEach(({ span: { start } }, index) => {
    const site = notes.meanings[index]?.site;
    if (site?.kind !== "import" || isOnlyTested.get(site.extent.start) === false) return;
    const isInTest = tests.some((test) => test.start <= start && start < test.end);
    isOnlyTested.set(site.extent.start, isInTest);
  });
  return imports.map((request) => (isOnlyTested.get(request.span.start) ? { ...request, isForTests: true } : request));
}

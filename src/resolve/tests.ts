/** Which steps of a module are tests, and what the module is without them. */
import type * as Ast from "../syntax/ast.ts";
import type * as Core from "./core.ts";
import { forEachDefinition } from "./known.ts";
import type { Notes } from "./notes.ts";
import { type Rewriter, rewriteParts, rewriteSteps } from "./walk.ts";

function startsWithTest(step: Ast.ModuleStep): boolean {
  return step.kind === "evaluation" && step.value.kind === "contextual" && step.value.word.text === "TEST";
}

/** Once the program has bound the word, such a step is a call. */
export function testsAmong(steps: readonly Ast.ModuleStep[], isBound = false): Set<Ast.ModuleStep> {
  const tests = new Set<Ast.ModuleStep>();
  for (const step of steps.some(startsWithTest) ? steps : []) {
    if (!isBound && startsWithTest(step)) tests.add(step);
    else forEachDefinition(step, ({ text }) => (isBound ||= text === "TEST"));
  }
  return tests;
}

/** The expression that a module ends in, but for its tests. */
export function lastExpression(steps: readonly Ast.ModuleStep[], tests = testsAmong(steps)): Ast.Evaluation | null {
  const last = steps.findLast((step) => !tests.has(step));
  return last?.kind === "evaluation" ? last : null;
}

export function isTest(step: Core.Step): step is Core.Test {
  return "name" in step;
}

/** What every output but that for a test runner is made from. */
export function withoutTests(module: Core.Module): Core.Module {
  const tests = module.steps.filter(isTest);
  if (tests.length === 0) return module;
  const steps = module.steps.filter((step) => !isTest(step));
  const unneeded = variablesIn(tests, null);
  for (const variable of variablesIn(steps, module.result)) unneeded.delete(variable);
  for (const { variable } of module.exports) unneeded.delete(variable);
  const imports = module.imports
    .filter(({ isForTests }) => !isForTests)
    .map((request) => ({ ...request, bindings: request.bindings.filter(({ variable }) => !unneeded.has(variable)) }));
  return { ...module, imports, steps };
}

function variablesIn(steps: readonly Core.Step[], result: Core.Expression | null): Set<Core.Variable> {
  const used = new Set<Core.Variable>();
  const noting: Rewriter = {
    expression: (form) => (form.kind === "reference" && used.add(form.variable), rewriteParts(form, noting)),
  };
  rewriteSteps(steps, noting);
  if (result) noting.expression(result, "operand");
  return used;
}

/** Marks each import of which only the tests use a name. What is shipped must not need such a package. */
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

/** The module that a test runner loads. */
import type { Analysis } from "../analysis.ts";
import type { Span } from "../diagnostics/source.ts";
import type { TestingOptions } from "../options.ts";
import type * as Core from "../resolve/core.ts";
import { resolveEmbedded } from "../resolve/embedded.ts";
import { isFailure } from "../resolve/expect.ts";
import { isTest, testsAmong } from "../resolve/tests.ts";
import type * as Ast from "../syntax/ast.ts";
import { findExamples } from "../syntax/examples.ts";
import { counted, placesOf } from "./coverage.ts";

/** What `TestingOptions.runner` gives. vitest's own `import.meta.vitest` is one. */
export interface Runner {
  test(name: string, run: () => Promise<unknown>, timeout: undefined, line: number): void;
  /** Another module may need the value of the last expression, which is otherwise taken to start a program. */
  readonly isImported?: boolean;
}

export function hasTests(syntax: Ast.Module): boolean {
  return testsAmong(syntax.steps).size > 0 || findExamples(syntax).length > 0;
}

const START: Span = { start: 0, end: 0 };

/** The module's examples must have been resolved. Each test becomes a call of the runner, and so is no `Test` any more. */
export function harnessed({ module: written, reporter, syntax }: Analysis, options: TestingOptions): Core.Module {
  let { variableCount } = written;
  const opening: Core.Step[] = [];
  const embed = (text: string) =>
    resolveEmbedded(reporter, { kind: "javascript", span: START, text, textSpan: START })!;
  function hold(name: string, value: Core.Expression): () => Core.Reference {
    const variable = { id: variableCount++, name };
    opening.push({ kind: "bind", span: START, pattern: { kind: "name", span: START, variable }, value });
    return () => ({ kind: "reference", span: START, variable });
  }

  let module = written;
  if (options.counters !== undefined)
    module = counted(module, hold("counts", embed(`${options.counters}(${placesOf(module).size})`)));
  let { steps, result } = module;
  if (options.runner !== undefined && steps.some(isTest)) {
    const runner = hold("runner", embed(options.runner));
    steps = steps.map((step) =>
      isTest(step) ? registration(step, module.source.position(step.span.start).line, runner) : step,
    );
    // With a test below it, it may be setting the scene.
    const isLast = !testsAmong(syntax.steps).has(syntax.steps.at(-1)!);
    if (result && isLast && !isExpectation(written.result!)) result = unlessTested(result, runner);
  }
  const imports = module.imports.map((each) => (options.runner ? { ...each, isForTests: undefined } : each));
  return { ...module, imports, steps: [...opening, ...steps], result, variableCount };
}

function registration({ span, name, value }: Core.Test, line: number, runner: () => Core.Reference): Core.Effect {
  const timeout: Core.Field = { kind: "field", span, object: { kind: "global", span }, path: ["undefined"] };
  const args: Core.Expression[] = [
    { kind: "literal", span, value: name },
    value,
    timeout,
    { kind: "literal", span, value: line },
  ];
  const call: Core.MethodCall = { kind: "method-call", span, object: runner(), name: "test", args };
  return { kind: "effect", span, value: { kind: "logical", span, operator: "and", operands: [runner(), call] } };
}

function isExpectation(form: Core.Expression): boolean {
  if (form.kind !== "block") return form.kind === "if" && isFailure(form.no);
  return isExpectation(form.result) || form.steps.some((step) => step.kind === "effect" && isExpectation(step.value));
}

function unlessTested(result: Core.Expression, runner: () => Core.Reference): Core.If {
  const { span } = result;
  const isImported: Core.Field = { kind: "field", span, object: runner(), path: ["isImported"] };
  const test: Core.If = {
    kind: "if",
    span,
    test: runner(),
    yes: isImported,
    no: { kind: "literal", span, value: true },
  };
  return { kind: "if", span, test, yes: result, no: { kind: "literal", span, value: null } };
}

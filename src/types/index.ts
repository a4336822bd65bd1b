/**
 * The type checker: a pass of its own on an analysis, which only ever warns.
 *
 * It runs the module on types in place of values. A function with a signature is looked at once, and its callers are
 * held to the signature. One without is followed anew for each distinct set of argument types.
 */
import type { Analysis } from "../analysis.ts";
import { checkerFault } from "../diagnostics/internal-fault.ts";
import { typeWarnings } from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Type as WrittenType } from "../resolve/signatures.ts";
import { type Finding, findings } from "./blame.ts";
import { apply } from "./calls.ts";
import { Changes } from "./changes.ts";
import { Checker, type Observer, Scope } from "./checker.ts";
import { visit } from "./definitions.ts";
import { Elsewhere } from "./elsewhere.ts";
import { evaluate, perform } from "./expressions.ts";
import { lookUp } from "./modules.ts";

/** How many expressions may be looked at: this many, and some more for each character of the source. */
const BASE_FUEL = 200_000;
const FUEL_PER_CHARACTER = 3;
const MOST_ROUNDS = 3;

/** Adds the warnings to the analysis's diagnostics. It does nothing the second time. */
export function checkTypes(analysis: Analysis): void {
  const { reporter } = analysis;
  if (reporter.hasChecked(typeWarnings[0]!)) return;
  let found: Finding[] | null = null;
  let read: readonly string[] = [];
  try {
    found = withinStack(() => {
      const checker = check(analysis, () => null);
      read = checker.filesRead();
      return findings(checker);
    });
  } catch (error) {
    // A fault of the checker's own must not stop a program from compiling.
    reporter.report({ start: 0, end: 0 }, checkerFault(error instanceof Error ? error.message : String(error)));
  }
  // The resolver has its own warnings for a few slips, such as `map` with its function first.
  const marked = reporter.diagnostics.filter(
    ({ file, code }) => file === analysis.source.filename && SAME_SLIPS.has(code),
  );
  const isMarked = ({ span, call = span }: Finding): boolean =>
    marked.some(({ start, end }) => start < call.end && call.start < end);
  const elsewhere = new Elsewhere(analysis);
  for (const finding of found ?? []) {
    if (finding.unit.analysis !== analysis) elsewhere.report(finding);
    else if (!isMarked(finding)) reporter.report(finding.span, finding.problem);
  }
  if (found) reporter.checked(typeWarnings);
  for (const path of read)
    if (!libraryName(path) && !analysis.dependencies.includes(path)) analysis.dependencies.push(path);
}

const SAME_SLIPS = new Set([
  "argument-order",
  "callback-parameters",
  "not-a-function",
  "argument-count",
  "infix-operator",
  "list-as-index",
  "field-not-exported",
]);

/** A small stack, such as a worker's, costs the warnings and not the compilation. */
export function withinStack<Result>(run: () => Result): Result | null {
  try {
    return run();
  } catch (error) {
    if (error instanceof Error && /call stack size|too much recursion/.test(error.message)) return null;
    throw error;
  }
}

/** A value may be changed by code that comes after its use, and then the module is looked at again. */
export function check(analysis: Analysis, observe: () => Observer | null, module = analysis.module): Checker {
  const changes = new Changes();
  for (let round = 1; ; round++) {
    const { count } = changes;
    const checker = new Checker(analysis, { evaluate, apply, lookUp }, changes, observe());
    checkModule(checker, module);
    if (changes.count === count || (checker.faults.length === 0 && !checker.observer)) return checker;
    if (round === MOST_ROUNDS) changes.openAll();
  }
}

function checkModule(checker: Checker, { steps, result }: Core.Module): void {
  const scope = new Scope(checker.main, null);
  const visited = new Set<Core.Func>();
  checker.fuel = BASE_FUEL;
  for (const step of result ? [...steps, { kind: "effect", span: result.span, value: result } as const] : steps) {
    checker.fuel = Math.max(checker.fuel, 0) + FUEL_PER_CHARACTER * (step.span.end - step.span.start);
    perform(checker, [step], scope);
    for (const [func, closure] of checker.unvisited) {
      checker.unvisited.delete(func);
      // A visit brings fuel, and may make the same lambda again.
      if (closure.lastResult || visited.has(func)) continue;
      visited.add(func);
      visit(checker, closure);
    }
    checker.suited.length = 0;
  }
}

/** The type of an export that has no signature, or `null` where none is known. */
export function inferredType(_analysis: Analysis, _exportedName: string): WrittenType | null {
  return null;
}

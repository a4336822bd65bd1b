/**
 * Drops the faults of a branch that the wrong value may never reach. A test that the checker cannot follow may be
 * there to keep it out.
 */
import type * as Core from "../resolve/core.ts";
import { forEachPart } from "../resolve/walk.ts";
import type { Checker, Fault, Place, Scope, Unit } from "./checker.ts";
import { isPlural } from "./field-names.ts";
import { Kind } from "./type.ts";

export interface Guard {
  /** What has been evaluated on the way to the branch. */
  readonly tests: readonly Core.Expression[];
  /** The tests call JavaScript. */
  readonly isOpaque: boolean;
  /** The choice is made by whether something holds, and not by a pattern. */
  readonly isTested?: boolean;
  /** No other branch can be taken. */
  readonly isDecided: boolean;
  /** Which of the checker's `suited` places are from other branches: those from `start` on, but for its own. */
  readonly rivals?: { readonly start: number; readonly own: readonly [from: number, to: number] };
}

/** Sifts the faults from `first` up to `end`. */
export function excuse(checker: Checker, first: number, scope: Scope, guard: Guard, end = checker.faults.length): void {
  if (guard.isDecided) return;
  const asked = new Set<Core.Variable>();
  for (const test of guard.tests) noteAsked(test, scope.unit, asked, false);
  const kept = checker.faults.slice(first, end).filter((fault) => !isExcused(checker, fault, scope, guard, asked));
  if (kept.length < end - first) checker.faults.splice(first, end - first, ...kept);
}

/** Notes the variables that a test hands to some function. */
function noteAsked(test: Core.Expression, unit: Unit, asked: Set<Core.Variable>, isHanded: boolean): void {
  if (test.kind === "reference") {
    if (isHanded) asked.add(unit.placeOf(test)!.root);
    const earlier = unit.tests.get(test.variable);
    if (earlier && !asked.has(test.variable)) noteAsked(earlier, unit, asked.add(test.variable), false);
  }
  const hands =
    isHanded ||
    test.kind === "call" ||
    test.kind === "method-call" ||
    (test.kind === "primitive-call" && ASKING.has(test.primitive.name));
  forEachPart(test, (part) =>
    test.kind === "call" && part === test.callee ? undefined : noteAsked(part, unit, asked, hands),
  );
}

const ASKING = new Set(["instance?", "get", "size", "contains?", "any?", "all?", "show"]);

function isExcused(
  checker: Checker,
  fault: Fault,
  scope: Scope,
  guard: Guard,
  asked: ReadonlySet<Core.Variable>,
): boolean {
  const { place, expression, given } = fault;
  if (fault.unit !== scope.unit || (fault.field?.similar && !isPlural(fault.field.name, fault.field.similar)))
    return false;
  const isAsked = place !== undefined && asked.has(place.root);
  if (fault.isPartial) {
    // As in `(IF (has? table key) (+ 1 (get table key)) 0)`.
    const used = new Set<Core.Variable>();
    const source = (expression?.kind === "reference" && scope.unit.calls.get(expression.variable)) || expression;
    if (source && !fault.suspicion) noteAsked(source, scope.unit, used, false);
    if (isAsked || [...used].some((variable) => asked.has(variable))) return true;
  }
  if (!place) return false;
  if (isAsked && guard.isOpaque && (scope.isOneOfMany || given.kind === "union" || given.kind === "parameter"))
    return true;
  let inner = fault;
  while (inner.cause) inner = inner.cause;
  if (!scope.isOneOfMany && !(fault.suspicion && fault.isPartial)) return false;
  // An argument that this branch has no use for may be left as `null`, and a field may be left out.
  if (inner.given.mask === Kind.null) return true;
  if (inner.field && guard.tests.some((test) => mentions(test, place.root, scope.unit))) return true;
  if (!guard.rivals || fault.swap || fault.naming === "crossed") return false;
  fault.isConditional ||= guard.isTested;
  const { start, own } = guard.rivals;
  const isSame = (other: Place): boolean => other.root === place.root && other.path === place.path;
  const { suited } = checker;
  const isOfTest = (test: Core.Expression): boolean => test.kind === "call" && mentions(test, place.root, scope.unit);
  if (guard.isTested && guard.tests.some(isOfTest) && !suited.slice(checker.run?.firstSuited).some(isSame)) return true;
  const isRivalled = suited.some((other, at) => at >= start && (at < own[0] || at >= own[1]) && isSame(other));
  if (!isRivalled || inner.field) return isRivalled;
  // What has suited a use on the way here is of the type that the function means it to have.
  return !suited.some(
    (other, at) =>
      at >= (checker.run?.firstSuited ?? 0) && (at < start || (at >= own[0] && at < own[1])) && isSame(other),
  );
}

function mentions(test: Core.Expression, root: Core.Variable, unit: Unit): boolean {
  const found = new Set<Core.Variable>();
  noteAsked(test, unit, found, true);
  return found.has(root);
}

/** What throws inside a `TRY` may be meant to. */
export function excuseThrows(checker: Checker, first: number): void {
  const isMeant = (fault: Fault): boolean =>
    fault.cause
      ? isMeant(fault.cause)
      : fault.given.mask === Kind.null ||
        fault.isPartial === true ||
        (fault.expression?.kind === "literal" && fault.call === fault.span);
  checker.faults.push(...checker.faults.splice(first).filter((fault) => !isMeant(fault)));
}

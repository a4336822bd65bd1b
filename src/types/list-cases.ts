/** Warns of a match on a list that lacks `[]`, or lacks every longer list. */
import { listCaseMissing } from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import { forEachPart } from "../resolve/walk.ts";
import type { Checker, Scope } from "./checker.ts";
import { ANY, type Type } from "./type.ts";

const bare = (pattern: Core.Pattern): Core.Pattern => (pattern.kind === "as" ? bare(pattern.pattern) : pattern);

export function checkListCases(
  checker: Checker,
  { subject, clauses, span }: Core.Match,
  whole: Type,
  scope: Scope,
): void {
  const width = subject.kind === "list" && whole.kind === "tuple" ? whole.members.length : null;
  // The parameter of a lambda is a binding, which says what the value must be.
  if (checker.run?.func.body.span === span && !("variable" in checker.run.func) && clauses.length === 1) return;
  const func = checker.run?.func;
  const self = func && "variable" in func ? func.variable : null;
  const isPromised = self !== null && scope.unit.analysis.signatures.written.has(self as Core.Variable);
  /** Whether the list may be empty by its signature, or is sure to get so since each call takes one item off. */
  const walks = ({ rest }: Core.ListPattern): boolean =>
    (isPromised && func!.body.span === span) ||
    (rest?.kind === "name" &&
      clauses.every(({ guard }) => !guard) &&
      clauses.some(({ body }) => alwaysPasses(body, self, rest.variable)));
  for (let column = 0; column < (width ?? 1); column++) {
    const type = width !== null && whole.kind === "tuple" ? whole.members[column]! : whole;
    if (type.kind !== "list" && type.kind !== "any") continue;
    const patterns: Core.ListPattern[] = [];
    for (const clause of clauses) {
      const row = bare(clause.pattern);
      const cell = width === null ? row : row.kind === "list" && !row.rest ? row.before[column] : undefined;
      const pattern = cell && bare(cell);
      if (pattern?.kind !== "list") break;
      patterns.push(pattern);
    }
    const missing =
      patterns.length === clauses.length && patterns.length > 0 && missingCase(patterns, type.kind === "list", walks);
    if (missing)
      checker.faults.push({
        unit: scope.unit,
        span: patterns[0]!.span,
        given: ANY,
        place: undefined,
        word: () => listCaseMissing(missing),
      });
  }
}

/** Whether the code calls the function with the variable, other than in a branch beside one that can end the walk. */
function alwaysPasses(code: Core.Expression, func: unknown, rest: Core.Variable): boolean {
  const is = (part: Core.Argument, variable: unknown): boolean =>
    part.kind === "reference" && part.variable === variable;
  const passes = (part: Core.Expression): boolean => alwaysPasses(part, func, rest);
  if (code.kind === "call" && is(code.callee, func) && code.args.some((argument) => is(argument, rest))) return true;
  if (code.kind === "if") return passes(code.yes) && passes(code.no);
  if (code.kind === "match") return passes(code.subject) || code.clauses.every(({ body }) => passes(body));
  if (code.kind === "logical") return passes(code.operands[0]!);
  let found = false;
  forEachPart(code, (part) => (found ||= passes(part)));
  return found;
}

function missingCase(
  patterns: readonly Core.ListPattern[],
  isKnownList: boolean,
  walks: (pattern: Core.ListPattern) => boolean,
): string | null {
  const lengths = patterns.map(({ before, after }) => before.length + after.length);
  const open = patterns.filter(({ rest }) => rest);
  if (open.length === 0) {
    // Without `[]`, these are tuples.
    const longest = lengths.reduce((a, b) => Math.max(a, b));
    return lengths.includes(0) && (longest < 2 || isKnownList) ? `[${"_ ".repeat(longest + 1)}@_]` : null;
  }
  // With a constant in front they are tagged tuples, and with `[last]` they are for lists that are never empty.
  const isWalk = open.some(
    (pattern) =>
      pattern.before.length + pattern.after.length === 1 && pattern.before[0]?.kind !== "literal" && walks(pattern),
  );
  const endsEarly = patterns.some(({ rest }, index) => !rest && lengths[index] === 1);
  return isWalk && !lengths.includes(0) && (!endsEarly || isKnownList) ? "[]" : null;
}

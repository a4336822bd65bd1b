/** Code that every value suits, and that still cannot do what it seems to. */
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/source.ts";
import * as problems from "../../diagnostics/type-problems.ts";
import type * as Core from "../../resolve/core.ts";
import { forEachPart } from "../../resolve/walk.ts";
import { type Arrival, isOutOfDate, isUnknown, type Kinds, type Site, type Slot, Trust } from "../flow/graph.ts";
import { isSlip } from "../flow/slips.ts";
import { suits } from "../flow/suits.ts";
import { wayOf } from "../report/ways.ts";
import { needInWords, remedyFor, showSlot } from "../report/words.ts";
import { ALL_METHODS, kindsWith } from "../stated/builtins.ts";
import { BOOLEANS, Kind, literalType, NUMERIC } from "../stated/type.ts";
import type { Checker } from "./checker.ts";

export type Operand = Site & { readonly slot: Slot; readonly node: Core.Argument };

/** Only so many patterns for one place are looked at. */
const MOST_PATTERNS = 50;

/** The question is asked once the module's graphs are complete. */
const afterwards = ({ solver }: Checker, ask: () => void): void => void solver.work.afterwards.push(ask);

const warn = ({ findings }: Checker, span: Span | undefined, problem: Problem): void =>
  void findings.push({ span: span!, problem });

/** The kinds that can arrive other than `null`, with those that may equal them, or 0 if they are not known for certain. */
function certainKinds({ arrivals }: Slot): number {
  let mask = 0;
  for (const each of arrivals) {
    if (each.value.mask === Kind.null) continue;
    if (each.value.mask & (Kind.opaque | Kind.object | Kind.sequence) || each.trust < Trust.plain || isOutOfDate(each))
      return 0;
    mask |= each.value.mask;
  }
  return mask | (mask & BOOLEANS && BOOLEANS) | (mask & (Kind.record | Kind.data) && Kind.record | Kind.data);
}

/** Gives the remedy, or `undefined` if what is in the two slots may be equal. */
function neverEqual({ solver }: Checker, odd: Slot, usual: Slot): string | null | undefined {
  const own = certainKinds(odd);
  const mask = certainKinds(usual);
  return own && mask && !(own & mask) ? remedyFor(solver, firstIn(odd), { kind: "kinds", mask }) : undefined;
}

const firstIn = ({ arrivals }: Slot) => arrivals.find(({ value }) => value.mask !== Kind.null)!.value;

/** The constant's source, if a signature lists the constants that can arrive, and it is not among them. */
function unlisted({ arrivals }: Slot, node: Core.Argument | Core.Pattern): string | undefined {
  const labelOf = ({ value: { shape } }: Arrival) => (shape.kind === "scalar" ? shape.label : undefined);
  if (node.kind !== "literal" || arrivals.length === 0 || !arrivals.every(labelOf)) return undefined;
  const { label } = literalType(node.value);
  const origins = arrivals.map((arrival) => wayOf(arrival).at(-1)!.slot);
  const lacksIt = ({ role, arrivals }: Slot): boolean => role === "frozen" && !arrivals.map(labelOf).includes(label);
  return origins.every(lacksIt) ? label : undefined;
}

export function checkPatterns<Test extends Core.Pattern>(
  checker: Checker,
  slot: Slot,
  patterns: readonly Test[],
  kindsOf: (pattern: Test) => Kinds,
): void {
  const { solver } = checker;
  const check = (pattern: Test): void => {
    if (pattern.kind === "literal" && pattern.value === null) return;
    const label = unlisted(slot, pattern);
    const never = (wanted: string, remedy: string | null): void =>
      warn(checker, pattern.span, problems.patternNeverMatches(wanted, showSlot(solver, slot, !!label), remedy));
    if (label) return never(`\`${label}\``, null);
    if (!certainKinds(slot)) return;
    const need = kindsOf(pattern);
    const { mask, families } = need;
    const loose: Kinds = { kind: "kinds", mask: mask | (mask & BOOLEANS && BOOLEANS), families };
    if (slot.arrivals.some(({ value }) => suits(solver.world, value, loose))) return;
    const isQuoted = pattern.kind === "literal" && firstIn(slot).mask & NUMERIC && mask & Kind.text;
    never(
      needInWords(solver.world, need),
      isQuoted ? problems.remedies.dropQuotes : remedyFor(solver, firstIn(slot), null),
    );
  };
  if (patterns.length > 0) afterwards(checker, () => patterns.slice(0, MOST_PATTERNS).forEach(check));
}

const isWritten = ({ node }: Site): boolean =>
  node?.kind === "literal" || node?.kind === "list" || node?.kind === "record";

export function checkEquality(checker: Checker, one: Operand, other: Operand): void {
  // A comparison of two values that are written out is a demonstration.
  if (isWritten(one) && isWritten(other)) return;
  const { solver } = checker;
  afterwards(checker, () => {
    const isFirst = isWritten(one) || (!isWritten(other) && certainKinds(one.slot) & (Kind.promise | Kind.data));
    const odd = isFirst ? one : other;
    const { slot } = isFirst ? other : one;
    const label = unlisted(slot, odd.node);
    const remedy = label ? null : neverEqual(checker, odd.slot, slot);
    if (remedy === undefined) return;
    const own = label ?? showSlot(solver, odd.slot);
    warn(checker, odd.span, problems.neverEqual(own, showSlot(solver, slot, !!label), remedy));
  });
}

export function checkLookUp(checker: Checker, sought: Slot, held: Slot, { span, call, expected }: Site): void {
  const { solver } = checker;
  const remedy = call?.args?.every(isWritten) ? undefined : neverEqual(checker, sought, held);
  if (remedy === undefined) return;
  const { name } = expected!.owner;
  warn(checker, span, problems.neverFound(showSlot(solver, sought), name, showSlot(solver, held), remedy));
}

/** Of a value that is not known, a method is taken on trust, unless its name is a slip away from one of JavaScript's. */
export function checkMethod(checker: Checker, object: Slot, name: string, span: Span): void {
  const similar = kindsWith(name) ? undefined : ALL_METHODS.find((method) => isSlip(name, method));
  const hasIt = ({ value }: Arrival): boolean =>
    !isUnknown(value) && suits(checker.solver.world, value, { kind: "call", method: name });
  if (!similar) return;
  afterwards(checker, () => object.arrivals.some(hasIt) || warn(checker, span, problems.methodNearMiss(name, similar)));
}

const COLLECTION = /^(dict|set|queue|priority-queue)\./;

/** A step that drops a new collection is taken to think that it changes the old one. */
export function checkDropped(checker: Checker, value: Core.Expression): void {
  if (value.kind === "if") for (const branch of [value.yes, value.no]) checkDropped(checker, branch);
  else if (value.kind === "match") for (const { body } of value.clauses) checkDropped(checker, body);
  else if (value.kind === "block") checkDropped(checker, value.result);
  let name: string | undefined;
  if (value.kind === "primitive-call") {
    const { primitive } = value;
    if (primitive.result === "list" && (primitive.callback === 0 || primitive.name.startsWith("sort")))
      name = primitive.name;
  } else if (value.kind === "call" && value.callee.kind === "reference") {
    const { definitions } = checker;
    const local = definitions.resolve(definitions.localOf(value.callee.variable));
    if (local?.kind !== "signed" || !local.owner.isBuiltIn || !COLLECTION.test(local.owner.name)) return;
    const takesFunction = definitions.functionType(local)?.parameters.some(({ kind }) => kind === "function");
    if (!takesFunction || local.owner.name.startsWith("dict.update")) name = local.owner.name;
  }
  // In a `TRY`, the call may be there to see whether it throws.
  for (let at = checker.branch; at; at = at.parent) if ("kind" in at.choice && at.choice.kind === "try") return;
  if (name) warn(checker, value.span, problems.resultUnused(name));
}

const bare = (pattern: Core.Pattern): Core.Pattern => (pattern.kind === "as" ? bare(pattern.pattern) : pattern);

/** Warns of a match on a list that lacks `[]`, or lacks every longer list. */
export function checkListCases(
  checker: Checker,
  { clauses, span }: Core.Match,
  { arrivals }: Slot,
  column: number | null,
): void {
  const cells = clauses.map(({ pattern }) =>
    bare(column !== null && pattern.kind === "list" ? pattern.before[column]! : pattern),
  );
  if (!cells.every((cell) => cell.kind === "list")) return;
  const { func, variable: self = null } = checker.enclosing ?? {};
  const isOfParameters = func?.body.span === span;
  // The parameter of a lambda is a binding, which says what the value must be.
  if (isOfParameters && !("variable" in func) && clauses.length === 1) return;
  const isPromised = isOfParameters && self !== null && checker.analysis.signatures.written.has(self);
  /** Whether the list may be empty by its signature, or is sure to get so since each call takes one item off. */
  const walks = ({ rest }: Core.ListPattern): boolean =>
    isPromised ||
    (rest?.kind === "name" &&
      clauses.every(({ guard }) => !guard) &&
      clauses.some(({ body }) => alwaysPasses(body, self, rest.variable)));
  afterwards(checker, () => {
    const isKnownList = arrivals.length > 0 && arrivals.every(({ value }) => value.shape.kind === "list");
    const missing =
      (isKnownList || arrivals.some(({ value }) => isUnknown(value))) && missingCase(cells, isKnownList, walks);
    if (missing) warn(checker, cells[0]!.span, problems.listCaseMissing(missing));
  });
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

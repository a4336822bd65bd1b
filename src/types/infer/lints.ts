/** Code that every value suits, and that still cannot do what it seems to. */
import type { Problem } from "../../diagnostics/problem.ts";
import type { Span } from "../../diagnostics/source.ts";
import * as problems from "../../diagnostics/type-problems.ts";
import type * as Core from "../../resolve/core.ts";
import { forEachPart } from "../../resolve/walk.ts";
import {
  type Arrival,
  isOutOfDate,
  isUnknown,
  type Kinds,
  knownKinds,
  type Site,
  type Slot,
  Trust,
} from "../flow/graph.ts";
import { wayOf } from "../report/ways.ts";
import { literalType } from "../stated/type.ts";
import { isSlip } from "../flow/slips.ts";
import { ALL_METHODS, kindsWith } from "../stated/builtins.ts";
import { suits } from "../flow/suits.ts";
import { needInWords, remedyFor, showSlot } from "../report/words.ts";
import { ALL, BOOLEANS, Kind, NUMERIC } from "../stated/type.ts";
import type { Checker } from "./checker.ts";

/** The question is asked once the definition's graph is complete. */
function afterwards(checker: Checker, span: Span, ask: () => Problem | null | false): void {
  checker.solver.work.afterwards.push(() => {
    const problem = ask();
    if (problem) checker.findings.push({ span, problem });
  });
}

/** All that can arrive other than `null`, or nothing if that is not known for certain. */
function certain(arrivals: readonly Arrival[]): readonly Arrival[] {
  const isVague = (each: Arrival): boolean =>
    isUnknown(each.value) || each.value.mask & (Kind.opaque | Kind.object | Kind.sequence)
      ? true
      : each.value.mask !== Kind.null && (each.trust < Trust.plain || isOutOfDate(each));
  return arrivals.some(isVague) ? [] : arrivals.filter(({ value }) => value.mask !== Kind.null);
}

function maskOf(arrivals: readonly Arrival[]): number {
  const mask = arrivals.reduce((mask, { value }) => mask | value.mask, 0);
  return mask | (mask & BOOLEANS && BOOLEANS) | (mask & (Kind.record | Kind.data) && Kind.record | Kind.data);
}

/** Whether a signature lists the constants that can arrive, and this is not among them. */
function isNoneOf(arrivals: readonly Arrival[], label: string | undefined): boolean {
  const isOther = (arrival: Arrival): boolean => {
    const { shape } = arrival.value;
    const listed = wayOf(arrival).at(-1)!.slot;
    const isListed = (each: Arrival): boolean => each.value.shape.kind === "scalar" && each.value.shape.label === label;
    return (
      shape.kind === "scalar" &&
      shape.label !== undefined &&
      listed.role === "frozen" &&
      !listed.arrivals.some(isListed)
    );
  };
  return label !== undefined && arrivals.length > 0 && arrivals.every(isOther);
}

export function checkPattern(checker: Checker, slot: Slot, pattern: Core.Pattern, need: Kinds): void {
  if (pattern.kind === "literal" && pattern.value === null) return;
  const { solver } = checker;
  afterwards(checker, pattern.span, () => {
    const { label } = pattern.kind === "literal" ? literalType(pattern.value) : {};
    if (isNoneOf(slot.arrivals, label))
      return problems.patternNeverMatches(`\`${label}\``, showSlot(solver, slot, true), null);
    const loose = { ...need, lengths: undefined, mask: need.mask | (need.mask & BOOLEANS && BOOLEANS) };
    if (slot.arrivals.some(({ value }) => suits(solver.world, value, loose))) return null;
    const [first] = certain(slot.arrivals);
    if (!first) return null;
    const remedy =
      pattern.kind === "literal" && first.value.mask & NUMERIC && need.mask & Kind.text
        ? problems.remedies.dropQuotes
        : remedyFor(solver, first.value, null);
    return problems.patternNeverMatches(needInWords(solver.world, need), showSlot(solver, slot), remedy);
  });
}

interface Operand {
  readonly slot: Slot;
  readonly site: Site;
}

const isWritten = ({ node }: Site): boolean =>
  node?.kind === "literal" || node?.kind === "list" || node?.kind === "record";

export function checkEquality(checker: Checker, one: Operand, other: Operand): void {
  // A comparison of two values that are written out is a demonstration.
  if (isWritten(one.site) && isWritten(other.site)) return;
  const { solver } = checker;
  solver.work.afterwards.push(() => {
    for (const [{ site }, { slot }] of [
      [one, other],
      [other, one],
    ] as const) {
      const { label } = site.node?.kind === "literal" ? literalType(site.node.value) : {};
      if (isNoneOf(slot.arrivals, label))
        return void checker.findings.push({
          span: site.span!,
          problem: problems.neverEqual(label!, showSlot(solver, slot, true), null),
        });
    }
    const [a, b] = [certain(one.slot.arrivals), certain(other.slot.arrivals)];
    if (a.length === 0 || b.length === 0 || maskOf(a) & maskOf(b)) return;
    const [odd, usual] =
      isWritten(one.site) || (!isWritten(other.site) && maskOf(a) & (Kind.promise | Kind.data))
        ? [one, other]
        : [other, one];
    const remedy = remedyFor(solver, certain(odd.slot.arrivals)[0]!.value, {
      kind: "kinds",
      mask: knownKinds(usual.slot),
    });
    checker.findings.push({
      span: odd.site.span!,
      problem: problems.neverEqual(showSlot(solver, odd.slot), showSlot(solver, usual.slot), remedy),
    });
  });
}

export function checkLookUp(checker: Checker, sought: Slot, held: Slot, site: Site): void {
  const { solver } = checker;
  if (site.call?.args?.every(isWritten)) return;
  afterwards(checker, site.span!, () => {
    const [own, others] = [certain(sought.arrivals), certain(held.arrivals)];
    if (own.length === 0 || others.length === 0 || maskOf(own) & maskOf(others)) return null;
    const remedy = remedyFor(solver, own[0]!.value, { kind: "kinds", mask: maskOf(others) & ALL });
    return problems.neverFound(showSlot(solver, sought), site.expected!.owner.name, showSlot(solver, held), remedy);
  });
}

/** Of a value that is not known, a method is taken on trust, unless its name is a slip away from one of JavaScript's. */
export function checkMethod(checker: Checker, object: Slot, name: string, span: Span): void {
  const similar = kindsWith(name) ? undefined : ALL_METHODS.find((method) => isSlip(name, method));
  const hasIt = ({ value }: Arrival): boolean =>
    !isUnknown(value) && suits(checker.solver.world, value, { kind: "call", method: name });
  if (similar) afterwards(checker, span, () => !object.arrivals.some(hasIt) && problems.methodNearMiss(name, similar));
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
  if (name) checker.findings.push({ span: value.span, problem: problems.resultUnused(name) });
}

const bare = (pattern: Core.Pattern): Core.Pattern => (pattern.kind === "as" ? bare(pattern.pattern) : pattern);

/** Warns of a match on a list that lacks `[]`, or lacks every longer list. */
export function checkListCases(
  checker: Checker,
  { clauses, span }: Core.Match,
  columns: readonly Slot[],
  hasColumns: boolean,
): void {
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
  columns.forEach(({ arrivals }, column) => {
    const cells = clauses.map(({ pattern }) =>
      hasColumns && pattern.kind === "list" ? bare(pattern.before[column]!) : bare(pattern),
    );
    if (cells.length === 0 || !cells.every((cell) => cell.kind === "list")) return;
    afterwards(checker, cells[0]!.span, () => {
      const isKnownList = arrivals.length > 0 && arrivals.every(({ value }) => value.shape.kind === "list");
      const missing =
        (isKnownList || arrivals.some(({ value }) => isUnknown(value))) && missingCase(cells, isKnownList, walks);
      return missing ? problems.listCaseMissing(missing) : null;
    });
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

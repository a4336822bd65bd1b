/** Faults of matching: a pattern that is for no value, and a value that no pattern is for. */
import type { Problem } from "../diagnostics/problem.ts";
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import { subpatterns } from "../resolve/walk.ts";
import { type Place, Scope } from "./checker.ts";
import { joinAll } from "./combine.ts";
import { similarField } from "./field-names.ts";
import { blameAbsence, habit } from "./needs.ts";
import { shapeOf, take, type Trial } from "./patterns.ts";
import { printType } from "./print.ts";
import { suspicionOf } from "./suspects.ts";
import * as T from "./type.ts";
import { ANY, Kind, NEVER, type Type } from "./type.ts";
import { placeIn } from "./written.ts";

/** Whether a pattern that suits none of what is left would suit no value that ever gets here. */
export function isForNoValue(
  { checker, scope, stranger }: Trial,
  pattern: Core.Pattern,
  whole: Type,
  subject: Core.Expression,
): boolean {
  const { given, isPromised } = stranger!;
  const isWrittenOut = (value: Core.Item): boolean =>
    value.kind === "list"
      ? value.items.every(isWrittenOut)
      : value.kind === "literal" || value.kind === "record" || value.kind === "construct";
  if (!isPromised && (scope.isOneOfMany || given.mask === Kind.null || isWrittenOut(subject))) return false;
  // Without a signature, a match that tells kinds of values apart may well have clauses to spare.
  const func = checker.run?.func;
  const isSigned =
    func && "variable" in func && scope.unit.analysis.signatures.written.has(func.variable as Core.Variable);
  const { kind } = stranger!.pattern;
  const isSlip =
    kind === "constructor" ||
    given.mask & (Kind.data | Kind.promise) ||
    (kind === "literal" && given.kind === "scalar");
  if (!isPromised && !isSigned && !isSlip) return false;
  const again: Trial = { checker, scope: new Scope(scope.unit, scope) };
  return !take(pattern, whole, undefined, again) && again.stranger?.pattern === stranger!.pattern;
}

/** `"0"` for `0`: the one text among the patterns for a number. */
export function isQuotedNumber(
  { pattern, given }: NonNullable<Trial["stranger"]>,
  clauses: readonly Core.Clause[],
): boolean {
  if (
    given.mask !== Kind.number ||
    pattern.kind !== "literal" ||
    typeof pattern.value !== "string" ||
    clauses.length > 100
  )
    return false;
  const constants = (part: Core.Pattern): Core.Constant[] =>
    part.kind === "literal" ? [part.value] : subpatterns(part).flatMap(constants);
  const all = clauses.flatMap((clause) => constants(clause.pattern));
  return (
    /^-?\d+$/.test(pattern.value) &&
    !all.includes(Number(pattern.value)) &&
    all.filter((value) => typeof value === "string").length === 1
  );
}

export function blamePattern(trial: Trial): void {
  const { checker, scope } = trial;
  const { pattern, given } = trial.stranger!;
  const wanted = shapeOf(pattern, trial);
  checker.faults.push({
    unit: scope.unit,
    span: pattern.span,
    given,
    place: undefined,
    call: checker.run?.func.span,
    word: () =>
      problems.patternNeverMatches(
        `\`${printType(wanted)}\``,
        printType(given),
        habit({ given, wanted, path: [] }, undefined, false),
      ),
  });
}

/** No pattern takes the value. That is a fault if it is of another type, lacks a field, or is a tuple of another length. */
export function blameSubject(
  trial: Trial,
  patterns: readonly Core.Pattern[],
  whole: Type,
  subjects: readonly Core.Expression[],
  hasColumns: boolean,
): void {
  const { checker, scope, stranger } = trial;
  const { unit } = scope;
  const first = patterns[0]!;
  const column =
    stranger && hasColumns
      ? patterns
          .flatMap((pattern) =>
            pattern.kind === "list"
              ? [
                  pattern.before.findIndex(
                    ({ span }) => span.start <= stranger.pattern.span.start && stranger.pattern.span.end <= span.end,
                  ),
                ]
              : [],
          )
          .find((index) => index >= 0)
      : undefined;
  const subject = subjects[column ?? 0]!;
  const where = { scope, span: subject.span };
  const lacking = stranger ? null : lackingField(first, whole);
  if (lacking) {
    const { name, holder, pattern } = lacking;
    const similar = similarField(name, holder);
    const place: Place | undefined = unit.placeOf(
      subjects[hasColumns && first.kind === "list" ? Math.max(0, first.before.indexOf(pattern)) : 0]!,
    );
    const word = (): Problem => problems.fieldMissing(name, problems.itIs(printType(holder)), similar, true);
    checker.faults.push({ unit, span: pattern.span, given: holder, place, field: { name, similar }, word });
    return;
  }
  const isOtherLength =
    !hasColumns &&
    whole.kind === "tuple" &&
    whole.members.length > 1 &&
    patterns.every(
      (pattern) =>
        pattern.kind === "list" &&
        !pattern.rest &&
        pattern.before.length > 1 &&
        pattern.before.length !== whole.members.length,
    );
  // A constant that fails its pattern is there to throw.
  if ((!stranger && !isOtherLength) || subject.kind === "literal") return;
  const { pattern, given } = stranger ?? { pattern: first, given: whole };
  if (blameAbsence(checker, given)) return;
  // Where a pattern has been marked, that is the one warning.
  if (patterns.length > 1 && checker.faults.some(({ span }) => span === pattern.span) && subject.kind === "reference")
    return;
  for (
    let at = checker.faults.length - 1;
    at >= 0 &&
    patterns.some(
      ({ span }) => span.start <= checker.faults[at]!.span.start && checker.faults[at]!.span.end <= span.end,
    );
    at--
  )
    checker.faults.pop();
  const wanted = shapeOf(pattern, trial);
  const needs = `\`${printType(wanted)}\``;
  const remedy = habit({ given, wanted, path: [] }, undefined, false);
  const isWhole = given.hash === (hasColumns && whole.kind === "tuple" ? whole.members[column ?? 0]! : whole).hash;
  const isParameter = subject.kind === "reference" && checker.run?.func.parameters.includes(subject.variable);
  if (isWhole && !isParameter) {
    const place = placeIn(unit.analysis, pattern.span.start).replace(`${unit.analysis.source.filename}:`, "");
    checker.fault(where, subject, {
      given,
      needs,
      wanted,
      suspicion: suspicionOf(given, wanted.mask),
      word: () => problems.noPatternMatches(printType(given), needs, place, remedy),
    });
  } else {
    const word = (): Problem => problems.patternNeverMatches(needs, printType(given), remedy);
    checker.faults.push({
      unit,
      span: pattern.span,
      given,
      place: stranger?.place ?? unit.placeOf(subject),
      needs,
      wanted,
      suspicion: suspicionOf(given, wanted.mask),
      word,
    });
  }
}

function lackingField(pattern: Core.Pattern, type: Type): { name: string; holder: Type; pattern: Core.Pattern } | null {
  if (pattern.kind === "as") return lackingField(pattern.pattern, type);
  if (pattern.kind === "list" && type.kind === "tuple")
    return pattern.before.map((part, index) => lackingField(part, type.members[index] ?? ANY)).find(Boolean) ?? null;
  if (pattern.kind !== "record" || !(type.mask & Kind.record) || type.kind === "any") return null;
  const records = T.membersOf(type).filter((member) => member.kind === "record");
  for (const { key, pattern: part } of pattern.fields) {
    if (records.every(({ fields, others }) => others === "none" && !fields.has(key)))
      return { name: key, holder: type, pattern };
    const inner = lackingField(part, joinAll(records.map(({ fields }) => fields.get(key) ?? NEVER)));
    if (inner) return inner;
  }
  return null;
}

/** A marked value that no pattern is for, but perhaps a last one that takes anything. */
export function blameLeft(
  trial: Trial,
  patterns: readonly Core.Pattern[],
  left: Type,
  subjects: readonly Core.Expression[],
  hasColumns: boolean,
  hasCatchAll = false,
): void {
  subjects.forEach((subject, column) => {
    const given = !hasColumns ? left : left.kind === "tuple" ? left.members[column]! : NEVER;
    if (!T.membersOf(given).some(({ suspicion }) => suspicion)) return;
    const cells = patterns.flatMap((pattern) =>
      !hasColumns ? pattern : pattern.kind === "list" ? (pattern.before[column] ?? []) : [],
    );
    const shapes = cells.map((cell) => shapeOf(cell, trial));
    const wanted = joinAll(shapes.at(-1)?.kind === "any" ? shapes.slice(0, -1) : shapes);
    const suspicion = suspicionOf(given, wanted.mask, wanted.kind === "data" ? wanted.family : undefined);
    if (!suspicion) return;
    // A last clause that is needed for other constructors says nothing for the value. Any other is there for it.
    const isOfFamily = (member: Type): boolean =>
      member.kind === "data" && wanted.kind === "data" && member.family === wanted.family && member.args.length > 0;
    if (hasCatchAll && !T.membersOf(given).some(isOfFamily)) return;
    const needs = `\`${printType(wanted)}\``;
    const word = (): Problem => problems.patternNeverMatches(needs, printType(suspicion.given), suspicion.remedy);
    const { unit } = trial.scope;
    trial.checker.faults.push({
      unit,
      span: cells[0]!.span,
      given,
      place: unit.placeOf(subject),
      needs,
      wanted,
      suspicion,
      isPartial: true,
      word,
    });
  });
}

/** `IF`, matches and bindings: which ways can be taken, and what is known on each. */
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import * as problems from "../diagnostics/type-problems.ts";
import { isExpression } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import { type Checker, type Goal, type Place, Scope } from "./checker.ts";
import { joinAll } from "./combine.ts";
import { excuse } from "./excuses.ts";
import { checkListCases } from "./list-cases.ts";
import { similarField } from "./field-names.ts";
import { blameAbsence, habit } from "./needs.ts";
import { bindUnknown, COLUMNS, leave, shapeOf, take, type Trial } from "./patterns.ts";
import { printType } from "./print.ts";
import { joinBranches, suspicionOf } from "./suspects.ts";
import { narrow, test, TESTED } from "./tests.ts";
import * as T from "./type.ts";
import { ANY, Kind, NEVER, type Type } from "./type.ts";
import { placeIn } from "./written.ts";

/** The ways through one choice. */
class Ways {
  type = NEVER;
  /** The scope of the one way that comes to an end, if there is just one. */
  after: Scope | null = null;
  readonly tests: Core.Expression[] = [];
  isOpaque = false;
  readonly #checker: Checker;
  readonly #scope: Scope;
  readonly #faulty: { faults: readonly [number, number]; own: readonly [number, number]; tests: number }[] = [];
  readonly #branches: { type: Type; span: Span }[] = [];
  #start = -1;
  #count = 0;

  constructor(checker: Checker, scope: Scope) {
    this.#checker = checker;
    this.#scope = scope;
  }

  /** Looks at a test or a subject. */
  ask<Answer>(expression: Core.Expression, look: () => Answer): Answer {
    const { javaScriptCalls } = this.#checker;
    const answer = look();
    this.isOpaque ||= this.#checker.javaScriptCalls > javaScriptCalls;
    this.tests.push(expression);
    return answer;
  }

  go(scope: Scope, { span, look }: Branch): void {
    const checker = this.#checker;
    const [first, from] = [checker.faults.length, checker.suited.length];
    if (this.#count++ === 0) this.#start = from;
    const type = look(scope);
    if (type.kind !== "never") this.after = this.after ? this.#scope : scope;
    this.#branches.push({ type, span });
    if (checker.faults.length > first && this.#faulty.length < 50)
      this.#faulty.push({
        faults: [first, checker.faults.length],
        own: [from, checker.suited.length],
        tests: this.tests.length,
      });
  }

  finish(): this {
    this.type = joinBranches(this.#branches, this.#scope);
    for (const { faults, own, tests } of this.#faulty.reverse()) {
      const asked = [this.tests[0]!, ...this.tests.slice(Math.max(1, tests - 20), tests)];
      const guard = {
        tests: asked,
        isOpaque: this.isOpaque,
        isDecided: this.#count === 1,
        rivals: { start: this.#start, own },
      };
      excuse(this.#checker, faults[0], this.#scope, guard, faults[1]);
    }
    return this;
  }
}

export interface Branch {
  readonly span: Span;
  readonly look: (scope: Scope) => Type;
}

export interface Chosen {
  readonly type: Type;
  readonly after: Scope | null;
}

export function choose(checker: Checker, condition: Core.Expression, scope: Scope, yes: Branch, no: Branch): Chosen {
  const ways = new Ways(checker, scope);
  const outcome = ways.ask(condition, () => test(checker, condition, scope));
  if (outcome.yes) ways.go(outcome.yes, yes);
  if (outcome.no) ways.go(outcome.no, no);
  return ways.finish();
}

export function match(checker: Checker, node: Core.Match, scope: Scope, goal: Goal | null): Chosen {
  const { subject, clauses } = node;
  const { unit } = scope;
  const columns = subject.kind === "list" && subject.items.every(isExpression) ? subject.items : null;
  const ways = new Ways(checker, scope);
  const whole = ways.ask(subject, () =>
    columns
      ? T.tuple(columns.map((column) => checker.evaluate(column, scope, TESTED)))
      : checker.evaluate(subject, scope, TESTED),
  );
  if (!scope.isOneOfMany && unit === checker.main) checkListCases(checker, node, whole, scope);
  const places = columns?.map((column) => unit.placeOf(column));
  const place = columns ? COLUMNS : unit.placeOf(subject);
  /** What is known of the subject is known of the variables in it. */
  const knowing = (type: Type, outer: Scope): Scope => {
    if (type.hash === whole.hash) return outer;
    if (!columns) return narrow(checker, subject, outer, () => type);
    if (type.kind !== "tuple" || whole.kind !== "tuple") return outer;
    return columns.reduce(
      (at, column, index) =>
        type.members[index] === whole.members[index] ? at : narrow(checker, column, at, () => type.members[index]!),
      outer,
    );
  };

  let left = whole;
  let outer = scope;
  let isTaken = false;
  let stranger: Trial["stranger"];
  for (const { pattern, guard, body } of clauses) {
    const trial: Trial = { checker, scope: outer, places };
    const taken = take(pattern, left, place, trial);
    if (!taken) {
      stranger ??= trial.stranger;
      if (trial.stranger && isForNoValue(trial, pattern, whole, subject)) blamePattern(trial);
      continue;
    }
    isTaken = true;
    const inner = knowing(taken, outer);
    const outcome = guard && ways.ask(guard, () => test(checker, guard, inner));
    const entered = outcome ? outcome.yes : inner;
    if (entered) ways.go(entered, { span: body.span, look: (at) => checker.evaluate(body, at, goal) });
    // What is left for a last clause that only throws has not been dealt with.
    if (
      body.kind === "primitive-call" &&
      body.primitive.result === "never" &&
      !guard &&
      leave(pattern, left).kind === "never"
    )
      break;
    if (outcome?.no) {
      if (leave(pattern, left).kind !== "never" || !T.isKnown(left)) continue;
      // A guard that fails tells of the subject too, where the pattern does no more than name it.
      outer = inner === outer ? outcome.no : outer;
      left = afterGuard(pattern, left, outcome.no);
      continue;
    }
    const over = leave(pattern, left);
    const isLast =
      over.kind === "never" && (left.kind !== "never" || pattern.kind === "any" || pattern.kind === "name");
    left = over;
    if (isLast) break;
  }
  ways.finish();
  if (isTaken)
    blameLeft(
      { checker, scope },
      clauses.map(({ pattern }) => pattern),
      left,
      columns ?? [subject],
      columns !== null,
    );
  if (isTaken || clauses.length === 0) return ways;
  blameSubject(
    { checker, scope, stranger },
    clauses.map(({ pattern }) => pattern),
    whole,
    columns ?? [subject],
    columns !== null,
  );
  return { type: NEVER, after: null };
}

/** A marked value that no pattern is for. */
function blameLeft(
  trial: Trial,
  patterns: readonly Core.Pattern[],
  left: Type,
  subjects: readonly Core.Expression[],
  hasColumns: boolean,
): void {
  subjects.forEach((subject, column) => {
    const given = !hasColumns ? left : left.kind === "tuple" ? left.members[column]! : NEVER;
    if (!T.membersOf(given).some(({ suspicion }) => suspicion)) return;
    const cells = patterns.flatMap((pattern) =>
      !hasColumns ? pattern : pattern.kind === "list" ? (pattern.before[column] ?? []) : [],
    );
    const shapes = cells.map((cell) => shapeOf(cell, trial));
    const wanted = joinAll(shapes.at(-1)?.kind === "any" ? shapes.slice(0, -1) : shapes);
    const suspicion = suspicionOf(given, wanted.mask);
    if (!suspicion) return;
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

function afterGuard(pattern: Core.Pattern, type: Type, scope: Scope): Type {
  if (pattern.kind === "name") return scope.find(pattern.variable) ?? type;
  if (pattern.kind !== "list" || pattern.rest || type.kind !== "tuple") return type;
  return T.tuple(type.members.map((member, index) => afterGuard(pattern.before[index]!, member, scope)));
}

/** Whether a pattern that suits none of what is left would suit no value that ever gets here. */
function isForNoValue(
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

function blamePattern(trial: Trial): void {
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
function blameSubject(
  trial: Trial,
  patterns: readonly Core.Pattern[],
  whole: Type,
  subjects: readonly Core.Expression[],
  hasColumns: boolean,
): boolean {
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
    return true;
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
  if ((!stranger && !isOtherLength) || subject.kind === "literal") return false;
  const { pattern, given } = stranger ?? { pattern: first, given: whole };
  if (blameAbsence(checker, given)) return true;
  // Where a pattern has been marked, that is the one warning.
  if (
    checker.faults.at(-1)?.word &&
    patterns.length > 1 &&
    checker.faults.some(({ span }) => span === pattern.span) &&
    subject.kind === "reference"
  )
    return true;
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
  return true;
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

/** A binding, which must match. `source` is the value, or the list whose items are bound. */
export function bind(
  checker: Checker,
  pattern: Core.Pattern,
  type: Type,
  source: Core.Expression,
  scope: Scope,
  place: Place | undefined,
): void {
  const trial: Trial = { checker, scope };
  if (take(pattern, type, place, trial))
    return type.kind === "union" ? blameLeft(trial, [pattern], type, [source], false) : undefined;
  blameSubject(trial, [pattern], type, [source], false);
  bindUnknown(pattern, trial);
}

/** The clauses of a `TRY`, which may be given anything. */
export function handle(checker: Checker, clauses: readonly Core.Clause[], scope: Scope, goal: Goal | null): Type {
  return joinAll(
    clauses.map(({ pattern, guard, body }) => {
      const trial = { checker, scope };
      if (!take(pattern, T.FOREIGN, undefined, trial)) bindUnknown(pattern, trial);
      const inner = guard ? test(checker, guard, scope).yes : scope;
      return inner ? checker.evaluate(body, inner, goal) : NEVER;
    }),
  );
}

/** `IF`, matches and bindings: which ways can be taken, and what is known on each. */
import { isExpression } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import { type Checker, type Goal, type Instance, type Place, Scope } from "./checker.ts";
import { joinAll } from "./combine.ts";
import { excuse } from "./excuses.ts";
import { checkListCases } from "./list-cases.ts";
import { bindUnknown, COLUMNS, leave, take, type Trial } from "./patterns.ts";
import { joinBranches, type Sibling } from "./suspects.ts";
import { narrow, test, TESTED } from "./tests.ts";
import * as T from "./type.ts";
import { NEVER, type Type } from "./type.ts";
import { blameLeft, blamePattern, blameSubject, isForNoValue, isQuotedNumber } from "./unmatched.ts";

const MOST_REMEMBERED = 12;

/** The ways through one choice. */
class Ways {
  type = NEVER;
  /** The scope of the one way that comes to an end, if there is just one. */
  after: Scope | null = null;
  readonly tests: Core.Expression[] = [];
  isOpaque = false;
  isTested = false;
  readonly #checker: Checker;
  readonly #scope: Scope;
  readonly #faulty: { faults: readonly [number, number]; own: readonly [number, number]; tests: number }[] = [];
  readonly #branches: Sibling[] = [];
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

  go(scope: Scope, { span, home, expression, look }: Branch): void {
    const checker = this.#checker;
    const [first, from] = [checker.faults.length, checker.suited.length];
    if (this.#count++ === 0) this.#start = from;
    const type = look(scope);
    if (type.kind !== "never") this.after = this.after ? this.#scope : scope;
    this.#branches.push({ type, span, home, expression });
    if (checker.faults.length > first && this.#faulty.length < 50)
      this.#faulty.push({
        faults: [first, checker.faults.length],
        own: [from, checker.suited.length],
        tests: this.tests.length,
      });
  }

  finish(): this {
    this.type = joinBranches(this.#checker, this.#branches, this.#scope);
    for (const { faults, own, tests } of this.#faulty.reverse()) {
      const asked = [this.tests[0]!, ...this.tests.slice(Math.max(1, tests - 20), tests)];
      const guard = {
        tests: asked,
        isOpaque: this.isOpaque,
        isDecided: this.#count === 1,
        isTested: this.isTested,
        rivals: { start: this.#start, own },
      };
      excuse(this.#checker, faults[0], this.#scope, guard, faults[1]);
    }
    return this;
  }
}

export interface Branch extends Omit<Sibling, "type"> {
  readonly look: (scope: Scope) => Type;
}

export interface Chosen {
  readonly type: Type;
  readonly after: Scope | null;
}

export function choose(checker: Checker, condition: Core.Expression, scope: Scope, yes: Branch, no: Branch): Chosen {
  const ways = new Ways(checker, scope);
  ways.isTested = true;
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
  /** What is left for a last clause that takes anything. */
  let passedOver: Type | null = null;
  const hasPromisedParts =
    whole.kind === "tuple" && whole.members.some((member) => member.kind === "union" && member.isPromised);
  const earlier: Core.Pattern[] = [];
  let stranger: Trial["stranger"];
  for (const { pattern, guard, body } of clauses) {
    const trial: Trial = { checker, scope: outer, places };
    let taken = take(pattern, left, place, trial);
    // After `[null null]`, the `b` of `[null b]` is no `null`.
    if (taken && earlier.length > 0)
      taken = take(
        pattern,
        earlier.reduce((type, other) => leave(other, type), taken),
        place,
        trial,
      );
    if (trial.stranger && isQuotedNumber(trial.stranger, clauses)) blamePattern(trial);
    if (!taken) {
      stranger ??= trial.stranger;
      if (trial.stranger && isForNoValue(trial, pattern, whole, subject)) blamePattern(trial);
      continue;
    }
    const isTakenBefore = isTaken || stranger !== undefined;
    isTaken = true;
    const inner = knowing(taken, outer);
    ways.isTested ||= guard !== null;
    const outcome = guard && ways.ask(guard, () => test(checker, guard, inner));
    const entered = outcome ? outcome.yes : inner;
    if (entered) {
      // Spelt out, since a spread that adds a field is very slow on Node 20.
      const { span, home, expression } = sourceOf(body, entered);
      ways.go(entered, { span, home, expression, look: (at) => checker.evaluate(body, at, goal) });
    }
    // What is left for a last clause that only throws has not been dealt with.
    if (
      body.kind === "primitive-call" &&
      body.primitive.result === "never" &&
      !guard &&
      leave(pattern, left).kind === "never"
    )
      break;
    // A clause that answers yes or no is there to tell values apart.
    const isAnswer = body.kind === "literal" && typeof body.value === "boolean";
    if (!guard && isTakenBefore && takesAll(pattern) && !isAnswer) passedOver = left;
    if (outcome?.no) {
      if (leave(pattern, left).kind !== "never" || !T.isKnown(left)) continue;
      // A guard that fails tells of the subject too, where the pattern does no more than name it.
      outer = inner === outer ? outcome.no : outer;
      left = afterGuard(pattern, left, outcome.no);
      continue;
    }
    if (hasPromisedParts && earlier.length < MOST_REMEMBERED) earlier.push(pattern);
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
      passedOver ?? left,
      columns ?? [subject],
      columns !== null,
      passedOver !== null,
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

function takesAll(pattern: Core.Pattern): boolean {
  const isFree = ({ kind }: Core.Pattern): boolean => kind === "any" || kind === "name";
  return isFree(pattern) || (pattern.kind === "list" && pattern.before.length > 1 && pattern.before.every(isFree));
}

/** A branch that only calls a lambda gives what that does. */
function sourceOf(body: Core.Expression, scope: Scope): Omit<Branch, "look"> {
  const callee =
    body.kind === "call" && body.callee.kind === "reference" ? scope.find(body.callee.variable) : undefined;
  if (callee?.kind !== "closure" || "variable" in callee.func) return resultOf(body);
  return { ...resultOf(callee.func.body), home: (callee as Instance).scope };
}

/** The expression that gives the value of a `LET` or the like. */
export function resultOf(body: Core.Expression): Omit<Branch, "look"> {
  let last = body;
  while (last.kind === "block" || (last.kind === "match" && last.clauses.length === 1))
    last = last.kind === "block" ? last.result : last.clauses[0]!.body;
  return { span: last.span, expression: last };
}

function afterGuard(pattern: Core.Pattern, type: Type, scope: Scope): Type {
  if (pattern.kind === "name") return scope.find(pattern.variable) ?? type;
  if (pattern.kind !== "list" || pattern.rest || type.kind !== "tuple") return type;
  return T.tuple(type.members.map((member, index) => afterGuard(pattern.before[index]!, member, scope)));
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
  // A list that is sure to have a head may well have one of another type.
  if (pattern.kind === "list" && type.kind === "list") checker.clear(type.item, T.Kind.all);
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

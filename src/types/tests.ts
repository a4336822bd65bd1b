/** What a test tells of the variables in it, on each of its two ways out. */
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import { type Checker, Scope } from "./checker.ts";
import { falsy, join, mapMembers, only, truthy, without, withoutTag } from "./combine.ts";
import { equality } from "./equality.ts";
import { excuse } from "./excuses.ts";
import { kindTests } from "./primitives.ts";
import { printType } from "./print.ts";
import * as T from "./type.ts";
import { Kind, NEVER, type Type } from "./type.ts";

/** A way that cannot be taken is `null`. */
export interface Outcome {
  readonly type: Type;
  readonly yes: Scope | null;
  readonly no: Scope | null;
}

/** Deeper than this, a test narrows nothing, so that finding a variable stays quick. */
const DEEPEST_SCOPE = 600;

/** A scope in which the variable, or the field of one, has a narrower type. */
export function narrow(checker: Checker, expression: Core.Argument, scope: Scope, change: (type: Type) => Type): Scope {
  if (expression.kind === "field") {
    const atPath = (type: Type, at: number): Type =>
      at === expression.path.length
        ? change(type)
        : mapMembers(type, (member) => {
            const key = expression.path[at]!;
            if (member.kind !== "record" || checker.changes.isAssigned(key)) return member;
            const field = member.fields.get(key);
            if (!field)
              return member.others === "none" && atPath(T.NULL, at + 1).kind === "never"
                ? NEVER
                : member.others === "promised"
                  ? T.record(new Map(member.fields).set(key, T.ANY), "promised")
                  : member;
            const changed = atPath(field, at + 1);
            if (changed.hash === field.hash) return member;
            return changed.kind === "never" ? NEVER : T.record(new Map(member.fields).set(key, changed), member.others);
          });
    return narrow(checker, expression.object, scope, (type) => atPath(type, 0));
  }
  if (expression.kind !== "reference" || scope.depth > DEEPEST_SCOPE) return scope;
  const old = checker.steps.lookUp(checker, expression.variable, scope);
  const type = change(old);
  if (type.hash === old.hash) return scope;
  const inner = new Scope(scope.unit, scope);
  inner.types.set(expression.variable, type);
  return inner;
}

export function test(checker: Checker, expression: Core.Expression, scope: Scope): Outcome {
  if (expression.kind === "logical") return testAll(checker, expression, scope, (last, at) => test(checker, last, at));
  const name = expression.kind === "primitive-call" ? expression.primitive.name : null;
  const args = (expression.kind === "primitive-call" ? expression.args : []) as readonly Core.Expression[];
  if (name === "not" && args.length === 1) {
    const { yes, no } = test(checker, args[0]!, scope);
    return { type: yes && no ? T.BOOLEAN : no ? T.TRUE : T.FALSE, yes: no, no: yes };
  }

  const type = checker.evaluate(expression, scope, TESTED);
  if (type.kind === "promise" && expression.kind === "call")
    checker.fault({ scope, span: expression.span }, expression, {
      given: type,
      word: () => problems.promiseUsed(printType(type), "tested"),
    });
  let yes = type.kind === "never" || truthy(type).kind !== "never" ? scope : null;
  let no = type.kind === "never" || falsy(type).kind !== "never" ? scope : null;
  const split = (subject: Core.Expression, ifYes: (type: Type) => Type, ifNo: (type: Type) => Type): void => {
    yes &&= narrow(checker, subject, yes, ifYes);
    no &&= narrow(checker, subject, no, ifNo);
  };

  const kind = name === null ? undefined : kindTests.get(name);
  if (kind && args[0]) {
    split(
      args[0],
      (old) => (old.kind === "any" && kind[0] !== Kind.function ? kind[1] : only(old, kind[0])),
      (old) => without(old, kind[0]),
    );
  } else if ((name === "=" || name === "not=" || name === "same?") && args.length === 2) {
    const at = args.findLastIndex(
      (argument) =>
        argument.kind === "literal" || (argument.kind === "reference" && argument.variable.name.startsWith("*")),
    );
    if (at >= 0) {
      const constant = checker.evaluate(args[at]!, scope);
      const equal = (old: Type): Type =>
        mapMembers(old, (member) => (equality(member, constant) === false ? NEVER : member));
      const unequal = (old: Type): Type =>
        mapMembers(old, (member) => {
          if (member.kind === "data" && constant.kind === "data" && constant.tags)
            return withoutTag(member, constant.tags[0]!);
          return equality(member, constant) ? NEVER : member;
        });
      split(args[1 - at]!, name === "not=" ? unequal : equal, name === "not=" ? equal : unequal);
    }
  } else {
    split(expression, truthy, falsy);
    // A variable that holds the outcome of a test tells what the test told.
    const earlier = expression.kind === "reference" && scope.unit.tests.get(expression.variable);
    if (earlier && checker.fuel > 0) {
      const { length } = checker.faults;
      yes &&= test(checker, earlier, yes).yes ?? yes;
      no &&= test(checker, earlier, no).no ?? no;
      checker.faults.length = length;
    }
  }
  return { type, yes, no };
}

/** The goal of a value that may be missing. */
export const TESTED = { run: null, outer: null, need: null };

/** `AND` and `OR`. The last operand is left to `last`, since it may be no test at all. */
export function testAll(
  checker: Checker,
  { operator, operands }: Core.Logical,
  scope: Scope,
  last: (operand: Core.Expression, scope: Scope) => Outcome,
): Outcome {
  const isAnd = operator === "and";
  let type = NEVER;
  let onward: Scope | null = scope;
  /** The scope in which it has stopped early, if there is just one way to. */
  let stopped: Scope | null = null;
  const { javaScriptCalls } = checker;
  for (let index = 0; onward && index < operands.length; index++) {
    const isLast = index === operands.length - 1;
    const before = checker.faults.length;
    const outcome: Outcome = isLast ? last(operands[index]!, onward) : test(checker, operands[index]!, onward);
    if (index > 0 && checker.faults.length > before)
      excuse(checker, before, scope, {
        tests: operands.slice(Math.max(0, index - 20), index),
        isOpaque: checker.javaScriptCalls > javaScriptCalls,
        isDecided: stopped === null,
      });
    const stop = isAnd ? outcome.no : outcome.yes;
    if (stop) stopped = stopped ? scope : stop;
    if (isLast || stop) type = join(type, isLast ? outcome.type : (isAnd ? falsy : truthy)(outcome.type));
    onward = isAnd ? outcome.yes : outcome.no;
  }
  return isAnd ? { type, yes: onward, no: stopped } : { type, yes: stopped, no: onward };
}

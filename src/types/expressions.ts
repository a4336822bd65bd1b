/** The type of each form of Core. A goal is passed down to the smallest expressions that give the value. */
import { isHole } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import { bind, type Branch, choose, handle, match, resultOf } from "./branches.ts";
import { demandFunction } from "./calls.ts";
import type { Checker, Goal, Scope, Site } from "./checker.ts";
import { enter, list, record } from "./collections.ts";
import { awaited, falsy, truthy, join, widen } from "./combine.ts";
import { defineFunctions, promisedConstant } from "./definitions.ts";
import { escape } from "./escapes.ts";
import { excuse, excuseThrows } from "./excuses.ts";
import { checkDropped, checkFinally, noteDropped } from "./lost-values.ts";
import { callMethod, readMember } from "./members.ts";
import { demand } from "./needs.ts";
import { applyPrimitive, demandItems } from "./primitives.ts";
import { suspectDigits, suspectNesting, suspectPromise, suspectRecord } from "./suspects.ts";
import { testAll, TESTED } from "./tests.ts";
import * as T from "./type.ts";
import { ANY, Kind, NEVER, type Type } from "./type.ts";

export function evaluate(checker: Checker, expression: Core.Expression, scope: Scope, goal: Goal | null): Type {
  checker.fuel--;
  checker.depth++;
  const before = checker.faults.length;
  let type = typeOf(checker, expression, scope, goal);
  checker.depth--;
  checker.observer?.expression(expression, type, scope);
  const need = goal?.need;
  if (need && !passesGoalOn(expression, type)) {
    const isMarked =
      checker.faults.length > before &&
      (expression.kind === "list" || expression.kind === "record" || expression.kind === "construct");
    if (
      !isMarked &&
      !demand(checker, need.isAwaited ? awaited(type) : type, need, { scope, span: expression.span }, expression)
    )
      type = NEVER;
  }
  return type;
}

function passesGoalOn({ kind }: Core.Expression, type: Type): boolean {
  return (
    kind === "if" ||
    kind === "match" ||
    kind === "block" ||
    kind === "logical" ||
    kind === "loop" ||
    kind === "try" ||
    kind === "finally" ||
    type.kind === "never"
  );
}

function typeOf(checker: Checker, node: Core.Expression, scope: Scope, goal: Goal | null): Type {
  switch (node.kind) {
    case "literal":
      if (typeof node.value === "string")
        return suspectDigits(T.typeOfConstant(node.value), node.value, node.span, scope);
      if (!isHole(node)) return T.typeOfConstant(node.value);
      if (node.attempt) quietly(checker, () => evaluate(checker, node.attempt!, scope, null));
      return ANY;
    case "reference":
      return checker.steps.lookUp(checker, node.variable, scope);
    case "primitive-value":
      return T.operator(node.primitive);
    case "global":
    case "embedded":
      return T.FOREIGN;
    case "field":
      return readPath(checker, node, scope, goal === TESTED);
    case "call":
    case "method-call":
    case "primitive-call":
    case "construct":
      return call(checker, node, scope, goal);
    case "tail-call": {
      const { run } = checker;
      const type = evaluate(checker, node.call, scope, run?.goal ?? null);
      if (run) run.exits = join(run.exits, type);
      return NEVER;
    }
    case "lambda": {
      const closure = checker.close(node.func, scope, null);
      if (!scope.isOneOfMany && scope.unit === checker.main) checker.unvisited.set(node.func, closure);
      return closure;
    }
    case "loop": {
      const args = node.args.map((argument) => evaluate(checker, argument, scope, null));
      const closure = checker.close(node.func, scope, node.func.variable.name);
      checker.define(node.func.variable, closure, scope);
      return checker.apply(
        closure,
        args,
        { scope, span: node.span, args: node.args, isOnly: true },
        goal === TESTED ? null : goal,
      );
    }
    case "match":
      return match(checker, node, scope, goal).type;
    case "if":
      return conditional(checker, node, scope, goal).type;
    case "logical":
      return logical(checker, node, scope, goal);
    case "block": {
      const first = checker.faults.length;
      const type = evaluate(checker, node.result, perform(checker, node.steps, scope), goal);
      // An earlier step may have been there to throw.
      if (checker.faults.length > first) excuseAfterSteps(checker, first, node.steps, scope);
      return type;
    }
    case "list":
      return checker.changes.settle(list(checker, node, scope, goal?.need ?? null));
    case "record":
      return suspectRecord(checker.changes.settle(record(checker, node, scope, goal?.need ?? null)), node, scope);
    case "try": {
      const first = checker.faults.length;
      const type = evaluate(checker, node.body, scope, goal && { run: null, outer: null, need: goal.need });
      excuseThrows(checker, first);
      return join(type, handle(checker, node.clauses, scope, goal));
    }
    case "finally": {
      const type = evaluate(checker, node.body, scope, goal);
      checkFinally(checker, node.body, type, scope);
      perform(checker, node.steps, scope);
      return type;
    }
    case "await": {
      const type = evaluate(checker, node.value, scope, null);
      checker.clear(type, Kind.promise);
      return awaited(type);
    }
  }
}

function negate(type: Type): Type {
  if (type.kind === "never") return T.BOOLEAN;
  return falsy(type).kind === "never" ? T.FALSE : truthy(type).kind === "never" ? T.TRUE : T.BOOLEAN;
}

function quietly(checker: Checker, look: () => void): void {
  const { length } = checker.faults;
  look();
  checker.faults.length = length;
}

function excuseAfterSteps(checker: Checker, first: number, steps: readonly Core.Step[], scope: Scope): void {
  const tests = steps
    .flatMap((step) =>
      step.kind === "effect" && (step.value.kind === "call" || step.value.kind === "if") ? [step.value] : [],
    )
    .slice(0, 20);
  const isLater = (start: number): boolean => tests.length > 0 && start >= tests[0]!.span.end;
  const faults = checker.faults.splice(first);
  const doubtful = faults.filter(({ isPartial, span }) => isPartial && isLater(span.start));
  for (const fault of faults) if (!doubtful.includes(fault)) checker.faults.push(fault);
  for (const fault of doubtful) {
    const earlier = tests.filter(({ span }) => span.end <= fault.span.start);
    excuse(checker, checker.faults.push(fault) - 1, scope, { tests: earlier, isOpaque: false, isDecided: false });
  }
}

function conditional(checker: Checker, node: Core.If, scope: Scope, goal: Goal | null): ReturnType<typeof choose> {
  const branch = (body: Core.Expression): Branch => {
    const { span, expression } = resultOf(body);
    return { span, expression, look: (at) => evaluate(checker, body, at, goal) };
  };
  return choose(checker, node.test, scope, branch(node.yes), branch(node.no));
}

function logical(checker: Checker, node: Core.Logical, scope: Scope, goal: Goal | null): Type {
  const { type } = testAll(checker, node, scope, (last, at) => ({
    type: evaluate(checker, last, at, goal),
    yes: at,
    no: at,
  }));
  const need = goal?.need;
  // What an earlier operand gives is held to the goal only as far as the whole is.
  if (need && node.operator === "or")
    demand(checker, need.isAwaited ? awaited(type) : type, need, { scope, span: node.span }, node);
  return type;
}

function readPath(checker: Checker, { object, path, span }: Core.Field, scope: Scope, isTested: boolean): Type {
  let type = evaluate(checker, object, scope, null);
  let end = span.end - path.reduce((length, name) => length + name.length + 1, 0);
  for (let at = 0; at < path.length && (at === 0 || type.kind !== "any"); at++) {
    const name = path[at]!;
    end += name.length + 1;
    const read = {
      scope,
      span: end === span.end ? span : { start: span.start, end },
      object,
      before: path.slice(0, at),
      isTested: isTested && at === path.length - 1,
      isCalled: false,
    };
    type = readMember(checker, type, name, read);
  }
  return type;
}

function call(checker: Checker, node: Core.TailCall["call"], scope: Scope, goal: Goal | null): Type {
  const { span } = node;
  let callee: Type = ANY;
  let holder: Type = ANY;
  if (node.kind === "call") callee = evaluate(checker, node.callee, scope, null);
  else if (node.kind === "construct") {
    const variable = scope.unit.analysis.signatures.constructors.get(node);
    if (variable) callee = checker.steps.lookUp(checker, variable, scope);
  } else if (node.kind === "method-call") {
    const { object, name } = node;
    holder = evaluate(checker, object, scope, null);
    const read = { start: object.span.start, end: Math.min(span.end, object.span.end + name.length + 1) };
    callee = readMember(checker, holder, name, {
      scope,
      span: read,
      object,
      before: [],
      isTested: false,
      isCalled: true,
    });
  }

  const name = node.kind === "primitive-call" ? node.primitive.name : null;
  const isCompared =
    (name === "=" || name === "not=" || name === "same?") &&
    node.args.some((argument) => argument.kind === "literal" && argument.value === null);
  const ofArguments = isCompared || name?.endsWith("?") || name === "not" ? TESTED : null;
  const args: Type[] = [];
  const written: (Core.Expression | undefined)[] = [];
  let isCounted = true;
  for (const argument of node.args) {
    if (argument.kind !== "spread") {
      args.push(evaluate(checker, argument, scope, ofArguments));
      written.push(argument);
      continue;
    }
    const spread = evaluate(checker, argument.value, scope, null);
    const item = demandItems(checker, spread, "`@`", { scope, span: argument.span }, argument.value);
    isCounted &&= spread.kind === "tuple";
    for (const member of spread.kind === "tuple" && name === null ? spread.members : [item]) {
      args.push(member);
      written.push({ kind: "literal", span: argument.span, value: null });
    }
  }

  const site: Site = {
    scope,
    span,
    args: written,
    isOnly: node.kind === "call" && node.callee.kind === "lambda",
    callee:
      node.kind === "call" && node.callee.kind === "reference"
        ? node.callee.variable.name
        : node.kind === "method-call"
          ? node.name
          : undefined,
  };
  checkDropped(checker, node, callee, site);
  if (node.kind === "primitive-call") {
    if (name === "not" && args.length === 1) return negate(args[0]!);
    const type = applyPrimitive(checker, node.primitive, args, site);
    // With no operands at all, a sum is a number.
    return !isCounted && (name === "+" || name === "*") ? join(type, T.NUMBER) : checker.changes.settle(type);
  }
  if (callee.kind === "never" || (node.kind === "call" && !demandFunction(checker, callee, site, node.callee)))
    return NEVER;
  if (!isCounted)
    return callee.kind === "signature" && !callee.result.isGeneric
      ? callee.result
      : escape(checker, callee === T.FOREIGN ? callee : ANY, args, site);
  if (node.kind === "construct") return checker.apply(callee, args, site);
  if (node.kind === "call") {
    const type = checker.apply(callee, args, site, goal === TESTED ? null : goal);
    return suspectNesting(suspectPromise(type, node, scope), node, args.at(-1), scope);
  }
  const method: Core.Field = {
    kind: "field",
    span: { start: node.object.span.start, end: node.object.span.end + node.name.length + 1 },
    object: node.object,
    path: [node.name],
  };
  return demandFunction(checker, callee, site, method) ? callMethod(checker, holder, callee, node, args, site) : NEVER;
}

/** Gives the scope for what follows the steps: after `(WHEN (not x) (throw …))`, `x` is known to be truthy. */
export function perform(checker: Checker, steps: readonly Core.Step[], start: Scope): Scope {
  let scope = start;
  for (const step of steps) {
    switch (step.kind) {
      case "bind":
        define(checker, step, scope);
        break;
      case "effect": {
        const { value } = step;
        if (scope.unit === checker.main && value !== scope.unit.analysis.module.result) noteDropped(checker, value);
        if (scope.depth === 0) evaluate(checker, value, scope, null);
        else if (value.kind === "if") scope = conditional(checker, value, scope, null).after ?? scope;
        else if (value.kind === "match") scope = match(checker, value, scope, null).after ?? scope;
        else if (value.kind === "logical") scope = afterLogical(checker, value, scope);
        else evaluate(checker, value, scope, null);
        break;
      }
      case "for":
        enter(checker, step, scope);
        perform(checker, step.steps, scope);
        break;
      case "functions":
        defineFunctions(checker, step.funcs, scope);
        break;
      case "define-constructor":
        break;
    }
  }
  return scope;
}

/** `(OR x (throw …))`. */
function afterLogical(checker: Checker, node: Core.Logical, scope: Scope): Scope {
  const { yes, no } = testAll(checker, node, scope, (last, at) => {
    const ends = evaluate(checker, last, at, null).kind === "never" ? null : at;
    return { type: ANY, yes: ends, no: ends };
  });
  return (yes && no ? null : (yes ?? no)) ?? scope;
}

function define(checker: Checker, { pattern, value }: Core.Bind, scope: Scope): void {
  const { unit } = scope;
  if (pattern.kind !== "name")
    return bind(checker, pattern, evaluate(checker, value, scope, null), value, scope, unit.placeOf(value));
  const { variable } = pattern;
  const promised = scope.depth === 0 ? promisedConstant(checker, variable, value, scope) : null;
  if (promised) return checker.define(variable, promised, scope);
  const isTest = value.kind === "logical" || (value.kind === "primitive-call" && value.primitive.result === "boolean");
  if (isTest && value.span.end - value.span.start < 200) unit.tests.set(variable, value);
  if (value.kind === "call" || value.kind === "primitive-call") unit.calls.set(variable, value);
  let type = evaluate(checker, value, scope, null);
  if (type.kind === "closure" && value.kind === "lambda") Object.assign(type, { name: variable.name });
  // A setting at the top of a file is there to be changed, so the code for its other values is checked too.
  if (scope.depth === 0 && type.kind === "scalar" && type.mask === Kind.boolean) type = widen(type);
  bind(checker, pattern, type, value, scope, unit.placeOf(value));
}

/**
 * Follows a call into a function that has no signature, once for each distinct set of argument types.
 *
 * A recursive call joins its arguments into the run that is under way, and gets its result so far. The body is then
 * looked at again until neither grows, and only the faults of the last pass count.
 */
import type * as Core from "../resolve/core.ts";
import { type Checker, type Fault, type Goal, type Instance, type Run, Scope, type Site } from "./checker.ts";
import { awaited, cut, join, joinAll, joinEach, widen } from "./combine.ts";
import { isCrossed, isLambdaEarly, isOtherKind, namingOf, swapOf } from "./swaps.ts";
import * as T from "./type.ts";
import { ANY, Kind, NEVER, type Type } from "./type.ts";

/** Past so many runs of one function, its arguments are first made less exact, and then all `Any`. */
const EXACT_RUNS = 6;
const MOST_RUNS = 64;
/** Calls are not followed from deeper than this many expressions. */
const DEEPEST = 240;
const MOST_FAULTS = 24;
/** How much is kept, after each pass, of a type that is still growing. */
const LEVELS_KEPT = [Infinity, Infinity, Infinity, 5, 5, 4, 3, 2, 1, 0];

export function applyClosure(
  checker: Checker,
  closure: Instance,
  given: readonly Type[],
  site: Site,
  goal: Goal | null,
): Type {
  const { func, active } = closure;
  let args = func.parameters.map((_, index) => given[index] ?? T.NULL);
  if (func.rest) args.push(T.list(joinAll(given.slice(args.length))));

  for (let index = 0; index < func.parameters.length; index++)
    checker.use(site.args[index], func.parameters[index]!, site.scope);
  if (
    isCrossed(checker, closure, args, site) ||
    isLambdaEarly(checker, closure, args, site, () => generalRun(checker, closure))
  )
    return NEVER;
  const underWay = active.length > 0 && recursionOf(active, args);
  if (underWay) return recur(checker, underWay, args, goal);

  const runs = (closure.runs ??= new Map<number, Run>());
  // Each lambda that is passed makes a run of its own, so those are bounded by fuel alone.
  const takesLambda = args.some(({ kind }) => kind === "closure");
  if (runs.size >= EXACT_RUNS && !takesLambda) args = args.map(runs.size >= MOST_RUNS ? () => ANY : widen);
  const need = goal?.need && site.isOnly ? goal.need : null;
  const key = T.hashOfAll(need?.type.hash ?? 0, args);
  let run = runs.get(key);
  if (!run || !isCurrent(run) || site.isOnly) {
    if ((checker.fuel <= 0 || checker.depth > DEEPEST) && !site.isOnly) return func.async ? T.promise(ANY) : ANY;
    const isOneOfMany = closure.scope.isOneOfMany || (!(site.isOnly && active.length === 0) && args.some(T.isKnown));
    run = follow(checker, closure, args, isOneOfMany, site.isOnly ? goal : null);
    if (!takesLambda) runs.set(key, run);
    closure.lastResult = run.result;
  }
  for (const [earlier] of run.guesses ?? []) if (earlier.isActive) guess(checker, earlier);
  if (run.callsJavaScript) checker.javaScriptCalls++;
  site.args.forEach((argument, index) => {
    if (run.suited & (1 << index) && index < 30) checker.suits(argument, given[index]!, T.NULL, site.scope);
    if (argument && given[index]!.kind === "any")
      checker.observer?.passes(site.scope.unit.placeOf(argument), func.parameters[index]);
  });
  for (const fault of run.faults) lift(checker, fault, closure, given, site);
  // A value that may be `null` and has its warning here needs no other, where the function has passed it on.
  const isWarned = (index: number): boolean =>
    run.faults.some(({ isPartial, place }) => isPartial && place?.root === func.parameters[index] && !place?.path);
  const excused = given.map((type, index) =>
    run.faults.length > 0 && type.kind === "union" && type.isPromised && isWarned(index) ? joinAll(type.members) : type,
  );
  if (!site.isOnly && excused.some((type, index) => type.hash !== given[index]!.hash)) {
    const { length } = checker.faults;
    const result = applyClosure(checker, closure, excused, site, goal);
    checker.faults.length = length;
    return result;
  }
  return func.async ? T.promise(awaited(run.result)) : run.result;
}

/** A call from inside is a call of its own if it brings another function, or a value of quite another kind. */
function recursionOf(active: readonly Run[], args: readonly Type[]): Run | null {
  const bringsFunction = (run: Run): boolean =>
    args.some((type, index) => {
      const old = run.args[index]!;
      return type.kind === "closure" && old.kind === "closure" && type.func !== old.func;
    });
  const changesKind = (run: Run): boolean => args.some((type, index) => isOtherKind(type, run.args[index]!));
  const same = active.findLast((run) => !bringsFunction(run) && !changesKind(run));
  const last = active.at(-1)!;
  return same ?? (active.length < (bringsFunction(last) ? 24 : 2) ? null : last);
}

function recur(checker: Checker, run: Run, args: readonly Type[], goal: Goal | null): Type {
  run.wider = joinEach(run.wider, args);
  while (goal && goal.run !== run) goal = goal.outer;
  // A tail call gives what the run gives in any case.
  if (goal && !run.func.async) return NEVER;
  guess(checker, run);
  return run.func.async ? T.promise(awaited(run.result)) : run.result;
}

function guess(checker: Checker, run: Run): void {
  run.isResultUsed = true;
  if (checker.run && checker.run !== run) (checker.run.guesses ??= new Map()).set(run, run.pass);
}

function isCurrent({ guesses }: Run): boolean {
  if (guesses) for (const [run, pass] of guesses) if (run.pass !== pass || !isCurrent(run)) return false;
  return true;
}

/** Makes a type that is still growing stop. */
export function settled(old: Type, grown: Type, pass: number, isOutOfFuel: boolean): Type {
  if (pass > LEVELS_KEPT.length || isOutOfFuel) return ANY;
  const levels = LEVELS_KEPT[pass - 1]!;
  if (old.hash === grown.hash || levels === Infinity) return grown;
  return cut(widen(grown), levels);
}

/** A marked value that has reached a use has done so, even if a later pass loses sight of it. */
function lasting(faults: readonly Fault[]): Fault[] {
  return faults.filter(({ suspicion, isLasting }) => suspicion ?? isLasting);
}

/** Looks at the body. `outer` is where its result goes, if that is one place. */
export function follow(
  checker: Checker,
  closure: Instance,
  args: readonly Type[],
  isOneOfMany: boolean,
  outer: Goal | null,
): Run {
  const { func } = closure;
  const { run: caller, faults, suited, javaScriptCalls } = checker;
  const firstSuited = suited.length;
  const run: Run = {
    func,
    args,
    wider: args,
    result: NEVER,
    exits: NEVER,
    goal: null,
    pass: 0,
    isActive: true,
    isResultUsed: false,
    guesses: null,
    faults: [],
    suited: 0,
    firstSuited,
    callsJavaScript: false,
  };
  const need =
    outer?.need && func.async
      ? { ...outer.need, type: awaited(outer.need.type), isAwaited: true }
      : (outer?.need ?? null);
  run.goal = { run, outer: func.async ? null : outer, need };
  if (func.async && outer?.need && !(outer.need.type.mask & Kind.promise)) run.goal = { run, outer: null, need: null };
  closure.active.push(run);
  checker.run = run;
  for (;;) {
    const scope = new Scope(closure.scope.unit, closure.scope, isOneOfMany);
    run.args.forEach((type, index) => checker.define(func.parameters[index] ?? func.rest!, type, scope));
    checker.faults = run.pass === 0 ? [] : lasting(checker.faults);
    suited.length = firstSuited;
    const result = join(join(run.result, checker.evaluate(func.body, scope, run.goal)), run.exits);
    const isSettled = run.wider === run.args || run.wider.every((type, index) => type.hash === run.args[index]!.hash);
    if (isSettled && (!run.isResultUsed || result.hash === run.result.hash)) {
      run.result = result;
      checker.observer?.result(func, result, scope);
      break;
    }
    const pass = ++run.pass;
    const isOutOfFuel = checker.fuel <= 0;
    run.wider = run.args = run.wider.map((type, index) => settled(run.args[index]!, type, pass, isOutOfFuel));
    run.result = settled(run.result, result, pass, isOutOfFuel);
    if (!isOutOfFuel) continue;
    // Loops in loops would double the work at each level.
    checker.faults = [];
    run.pass++;
    break;
  }
  closure.active.pop();
  run.isActive = false;
  run.callsJavaScript = checker.javaScriptCalls > javaScriptCalls;
  run.faults = checker.faults.slice(0, isOneOfMany ? MOST_FAULTS : undefined);
  for (let at = firstSuited; at < suited.length; at++) {
    const { root, path } = suited[at]!;
    const index = func.parameters.indexOf(root);
    if (index >= 0 && index < 30) run.suited |= 1 << index;
    for (const fault of run.faults)
      if (fault.place?.root === root && fault.place.path === path) fault.isContradicted ??= !fault.field;
  }
  if (closure.scope.depth === 0) suited.length = firstSuited;
  checker.run = caller;
  checker.faults = faults;
  return run;
}

/** A fault with a parameter's value becomes one with the argument. `blame.ts` chooses between them at the end. */
function lift(checker: Checker, cause: Fault, closure: Instance, given: readonly Type[], site: Site): void {
  const { unit } = site.scope;
  const index =
    cause.place && cause.unit === closure.scope.unit ? closure.func.parameters.indexOf(cause.place.root) : -1;
  const argument = site.args[index];
  const isElsewhere = cause.unit !== unit && cause.unit !== checker.main;
  if (!argument && !isElsewhere) return void checker.faults.push(cause);
  if (isElsewhere && isFaultOfItsOwn(checker, cause, closure)) return;
  const swap = swapOf(cause, index, given);
  // An argument that the call has no use for may be left as `0` or the like.
  if (cause.isConditional && !swap && argument?.kind === "literal" && !argument.value) return;
  const { word, field, isPartial, suspicion, isLasting } = cause;
  const details = { given: given[index] ?? cause.given, word, field, isPartial, suspicion, isLasting };
  checker.fault(site, argument, {
    ...details,
    cause,
    swap,
    naming: namingOf(closure.func, site, index),
    callee: closure.name,
    call: site.span,
  });
}

/** What is wrong in another module whatever the arguments is for the check of that module to report. */
function isFaultOfItsOwn(checker: Checker, fault: Fault, closure: Instance): boolean {
  return generalRun(checker, closure)?.faults.some(({ span }) => span.start === fault.span.start) ?? false;
}

/** The run for any arguments, unless another is under way. */
function generalRun(checker: Checker, closure: Instance): Run | undefined {
  const runs = (closure.runs ??= new Map<number, Run>());
  const args = unknownArguments(closure.func);
  const key = T.hashOfAll(0, args);
  if (!runs.has(key) && closure.active.length === 0) runs.set(key, follow(checker, closure, args, false, null));
  return runs.get(key);
}

export function unknownArguments({ parameters, rest }: Core.Func): Type[] {
  return [...parameters.map(() => ANY), ...(rest ? [T.ANY_LIST] : [])];
}

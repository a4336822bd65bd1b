/** Calls of a function whose type is promised: one with a signature, a constructor, or most of the prelude. */
import * as problems from "../diagnostics/type-problems.ts";
import type { Checker, Need, Site } from "./checker.ts";
import { type Bindings, erase, parametersIn, substitute } from "./combine.ts";
import { reopen } from "./escapes.ts";
import { demand } from "./needs.ts";
import { printType } from "./print.ts";
import { settled } from "./runs.ts";
import { isOtherKind } from "./swaps.ts";
import { ANY, hashOfAll, isKnown, Kind, NEVER, type Signature, type Type } from "./type.ts";

export function applySignature(checker: Checker, callee: Signature, args: readonly Type[], site: Site): Type {
  const { parameters, rest, result, owner } = callee;
  if (!owner && (args.length < parameters.length || (args.length > parameters.length && !rest))) {
    checker.fault(site, undefined, {
      given: callee,
      word: () => problems.callCount(printType(callee), parameters.length, args.length),
    });
    return ANY;
  }
  const by = owner ?? { name: site.callee ?? "this function" };
  const bindings: Bindings | null =
    owner && (result.isGeneric || parameters.some(({ isGeneric }) => isGeneric)) ? new Map() : null;
  const wantedAt = (index: number): Type => parameters[index] ?? rest ?? ANY;
  const check = (index: number): boolean => {
    const need: Need = { type: wantedAt(index), by, role: "argument", index };
    return demand(checker, args[index]!, need, site, site.args[index], bindings, () => swapOf(callee, args, index));
  };

  let isRight = true;
  let callbacks: number[] | undefined;
  for (let index = 0; index < args.length; index++) {
    if (wantedAt(index).kind === "signature" && args[index]!.mask & Kind.function) (callbacks ??= []).push(index);
    else isRight = check(index) && isRight;
  }
  if (!isRight) return erase(result, NEVER);
  if (bindings) checkSwappedParameters(checker, callee, args, site);
  if (callbacks && !checkCallbacks(checker, callbacks, check, bindings, callee))
    return checker.fuel > 0 ? erase(result, NEVER) : ANY;
  if (owner?.mayChange) args.forEach((type, index) => (checker.changes.open(type, true), reopen(type, index, site)));
  if (owner?.mayChange) checker.javaScriptCalls++;
  if (!bindings) return result;
  return substitute(result, bindings, NEVER);
}

/** What a callback gives may be given to it again, as `fold` does. */
function checkCallbacks(
  checker: Checker,
  callbacks: readonly number[],
  check: (index: number) => boolean,
  bindings: Bindings | null,
  callee: Signature,
): boolean {
  if (!bindings) return callbacks.every(check);
  const taken = new Set<string>();
  for (const index of callbacks)
    for (const part of ((callee.parameters[index] ?? callee.rest) as Signature).parameters) parametersIn(part, taken);
  const names = [...taken];
  const current = (): Type[] => names.map((name) => bindings.get(name) ?? ANY);
  const first = checker.faults.length;
  for (let pass = 0; ; pass++) {
    const before = current();
    if (!callbacks.every(check)) return false;
    const after = current();
    if (hashOfAll(0, before) === hashOfAll(0, after)) return true;
    // A start that the callback cannot take is wrong, unless it only holds the place of what the callback gives.
    const isStart = (given: Type): boolean =>
      !(given.mask & (Kind.null | Kind.boolean)) && before.some(({ hash }) => hash === given.hash);
    const lasting = checker.faults
      .splice(first)
      .filter(
        ({ given, field, cause, suspicion }) => suspicion ?? (pass === 0 && !field && !cause?.cause && isStart(given)),
      );
    if (lasting.length > 0) return (checker.faults.push(...lasting), false);
    names.forEach((name, at) => bindings.set(name, settled(before[at]!, after[at]!, pass + 1, checker.fuel <= 0)));
    if (checker.fuel <= 0) return false;
  }
}

/** `(insert table value key)` would only make a table of mixed keys and mixed values, but is hardly meant. */
function checkSwappedParameters(
  checker: Checker,
  { parameters, owner }: Signature,
  args: readonly Type[],
  site: Site,
): void {
  const holder = parameters.findIndex((type, index) => type.kind === "data" && args[index]?.kind === "data");
  if (holder < 0) return;
  const [wanted, given] = [parameters[holder]!, args[holder]!];
  if (wanted.kind !== "data" || given.kind !== "data") return;
  const held = (index: number): Type =>
    (parameters[index]!.kind === "parameter" &&
      given.args[wanted.args.findIndex(({ hash }) => hash === parameters[index]!.hash)]) ||
    ANY;
  for (let a = 0; a + 1 < Math.min(parameters.length, args.length); a++) {
    const b = a + 1;
    const isSwapped =
      isOtherKind(args[a]!, held(a)) &&
      isOtherKind(args[b]!, held(b)) &&
      args[a]!.mask & held(b).mask &&
      args[b]!.mask & held(a).mask;
    if (!isSwapped) {
      if (isKnown(held(a)) && !isOtherKind(args[a]!, held(a)))
        checker.suits(site.args[a], args[a]!, held(a), site.scope);
      continue;
    }
    demand(checker, args[a]!, { type: held(a), by: owner!, role: "argument", index: a }, site, site.args[a], null, () =>
      problems.remedies.swap(a, b),
    );
  }
}

/** The remedy, if another argument would suit this place and this one would suit its. */
function swapOf({ parameters, owner }: Signature, args: readonly Type[], index: number): string | null {
  const suits = (argument: number, place: number): boolean => {
    const wanted = parameters[place];
    return (
      wanted !== undefined &&
      (args[argument]!.mask & (owner ? erase(wanted) : wanted).mask) !== 0 &&
      !isOtherKind(args[argument]!, owner ? erase(wanted) : wanted)
    );
  };
  const others = args
    .map((_, other) => other)
    .filter((other) => other !== index && suits(other, index) && suits(index, other));
  const other =
    others.find((each) => !suits(each, each)) ?? others.find((each) => isKnown(args[each]!) && !suits(index, index));
  if (other === undefined) return null;
  return owner?.parameters
    ? problems.remedies.order(`(${[owner.name, ...owner.parameters].join(" ")})`)
    : problems.remedies.swap(Math.min(index, other), Math.max(index, other));
}

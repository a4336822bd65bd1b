/** Calls of a function whose type is promised: one with a signature, a constructor, or most of the prelude. */
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker, Need, Site } from "./checker.ts";
import { type Bindings, erase, itemOf, parametersIn, substitute } from "./combine.ts";
import { reopen } from "./escapes.ts";
import { demand, habit } from "./needs.ts";
import { printType } from "./print.ts";
import { settled } from "./runs.ts";
import { suspicionOf } from "./suspects.ts";
import { isOtherKind, nameOf } from "./swaps.ts";
import { ANY, hashOfAll, isKnown, Kind, NEVER, NULL, type Signature, type Type } from "./type.ts";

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

  const first = checker.faults.length;
  let isRight = true;
  let callbacks: number[] | undefined;
  for (let index = 0; index < args.length; index++) {
    if (wantedAt(index).kind === "signature" && args[index]!.mask & Kind.function) (callbacks ??= []).push(index);
    else isRight = check(index) && isRight;
  }
  if (!isRight) return erase(result, NEVER);
  if (owner?.func) checkMatchedFields(checker, owner.func, owner.name, args, site);
  if (bindings) checkSwappedParameters(checker, callee, args, site);
  if (bindings && checker.faults.length === first) checkSought(checker, callee, args, site);
  if (callbacks && !checkCallbacks(checker, callbacks, check, bindings, callee))
    return checker.fuel > 0 ? erase(result, NEVER) : ANY;
  if (owner?.mayChange) args.forEach((type, index) => (checker.changes.open(type, true), reopen(type, index, site)));
  if (owner?.mayChange) checker.javaScriptCalls++;
  if (!bindings) return result;
  return substitute(result, bindings, NEVER);
}

/** A signature lets a field be missing if it may be `null`, but a record pattern does not. */
function checkMatchedFields(
  checker: Checker,
  { body, parameters }: Core.Func,
  callee: string,
  args: readonly Type[],
  site: Site,
): void {
  if (body.kind !== "match") return;
  const { subject, clauses } = body;
  const columns = subject.kind === "list" ? subject.items : [subject];
  args.forEach((given, index) => {
    if (given.kind !== "record" || given.others !== "none") return;
    const column = columns.findIndex((each) => each.kind === "reference" && each.variable === parameters[index]);
    if (column < 0 || columns.some(({ kind }) => kind !== "reference")) return;
    const lacking = (pattern: Core.Pattern | undefined): string | undefined =>
      pattern?.kind === "as"
        ? lacking(pattern.pattern)
        : pattern?.kind === "record"
          ? pattern.fields.find(({ key }) => !given.fields.has(key) && !checker.changes.isAssigned(key))?.key
          : undefined;
    const names = clauses.map(({ pattern }) =>
      lacking(subject.kind !== "list" ? pattern : pattern.kind === "list" ? pattern.before[column] : undefined),
    );
    if (names.length > 0 && !names.includes(undefined))
      checker.fault(site, site.args[index], { given, word: () => problems.fieldNotMatched(names[0]!, callee) });
  });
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
        ({ given, field, cause, suspicion, isLasting }) =>
          suspicion ?? isLasting ?? (pass === 0 && !field && !cause?.cause && isStart(given)),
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
      if (isKnown(held(a)) && !isOtherKind(args[a]!, held(a))) checker.suits(site.args[a], args[a]!, NULL, site.scope);
      continue;
    }
    // A table that is given a pair both ways round is meant to hold both.
    const inner = site.args[holder];
    const names =
      inner?.kind === "call" || inner?.kind === "construct"
        ? inner.args.map((each) => (each.kind === "spread" ? null : nameOf(each)))
        : [];
    if (names[a] && names[a] === nameOf(site.args[b])) continue;
    const need: Need = { type: held(a), by: owner!, role: "argument", index: a };
    const first = checker.faults.length;
    demand(checker, args[a]!, need, site, site.args[a], null, () => problems.remedies.swap(a, b));
    for (const fault of checker.faults.slice(first)) fault.isLasting = true;
  }
}

/** A key of another kind than all that a collection holds is never found. */
function checkSought(
  checker: Checker,
  { parameters, result, owner }: Signature,
  args: readonly Type[],
  site: Site,
): void {
  const [wanted, key] = parameters;
  const [holder, given] = args;
  if (key?.kind !== "parameter" || !given || !isKnown(given) || parameters.some(({ kind }) => kind === "signature"))
    return;
  const held =
    wanted!.kind === "list" && wanted!.item.hash === key.hash
      ? itemOf(holder!)
      : wanted!.kind === "data" && holder!.kind === "data"
        ? holder!.args[wanted!.args.findIndex(({ hash }) => hash === key.hash)]
        : undefined;
  if (site.args[0]?.kind === "list" && site.args[1]?.kind === "literal") return;
  if (!held || !isKnown(held) || (held.mask | given.mask) & Kind.variable || parametersIn(result).has(key.name)) return;
  const suspicion =
    held.mask & given.mask ? undefined : (suspicionOf(given, held.mask) ?? suspicionOf(held, given.mask));
  // As with `=`, a helper may be asked of any value, and a value that is written out may be meant to be absent.
  const isDoubtful = site.scope.isOneOfMany || site.args[1]?.kind === "literal";
  const isSwap = args[2] && isOtherKind(given, held) && isKnown(args[2]) && args[2].mask === held.mask;
  if (held.mask & given.mask || !isOtherKind(given, held) || (isDoubtful && !suspicion && !isSwap)) return;
  const remedy = isSwap ? problems.remedies.swap(1, 2) : habit({ given, wanted: held, path: [] }, site.args[1], false);
  checker.fault(site, site.args[1], {
    given,
    wanted: held,
    needs: `\`${printType(suspicion && !given.suspicion ? given : held)}\``,
    suspicion,
    isPartial: suspicion !== undefined,
    call: site.span,
    word: () => problems.neverFound(printType(given), owner!.name, printType(held), remedy),
  });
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

/** Where a mistake is marked. That follows from the way that the value came. */
import { areExclusive, type Arrival, type Failure, holds, isUnknown, type Site } from "../flow/graph.ts";
import type { Solver } from "../flow/solver.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { kindsWith } from "../stated/builtins.ts";
import { Kind } from "../stated/type.ts";
import { branchOf, reach, startAt } from "../summary/reach.ts";
import { holdersOf, nameWanted, wayOf } from "./ways.ts";
import type { Wrapping } from "./wrappings.ts";

/**
 * - `use`: where the value is used.
 * - `argument`: where it, or what holds it, is passed to a function without a signature.
 * - `source`: where it is made, or joins others that suit.
 * - `callback`: at the function that is given it.
 */
export interface Verdict {
  readonly failure: Failure;
  readonly site: Site;
  readonly at: "use" | "argument" | "source" | "callback";
  /** The value that stands at the site. It is the one that fails, or holds it. */
  readonly whole: Arrival;
  /** Other values that can be there do suit. */
  readonly isPartial: boolean;
  /** The field that the record has, in place of the one that is wanted. */
  readonly slip?: string;
  /** The call that brings the value to another function, if the mark is there. */
  readonly via?: Site;
  readonly wrapping?: Wrapping["kind"];
}

export const isArgument = ({ by }: Arrival): boolean => by?.role === "argument" && by.site !== null;

export function blame(
  solver: Solver,
  failure: Failure,
  way: readonly Arrival[],
  mixes: readonly Arrival[],
  isPartial: boolean,
): Verdict | null {
  const { arrival, use, takes } = failure;
  const { site, need, isCopied } = use;
  const { mask, shape } = arrival.value;
  const role = need.kind === "kinds" ? need.role : undefined;
  const verdict = (site: Site | null | undefined, at: Verdict["at"], whole = arrival): Verdict | null =>
    site?.span ? { failure, site, at, whole, isPartial } : null;
  const own = isCopied ? null : site;
  const source = (site: Site): Verdict | null => verdict(site, holds(own?.span, site.span) ? "use" : "source");

  if (own?.expected && role === "test") return verdict(own, "use");
  if (mask === Kind.promise && role !== "finally" && site?.expected?.type.kind !== "function") {
    const maker = way.findLast(({ by }) => by?.role === "result" && by.site?.node);
    if (maker) return source(maker.by!.site!);
  }
  const isBare = mixes.length === 0 && !way.some(({ by }) => by?.role === "argument");
  if (own?.head && need.kind === "call" && takes === undefined && isBare)
    return verdict({ ...own, span: own.head }, "use");
  const entry = mixes.map((mix) => way.slice(way.indexOf(mix)).find(isPlaced)).findLast(Boolean);
  if (entry) return source(innermost(way, entry));

  const holders = holdersOf(failure);
  const passed = holders.find(({ by }) => by?.role === "argument");
  const argument = passed?.by!.site;
  if (own) {
    const evidence = argument && passed.by!.holder!.value.role ? weigh(solver, failure, passed) : "use";
    if (evidence !== "use") return evidence === "argument" ? verdict(argument, "argument", passed) : null;
    if (own.stranger && mask & Kind.number) return verdict(own.stranger, "source");
    const first = way.find(({ by }) => by?.site?.span);
    if (first && isPlaced(first) && !isArgument(first) && holds(own.span, first.by!.site!.span))
      return verdict(innermost(way, first), "use");
    const whole = holders.find(({ by }) => by?.role === "branch" && holds(own.span, by.site?.span));
    if (whole && own.expected?.role === "result") return verdict(innermost(wayOf(whole), whole), "use", whole);
    return verdict(own, "use", holders[holders.findLastIndex(({ by }) => by?.asker?.site === own && own.expected) + 1]);
  }
  const outer = holders.find(isArgument);
  if (site?.span) {
    const { stranger, module } = site;
    if (stranger && (stranger.node?.kind !== "literal" || mask & Kind.number)) return verdict(stranger, "source");
    // The methods of JavaScript's own values are as they are, so one that none has is the slip.
    if (need.kind === "call" && need.method && !kindsWith(need.method) && shape.kind !== "record")
      return verdict(site, "use");
    // At the call, a part that was made elsewhere cannot be seen.
    const call = outer?.by!.site!.call;
    if (call?.module === module && !way.some(({ by }) => by?.site?.module === module && holds(call.span, by.site.span)))
      return { ...(verdict(site.passed, "argument") ?? verdict(site, "use")!), via: call };
  }
  if (argument) return verdict(argument, "argument", passed);
  const callee = passed?.by!.holder ?? use.holder;
  const handed = callee && wayOf(callee).find(isArgument);
  if (handed) return verdict(handed.by!.site, "callback");
  if (outer) return verdict(outer.by!.site, "argument", outer);
  const given = callee?.slot.uses.find(({ site, isCopied }) => !isCopied && site?.call)?.site;
  return verdict(given ?? (site?.call && site), "callback") ?? verdict(site, "use");
}

/** Whether the value is written there, as a branch, a part or an argument. */
export const isPlaced = ({ by }: Arrival): boolean => by?.site?.span !== undefined && by.role !== "result";

/** The smallest expression that gives the value, from one step of its way on. */
export function innermost(way: readonly Arrival[], from: Arrival): Site {
  let site = from.by!.site!;
  for (const { by } of way.slice(way.indexOf(from) + 1)) {
    if (!by?.site) continue;
    const isCall = site.node?.kind === "primitive-call" || site.node?.kind === "call";
    if (isCall || (by.role !== "branch" && by.role !== "part") || !holds(site.span, by.site.span)) break;
    site = by.site;
  }
  return site;
}

/** An argument of a loop or a local function is the mistake if it suits none of its uses, and another value suits this one. */
function weigh(solver: Solver, { arrival, use }: Failure, passed: Arrival): "argument" | "use" | "excused" {
  const { world } = solver;
  const { uses } = reach([startAt(passed.slot)], false);
  const suited = uses.filter(({ use: { need }, filter }) => {
    const kinds = kindsOfNeed(world, need);
    const isTelling = kinds && kinds.role !== "test" && kinds.role !== "print";
    return isTelling && (!filter || solver.pass(passed, filter)) && suits(world, passed.value, need);
  });
  const fits = ({ value }: Arrival): boolean => value !== arrival.value && suits(world, value, use.need);
  const isWhole = passed.value === arrival.value;
  const isForOther = isWhole && suited.some((each) => areExclusive(branchOf(each), use.site?.branch));
  if (isForOther && passed.slot.arrivals.some((other) => !isUnknown(other.value) && fits(other))) return "excused";
  return arrival.slot.arrivals.some(fits) && (!isWhole || suited.length === 0) ? "argument" : "use";
}

/** A record has a field that is one slip from the one that is wanted, so one of the two is misspelt. */
export function blameSlip(solver: Solver, failure: Failure, name: string, slip: string): Verdict | null {
  const { arrival, use } = failure;
  const { made, stated } = arrival.value;
  const verdict = (site: Site | null | undefined, at: Verdict["at"], whole = arrival): Verdict | null =>
    site?.span ? { failure, site, at, whole, isPartial: false, slip } : null;
  const isConfirmed = (site: Site | null, name: string): boolean =>
    site !== null &&
    solver.confirmed.some((each) => (each[0]?.span ?? each[0]) === (site.span ?? site) && each[1] === name);
  const isRead = isConfirmed(made, slip);
  if (isRead && isConfirmed(use.site, name)) return null;
  // A name that two places ask for is spelt as it is meant.
  const isEcho = (other: Failure): boolean =>
    other.arrival.value.made === made && nameWanted(other) === name && other.use.site?.span !== use.site?.span;
  const isFound = isConfirmed(use.site, name) || solver.slips.some(isEcho);
  const passed = holdersOf(failure).find(isArgument);
  const isWrittenInCall = use.isCopied && holds(passed?.by!.site!.span, made?.span);
  const isPromised = use.site?.expected !== undefined && !use.isCopied;
  const isAdded = use.need.kind === "field" && use.need.mode === "adds";
  const isMade = !stated && !isRead && !isAdded && (isFound || isWrittenInCall || isPromised);
  const record = made && { ...made, call: isWrittenInCall ? passed!.by!.site!.call : undefined };
  return (
    (isMade ? verdict(record, isWrittenInCall || isPromised ? "argument" : "source") : null) ??
    verdict(use.site, "use") ??
    (passed ? verdict(passed.by!.site, "argument", passed) : blame(solver, failure, wayOf(arrival), [], false))
  );
}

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

export function blame(
  solver: Solver,
  failure: Failure,
  way: readonly Arrival[],
  mixes: readonly Arrival[],
  isPartial: boolean,
): Verdict | null {
  const { arrival, use } = failure;
  const verdict = (site: Site | null | undefined, at: Verdict["at"], whole = arrival): Verdict | null =>
    site?.span ? { failure, site, at, whole, isPartial } : null;
  const own = use.isCopied ? null : use.site;
  const source = (site: Site | null | undefined, whole: Arrival): Verdict | null =>
    verdict(site, own?.span && holds(own.span, site?.span) ? "use" : "source", whole);

  if (own?.expected && use.need.kind === "kinds" && use.need.role === "test") return verdict(own, "use");
  if (
    own?.head &&
    use.need.kind === "call" &&
    failure.takes === undefined &&
    arrival.value.mask !== Kind.promise &&
    mixes.length === 0 &&
    !way.some(({ by }) => by?.role === "argument")
  )
    return verdict({ ...own, span: own.head }, "use");
  if (arrival.value.mask === Kind.promise && use.site?.expected?.type.kind !== "function") {
    const maker = way.findLast(({ by }) => by?.role === "result" && by.site?.node);
    const isPassedOn = way.findLast(
      ({ by }) => by?.role === "result" && by.holder!.value.parts[0]?.role === "plain" && by.site,
    );
    const found = (isPassedOn ?? maker) && source((isPassedOn ?? maker)!.by!.site, arrival);
    if (found && (use.need.kind !== "kinds" || use.need.role !== "finally")) return found;
  }
  const mix = mixes.findLast((each) =>
    way.slice(way.indexOf(each)).some(({ by }) => by?.site?.span && by.role !== "result"),
  );
  const entry = mix && way.slice(way.indexOf(mix)).find(({ by }) => by?.site?.span && by.role !== "result");
  if (entry) return source(innermost(way, entry), arrival);

  const holders = holdersOf(failure);
  const passed = holders.find(({ by }) => by?.role === "argument");
  if (!use.isCopied && use.site) {
    const evidence = passed?.by!.holder!.value.role && passed.by!.site ? weigh(solver, failure, passed) : "use";
    if (evidence === "excused") return null;
    if (evidence === "argument") return verdict(passed!.by!.site, "argument", passed);
    if (use.site.stranger && arrival.value.mask & Kind.number) return verdict(use.site.stranger, "source");
    const first = way.find(({ by }) => by?.site?.span);
    if (
      first &&
      first.by!.role !== "result" &&
      holds(use.site.span, first.by!.site!.span) &&
      first.by!.role !== "argument"
    )
      return verdict(innermost(way, first), "use");
    const whole = holders.find(({ by }) => by?.site && by.role === "branch" && holds(use.site!.span, by.site.span));
    if (whole && use.site.expected?.role === "result") return verdict(innermost(wayOf(whole), whole), "use", whole);
    return verdict(
      use.site,
      "use",
      holders[holders.findLastIndex(({ by }) => by?.asker?.site === use.site && use.site!.expected) + 1],
    );
  }
  const name = nameWanted(failure);
  const isOwn = use.site?.span !== undefined;
  if (isOwn && use.site.stranger && (use.site.stranger.node?.kind !== "literal" || arrival.value.mask & Kind.number))
    return verdict(use.site.stranger, "source");
  // The methods of JavaScript's own values are as they are, so one that none has is the slip.
  if (
    isOwn &&
    use.need.kind === "call" &&
    name !== undefined &&
    !kindsWith(name) &&
    arrival.value.shape.kind !== "record"
  )
    return verdict(use.site, "use");
  const outer = holders.find(({ by }) => by?.role === "argument" && by.site);
  const call = outer?.by!.site!.call;
  // At the call, a part that was made elsewhere cannot be seen.
  const isWritten = way.some(({ by }) => by?.site?.module === call?.module && holds(call?.span, by?.site?.span));
  if (isOwn && call && !isWritten && use.site.module === call.module)
    return { ...verdict(use.site, "use")!, via: call };
  if (passed?.by!.site) return verdict(passed.by.site, "argument", passed);
  const callee = passed?.by!.holder ?? use.holder;
  const handed = callee && wayOf(callee).find(({ by }) => by?.role === "argument" && by.site);
  if (handed) return verdict(handed.by!.site, "callback");
  if (outer) return verdict(outer.by!.site, "argument", outer);
  const given = callee && callee.slot.uses.find(({ site, isCopied }) => !isCopied && site?.call)?.site;
  return verdict(given ?? (use.site?.call && use.site), "callback") ?? (isOwn ? verdict(use.site, "use") : null);
}

/** The smallest expression that gives the value, from one step of its way on. */
export function innermost(way: readonly Arrival[], from: Arrival): Site {
  let site = from.by!.site!;
  for (const { by } of way.slice(way.indexOf(from) + 1)) {
    if (!by?.site) continue;
    if (
      (by.role !== "branch" && by.role !== "part") ||
      !holds(site.span, by.site.span) ||
      site.node?.kind === "primitive-call" ||
      site.node?.kind === "call"
    )
      break;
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
    return (
      kinds &&
      kinds.role !== "test" &&
      kinds.role !== "print" &&
      (!filter || solver.pass(passed, filter)) &&
      suits(world, passed.value, need)
    );
  });
  const isWhole = passed.value === arrival.value;
  if (
    isWhole &&
    suited.some((each) => areExclusive(branchOf(each), use.site?.branch) && !suits(world, arrival.value, use.need)) &&
    passed.slot.arrivals.some((other) => !isUnknown(other.value) && suits(world, other.value, use.need))
  )
    return "excused";
  const hasOther = arrival.slot.arrivals.some(
    (other) => other.value !== arrival.value && suits(world, other.value, use.need),
  );
  return hasOther && (!isWhole || suited.length === 0) ? "argument" : "use";
}

/** A record has a field that is one slip from the one that is wanted, so one of the two is misspelt. */
export function blameSlip(solver: Solver, failure: Failure, name: string, slip: string): Verdict | null {
  const { arrival, use } = failure;
  const { made, stated } = arrival.value;
  const verdict = (site: Site | null | undefined, at: Verdict["at"], whole = arrival): Verdict | null =>
    site?.span ? { failure, site, at, whole, isPartial: false, slip } : null;
  const isConfirmed = (site: Site | null, name: string): boolean =>
    site !== null && solver.confirmed.some((each) => each[0] === site && each[1] === name);
  const [isRead, isFound] = [isConfirmed(made, slip), isConfirmed(use.site, name)];
  if (isRead && isFound) return null;
  const passed = holdersOf(failure).find(({ by }) => by?.role === "argument" && by.site);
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

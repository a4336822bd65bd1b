/** Whether a value that does not suit a use is a mistake. docs/types.md gives these rules to users. */
import { type Arrival, type Failure, holds, INPUT, isByPlace, isOneOfMany, isOutOfDate } from "../flow/graph.ts";
import { isUnknown, type Site, Trust } from "../flow/graph.ts";
import { isSlip } from "../flow/slips.ts";
import type { Solver, Work } from "../flow/solver.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { Kind } from "../stated/type.ts";
import { blame, blameSlip, innermost, isArgument, isPlaced, type Verdict } from "./blame.ts";
import { holdersOf, nameWanted, wayOf } from "./ways.ts";
import { wrappingOf } from "./wrappings.ts";

export function judge(solver: Solver, work: Work, failure: Failure): Verdict | null {
  const { shape, changes } = failure.arrival.value;
  const name = nameWanted(failure);
  if (name !== undefined && (work.assigned.has(name) || changes?.fields.includes(name))) return null;
  const slip = name !== undefined && shape.kind === "record" ? shape.keys.find((key) => isSlip(name, key)) : undefined;
  if (slip !== undefined) return blameSlip(solver, failure, name!, slip);
  return mayHaveChanged(solver, failure) || isInDoubt(failure) ? null : judgeAmongOthers(solver, work, failure);
}

function mayHaveChanged({ world }: Solver, failure: Failure): boolean {
  const { shape, changes } = failure.arrival.value;
  if (isOutOfDate(failure.arrival)) return true;
  if (!changes?.all) return false;
  return (
    nameWanted(failure) !== undefined ||
    (shape.kind === "tuple" && (kindsOfNeed(world, failure.use.need)!.mask & Kind.list) !== 0)
  );
}

const lacksField = (failure: Failure): boolean =>
  nameWanted(failure) !== undefined && failure.arrival.value.shape.kind === "record";

/** Whether the program may know something that keeps the value from the use. */
function isInDoubt(failure: Failure): boolean {
  const { arrival, use, takes } = failure;
  if (arrival.trust === Trust.trusted) return true;
  // A test may be asking whether there is a promise.
  const isTest = use.need.kind === "kinds" && use.need.role === "test" && !use.site?.user && !use.site?.expected;
  if (
    isTest &&
    (use.site?.node?.kind === "field" || arrival.slot.arrivals.some(({ value }) => value.mask === Kind.null))
  )
    return true;
  const copy = use.holder?.value.shape.kind === "record" ? use.holder : arrival;
  if (lacksField(failure) && Math.min(arrival.trust, copy.trust) < Trust.plain) return true;
  const callees = holdersOf(failure).map(({ by }) => (by?.role === "argument" ? by.holder : null));
  return [use.holder, ...callees, takes === undefined ? null : arrival].some(isOneOfMany);
}

/** A *mix* is a slot on the value's way that also holds one that suits. Most mixes excuse the value. */
function judgeAmongOthers(solver: Solver, work: Work, failure: Failure): Verdict | null {
  const { arrival, use, takes } = failure;
  const { value, trust } = arrival;
  const way = wayOf(arrival);
  const fits = (other: Arrival): boolean =>
    other.value !== value &&
    !isOfOtherCall(way, other) &&
    (takes === undefined ? suits(solver.world, other.value, use.need) : isUnknown(other.value));
  const isNull = value.mask === Kind.null || value.mask === Kind.false;
  const shared = way.filter(({ slot }) => slot.arrivals.some(fits));
  const mixes = shared.filter(
    ({ slot: { role }, by }) =>
      isNull ||
      (role === "parameter"
        ? (by !== null && isByPlace(by)) || (trust < Trust.plain && use.isCopied)
        : role !== "plain"),
  );
  const placed = placeOf(way, shared.at(-1), fits) ?? (use.isCopied ? use.site?.placed : undefined);
  const wrapping = trust < Trust.plain ? null : wrappingOf(solver.world, failure, way, placed);

  // The use can see the way up to the first call of code that may tell its arguments apart. A signature's promise is
  // also held against what a function with a signature hands on.
  const isResult = use.site?.expected?.role === "result";
  const isOutOfSight = ({ by }: Arrival): boolean =>
    by?.role === "result" &&
    by.site?.node?.kind !== "loop" &&
    (!isResult || (by.site !== null && by.holder!.value.shape.kind === "function"));
  const seen = way.slice(0, way.findIndex(isOutOfSight) + 1 || Infinity);
  const range = use.isCopied || trust < Trust.plain ? undefined : use.site?.span;
  const isWritten = ({ by }: Arrival): boolean =>
    by?.site?.module === use.site?.module && holds(range, by?.site?.span) && (isResult || by!.role !== "result");
  const excuses = (mix: Arrival): boolean => {
    const { role, arrivals } = mix.slot;
    if (trust === Trust.promised) {
      // The members of one promised union are no excuse for each other.
      const isStranger = (other: Arrival): boolean => fits(other) && wayOf(other).at(-1)!.slot !== way.at(-1)!.slot;
      return !isNull && !seen.includes(mix) && arrivals.some(isStranger);
    }
    if (wrapping?.site) return false;
    if (isNull && (role === "parameter" || role === "variable")) return true;
    const isKnown =
      !arrivals.some(({ value }) => value.shape.kind === "any") &&
      arrivals.some((other) => fits(other) && other.value !== INPUT);
    return !seen.slice(way.indexOf(mix)).some(isWritten) && !(wrapping && isKnown);
  };
  if (mixes.some(excuses)) return null;

  const lacksWrapper = wrapping?.kind === "wrap" && trust < Trust.promised && !holds(range, placed?.span);
  const site = wrapping?.site ?? (lacksWrapper ? placed : undefined);
  const lacking = value.absence ?? failure;
  if (site?.span)
    return { failure: lacking, site, at: "source", whole: arrival, isPartial: false, wrapping: wrapping!.kind };
  if (value.absence) return judge(solver, work, value.absence);
  return blame(solver, failure, way, trust < Trust.promised ? mixes : [], mixes.length > 0);
}

/** A local function has one graph for all its calls. What only another call put in cannot come out of this one. */
function isOfOtherCall(way: readonly Arrival[], other: Arrival): boolean {
  const exit = way.find(({ by }) => by?.role === "result" && by.holder!.value.role === "local")?.by;
  const callOf = (each: readonly Arrival[]): Site | undefined =>
    each.find(({ by }) => by?.role === "argument" && by.holder!.value === exit!.holder!.value)?.by!.site?.call;
  if (!exit?.site || callOf(way) !== exit.site) return false;
  const isGivenToo = exit.site.args?.some(({ slot }) => slot?.arrivals.some(({ value }) => value === other.value));
  return !isGivenToo && (callOf(wayOf(other)) ?? exit.site) !== exit.site;
}

/** Where the value is put among others. That is inside another function only if it makes one that suits by itself. */
function placeOf(
  way: readonly Arrival[],
  mix: Arrival | undefined,
  fits: (other: Arrival) => boolean,
): Site | undefined {
  if (!mix) return undefined;
  const isOwnWork = mix.slot.arrivals.some((other) => fits(other) && (!other.by || !wayOf(other).some(isArgument)));
  const entry = way.slice(way.indexOf(mix)).find((at) => (isOwnWork && at.by?.placed?.span) || isPlaced(at));
  return entry && (entry.by!.site ? innermost(way, entry) : entry.by!.placed!);
}

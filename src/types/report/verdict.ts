/** Whether a value that does not suit a use is a mistake. docs/types.md gives these rules to users. */
import type * as Core from "../../resolve/core.ts";
import {
  type Arrival,
  type Failure,
  holds,
  INPUT,
  isByPlace,
  isOneOfMany,
  isOutOfDate,
  isUnknown,
  type Site,
  Trust,
} from "../flow/graph.ts";
import type { Work } from "../flow/network.ts";
import { isSlip } from "../flow/slips.ts";
import type { Solver } from "../flow/solver.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { Kind } from "../stated/type.ts";
import { blame, blameSlip, innermost, type Verdict } from "./blame.ts";
import { holdersOf, nameWanted, wayOf } from "./ways.ts";
import { wrappingOf } from "./wrappings.ts";

export function judge(solver: Solver, work: Work, failure: Failure): Verdict | null {
  const { shape, changes } = failure.arrival.value;
  const name = nameWanted(failure);
  if (name !== undefined && (work.assigned.has(name) || changes?.fields.has(name))) return null;
  if (name !== undefined && isOfHost(failure.use.site?.node)) return null;
  const slip = name !== undefined && shape.kind === "record" ? shape.keys.find((key) => isSlip(name, key)) : undefined;
  if (slip !== undefined) return blameSlip(solver, failure, name!, slip);
  return mayHaveChanged(solver, failure) || isInDoubt(failure) ? null : judgeAmongOthers(solver, work, failure);
}

/** Whether it is a member of a global that this very engine has, whatever the declarations say. */
function isOfHost(node: Core.Argument | undefined): boolean {
  const pathOf = (part: Core.Argument | undefined): readonly string[] | null => {
    if (part?.kind !== "field" && part?.kind !== "method-call") return part?.kind === "global" ? [] : null;
    const start = pathOf(part.object);
    return start && [...start, ...(part.kind === "field" ? part.path : [part.name])];
  };
  const [global, name, further] = pathOf(node) ?? [];
  if (name === undefined || further !== undefined || !/^[A-Z]/.test(global!)) return false;
  return name in Object(Reflect.get(globalThis, global!));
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

  // Up to `inside`, the way is written in the use itself. Past `called`, it is in other functions.
  const range = use.isCopied || trust < Trust.plain ? undefined : use.site?.span;
  const called = [...way, null].findIndex(
    (at) => !at || (at.by?.role === "result" && at.by.site?.node?.kind !== "loop"),
  );
  const isResult = use.site?.expected?.role === "result";
  // A signature has no code of its own that could tell its arguments apart.
  const inferred = [...way, null].findIndex(
    (at, index) =>
      !at ||
      (index >= called && at.by?.role === "result" && !!at.by.site && at.by.holder!.value.shape.kind === "function"),
  );
  const inside = way.findLastIndex(
    ({ by }, index) =>
      by?.site?.module === use.site?.module &&
      holds(range, by?.site?.span) &&
      (isResult ? index <= inferred : index < called && by!.role !== "result"),
  );
  const excuses = (mix: Arrival): boolean => {
    const { role, arrivals } = mix.slot;
    if (trust === Trust.promised) {
      // The members of one promised union are no excuse for each other.
      const isStranger = (other: Arrival): boolean => fits(other) && wayOf(other).at(-1)!.slot !== way.at(-1)!.slot;
      return !isNull && way.indexOf(mix) > called && arrivals.some(isStranger);
    }
    if (wrapping?.site) return false;
    if (isNull && (role === "parameter" || role === "variable")) return true;
    const isKnown =
      !arrivals.some(({ value }) => value.shape.kind === "any") &&
      arrivals.some((other) => fits(other) && other.value !== INPUT);
    return way.indexOf(mix) > inside && !(wrapping && isKnown);
  };
  if (mixes.some(excuses)) return null;

  const lacksWrapper = wrapping?.kind === "wrap" && trust < Trust.promised && !holds(range, placed?.span);
  const site = wrapping?.site ?? (lacksWrapper ? placed : undefined);
  if (site?.span)
    return {
      failure: value.absence ?? failure,
      site,
      at: "source",
      whole: arrival,
      isPartial: false,
      wrapping: wrapping!.kind,
    };
  if (value.absence) return judge(solver, work, value.absence);
  return blame(solver, failure, way, trust < Trust.promised ? mixes : [], mixes.length > 0);
}

/** A local function has one graph for all its calls. What only another call put in cannot come out of this one. */
function isOfOtherCall(way: readonly Arrival[], other: Arrival): boolean {
  const exit = way.find(({ by }) => {
    const shape = by?.role === "result" ? by.holder!.value.shape : null;
    return shape?.kind === "function" && shape.role === "local";
  })?.by;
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
  const isOwnWork = mix?.slot.arrivals.some(
    (other) => fits(other) && (!other.by || !wayOf(other).some(({ by }) => by?.role === "argument" && by.site)),
  );
  const entry =
    mix &&
    way
      .slice(way.indexOf(mix))
      .find(({ by }) => (isOwnWork && by?.placed?.span) || (by?.site?.span && by.role !== "result"));
  return entry && (entry.by!.site ? innermost(way, entry) : entry.by!.placed!);
}

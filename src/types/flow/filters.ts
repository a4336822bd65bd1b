/** What tests and patterns tell about a value, and how two such facts combine. */
import { ALL, isSame, Kind, NUMERIC } from "../stated/type.ts";
import { type Arrival, type Filter, Trust } from "./graph.ts";

/** Past this, a value is no longer told from those that a match has taken already. */
const MOST_LABELS = 64;
const MOST_TAGS = 12;

/** All filters have one layout, which keeps the code that reads them fast. */
export const filterOf = (
  mask: number,
  doubt = 0,
  relaxes = false,
  only?: readonly string[],
  except?: readonly string[],
  tags?: Filter["tags"],
): Filter => ({ mask, doubt, relaxes, only, except, tags });

export const passing = (mask: number, only?: readonly string[]): Filter => filterOf(mask, 0, false, only);
export const allBut = (label: string): Filter => filterOf(ALL, 0, false, undefined, [label]);
export const doubting = (doubt: number): Filter => filterOf(ALL, doubt);

export const RELAX: Filter = filterOf(ALL, 0, true);
export const TRUST = doubting(ALL);
export const UNLESS_NULL = doubting(Kind.null | Kind.false);
export const NOT_NULL = passing(ALL & ~Kind.null);
export const TRUTHY = passing(ALL & ~Kind.null & ~Kind.false);
/** A number or a text is seldom the falsy one. */
export const FALSY = filterOf(Kind.null | Kind.false | NUMERIC | Kind.text, NUMERIC | Kind.text);

/** A part is trusted no more than its holder, unless that is held to its uses in full. */
export const asTrustedAs = ({ trust }: Arrival): Filter | null =>
  trust === Trust.trusted ? TRUST : trust === Trust.relaxed ? RELAX : null;

export const isRelaxing = (filter: Filter | null | undefined): boolean => Boolean(filter?.relaxes || filter?.tags);

/** What a fact about its field tells of a record. */
export function ofHolder(name: string, field: Filter | null): Filter {
  const { only, except, mask, doubt, relaxes } = field ?? RELAX;
  const isTag = (only ? mask === Kind.text : except && mask === ALL) && doubt === 0 && !relaxes;
  return isTag ? filterOf(ALL, 0, false, undefined, undefined, [{ name, only, except }]) : RELAX;
}

function merged<Item>(one?: readonly Item[], other?: readonly Item[]): readonly Item[] | undefined {
  return one && other ? one.concat(other.filter((item) => !one.includes(item))) : (one ?? other);
}

export function both(one: Filter | null | undefined, other: Filter | null | undefined): Filter | null {
  if (!one || !other || one === other) return one ?? other ?? null;
  const only =
    one.only && other.only ? one.only.filter((label) => other.only!.includes(label)) : (one.only ?? other.only);
  const except = merged(one.except, other.except);
  const tags = merged(one.tags, other.tags);
  const isLong = except !== undefined && except.length > MOST_LABELS;
  const relaxes = one.relaxes || other.relaxes || isLong || (tags?.length ?? 0) > MOST_TAGS;
  const kept = isLong ? undefined : except;
  return filterOf(one.mask & other.mask, one.doubt | other.doubt, relaxes, only, kept, tags?.slice(-MOST_TAGS));
}

export function either(one: Filter, other: Filter): Filter {
  const only = one.only && other.only && merged(one.only, other.only);
  const losesLabels = !only && (one.only ?? other.only ?? one.except ?? other.except) !== undefined;
  const relaxes = isRelaxing(one) || isRelaxing(other) || losesLabels;
  return filterOf(one.mask | other.mask, one.doubt | other.doubt, relaxes, only);
}

/** Where the filter's test may or may not have been made: what it would keep out is trusted. */
export function perhaps(filter: Filter): Filter {
  const { mask, doubt, only, except } = filter;
  return filterOf(ALL, doubt | (ALL & ~mask), isRelaxing(filter) || (only ?? except) !== undefined);
}

export function isSameFilter(one: Filter | null | undefined, other: Filter | null | undefined): boolean {
  if (!one || !other || one === other) return !one === !other;
  const isAlike = one.mask === other.mask && one.doubt === other.doubt && isRelaxing(one) === isRelaxing(other);
  return isAlike && isSame(one.only, other.only) && isSame(one.except, other.except);
}

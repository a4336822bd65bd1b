/** What tests and patterns tell about a value, and how two such facts combine. */
import { ALL, Kind } from "../stated/type.ts";
import type { Filter } from "./graph.ts";

/** Past this, a value is no longer told from those that a match has taken already. */
const MOST_LABELS = 64;
const MOST_TAGS = 12;

export const passing = (mask: number): Filter => ({ mask, doubt: 0, relaxes: false });
export const doubting = (doubt: number): Filter => ({ mask: ALL, doubt, relaxes: false });

export const RELAX: Filter = { mask: ALL, doubt: 0, relaxes: true };
export const TRUST = doubting(ALL);
export const UNLESS_NULL = doubting(Kind.null | Kind.false);
export const NOT_NULL = passing(ALL & ~Kind.null);
export const TRUTHY = passing(ALL & ~Kind.null & ~Kind.false);
/** A number or a text is seldom the falsy one. */
export const FALSY: Filter = {
  mask: Kind.null | Kind.false | Kind.number | Kind.bigint | Kind.text,
  doubt: Kind.number | Kind.bigint | Kind.text,
  relaxes: false,
};

export const isRelaxing = (filter: Filter | null | undefined): boolean => Boolean(filter?.relaxes || filter?.tags);

/** What a fact about its field tells of a record. */
export function ofHolder(name: string, field: Filter | null): Filter {
  const { only, except, mask, doubt, relaxes } = field ?? RELAX;
  const isTag = (only ? mask === Kind.text : except && mask === ALL) && doubt === 0 && !relaxes;
  return isTag ? { ...passing(ALL), tags: [{ name, only, except }] } : RELAX;
}

export function both(one: Filter | null | undefined, other: Filter | null | undefined): Filter | null {
  if (!one || !other || one === other) return one ?? other ?? null;
  const only =
    one.only && other.only ? one.only.filter((label) => other.only!.includes(label)) : (one.only ?? other.only);
  const except =
    one.except && other.except ? [...new Set([...one.except, ...other.except])] : (one.except ?? other.except);
  const tags = one.tags && other.tags ? [...new Set([...one.tags, ...other.tags])] : (one.tags ?? other.tags);
  const isLong = except !== undefined && except.length > MOST_LABELS;
  return {
    mask: one.mask & other.mask,
    only,
    except: isLong ? undefined : except,
    doubt: one.doubt | other.doubt,
    relaxes: one.relaxes || other.relaxes || isLong || (tags?.length ?? 0) > MOST_TAGS,
    tags: tags?.slice(-MOST_TAGS),
  };
}

export function either(one: Filter, other: Filter): Filter {
  const only = one.only && other.only && [...new Set([...one.only, ...other.only])];
  const losesLabels = !only && (one.only ?? other.only ?? one.except ?? other.except) !== undefined;
  return {
    mask: one.mask | other.mask,
    only,
    doubt: one.doubt | other.doubt,
    relaxes: isRelaxing(one) || isRelaxing(other) || losesLabels,
  };
}

/** Where the filter's test may or may not have been made: what it would keep out is trusted. */
export function perhaps(filter: Filter): Filter {
  const { mask, doubt, only, except } = filter;
  return { mask: ALL, doubt: doubt | (ALL & ~mask), relaxes: isRelaxing(filter) || (only ?? except) !== undefined };
}

export function filterKey(filter: Filter | null): string {
  if (!filter) return "";
  const { mask, doubt, only, except } = filter;
  return `${mask} ${doubt} ${isRelaxing(filter)} ${only?.toSorted().join()} ${except?.toSorted().join()}`;
}

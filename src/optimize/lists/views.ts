/**
 * Decides which variables hold the rest of a list as a *view*: the whole list, and an offset.
 *
 *     (total [x @rest] sum) (total rest (+ sum x))   becomes   sum = sum + xs[at]; at = at + 1; continue total;
 *
 * The real rest is made only where it is needed. It must then be made once, since a program can tell two copies apart:
 * at the use if that is the last, and otherwise at the start of the branch that holds the uses.
 */
import { addTo, reachable } from "../graph.ts";
import { conflictsOf, type Holder, isInside, type Scope, type Use } from "./scopes.ts";

/** For each view, the branches in which it is a real list. */
export type Views = ReadonlyMap<Holder, ReadonlySet<Scope>>;

const showsIdentity = ({ kind }: Use): boolean => kind === "leak" || kind === "compare";

export function findViews(holders: readonly Holder[]): Views {
  if (!holders.some(({ kind }) => kind === "rest")) return new Map();
  const givers = new Map<Holder, Holder[]>();
  for (const holder of holders)
    for (const { kind, into } of holder.uses) if (kind === "pass") addTo(givers, into!, holder);
  const leakers = holders.filter(({ uses }) => uses.some(showsIdentity));
  const leaking = reachable(leakers, (holder) => givers.get(holder) ?? []);
  const consumes = (use: Use): boolean => showsIdentity(use) || (use.kind === "pass" && leaking.has(use.into!));

  const conflicts = new Map<Holder, Set<Scope>>();
  const canBeView = (holder: Holder): boolean => {
    if (!conflicts.has(holder)) conflicts.set(holder, conflictsOf(holder, consumes));
    return !conflicts.get(holder)!.has(holder.scope);
  };
  const openUses = (holder: Holder): Use[] => holder.uses.filter((use) => !isInside(use, conflicts.get(holder)!));
  const takers = (holder: Holder): Holder[] =>
    openUses(holder).flatMap(({ into }) => (into && canBeView(into) ? into : []));
  // In a recursion, even a rest that only goes out at the end must not be made at each step.
  const gains = (holder: Holder): boolean =>
    holder.inRecursion ||
    takers(holder).length > 0 ||
    openUses(holder).some(({ kind }) => kind === "peek" || kind === "walk");

  const rests = holders.filter((holder) => holder.kind === "rest" && canBeView(holder) && gains(holder));
  return new Map([...reachable(rests, takers)].map((holder) => [holder, conflicts.get(holder)!]));
}

export function isView(use: Use, views: Views): boolean {
  const real = views.get(use.holder);
  return real !== undefined && !isInside(use, real);
}

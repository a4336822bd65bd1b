/** All that may happen to a value, once it is in a slot. */
import { both, isSameFilter, TRUST } from "../flow/filters.ts";
import { type Branch, type Filter, isByPlace, isOneOfMany, isUnknown } from "../flow/graph.ts";
import type { Site, Slot, Use } from "../flow/graph.ts";

/** The ways by which one slot is reached are not told apart beyond this many. */
const MOST_WAYS = 8;

export interface Way {
  readonly slot: Slot;
  filter: Filter | null;
  /** The first argument that the value is passed as. */
  readonly argument: Site | null;
  /** The first at which a recursion hands it from one of its parameters to another. */
  readonly turn: Site | null;
  /** Where it is put into a choice, or into another value, and there first meets values that are known. */
  readonly placed: Site | null;
  readonly hasMet: boolean;
  /** The first branch that gives it. */
  readonly choice: Branch | null;
  /** Only some of the values come this way, such as some of a list's items. */
  isSome: boolean;
}

export interface Reached {
  readonly way: Way;
  readonly use: Use;
  /** What gets as far as the use. */
  filter: Filter | null;
}

/** `before` leads to the value that this one is a part of. */
export function startAt(slot: Slot, before?: Way): Way {
  const { argument = null, turn = null } = before ?? {};
  return { slot, filter: null, argument, turn, placed: null, hasMet: false, choice: null, isSome: false };
}

export function branchOf({ way, use }: Reached): Branch | null {
  return (way.argument ?? (use.isCopied ? null : use.site))?.branch ?? null;
}

function along(way: Way, edge: Use, filter: Filter | null, start: Slot): Way {
  const { role, site, holder } = edge;
  const slot = edge.parts[0]!;
  const argument = role === "argument" ? site : null;
  const isTurn = holder?.value.role === "recursive" && holder.value.parts.includes(start);
  const before = role === "projection" && !way.hasMet ? null : way.placed;
  const placed = before ?? edge.placed ?? (role === "part" || role === "branch" ? site : null);
  return {
    slot,
    filter,
    argument: way.argument ?? argument,
    turn: way.turn ?? (isTurn ? argument : null),
    placed,
    hasMet:
      way.hasMet || (placed !== null && (edge.placed !== null || slot.arrivals.some(({ value }) => !isUnknown(value)))),
    choice: way.choice ?? (role === "branch" ? site?.branch : null) ?? null,
    isSome: way.isSome || isByPlace(edge),
  };
}

/** Whether only the program knows if the value takes this edge. */
function isUnsure(use: Use): boolean {
  if (use.role === "argument" || use.need.kind !== "flow") return isOneOfMany(use.holder);
  return use.asker?.need.kind === "element" && isByPlace(use) && use.holder!.value.parts.length > 1;
}

export function reach(starts: readonly Way[], entersCalls = true) {
  const slots = new Map<Slot, (Filter | null)[]>();
  const isNew = (slot: Slot, filter: Filter | null): boolean => {
    const known = slots.get(slot);
    if (!known) return Boolean(slots.set(slot, [filter]));
    return (
      known.length < MOST_WAYS && !known.some((each) => !each || isSameFilter(each, filter)) && known.push(filter) > 0
    );
  };
  const ways = starts.filter(({ slot, filter }) => isNew(slot, filter));
  const uses: Reached[] = [];
  for (const way of ways) {
    for (const use of way.slot.uses) {
      const filter = both(both(way.filter, use.filter), isUnsure(use) ? TRUST : null);
      if (filter?.mask === 0) continue;
      if (use.need.kind !== "flow") uses.push({ way, use, filter });
      else if ((entersCalls || use.role !== "argument") && isNew(use.parts[0]!, filter))
        ways.push(along(way, use, filter, starts[0]!.slot));
    }
  }
  return { ways, uses, slots };
}

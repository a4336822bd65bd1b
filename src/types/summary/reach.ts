/** All that may happen to a value, once it is in a slot. */
import { both, filterKey, TRUST } from "../flow/filters.ts";
import {
  type Branch,
  type Filter,
  isByPlace,
  isOneOfMany,
  isUnknown,
  type Site,
  type Slot,
  type Use,
} from "../flow/graph.ts";

/** The ways by which one slot is reached are not told apart beyond this many. */
const MOST_WAYS = 8;

export interface Way {
  readonly slot: Slot;
  readonly filter: Filter | null;
  /** The first argument that the value is passed as. */
  readonly argument: Site | null;
  /** The first at which a recursion hands it from one of its parameters to another. */
  readonly turn: Site | null;
  /** Where it is put into a choice, or into another value, and there first meets values that are known. */
  readonly placed: Site | null;
  readonly hasMet?: boolean;
  /** The first branch that gives it. */
  readonly choice?: Branch | null;
  /** Only some of a list's items come this way. */
  readonly isSome?: boolean;
}

export interface Reached extends Way {
  readonly use: Use;
}

export const startAt = (slot: Slot): Way => ({ slot, filter: null, argument: null, turn: null, placed: null });

export function branchOf({ argument, use }: Reached): Branch | null {
  return (argument ?? (use.isCopied ? null : use.site))?.branch ?? null;
}

export function reach(
  starts: readonly Way[],
  crosses: (edge: Use) => boolean = () => true,
): { ways: Way[]; uses: Reached[] } {
  const seen = new Map<Slot, string[]>();
  const ways: Way[] = [];
  const uses: Reached[] = [];
  const visit = (way: Way): void => {
    const keys = seen.get(way.slot) ?? seen.set(way.slot, []).get(way.slot)!;
    const key = filterKey(way.filter);
    if (way.filter?.mask === 0 || keys.length >= MOST_WAYS || keys.includes(key) || keys.includes("")) return;
    keys.push(key);
    ways.push(way);
  };
  starts.forEach(visit);
  for (const way of ways) {
    for (const use of way.slot.uses) {
      const isCalled = use.role === "argument" || use.need.kind !== "flow";
      // Once the input stands beside other items, no caller can tell whether an index leads to it.
      const isPicked = use.asker?.need.kind === "element" && isByPlace(use) && use.holder!.value.parts.length > 1;
      const filter = both(
        both(way.filter, use.filter),
        isPicked || (isCalled && isOneOfMany(use.holder)) ? TRUST : null,
      );
      if (use.need.kind !== "flow") {
        if (filter?.mask !== 0) uses.push({ ...way, filter, use });
      } else if (crosses(use)) {
        const slot = use.parts[0]!;
        const site = use.role === "argument" ? use.site : null;
        const shape = use.holder?.value.shape;
        const isTurn =
          shape?.kind === "function" && shape.role === "recursive" && use.holder!.value.parts.includes(starts[0]!.slot);
        const before = use.role === "projection" && !way.hasMet ? null : way.placed;
        const placed = before ?? use.placed ?? (use.role === "part" || use.role === "branch" ? use.site : null);
        const hasMet =
          way.hasMet ||
          (placed !== null && (use.placed !== null || slot.arrivals.some(({ value }) => !isUnknown(value))));
        visit({
          slot,
          filter,
          argument: way.argument ?? site,
          turn: way.turn ?? (isTurn ? site : null),
          placed,
          hasMet,
          choice: way.choice ?? (use.role === "branch" ? use.site?.branch : undefined),
          isSome: way.isSome || isByPlace(use),
        });
      }
    }
  }
  return { ways, uses };
}

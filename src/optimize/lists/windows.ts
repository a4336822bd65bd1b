/**
 * Decides what goes round each cycle, unless offsets are enough.
 *
 *     (upto (+ i 1) [@acc i])   becomes   acc.push(i)                      if `acc` starts new, and is always moved
 *     (flip rest [x @acc])      becomes   acc = $pushFirst(x, acc)         on a window that nothing else can reach
 *     { items <= [@s.items x] } becomes   $addLast($growable(s.items), x)  on whatever is there
 */
import { reachable } from "../graph.ts";
import type { Cycles, Region, Ring } from "./cycles.ts";
import type { Holder, Use } from "./holders.ts";
import type { Ownership } from "./ownership.ts";
import type { Windowing } from "./plan.ts";

export interface Windows {
  readonly windows: ReadonlyMap<Holder, Windowing>;
  /** The holders of plain arrays that grow in place. */
  readonly pushed: ReadonlySet<Holder>;
}

/** How far back a list is followed to see that it is new. */
const FARTHEST_START = 30;

export function findWindows(cycles: Cycles, offsets: ReadonlySet<Holder>, ownership: Ownership): Windows {
  const { regions, ringOf, bases, joins } = cycles;
  const windows = new Map<Holder, Windowing>();
  const pushed = new Set<Holder>();
  const fresh = new Map<Holder, boolean>();

  /** Whether all that it holds is a plain array that nothing else can reach. */
  const isFresh = (holder: Holder, depth: number): boolean => {
    if (windows.has(holder)) return false;
    if (holder.kind === "new" || holder.kind === "growth" || pushed.has(holder)) return true;
    if (!canOwn(holder) || holder.kind === "rest" || holder.kind === "built" || depth > FARTHEST_START) return false;
    if (!fresh.has(holder)) {
      fresh.set(holder, false);
      fresh.set(
        holder,
        holder.inputs.every((use) => bringsNew(use, depth + 1)),
      );
    }
    return fresh.get(holder)!;
  };
  const bringsNew = (use: Use, depth = 0): boolean => isFresh(use.from, depth) && ownership.moves(use);

  const canPush = ({ holders, steps }: Region): boolean => {
    const within = new Set(holders);
    const fits = (holder: Holder): boolean =>
      canOwn(holder) &&
      holder.kind !== "rest" &&
      (holder.kind !== "growth" || bases.get(holder) === 0) &&
      holder.inputs.every((use) => (within.has(use.from) ? ownership.moves(use) : bringsNew(use)));
    return steps.length > 0 && holders.every(fits);
  };

  const windowingOf = (ring: Ring): Windowing => {
    const isWithin = ({ from }: Use): boolean => ringOf.get(from) === ring;
    const inputs = ring.holders.flatMap((holder) => holder.inputs);
    if (ring.holders.some(({ kept }) => kept) || !inputs.every((use) => !isWithin(use) || ownership.moves(use))) {
      return "shared";
    }
    const givesAway = (use: Use): boolean =>
      ((ownership.takes(use) || use.kind === "compare") && ownership.isStillNeeded(use)) ||
      // A rest with an offset is this very window, which goes on if the guard fails.
      (use.guarded && use.to!.uses.some((each) => ownership.shares(each)));
    const isOwned =
      ring.holders.every((holder) => canOwn(holder) && !holder.uses.some(givesAway)) &&
      inputs.every((use) => isWithin(use) || (use.kind === "pass" && bringsNew(use)));
    return isOwned ? "owned" : "moved";
  };

  // A window is only worth keeping on its way to something that can use it as it is.
  const usesWindow = ({ kind }: Use): boolean =>
    kind !== "pass" && kind !== "tie" && kind !== "read" && kind !== "compare";
  const isUnread = ({ kind, uses }: Holder): boolean => kind === "name" && uses.every((use) => use.kind === "tie");
  const useful = reachable(
    [...ringOf.keys()].filter((holder) => !holder.escape && (holder.uses.some(usesWindow) || isUnread(holder))),
    ({ inputs }) => inputs.flatMap(({ from }) => (from.escape ? [] : from)),
  );
  // A window that is only borrowed must not become an array on the way.
  const takesWindow = (holder: Holder): boolean =>
    !holder.escape && !joins.has(holder) && (useful.has(holder) || offsets.has(holder) || ownership.onlyLooks(holder));

  for (const region of regions) {
    if (canPush(region)) {
      for (const holder of region.holders) pushed.add(holder);
      continue;
    }
    for (const ring of region.rings) {
      const { holders, steps } = ring;
      const needsWindow = steps.length > 0 && !holders.every((holder) => offsets.has(holder));
      const getsWindow = holders.some((each) => takesWindow(each) && each.inputs.some(({ from }) => windows.has(from)));
      if (!needsWindow && !getsWindow) continue;
      const windowing = needsWindow ? windowingOf(ring) : "shared";
      for (const holder of holders) windows.set(holder, windowing);
    }
  }
  return { windows, pushed };
}

/** A function's result may also go outside, since each call has its own. */
function canOwn({ open, kept, escape }: Holder): boolean {
  return !open && !kept && (escape === null || escape.kind === "result");
}

/** The `for…of` loops of twins. Those that are open form a chain, so that one handler closes them all. */
import { isPlainList } from "./lists.ts";

export interface OpenLoop {
  /** A plain array, or else a generator that lets a `for…of` do the work. */
  readonly items: readonly unknown[] & Generator<unknown, void>;
  /** Of the array's next item, or -1. */
  index: number;
  item: unknown;
  readonly outer: OpenLoop | null;
}

export function openLoop(items: Iterable<unknown>, outer: OpenLoop | null): OpenLoop {
  const index = isPlainList(items) ? 0 : -1;
  return { items: (index < 0 ? eachOf(items) : items) as OpenLoop["items"], index, item: null, outer };
}

export function* eachOf(items: Iterable<unknown>): Generator<unknown, void> {
  for (const item of items) yield item;
}

/** Moves on, and says whether there is another `item`. */
export function nextTurn(loop: OpenLoop): boolean {
  const { items, index } = loop;
  if (index < 0) {
    const step = items.next();
    loop.item = step.value;
    return !step.done;
  }
  if (index >= items.length) return false;
  loop.item = items[loop.index++];
  return true;
}

/** Leaves the innermost loop early, and gives those that are left. */
export function leaveTurns(loop: OpenLoop): OpenLoop | null {
  if (loop.index < 0) loop.items.return();
  return loop.outer;
}

/** Leaves the loops within `outer` for an error, which wins over any from here. */
export function abandon(loop: OpenLoop | null, outer?: OpenLoop | null): OpenLoop | null {
  for (; loop && loop !== outer; loop = loop.outer) {
    try {
      if (loop.index < 0) loop.items.return();
    } catch {
      // The first error is on its way.
    }
  }
  return loop;
}

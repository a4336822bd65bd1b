// For recursion that has moved to frames on the heap.

export function tooDeep(name: string, limit: number): RangeError {
  const error = new RangeError(`too much recursion in \`${name}\`: more than ${limit} calls are pending`);
  Error.captureStackTrace?.(error, tooDeep);
  return error;
}

/** Watches the memory of one recursion. What a frame keeps alive cannot be told from the code, so it asks the engine. */
export interface Gauge {
  /** How many calls were pending at the last look, and by how many that must change before the next. */
  pending: number;
  step: number;
  /** The fewest bytes that were in use on the way here. */
  least: number;
}

interface Host {
  readonly process?: {
    readonly versions?: { readonly bun?: string };
    getBuiltinModule?(name: "v8"): { getHeapStatistics(): { used_heap_size: number; heap_size_limit: number } };
    memoryUsage?(): { heapUsed: number };
  };
}

export function newGauge(pending: number): Gauge {
  return { pending, step: 16, least: Infinity };
}

/** Whether the recursion must end: it has taken most of the room that the heap had, or millions of calls over `most` bytes. */
export const isFull = (gauge: Gauge, pending: number, most?: number): boolean =>
  Math.abs(pending - gauge.pending) >= gauge.step && measure(gauge, pending, most);

export function measure(gauge: Gauge, pending: number, most = Infinity): boolean {
  const { process } = globalThis as Host;
  // Bun walks its whole heap for these figures, and makes up the limit.
  const heap = process?.versions?.bun ? null : process?.getBuiltinModule?.("v8").getHeapStatistics();
  const used = heap?.used_heap_size ?? process?.memoryUsage?.().heapUsed ?? 0;
  // About 50 MB of the limit are for new objects, where no frame can stay.
  const limit = heap ? Math.max(heap.heap_size_limit - 5e7, heap.heap_size_limit / 4) : Infinity;
  // What an earlier descent has left may be garbage, so only growth counts.
  if (used < gauge.least || pending < gauge.pending / 2) gauge.least = used;
  gauge.pending = pending;
  // Even if the pending calls hold all that is in use, the next look comes after an eighth of the rest.
  gauge.step = Math.min(1024, 16 + Math.max(0, Math.floor(((limit / used - 1) * (pending + 1)) / 8)));
  const taken = used - gauge.least;
  return taken > 0.85 * Math.max(limit - gauge.least, limit / 8) || (pending > 2e6 && taken > most);
}

/** Ends a runaway of large frames within a gigabyte, however large the heap is. */
export const allowance = 7e8;

/** Steps as `for…of` does, by letting one do the work. An array's own iterator is smaller, and needs no closing. */
export function iterate<Item>(items: Iterable<Item>): Iterator<Item> {
  if (Array.isArray(items) && items[Symbol.iterator] === Array.prototype.values) return [].values.call(items);
  return (function* () {
    for (const item of items) yield item;
  })();
}

/** Leaves the loop early. If an error is why, that error wins over any from here. */
export function stopIterating(iterator: Iterator<unknown>, failing: boolean): void {
  try {
    iterator.return?.();
  } catch (error) {
    if (!failing) throw error;
  }
}

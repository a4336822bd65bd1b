// For recursion that has moved to frames on the heap.

export function tooDeep(name: string, limit: number): RangeError {
  const error = new RangeError(`too much recursion in \`${name}\`: more than ${limit} calls are pending`);
  Error.captureStackTrace?.(error, tooDeep);
  return error;
}

/** How many calls were pending when memory was last measured, and the least that was in use on the way there. */
export const gauge = { pending: 0, least: 0 };

/**
 * Whether millions of pending calls hold so much memory that the default limit would come too late. What a frame keeps
 * alive cannot be told from the code, so it asks the engine now and then, where that can be asked.
 */
export function isFull(pending: number): boolean {
  if (Math.abs(pending - gauge.pending) < 2e5) return false;
  const { process } = globalThis as { process?: { memoryUsage?: () => { heapUsed: number } } };
  const used = process?.memoryUsage?.().heapUsed ?? 0;
  if (pending < 4e5 || used < gauge.least) gauge.least = used;
  gauge.pending = pending;
  return pending > 2e6 && used - gauge.least > 7e8;
}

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

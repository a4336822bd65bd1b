// For recursion that has moved to frames on the heap.

export function tooDeep(name: string, limit: number): RangeError {
  const error = new RangeError(`too much recursion in \`${name}\`: more than ${limit} calls are pending`);
  Error.captureStackTrace?.(error, tooDeep);
  return error;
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

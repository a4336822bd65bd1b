// For recursion that has moved to frames on the heap.

export function tooDeep(name: string, limit: number): RangeError {
  const error = new RangeError(`too much recursion in \`${name}\`: more than ${limit} calls are pending`);
  Error.captureStackTrace?.(error, tooDeep);
  return error;
}

export function iterate<Item>(items: Iterable<Item>): Iterator<Item> {
  return items[Symbol.iterator]();
}

/** What `for…of` does when it is left early. If an error is why, that error wins over any from here. */
export function stopIterating(iterator: Iterator<unknown>, failing: boolean): void {
  try {
    iterator.return?.();
  } catch (error) {
    if (!failing) throw error;
  }
}

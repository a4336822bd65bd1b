export function range(from: number, below: number): number[] {
  const list = [];
  for (let item = from; item < below; item++) list.push(item);
  return list;
}

/** `list.push(...items)`, which would overflow the stack on a long list. */
export function append<A>(list: A[], items: Iterable<A>): A[] {
  for (const item of items) list.push(item);
  return list;
}

/** Gives back the room that a mapped list has left over, if its source shrank on the way. */
export function cutTo(list: unknown[], count: number): void {
  if (list.length > count) list.length = count;
}

/** Whether its items are those at its indexes. */
export const isPlainList = (items: unknown): items is unknown[] =>
  Array.isArray(items) && items[Symbol.iterator] === Array.prototype.values;

/** Engines run a spread that is not first in its list item by item, which takes up to ten times as long as `toSpliced`. */
export const prepend = (item: unknown, items: Iterable<unknown>): unknown[] =>
  isPlainList(items) && items.length > 8 && "toSpliced" in Array.prototype
    ? (Reflect.apply([].toSpliced, items, [0, 0, item]) as unknown[])
    : [item, ...items];

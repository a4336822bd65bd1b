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

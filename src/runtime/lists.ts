export function range(from: number, below: number): number[] {
  const list = [];
  for (let item = from; item < below; item++) list.push(item);
  return list;
}

export function map<A, B>(items: Iterable<A>, change: (item: A) => B): B[] {
  const list = [];
  for (const item of items) list.push(change(item));
  return list;
}

export function filter<A>(items: Iterable<A>, keep: (item: A) => unknown): A[] {
  const list = [];
  for (const item of items) if (keep(item)) list.push(item);
  return list;
}

export function fold<A, B>(running: B, items: Iterable<A>, step: (running: B, item: A) => B): B {
  for (const item of items) running = step(running, item);
  return running;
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

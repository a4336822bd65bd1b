/**
 * A *window* holds a list as a stretch of a private buffer, so that either end can change without a copy.
 *
 * One that nothing else can reach is changed in place. One that is *shared* never changes: a new window is made on the
 * same buffer, in which no slot is ever written twice. If the slot that it needs has been taken, it *forks*: its further
 * items at that end go into a chain of links, which can be searched in logarithmic time (Myers 1983).
 *
 * A fork only moves to a buffer of its own once the steps on the shared one have paid for that copy. The credit is the
 * buffer's and not the window's, so it cannot be spent twice, however often an old version is used again.
 *
 * Wherever a window may be, there may also be any other value. Only `pushFirst`, `pushLast` and `trim` need one that is
 * not shared.
 */

import { expectCount, expectList } from "./arguments.ts";
import { drop, take } from "./reshaping.ts";

/** Below this, a copy costs less than a shared window. */
export const shortList = 16;

/** What the windows on one buffer have in common. */
export interface Sharing {
  /** The slots from `low` to `high` are taken. */
  low: number;
  high: number;
  /** No slot from here on is taken, or the buffer could far outgrow an old window. */
  readonly limit: number;
  /** How many items may be copied. */
  credit: number;
}

export interface Link {
  readonly item: unknown;
  readonly next: Link | null;
  /** A link further on, at such a distance that any can be reached in a few jumps. */
  readonly jump: Link | null;
  /** The length of the chain that it starts. */
  readonly count: number;
}

export class ListWindow {
  readonly #brand = true;
  // Only declared, since a field that starts out undefined is slower ever after.
  declare items: unknown[];
  declare end: number;
  start = 0;
  sharing: Sharing | null = null;
  /** If it is shared, only its items from `low` to `high` are in the buffer. The others are in these chains, outermost first. */
  low = 0;
  high = 0;
  before: Link | null = null;
  after: Link | null = null;
  /** The buffer is a `slice` of an array from elsewhere, which is of a subclass, or has holes. */
  sliced = false;
  /** The array that it has become. From then on that is the list, whatever JavaScript does to it. */
  list: unknown[] | null = null;

  constructor(items: unknown[]) {
    this.items = items;
    this.end = items.length;
  }

  /** Unlike `instanceof`, a proxy cannot see this test. */
  static has(value: object): boolean {
    return #brand in value;
  }
}

export function isWindow(value: unknown): value is ListWindow {
  return typeof value === "object" && value !== null && !Array.isArray(value) && ListWindow.has(value);
}

/** Takes over a list that nothing else has seen. */
export function windowOn(items: unknown[]): ListWindow {
  return new ListWindow(items);
}

export function windowIfLong(items: unknown[], short: number): unknown[] | ListWindow {
  return items.length < short ? items : windowOn(items);
}

/** Whether it is a window on a plain buffer, and has not become an array. */
export function isOwn(value: unknown): value is ListWindow {
  return isWindow(value) && value.list === null && !value.sliced;
}

export function isList(value: unknown): boolean {
  return Array.isArray(value) || isWindow(value);
}

export function sizeOf(value: unknown[] | ListWindow): number {
  if (!isWindow(value)) return value.length;
  return value.list === null ? value.end - value.start : value.list.length;
}

/** The index is known to be in range. */
export function itemOf(value: unknown[] | ListWindow, index: number): unknown {
  if (!isWindow(value)) return value[index];
  const slot = value.start + index;
  if (value.sharing === null) return value.items[slot];
  if (value.list !== null) return value.list[index];
  if (slot >= value.low && slot < value.high) return value.items[slot];
  const distance = slot < value.low ? index : value.end - 1 - slot;
  const { item } = linkAt(slot < value.low ? value.before : value.after, distance)!;
  if (distance > 8 && pays(value, 16)) share(detach(value));
  return item;
}

export function newLink(item: unknown, next: Link | null): Link {
  const near = next?.jump;
  const jump = near?.jump && next!.count - near.count === near.count - near.jump.count ? near.jump : next;
  return { item, next, jump, count: next === null ? 1 : next.count + 1 };
}

export function linkAt(first: Link | null, distance: number): Link | null {
  const count = first!.count - distance;
  while (first!.count > count) first = first!.jump!.count >= count ? first!.jump : first!.next;
  return first;
}

export function linkedItems(first: Link | null, count: number): unknown[] {
  const items = [];
  for (; items.length < count; first = first!.next) items.push(first!.item);
  return items;
}

/** The items from an index on, for a loop that may end early. */
export function walk(value: unknown, index: number): unknown {
  if (index === 0 && !isWindow(value)) return value;
  const list = value as unknown[] | ListWindow;
  const next = (): IteratorResult<unknown> =>
    index < sizeOf(list) ? { done: false, value: itemOf(list, index++) } : { done: true, value: undefined };
  return { [Symbol.iterator]: () => ({ next }) };
}

export function getFrom(value: unknown, key: never): unknown {
  if (!isWindow(value)) return (value as unknown[])[key];
  if (key === "length") return sizeOf(value);
  if (value.list !== null || !Number.isInteger(key)) return (sliceOf(value) as unknown[])[key];
  return key >= 0 && key < sizeOf(value) ? itemOf(value, key) : undefined;
}

export function takeFrom(value: unknown, n: number): unknown {
  if (!isOwn(value)) return take(sliceOf(value) as unknown[], n);
  return sliceOf(value, 0, Math.max(0, sizeOf(value) - expectCount(n, "take")));
}

export function expectListOrWindow(value: unknown[], name: string, parameter: string): void {
  if (!isWindow(value)) expectList(value, name, parameter);
}

/** The items as an array, for code that keeps no hold of it. */
export function sliceOf(value: unknown, front = 0, back = 0): unknown {
  if (isWindow(value)) {
    if (value.list !== null) return sliceOf(value.list, front, back);
    if (value.before === null && value.after === null) return value.items.slice(value.start + front, value.end - back);
    const { items, start, low, high, end, before, after } = trimShared(successor(value), front, back);
    return linkedItems(before, low - start).concat(items.slice(low, high), linkedItems(after, end - high).reverse());
  }
  if (back > 0) return (value as unknown[]).slice(front, -back);
  return front === 0 ? value : (value as unknown[]).slice(front);
}

/** The one array that the window stands for. */
export function listOf(value: unknown): unknown {
  if (!isWindow(value)) return value;
  if (value.list === null) {
    const isAll = value.sharing === null && value.end - value.start === value.items.length;
    value.list = share(isAll ? value : detach(value)).items;
  }
  return value.list;
}

/** From now on, more than one place may hold the value, and for any length of time. */
export function share<Value>(value: Value): Value {
  if (!isWindow(value) || value.sharing !== null) return value;
  const { start, end } = isWasteful(value) ? detach(value) : value;
  value.sharing = { low: start, high: end, limit: 2 * end - start + 16, credit: (end - start) >> 2 };
  value.low = start;
  value.high = end;
  return value;
}

/** Whether it holds on to far more than its items. */
export function isWasteful({ items, start, end, before, after }: ListWindow): boolean {
  return items.length + (before?.count ?? 0) + (after?.count ?? 0) > 4 * (end - start) + 64;
}

/** Adds to the credit of a shared window's buffer, and takes the price of a copy if there is enough. */
export function pays({ sharing, start, end }: ListWindow, earned: number): boolean {
  if ((sharing!.credit += earned) < end - start + 16) return false;
  sharing!.credit -= end - start + 16;
  return true;
}

/** Gives it a buffer of its own. */
export function detach(window: ListWindow): ListWindow {
  window.items = sliceOf(window) as unknown[];
  window.start = 0;
  window.end = window.items.length;
  window.sharing = window.before = window.after = null;
  return window;
}

/** A window on the same items that may be changed: this very one, unless it is shared. */
export function successor(window: ListWindow): ListWindow {
  if (window.sharing === null) return window;
  const next = new ListWindow(window.items);
  next.start = window.start;
  next.end = window.end;
  next.sharing = window.sharing;
  next.low = window.low;
  next.high = window.high;
  next.before = window.before;
  next.after = window.after;
  next.sliced = window.sliced;
  return next;
}

export function trim(window: ListWindow, front: number, back: number): ListWindow {
  window.start += front;
  window.end -= back;
  return window;
}

export function trimShared(window: ListWindow, front: number, back: number): ListWindow {
  const { start, end } = trim(window, front, back);
  window.low = Math.min(Math.max(window.low, start), end);
  window.high = Math.min(Math.max(window.high, start), end);
  window.before = start < window.low ? linkAt(window.before, front) : null;
  window.after = window.high < end ? linkAt(window.after, back) : null;
  return window;
}

/** The list without its first and last few items. With none to leave out, it is the very value. */
export function restOf(value: unknown, front: number, back: number, short = shortList): unknown {
  if (front + back === 0) return value;
  if (isWindow(value) && value.list === null) return narrowed(value, front, back);
  return windowOnSlice(sliceOf(value, front, back) as unknown[], short);
}

/** `drop`, whose result is a new list even if it has every item. */
export function withoutFirst(value: unknown, n: number, short = shortList): unknown {
  if (!isOwn(value)) return windowIfLong(drop(sliceOf(value) as unknown[], n), short);
  return narrowed(value, Math.min(expectCount(n, "drop"), sizeOf(value)), 0);
}

/** `take`, where it keeps most of the items. */
export function onlyFirst(value: unknown, n: number, short = shortList): unknown {
  if (!isOwn(value)) return windowIfLong(take(sliceOf(value) as unknown[], n), short);
  return narrowed(value, 0, Math.max(0, sizeOf(value) - expectCount(n, "take")));
}

export function narrowed(window: ListWindow, front: number, back: number): ListWindow {
  if (window.sharing === null) return trim(window, front, back);
  const next = trimShared(successor(window), front, back);
  window.sharing.credit++;
  return isWasteful(next) && pays(next, 64) ? detach(next) : next;
}

export function windowOnSlice(items: unknown[], short: number): unknown {
  if (items.length < short) return items;
  const window = windowOn(items);
  window.sliced =
    Object.getPrototypeOf(items) !== Array.prototype ||
    (items.includes(undefined) && items.filter(() => true).length < items.length);
  return window;
}

/** `[...value]`, as something that `addLast` and its kin may change. */
export function growable(value: unknown, short = shortList): unknown[] | ListWindow {
  if (isOwn(value)) return successor(value);
  // JavaScript's error for a value that cannot be spread quotes this name.
  const list = sliceOf(value) as unknown[];
  return windowIfLong([...list], short);
}

export function makeRoom(window: ListWindow, room: number): void {
  const isAll = window.end - window.start === window.items.length;
  const items = isAll ? window.items : window.items.slice(window.start, window.end);
  window.items = room > 0 ? new Array<unknown>(room).concat(items) : items;
  window.start = room;
  window.end = window.items.length;
}

export function pushFirst(item: unknown, window: ListWindow): ListWindow {
  if (window.start === 0) makeRoom(window, window.end + 8);
  window.items[--window.start] = item;
  return window;
}

export function pushLast(window: ListWindow, item: unknown): ListWindow {
  // A queue leaves ever more slots behind it.
  if (3 * window.start > 2 * window.end + 64) makeRoom(window, 0);
  window.items[window.end++] = item;
  return window;
}

/** Two items in one `push`, so that the buffer grows in the same steps as an array that is pushed onto by hand. */
export function pushTwoLast(window: ListWindow, one: unknown, other: unknown): ListWindow {
  if (window.end < window.items.length || 3 * window.start > 2 * window.end)
    return pushLast(pushLast(window, one), other);
  window.end = window.items.push(one, other);
  return window;
}

export function addFirst(item: unknown, list: unknown[] | ListWindow): unknown[] | ListWindow {
  if (Array.isArray(list)) return [item, ...list];
  const { sharing, start } = list;
  if (sharing === null) return pushFirst(item, list);
  sharing.credit += 2;
  if (start === sharing.low && start === list.low && start > 0) list.items[(list.low = --sharing.low)] = item;
  else if (pays(list, 0)) return pushFirst(item, detach(list));
  else list.before = newLink(item, list.before);
  list.start--;
  return list;
}

export function addLast(list: unknown[] | ListWindow, item: unknown): unknown[] | ListWindow {
  if (Array.isArray(list)) return (list.push(item), list);
  const { sharing, end } = list;
  if (sharing === null) return pushLast(list, item);
  sharing.credit += 2;
  if (end === sharing.high && end === list.high && end < sharing.limit) {
    list.items[end] = item;
    list.high = ++sharing.high;
  } else if (pays(list, 0)) return pushLast(detach(list), item);
  else list.after = newLink(item, list.after);
  list.end++;
  return list;
}

export function addAllFirst(items: unknown[], list: unknown[] | ListWindow): unknown[] | ListWindow {
  if (Array.isArray(list)) return items.concat(list);
  for (let index = items.length - 1; index >= 0; index--) addFirst(items[index], list);
  return list;
}

export function addAllLast(list: unknown[] | ListWindow, items: Iterable<unknown>): unknown[] | ListWindow {
  for (const item of items) addLast(list, item);
  return list;
}

/** The fields in which a value may hold windows. With `true`, the value is a window, a carrier, or holds none. */
export type Paths = true | { readonly [key: string]: Paths };

/** Records that hold windows, where a record from outside can come in their place and must not be looked into. */
export const carriers = new WeakSet<object>();

export function carry(record: Record<string, unknown>, ...keys: string[]): unknown {
  if (keys.some((key) => isWindow(record[key]) || carriers.has(record[key] as object))) carriers.add(record);
  return record;
}

/** Turns each window within a value into its array, before the value leaves. */
export function seal(value: unknown, paths: Paths): unknown {
  if (isWindow(value)) return listOf(value);
  if (paths === true ? !carriers.delete(value as object) : value == null) return value;
  const record = value as Record<string, unknown>;
  for (const key of Object.keys(paths === true ? record : paths)) {
    const field = record[key];
    if (isWindow(field)) record[key] = listOf(field);
    else seal(field, paths === true || paths[key]!);
  }
  return value;
}

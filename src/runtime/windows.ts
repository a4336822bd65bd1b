/**
 * A *window* holds a list as a stretch of a private buffer, so that either end can change without a copy.
 *
 * One that nothing else can reach is changed in place. One that is *shared* never changes: a new window is made on the
 * same buffer. If that one then writes over a slot, the old item goes into the buffer's *trail*, from which an older
 * window that still needs it takes a buffer of its own. So no step costs more than the copy that it replaces.
 *
 * Wherever a window may be, there may also be any other value. Only `pushFirst`, `pushLast` and `trim` need one that is
 * not shared.
 */

import { expectCount, expectList } from "./arguments.ts";
import { drop, take } from "./reshaping.ts";

/** Below this, a copy costs less than a shared window. */
export const shortList = 16;

export interface Trail {
  /** Each slot that has been written over, followed by what it held. */
  readonly writes: unknown[];
  /** How many more writes the buffer takes. It bounds both the trail, and how far the buffer outgrows an old window. */
  room: number;
}

export class ListWindow {
  readonly #brand = true;
  // Only declared, since a field that starts out undefined is slower ever after.
  declare items: unknown[];
  declare end: number;
  start = 0;
  trail: Trail | null = null;
  /** How much of the trail is known to leave this window alone. */
  seen = 0;
  /** The buffer is a `slice` of an array from elsewhere, so it may be of a subclass, or have holes. */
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
  if (value.trail === null) return value.items[value.start + index];
  return value.list === null ? catchUp(value).items[value.start + index] : value.list[index];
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
    if (value.list === null) return catchUp(value).items.slice(value.start + front, value.end - back);
    value = value.list;
  }
  if (back > 0) return (value as unknown[]).slice(front, -back);
  return front === 0 ? value : (value as unknown[]).slice(front);
}

/** The one array that the window stands for. */
export function listOf(value: unknown): unknown {
  if (!isWindow(value)) return value;
  if (value.list === null) {
    const isAll = value.trail === null && value.end - value.start === value.items.length;
    value.list = value.items = isAll ? value.items : (sliceOf(value) as unknown[]);
    value.trail = newTrail(0);
  }
  return value.list;
}

export function newTrail(size: number): Trail {
  return { writes: [], room: size + 16 };
}

/** From now on, more than one place may hold the value, and for any length of time. */
export function share<Value>(value: Value): Value {
  if (isWindow(value) && value.trail === null) shrink(value).trail = newTrail(value.end - value.start);
  return value;
}

/** Lets go of a buffer that is far larger than the window. */
export function shrink(window: ListWindow): ListWindow {
  if (window.items.length <= 4 * (window.end - window.start) + 64) return window;
  return moveTo(window, sliceOf(window) as unknown[], 0);
}

export function moveTo(window: ListWindow, items: unknown[], start: number): ListWindow {
  window.items = items;
  window.start = start;
  window.end = items.length;
  window.trail = null;
  window.seen = 0;
  return window;
}

/** Gives the window a buffer of its own if a newer one has written over its items. */
export function catchUp(window: ListWindow): ListWindow {
  const { trail, start, end, seen } = window;
  if (trail === null || seen === trail.writes.length) return window;
  let own: unknown[] | undefined;
  for (let index = trail.writes.length - 2; index >= seen; index -= 2) {
    const slot = trail.writes[index] as number;
    if (slot >= start && slot < end) (own ??= window.items.slice(start, end))[slot - start] = trail.writes[index + 1];
  }
  if (own) moveTo(window, own, 0).trail = newTrail(own.length);
  else window.seen = trail.writes.length;
  return window;
}

/** A window on the same items that may be changed: this very one, unless it is shared. */
export function successor(window: ListWindow): ListWindow {
  if (window.trail === null) return window;
  const next = new ListWindow(catchUp(window).items);
  next.start = window.start;
  next.end = window.end;
  next.trail = window.trail;
  next.seen = window.seen;
  next.sliced = window.sliced;
  return next;
}

export function trim(window: ListWindow, front: number, back: number): ListWindow {
  window.start += front;
  window.end -= back;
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
  return window.trail === null ? trim(window, front, back) : shrink(trim(successor(window), front, back));
}

export function windowOnSlice(items: unknown[], short: number): unknown {
  if (items.length < short) return items;
  const window = windowOn(items);
  window.sliced = true;
  return window;
}

/** `[...value]`, as something that `addLast` and its kin may change. */
export function growable(value: unknown, short = shortList): unknown[] | ListWindow {
  if (isOwn(value)) return successor(value);
  // JavaScript's error for a value that cannot be spread quotes this name.
  const list = sliceOf(value) as unknown[];
  return windowIfLong([...list], short);
}

/** Prepares a write to a shared buffer, just outside the window. If the buffer takes no more, the window leaves it. */
export function claim(window: ListWindow, atFront: boolean): void {
  const { items, trail, start, end } = catchUp(window);
  const slot = atFront ? start - 1 : end;
  if (slot < 0 || trail!.room-- <= 0) moveTo(window, items.slice(start, end), 0);
  else if (slot < items.length) window.seen = trail!.writes.push(slot, items[slot]);
  else items.push(items[start]);
}

export function makeRoom(window: ListWindow, room: number): void {
  const items = window.items.slice(window.start, window.end);
  moveTo(window, room > 0 ? new Array<unknown>(room).concat(items) : items, room);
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
  if (list.trail !== null) claim(list, true);
  return pushFirst(item, list);
}

export function addLast(list: unknown[] | ListWindow, item: unknown): unknown[] | ListWindow {
  if (Array.isArray(list)) return (list.push(item), list);
  if (list.trail !== null) claim(list, false);
  return pushLast(list, item);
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

/**
 * Spares the machine a copy of a long list at each step that cuts or grows it.
 *
 * A rest pattern or a spread makes a shared window. That may lie in any slot or closure, and be passed and returned. Every
 * instruction that would let it go elsewhere, or look at it as an object, first turns it into its one array with `plain`.
 */
import { addAllFirst, addAllLast, addLast, getFrom, ListWindow, listOf, narrowed, share } from "../runtime/windows.ts";
import { sizeOf, sliceOf, successor, windowIfLong, windowOnSlice, withoutFirst } from "../runtime/windows.ts";
import type { Native } from "./bytecode.ts";
import type { Machine } from "./machine.ts";

export type List = unknown[] | ListWindow;

export const isWindow = (value: unknown): value is ListWindow =>
  typeof value === "object" && value !== null && ListWindow.has(value);

export const plain = (value: unknown): unknown => (isWindow(value) ? listOf(value) : value);

/** Whether it has not yet become an array, and so cannot have changed. */
const isUnseen = (value: unknown): value is ListWindow => isWindow(value) && value.list === null;

export function makePlain(values: unknown[], from = 0, below = values.length): unknown[] {
  for (let index = from; index < below; index++) if (isWindow(values[index])) values[index] = listOf(values[index]);
  return values;
}

/** Every list that may be the machine's first window goes through here. */
function noted<Value>(machine: Machine, list: Value): Value {
  machine.hasWindows ||= isWindow(list);
  return share(list);
}

/** Gives a new list, without the first and last few items. */
export function slice(machine: Machine, before: number, after: number): Native {
  return {
    name: `slice ${before} ${after}`,
    run: (list: List) => cut(machine, list, before, after),
    takesWindow: true,
  };
}

function cut(machine: Machine, value: List, front: number, back: number): unknown {
  if (isUnseen(value)) return share(narrowed(value, front, back));
  const list = plain(value) as unknown[];
  const items = list.slice(front, list.length - back);
  const made = Array.isArray(items) ? windowOnSlice(items, machine.shortList) : items;
  return isWindow(made) && !made.sliced ? noted(machine, made) : items;
}

/** Here and in `append`, `list` is still being made, so nothing else has it. */
export function push(list: List, item: unknown): List {
  return share(addLast(list, plain(item)));
}

export function append(machine: Machine, list: List, items: unknown): List {
  if (isUnseen(items)) {
    machine.spend(sizeOf(items));
    if (sizeOf(items) >= sizeOf(list)) return share(addAllFirst(sliceOf(list) as unknown[], successor(items)));
    return share(addAllLast(list, sliceOf(items) as unknown[]));
  }
  if (isWindow(list)) return share(addAllLast(list, machine.append([], plain(items))));
  return noted(machine, windowIfLong(machine.append(list, plain(items)), machine.shortList));
}

/** The functions of the prelude that take a window as their first argument, and a plain value as any other. */
export function takingWindows(name: string, machine: Machine): Native["run"] | undefined {
  if (name === "size") return (list: List) => (isWindow(list) ? sizeOf(list) : list.length);
  if (name === "get") return (list: List, key: never) => (isWindow(list) ? getFrom(list, key) : list[key]);
  return name === "drop"
    ? (list: List, n: number) => noted(machine, withoutFirst(list, n, machine.shortList))
    : undefined;
}

import { isPlain } from "./equal.ts";

/** `show` finds the order here, so that it costs nothing to a program that makes no dictionary or set. */
export const sharedOrder = /* @__PURE__ */ shareOrder();

export function shareOrder(): typeof compareContents {
  Reflect.set(globalThis, Symbol.for("nuloop.compare.1"), compareContents);
  return compareContents;
}

/** Small enough for the engine to inline, so that ordering numbers or texts costs what `<` does. */
export const compare = (a: unknown, b: unknown): number => {
  if (typeof a === "number" ? typeof b === "number" : typeof a === "string" && typeof b === "string") {
    if (a === b) return 0;
    if ((a as number) < (b as number)) return -1;
    if ((a as number) > (b as number)) return 1;
  }
  return sharedOrder(a, b);
};

export function compareContents(first: unknown, second: unknown): number {
  let [left, right, index] = [[first], [second], 0];
  const outer: [unknown[], unknown[], number][] = [];
  // As for `=`, remembering a pair now and then is enough to end on cycles.
  let seen: Map<unknown, Set<unknown>> | undefined;
  for (let work = 1; ;) {
    if (index >= left.length || index >= right.length) {
      if (left.length !== right.length || outer.length === 0) return Math.sign(left.length - right.length);
      [left, right, index] = outer.pop()!;
      continue;
    }
    const a = left[index] as number;
    const b = right[index++] as number;
    const rank = compareRank(a);
    const order = rank - compareRank(b);
    if (order !== 0) return Math.sign(order);
    if (a === b || a == null) continue;
    if (typeof a !== "object") {
      if (a < b || a > b) return a < b ? -1 : 1;
      if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    } else if (!seen?.get(a)?.has(b)) {
      if (work++ % 200 === 0) (seen ??= new Map()).set(a, (seen.get(a) ?? new Set()).add(b));
      outer.push([left, right, index]);
      [left, right, index] = [compareParts(a), compareParts(b), 0];
    }
  }
}

/** The place of a value's kind in the order. */
export function compareRank(value: unknown): number {
  if (value == null) return 0;
  if (typeof value === "boolean") return 1;
  if (typeof value === "number" || typeof value === "bigint") return value === value ? 2 : 3;
  if (typeof value === "string") return 4;
  if (Array.isArray(value)) return 5;
  if (typeof value === "object" && isPlain(value)) return typeof value.$ === "string" ? 6 : 7;
  const kind =
    typeof value === "object" ? `an instance of ${value.constructor?.name || "a class"}` : `a ${typeof value}`;
  throw new TypeError(`compare: ${kind} has no order`);
}

/** A list's items, or each field's name and value. A constructor's `z` comes before its `aa`. */
export function compareParts(object: unknown): unknown[] {
  if (Array.isArray(object)) return object;
  const value = object as Record<string, unknown>;
  const names = Object.keys(value).sort();
  if (typeof value.$ === "string" && names.length > 27) names.sort((a, b) => a.length - b.length);
  const parts = [];
  for (const name of names) parts.push(name, value[name]);
  return parts;
}

/**
 * Small enough for the engine to inline. Each later test needs something of both operands, so knowing that either is a
 * number or text rules it out, and `=` then costs what `===` does.
 */
export const equal = (a: unknown, b: unknown): boolean =>
  a === b ||
  (a == null && b == null) ||
  (typeof a === "object" && typeof b === "object" && a !== null && b !== null && equalContents(a, b));

/** Also true of another realm's plain objects. */
export function isPlain(value: object): value is Record<string, unknown> {
  const parent: unknown = Object.getPrototypeOf(value);
  return parent === Object.prototype || parent === null || Object.getPrototypeOf(parent) === null;
}

export function equalContents(first: object, second: object): boolean {
  const pairs = [first, second];
  // Remembering a pair now and then is enough to end on cycles, and costs a long chain little memory.
  let seen: Map<object, Set<object>> | undefined;
  let work = 0;
  while (pairs.length > 0) {
    const b = pairs.pop()!;
    const a = pairs.pop()!;
    if (seen?.get(a)?.has(b)) continue;
    if (Array.isArray(a)) {
      if (!Array.isArray(b) || a.length !== b.length) return false;
      for (let index = 0; index < a.length; index++) if (!equalSoFar(a[index], b[index], pairs)) return false;
      work += a.length;
    } else {
      if (!isPlain(a) || !isPlain(b)) return false;
      const keys = Object.keys(a);
      if (keys.length !== Object.keys(b).length) return false;
      for (const key of keys) if (!Object.hasOwn(b, key) || !equalSoFar(a[key], b[key], pairs)) return false;
      work += keys.length;
    }
    if (work > 200) {
      work = 0;
      seen ??= new Map();
      seen.set(a, (seen.get(a) ?? new Set<object>()).add(b));
    }
  }
  return true;
}

/** Two objects are left in `pairs`, to be compared later. */
export function equalSoFar(a: unknown, b: unknown, pairs: object[]): boolean {
  if (a === b) return true;
  if (a == null || b == null) return a == b;
  if (typeof a !== "object" || typeof b !== "object") return false;
  pairs.push(a, b);
  return true;
}

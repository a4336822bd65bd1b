/**
 * All the places that one value can pass through make one *class*, and so do their fields, items, arguments and results
 * (unification, as in Steensgaard 1996). Whatever other code can make or see, or is of mixed kinds, is the `open` class.
 */

export type Kind = "constructor" | "record" | "list" | "function";

/** `null` can come in a value's place. */
export const NULLABLE = 1;
/** A list is used in a way that needs an array. */
export const ARRAY = 2;
/** A list is taken apart by a pattern. */
export const MATCHED = 4;
/** A record is changed by `set!`. */
export const CHANGED = 8;

/** The length of lists that have several. They keep all their items under this key. */
export const VARIED = -1;

/** An item or a parameter has a number, and a field has a text. */
type Key = string | number | symbol;

export interface ValueClass {
  joined: ValueClass | null;
  kind: Kind | null;
  /** The number of a list's items, or of a function's parameters. */
  length: number | null;
  flags: number;
  parts: Map<Key, ValueClass> | null;
}

export function newClass(kind: Kind | null = null, length: number | null = null, flags = 0): ValueClass {
  return { joined: null, kind, length, flags, parts: null };
}

export function rootOf(value: ValueClass): ValueClass {
  while (value.joined) value = value.joined = value.joined.joined ?? value.joined;
  return value;
}

export class Classes {
  readonly open = newClass();

  isOpen(value: ValueClass): boolean {
    return rootOf(value) === this.open;
  }

  join(one: ValueClass, other: ValueClass): void {
    if (one === other) return;
    const { open } = this;
    const pending = [one, other];
    while (pending.length > 0) {
      let [from, to] = [rootOf(pending.pop()!), rootOf(pending.pop()!)];
      if (from === to) continue;
      if (from === open || (to !== open && (from.parts?.size ?? 0) > (to.parts?.size ?? 0))) [from, to] = [to, from];
      from.joined = to;
      if (to !== open) this.#merge(from, to, pending);
      if (from.parts) for (const [key, part] of from.parts) pending.push(part, this.part(to, key));
    }
  }

  #merge({ kind, length, flags }: ValueClass, to: ValueClass, pending: ValueClass[]): void {
    to.flags |= flags;
    const isMixed = (to.kind ??= kind) !== (kind ?? to.kind);
    const differs = (to.length ??= length) !== (length ?? to.length);
    if (isMixed || (differs && kind === "function")) pending.push(to, this.open);
    else if (differs && to.length !== VARIED) {
      const parts = to.parts ?? [];
      [to.length, to.parts] = [VARIED, null];
      for (const [key, part] of parts) pending.push(part, this.part(to, key));
    }
  }

  /** The values are of this kind, or are used as if they were. */
  expect(value: ValueClass, kind: Kind | null, length: number | null = null, flags = 0): ValueClass {
    if (!this.isOpen(value)) this.join(newClass(kind, length, flags), value);
    return value;
  }

  /** If the first is ever opened, so is the second. */
  opens(cause: ValueClass, effect: ValueClass): void {
    this.join(this.part(cause, Symbol()), effect);
  }

  part(whole: ValueClass, name: Key): ValueClass {
    const root = rootOf(whole);
    if (root === this.open) return root;
    const key = root.length === VARIED && typeof name === "number" ? VARIED : name;
    const parts = (root.parts ??= new Map<Key, ValueClass>());
    return parts.get(key) ?? parts.set(key, newClass()).get(key)!;
  }
}

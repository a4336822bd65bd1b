import { expectList } from "./arguments.ts";
import { equal, isPlain } from "./equal.ts";

export function unique<A>(xs: readonly A[]): A[] {
  const placeOf = placeFinder();
  const firsts: A[] = [];
  for (const item of expectList(xs, "unique", "xs")) if (placeOf(item) === firsts.length) firsts.push(item);
  return firsts;
}

export function groupByKeys<A, K>(items: readonly A[], keys: readonly K[]): [K, A[]][] {
  const placeOf = placeFinder();
  const groups: [K, A[]][] = [];
  keys.forEach((key, index) => (groups[placeOf(key)] ??= [key, []])[1].push(items[index]!));
  return groups;
}

/** Gives a function that numbers values from 0 in the order that it meets them. Equal values share a number. */
export function placeFinder(): (value: unknown) => number {
  const atoms = new Map<unknown, number>();
  const byContents = new Map<number, [first: object, place: number][]>();
  const keyOf = keyMaker();
  const codeOf = contentCoder(keyOf);
  let count = 0;
  return (value) => {
    if (!hasContents(value)) {
      const key = keyOf(value);
      // NaN equals nothing.
      const place = key === key ? atoms.get(key) : undefined;
      if (place === undefined) atoms.set(key, count);
      return place ?? count++;
    }
    const code = codeOf(value);
    const alike = byContents.get(code) ?? [];
    for (const [first, place] of alike) if (equal(first, value)) return place;
    alike.push([value, count]);
    byContents.set(code, alike);
    return count++;
  };
}

/**
 * Gives a function from a value to a key that a `Map` finds quickly. Equal values get one key.
 *
 * V8 hashes a BigInt by its low 64 bits, and a text of over 16,383 characters by its length. Such a value is cut into
 * pieces that lead down a tree of maps, and the map at the end is its key.
 */
export function keyMaker(): (value: unknown) => unknown {
  type Tree = Map<string, Tree>;
  const root: Tree = new Map();
  const below = (tree: Tree, piece: string): Tree => tree.get(piece) ?? tree.set(piece, new Map()).get(piece)!;
  // The first few are their own keys, so that many copies of one huge text are not each read through.
  const few = new Set<unknown>();
  return (value) => {
    const isLarge =
      typeof value === "string"
        ? value.length > 16_000
        : typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
    if (!isLarge) return value ?? null;
    if (few.size < 16) few.add(value);
    if (few.has(value)) return value;
    const text = typeof value === "bigint" ? value.toString(16) : (value as string);
    let tree = below(root, typeof value);
    for (let start = 0; start < text.length; start += 16_000) tree = below(tree, text.slice(start, start + 16_000));
    return tree;
  };
}

export function hasContents(value: unknown): value is object {
  return typeof value === "object" && value !== null && (Array.isArray(value) || isPlain(value));
}

/**
 * Gives a function that codes a list or record by its contents, at any depth, looking at a shared part once. Equal
 * values get one code, and unequal ones share a code only if they hold a cycle: such a code is negative.
 */
export function contentCoder(keyOf: (value: unknown) => unknown): (root: object) => number {
  const atoms = new Map<unknown, number>();
  const shapes = new Map<unknown, number>();
  const codes = new Map<object, number>();
  const numberIn = (table: Map<unknown, number>, key: unknown): number =>
    table.get(key) ?? (table.set(key, table.size + 1), table.size);
  return (root) => {
    const todo = [root];
    const open = new Map<object, unknown[]>();
    while (todo.length > 0) {
      const next = todo.pop()!;
      const parts = open.get(next);
      if (codes.has(next)) continue;
      if (!parts) {
        const fields = (record: object) => Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
        const found: unknown[] = Array.isArray(next) ? next : fields(next).flat();
        open.set(next, found);
        todo.push(next);
        for (const part of found) if (hasContents(part) && !open.has(part)) todo.push(part);
        continue;
      }
      let shape = Array.isArray(next) ? "[" : "{";
      let sign = 1;
      for (const part of parts) {
        // What holds a NaN equals only itself. A part that has no code yet lies around this one.
        if (!hasContents(part)) shape += ` ${numberIn(atoms, part === part ? keyOf(part) : next)}`;
        else if ((codes.get(part) ?? -1) > 0) shape += `#${codes.get(part)}`;
        else [shape, sign] = [`${shape}?`, -1];
      }
      codes.set(next, sign * numberIn(shapes, keyOf(shape)));
    }
    return codes.get(root)!;
  };
}

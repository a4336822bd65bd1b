import { expectCount, expectList, wrongArgument } from "./arguments.ts";
import { equal } from "./equal.ts";

/** The optimiser counts on a plain array without holes from every function of the prelude, which `slice` need not give. */
export function dense<A>(part: A[]): A[] {
  return part.constructor === Array && !part.includes(undefined as A) ? part : [...part];
}

export function take<A>(xs: readonly A[], n: number): A[] {
  return dense(expectList(xs, "take", "xs").slice(0, expectCount(n, "take")));
}

export function drop<A>(xs: readonly A[], n: number): A[] {
  return dense(expectList(xs, "drop", "xs").slice(expectCount(n, "drop")));
}

export function flatten<A>(lists: readonly (readonly A[])[]): A[] {
  const all = [];
  for (const list of expectList(lists, "flatten", "lists")) {
    for (const item of expectList(list, "flatten", "each item of lists")) all.push(item);
  }
  return all;
}

export function contains(xs: readonly unknown[], v: unknown): boolean {
  for (const item of expectList(xs, "contains?", "xs")) if (equal(item, v)) return true;
  return false;
}

export function zip<A, B>(xs: readonly A[], ys: readonly B[]): [A, B][] {
  const count = Math.min(expectList(xs, "zip", "xs").length, expectList(ys, "zip", "ys").length);
  const pairs: [A, B][] = [];
  for (let index = 0; index < count; index++) pairs.push([xs[index]!, ys[index]!]);
  return pairs;
}

export function indexed<A>(xs: readonly A[]): [number, A][] {
  const pairs: [number, A][] = [];
  for (const item of expectList(xs, "indexed", "xs")) pairs.push([pairs.length, item]);
  return pairs;
}

/** The items of the pairs that `zip` would give, side by side, for a loop that makes each pair in its turn. */
export function zipped(xs: readonly unknown[], ys: readonly unknown[]): unknown[] {
  const count = Math.min(expectList(xs, "zip", "xs").length, expectList(ys, "zip", "ys").length);
  const items = new Array<unknown>(2 * count);
  for (let index = 0; index < count; index++) {
    items[2 * index] = xs[index];
    items[2 * index + 1] = ys[index];
  }
  return items;
}

/** A sum so far. It starts as -0, which no sum can be, and from the first wrong item on it is that item. */
type Total = number | bigint | readonly [item: unknown, expected: string];

/** It never throws, so it can run while the items are still being made. */
export const addUp = (total: Total, item: unknown): Total =>
  typeof total === "number" && typeof item === "number" ? total + (item + 0) : addUpOther(total, item);

export function addUpOther(total: Total, item: unknown): Total {
  if (typeof total === "object") return total;
  if (typeof total === "bigint") return typeof item === "bigint" ? total + item : [item, "a bigint, as the first is"];
  return typeof item === "bigint" && Object.is(total, -0) ? item : [item, "a number"];
}

export function sumOf(total: Total): number | bigint {
  if (typeof total === "object") throw wrongArgument("sum", "each item of xs", total[1], total[0]);
  return total === 0 ? 0 : total;
}

export function sum(xs: readonly unknown[]): number | bigint {
  let total: Total = -0;
  expectList(xs, "sum", "xs");
  for (let index = 0; index < xs.length; index++) total = addUp(total, xs[index]);
  return sumOf(total);
}

export function repeat<A>(v: A, n: number): A[] {
  const count = expectCount(n, "repeat");
  if (count >= 2 ** 32) throw wrongArgument("repeat", "n", "a size that a list can have", n);
  return new Array<A>(count).fill(v);
}

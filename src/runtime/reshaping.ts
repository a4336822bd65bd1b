import { expectCount, expectList, wrongArgument } from "./arguments.ts";
import { equal } from "./equal.ts";

/** The optimiser counts on a plain array without holes from every function of the prelude, which `slice` need not give. */
export function take<A>(xs: readonly A[], n: number): A[] {
  return [...expectList(xs, "take", "xs").slice(0, expectCount(n, "take"))];
}

export function drop<A>(xs: readonly A[], n: number): A[] {
  return [...expectList(xs, "drop", "xs").slice(expectCount(n, "drop"))];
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

export function sum(xs: readonly number[]): number {
  const isBig = typeof expectList(xs, "sum", "xs")[0] === "bigint";
  let total = (isBig ? 0n : 0) as number;
  for (let index = 0; index < xs.length; index++) {
    const item = xs[index]!;
    if (isBig ? typeof item !== "bigint" : typeof item !== "number") {
      throw wrongArgument("sum", "each item of xs", isBig ? "a bigint, as the first is" : "a number", item);
    }
    total += item;
  }
  return total;
}

export function repeat<A>(v: A, n: number): A[] {
  const count = expectCount(n, "repeat");
  if (count >= 2 ** 32) throw wrongArgument("repeat", "n", "a size that a list can have", n);
  return new Array<A>(count).fill(v);
}

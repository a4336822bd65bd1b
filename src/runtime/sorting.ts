import { expectList } from "./arguments.ts";
import { compare } from "./compare.ts";

export function sort<A>(xs: readonly A[]): A[] {
  // A typed array sorts numbers without calling back. It would tell -0 from 0, and it has a place of its own for NaN.
  const isPlainNumber = (x: unknown): boolean => typeof x === "number" && x === x && !Object.is(x, -0);
  if (expectList(xs, "sort", "xs").length < 64 || xs.findIndex((x) => !isPlainNumber(x)) >= 0)
    return sortByKeys(xs, xs);
  const numbers = xs as readonly number[];
  const sorted = (numbers.every((x) => x === (x | 0)) ? new Int32Array(numbers) : new Float64Array(numbers)).sort();
  return [...numbers].map((_, index) => sorted[index] as A);
}

/** A merge sort of the indexes, which compares in place where the engine's own sort would call back. */
export function sortByKeys<A>(items: readonly A[], keys: readonly unknown[]): A[] {
  const count = keys.length;
  const inOrder = (a: unknown, b: unknown): boolean => {
    if (typeof a === "number" && typeof b === "number" && a === a && b === b) return a <= b;
    return typeof a === "string" && typeof b === "string" ? a <= b : compare(a, b) <= 0;
  };
  let from: number[] = [];
  for (let index = 0; index < count; index++) from.push(index);
  let to = from.slice();
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      let left = start;
      let right = middle;
      let at = start;
      if (middle < end && !inOrder(keys[from[middle - 1]!], keys[from[middle]!])) {
        while (left < middle && right < end) {
          to[at++] = inOrder(keys[from[left]!], keys[from[right]!]) ? from[left++]! : from[right++]!;
        }
      }
      while (left < middle) to[at++] = from[left++]!;
      while (right < end) to[at++] = from[right++]!;
    }
    [from, to] = [to, from];
  }
  return from.map((index) => items[index]!);
}

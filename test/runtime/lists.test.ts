import { expect, it } from "vitest";
import { prepend } from "../../src/runtime/lists.ts";

const long = () => Array.from({ length: 20 }, (_, index) => index);

class Own extends Array {
  toSpliced = () => ["wrong"];
}

it.for<[string, Iterable<unknown>]>([
  ["a short list", [1, 2]],
  ["a long list", long()],
  ["a frozen list", Object.freeze(long())],
  ["a list with gaps", new Array(20)],
  ["a list of a subclass", Own.from(long())],
  ["a list with its own iterator", Object.assign(long(), { [Symbol.iterator]: () => [7].values() })],
  ["a set", new Set(long())],
  ["text", "a text of some length"],
])("puts an item before %s as a spread does", ([, items]) => {
  expect(prepend("first", items)).toStrictEqual(["first", ...items]);
});

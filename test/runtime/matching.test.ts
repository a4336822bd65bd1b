import { expect, test } from "vitest";
import { matchError } from "../../src/runtime/matching.ts";

const { proxy: revoked, revoke } = Proxy.revocable({}, {});
revoke();
const getter = Object.defineProperty({ a: 1 }, "b", { get: () => JSON.parse("{"), enumerable: true });

test.each<[string, unknown, string]>([
  ["a constructor", { $: "some", a: [1n, "x", undefined] }, '(*some [1n "x" null])'],
  ["records", [{}, { a: { $: "none" }, $: "late" }], '[{} { a <= *none | $ <= "late" }]'],
  ["a getter that throws", [1, getter], "[1 …]"],
  ["a tag that is no text", [1, { $: Symbol("tag") }], "[1 …]"],
  ["an instance", new Map(), "<Map>"],
  ["a revoked proxy", [1, revoked], "[1 …]"],
  ["a typed array", new Uint8Array(10_000_000), "<Uint8Array>"],
])("a MatchError shows %s", (_, value, shown) => {
  expect(matchError(value, "here").message).toBe(`no pattern matches ${shown} at here`);
});

test("a MatchError stops in a value that holds itself", () => {
  const list: unknown[] = [];
  list.push(list, { list });
  expect(matchError(list, "here").message.length).toBeLessThan(1000);
});

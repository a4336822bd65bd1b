import { describe, expect, test, vi } from "vitest";
import { equal } from "../../src/runtime/equal.ts";
import { log, show } from "../../src/runtime/show.ts";

function chain(length, end = { $: "end" }) {
  let link = end;
  for (let index = 0; index < length; index++) link = { $: "link", a: 1, b: link };
  return link;
}

function ring(length) {
  const first = [1];
  let last = first;
  for (let index = 1; index < length; index++) last = [1, last];
  first.push(last);
  return first;
}

describe("show", () => {
  class Point {
    x = 1;
  }
  const shared = [1];

  test.each([
    [-0, "-0"],
    [5n, "5n"],
    [undefined, "null"],
    ['a\n"\\\t\r\0\ud800😀', '"a\\n\\"\\\\\\t\\r\\u{0}\\u{D800}😀"'],
    [[1, [], [true, null]], "[1 [] [true null]]"],
    [{}, "{}"],
    [{ a: 1, "first-name": 2 }, "{ a <= 1 | first-name <= 2 }"],
    [{ 1: 0, "c d": 1, "": 2, "*x": 3, "a.b": 4 }, '{ "1" <= 0 | "c d" <= 1 | "" <= 2 | "*x" <= 3 | "a.b" <= 4 }'],
    [{ $: "none" }, "*none"],
    [{ b: 2, a: "x", $: "pair" }, '(*pair "x" 2)'],
    [{ $: "some", value: 1 }, '{ $ <= "some" | value <= 1 }'],
    [{ $: "two words" }, '{ $ <= "two words" }'],
    [Math.abs, "<function>"],
    [[shared, shared], "[[1] [1]]"],
    [ring(2), "[1 [1 <cycle>]]"],
    [new TypeError("no"), "<TypeError: no>"],
    [new Map([["k", [1]]]), '<Map [["k" [1]]]>'],
    [new Set([1, 2]), "<Set [1 2]>"],
    [new Uint8Array(2), "<Uint8Array [0 0]>"],
    [new Date(0), "<Date 1970-01-01T00:00:00.000Z>"],
    [/a/g, "<RegExp /a/g>"],
    [new Point(), "<Point { x <= 1 }>"],
    [Promise.resolve(), "<Promise>"],
    [Symbol("s"), "<Symbol(s)>"],
  ])("case %#", (value, text) => expect(show(value)).toBe(text));

  test("a constructor's fields go on past z", () => {
    const fields = [..."abcdefghijklmnopqrstuvwxyz", "aa"].map((field) => [field, 0]);
    expect(show({ $: "wide", ...Object.fromEntries(fields) })).toBe(`(*wide${" 0".repeat(27)})`);
  });

  test("any depth", () => {
    expect(show(chain(100_000)) === `${"(*link 1 ".repeat(100_000)}*end${")".repeat(100_000)}`).toBe(true);
  });

  test("log leaves text alone, percent signs too", () => {
    const write = vi.spyOn(console, "log").mockImplementation(() => {});
    expect(log("%d", ["a"], 1)).toBe(null);
    expect(write.mock.calls).toEqual([["%s", '%d ["a"] 1']]);
    write.mockRestore();
  });
});

describe("equal", () => {
  test.each([
    [null, undefined, true],
    [[undefined], [null], true],
    [0, -0, true],
    [NaN, NaN, false],
    [1, "1", false],
    [1, 1n, false],
    [0, null, false],
    [[], {}, false],
    [[1], [1, 2], false],
    [{ a: 1, b: [2] }, { b: [2], a: 1 }, true],
    [{ a: null }, { b: null }, false],
    [{ a: null }, {}, false],
    [Object.create(null), {}, true],
    [new Date(0), new Date(0), false],
    [[new Map()], [new Map()], false],
    [ring(3), ring(5), true],
    [ring(3), [1, [1, [2, []]]], false],
  ])("case %#", (a, b, expected) => expect([equal(a, b), equal(b, a)]).toEqual([expected, expected]));

  test("any depth", () => {
    expect(equal(chain(500_000), chain(500_000))).toBe(true);
    expect(equal(chain(500_000), chain(500_000, { $: "other" }))).toBe(false);
  });

  test("shared parts are not compared once for each path to them", () => {
    const doubled = () => Array.from({ length: 200 }).reduce((inner) => [inner, inner], []);
    expect(equal(doubled(), doubled())).toBe(true);
  });
});

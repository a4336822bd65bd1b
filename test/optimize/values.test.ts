/** What the compiler makes of values that no other code can reach, and of the counts that it spares. */
import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { BOTH_LIMITS, many, valueOf } from "../programs/support.ts";

const codeOf = (source: string): string => compile(source, { helpersFrom: "helpers" }).code;

const COMPOSED = `
  (FUNCTION twice | (twice table x) (+ 1 (table.step (table.step x))))
  (FUNCTION main | (main n) (twice { step <= (-> x (* x n)) } 3))`;

const COUNTER = `
  (FUNCTION count | (count state 0) state | (count state n) (count { @state | total <= (+ state.total n) } (- n 1)))
  (FUNCTION main | (main n) (count { name <= "sum" | total <= 0 } n).total)`;

const RESULTS = `
  (IMPORT (nuloop "result") | *ok | *error | and-then)
  (FUNCTION refuse | (refuse text at) (*error (text.slice at)))
  (FUNCTION skip | (skip text at) (IF (= (text.charAt at) ",") (*ok (+ at 1)) (refuse text at)))
  (FUNCTION letter | (letter text at) (IF (< at (size text)) (*ok [(text.charAt at) (+ at 1)]) (refuse text at)))
  (FUNCTION both
  | (both text)
      (DO (USE [first at] <= (and-then (letter text 0)))
          (USE next <= (and-then (skip text at)))
          (USE [second _] <= (and-then (letter text next)))
          (*ok (++ second first))))
  (FUNCTION main | (main text) (MATCH (both text) | (*ok both) both | (*error rest) (++ "?" rest)))`;

it("gives no twin to a function whose callees are known, and on no cycle", async () => {
  expect(codeOf(`${COMPOSED} (EXPORT | main)`)).not.toContain("OnHeap");
  expect(codeOf(`${COMPOSED} (EXPORT | main | twice)`)).toContain("twiceOnHeap");
  expect(await valueOf(`${COMPOSED} (main 2)`)).toBe(13);
});

it("copies a closed record as a literal, and any other by a spread", async () => {
  expect(codeOf(`${COUNTER} (EXPORT | main)`)).toContain("{ name: state.name, total: state.total + n }");
  expect(codeOf(`${COUNTER} (EXPORT | main | count)`)).toContain("{ ...state }");
  expect(await valueOf(`${COUNTER} (main 4)`)).toBe(10);
});

it("keeps successes of different kinds apart, though they share their failures", async () => {
  expect(codeOf(`${RESULTS} (EXPORT | main)`)).not.toMatch(/matchError|wrongArgument|isArray/);
  expect(await valueOf(`${RESULTS} (map ["a,b" "a;b" "a,"] main)`)).toEqual(["ba", "?;b", "?"]);
});

it("carries the library without twins, unless a recursion can pass through it", async () => {
  const withBody = (body: string): string => `(IMPORT (nuloop "dict") | dict <= *)
    (FUNCTION down | (down 0) 0 | (down n) (dict.get (dict.update dict.empty 1 -> _ (+ 1 ${body})) 1))
    (down 50_000)`;
  expect(compile(withBody("n")).code).not.toContain("OnHeap");
  expect(await valueOf(withBody("n"))).toBe(50_001);
  expect(await valueOf(withBody("(down (- n 1))"))).toBe(50_000);
});

it("names no `push` of its own as the reason for a copy", () => {
  const { warnings } = compile(`(FUNCTION paths
    | (paths [] path) [path]
    | (paths tree path) [path @(flat-map tree -> child (paths child [@path (size child)]))])
    (EXPORT | paths)`);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("it is kept in another list")]);
});

describe.for(BOTH_LIMITS)("with %s", ([, limits]) => {
  it("a recursion goes deep through a caller that is not counted, and a branch that is", async () => {
    const source = `(FUNCTION force | (force cell) (IF cell.later (+ 1 (cell.later)) 0))
      (FUNCTION chain | (chain 0) { later <= null } | (chain n) { later <= (-> (+ 1 (force (chain (- n 1))))) })
      (EXPORT | force) (force (chain 100_000))`;
    expect(codeOf(source).match(/finally/g)).toHaveLength(1);
    expect(await valueOf(source, limits)).toBe(200_000);
  });

  it("the end of a long chain of USE steps sees each name, at any depth", async () => {
    const source = `(FUNCTION run
      | (run 0 _) 0
      | (run n with)
          (DO ${many(30, (index) => `(USE v${index} <= (with (+ n ${index})))`)}
              (+ (run (- n 1) with) ${many(30, (index) => `(- v${index} n)`)})))
      (run 2000 ((JS "(f) => f") -> value next (+ 0 (next value))))`;
    expect(await valueOf(source, limits)).toBe(2000 * 435);
  });
});

describe.each(BOTH_LIMITS)("a cycle through closed functions, with %s", (_, limits) => {
  const CHAIN = `
    (FUNCTION wrap | (wrap 0 next) (next 0) | (wrap n next) (+ 1 (wrap (- n 1) -> x (+ 2 (next x)))))
    (FUNCTION main | (main n) (wrap n -> x (IF (< n 0) (throw "late") x)))`;

  it("hands its depth on as an argument, unless other code can call into it", async () => {
    expect(codeOf(`${CHAIN} (EXPORT | main)`)).not.toContain("finally");
    expect(codeOf(`${CHAIN} (EXPORT | main | wrap)`)).toContain("finally");
    expect(await valueOf(`${CHAIN} (main 100_000)`, limits)).toBe(300_000);
  });

  it("goes on from the depth of its caller", async () => {
    const down = "(FUNCTION down | (down _ 0) (main 5000) | (down f n) (+ (main 3) (f f (- n 1))))";
    expect(await valueOf(`${CHAIN} ${down} (EXPORT | down) (down down 5000)`, limits)).toBe(60_000);
  });
});

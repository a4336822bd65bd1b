/** What inlining removes, and what it must leave as it was. The differential test holds its results against the machine. */
import { describe, expect, it } from "vitest";
import { type CompileOptions, compile, explain } from "../../src/index.ts";
import { among, BOTH_LIMITS, load, many, type Sources, valueOf } from "../programs/support.ts";

const OUTCOME = `(TYPE (Outcome a) | (*good a) | (*bad Integer))
(FUNCTION and-then | (and-then (*good x) f) (f x) | (and-then (*bad code) _) (*bad code))
(FUNCTION halve | (halve n) (IF (= (remainder n 2) 0) (*good (quotient n 2)) (*bad 1)))`;
const EACH = "(FUNCTION each | (each [] _) null | (each [x @more] f) (DO (f x.item) (each more f)))";
const SCORE = "(FUNCTION score | (score n) (MATCH (and-then (halve n) -> a (halve a)) | (*good b) b | (*bad c) (- c)))";

/** Without the helpers. */
const codeOf = (source: string, options: CompileOptions = {}): string =>
  compile(source, { helpersFrom: "helpers", ...options }).code.replace(/^import .*/gm, "");

describe("removes", () => {
  it("the constructors and closures of a chain of results", async () => {
    const source = `${OUTCOME} ${SCORE} (EXPORT | score)`;
    expect(codeOf(source).match(/=>|\$: /g)).toEqual(["=>"]);
    expect([12, 6, 3].map((await load(source)).score)).toEqual([3, -1, -1]);
  });

  it("those of the library's results too", async () => {
    const source = `(IMPORT (nuloop "result") | result <= * | *ok | *error)
      (FUNCTION f | (f n) (result.with-default (result.map (IF n (*ok n) (*error 1)) -> x (+ x 1)) 0)) (EXPORT | f)`;
    expect(codeOf(source).match(/=>|\$/g)).toEqual(["=>"]);
    expect([2, 0].map((await load(source)).f)).toEqual([3, 0]);
  });

  it("a closure that is made and called at once", () => {
    const source = `(FUNCTION compose | (compose f g) (-> x (f (g x))))
      (FUNCTION h | (h n) ((compose (-> a (* a 2)) -> b (+ b n)) 1)) (EXPORT | h)`;
    expect(codeOf(source).match(/=>/g)).toHaveLength(1);
  });

  it("the lists within a chain, only if no one can tell", () => {
    const loops = (step: string) =>
      codeOf(`(FUNCTION f | (f xs) (map (filter xs -> x (log x)) -> x ${step})) (EXPORT | f)`).match(/for \(/g);
    expect([loops("(* x x)")?.length, loops("(log x)")?.length]).toEqual([1, 2]);
  });

  it.for<[string, string, string, number]>([
    ["only reads a table", "", "(TYPE T | *none)", 1],
    ["reads a list that may change", "(EXPORT | table)", "(TYPE T | *none)", 2],
    ["reads an import that may be unset", "", '(IMPORT (file "./main") | f) (TYPE T | *none)', 2],
    ["reads an import that leads to JavaScript", "", '(IMPORT (javascript "./x.js") | x) (TYPE T | *none)', 2],
  ])("or leaves the list that is made by a function which %s", ([, more, other, loops]) => {
    const main = `(IMPORT (file "./other") | *none) table <= [1 2 3]
      (FUNCTION pick | (pick i) (MATCH (remainder (bit-and i 7) (size table)) | 0 *none | k (* 2 (get table k))))
      (FUNCTION f | (f n) (map (map (range 0 n) pick) log)) (EXPORT | f) ${more}`;
    const files = { "main.nul": main, "other.nul": `${other} (EXPORT | *none)` };
    expect(codeOf(main, { ...among(files), heapFrames: false }).match(/for \(/g)).toHaveLength(loops);
  });

  it.for<[string, unknown]>([
    ["(sum (map xs -> x (* x x)))", 14],
    ["(sum [(FOR x <= xs (FOR y <= xs (WHEN (< x y) (* x y))))])", 11],
    ["(fold 0 (filter (map xs -> x (* x 2)) -> x (> x 2)) +)", 10],
    ["(fold 0 (zip xs xs) -> total [x y] (+ total (* x y)))", 14],
    ["(fold 0 (indexed xs) -> total [i x] (+ total (* i x)))", 8],
  ])("the list in %s", async ([body, value]) => {
    const source = `(FUNCTION f | (f xs) ${body}) (EXPORT | f)`;
    expect(codeOf(source)).not.toMatch(/new Array|\.push|\$(zip|indexed|sum)\(/);
    expect((await load(source)).f([1, 2, 3])).toBe(value);
  });

  it("the list of a sum, which still refuses a wrong item only once all are made", async () => {
    const { f } = await load("(FUNCTION f | (f xs g) (sum (map xs -> x (g x)))) (EXPORT | f)");
    const seen = [];
    expect(() => f([1, "2", 3], (x) => (seen.push(x), x))).toThrow("each item of xs must be a number, but it is text");
    expect(seen).toEqual([1, "2", 3]);
    expect([[], [-0], [1n, 2n]].map((xs) => f(xs, (x) => x))).toEqual([0, 0, 3n]);
  });

  it("the closure of a callback of the prelude", () => {
    expect(codeOf("(FUNCTION f | (f xs) (sort-with xs -> a b (- a b))) (EXPORT | f)").match(/=>/g)).toHaveLength(1);
  });
});

describe("keeps", () => {
  const thrownBy = (program: string | Sources, options?: CompileOptions): Promise<Error> =>
    valueOf(program, options).catch((error: Error) => error);

  it("the place, the value and the name of a match that fails", async () => {
    const error = await thrownBy(`${OUTCOME} (FUNCTION f | (f r) (and-then r -> x x)) (f 5)`);
    expect(error.message).toBe("no pattern matches [5 <function>] at main.nul:2:1");
    expect(error.stack).toMatch(/at andThen.*\n +at f /);
  });

  it("the name of a helper that is exported too", async () => {
    expect(
      (await load(`${OUTCOME} (FUNCTION f | (f r) (and-then r -> x x)) (EXPORT | and-then | f)`)).andThen.name,
    ).toBe("andThen");
  });

  it("the frame of a helper that can throw", async () => {
    const source = `${EACH} (FUNCTION f | (f xs n) [(each xs -> x (+ x n))]) (f [null] 1)`;
    expect(codeOf(source)).not.toMatch(/\bf\(x|lambda/);
    expect((await thrownBy(source)).stack).toMatch(/at each.*\n +at f /);
  });

  it("what TAILREC refuses, though inlining makes it a jump", () => {
    const source = `${OUTCOME} (TAILREC (FUNCTION f | (f n) (and-then (halve n) -> m (f m))))`;
    expect(() => compile(source)).toThrow("tailrec-not-tail");
  });

  it("what TAILREC takes, though the one TAIL-CALL is dropped", async () => {
    const source = `${OUTCOME}
      (TAILREC (FUNCTION f | (f n) [(MATCH (*good n) | (*bad _) (TAIL-CALL f 0) | (*good x) x)])) (f 1)`;
    expect(await valueOf(source)).toEqual([1]);
  });

  it("the calls that were written in what explain says", () => {
    const reports = explain(`${OUTCOME}\n(FUNCTION f | (f n) (and-then (halve n) -> m (f m))) (EXPORT | f)`);
    expect(reports.map(({ line, callee, kind }) => `${line} ${callee} ${kind}`)).toEqual([
      "2 f jump",
      "4 and-then jump",
      "4 f jump",
    ]);
  });

  it.each(BOTH_LIMITS)("any depth through a specialised helper, with %s", async (_, limits) => {
    const source = `(FUNCTION mapped | (mapped [] _) [] | (mapped [x @more] f) [(f x) @(mapped more f)])
      (FUNCTION depth | (depth tree) (+ 1 (max 0 @(mapped tree -> child (depth child)))))
      [(depth (fold [] (range 0 50_000) -> inner _ [inner])) (depth (repeat [] 200_000))]`;
    expect(await valueOf(source, limits)).toEqual([50_001, 2]);
  });

  it("a list growing in place across a join", () => {
    const source = `${OUTCOME} (FUNCTION f | (f [] out) out | (f [n @more] out)
      (MATCH (and-then (halve n) -> a (halve a)) | (*good b) (f more [@out b]) | (*bad c) (f more [@out c (+ c n)])))
      (EXPORT | f)`;
    expect(compile(source).warnings).toEqual([]);
  });

  it("the output in proportion", () => {
    const tower = many(40, (i) => `(FUNCTION f${i + 1} | (f${i + 1} g x) (f${i} (-> y (f${i} g y)) (f${i} g x)))`);
    const source = `(FUNCTION f0 | (f0 g x) (g x)) ${tower} (FUNCTION main | (main n) (f40 (-> x (+ x 1)) n)) (EXPORT | main)`;
    expect(codeOf(source, { heapFrames: false }).length).toBeLessThan(20 * source.length);
    expect(codeOf("(FUNCTION w | (w f) (f f)) (FUNCTION g | (g) [(w w) (w -> f (f f))])").length).toBeLessThan(3000);
  });

  it("the limit on nesting", async () => {
    const nested = `${many(240, () => "(and-then (halve 4) -> x")} (*good x)${")".repeat(240)}`;
    expect(await valueOf(`${OUTCOME} (FUNCTION f | (f) ${nested}) (f).a`)).toBe(2);
  });
});

describe("across modules", () => {
  const together = { compiledTogether: true };
  const sources = (more = ""): Sources => ({
    "outcome.nul": `${OUTCOME} (EXPORT | *good | *bad | and-then | halve) ${more}`,
    "main.nul": `(IMPORT (file "./outcome") | *good | *bad | and-then | halve) ${SCORE}
      (FUNCTION wrong | (wrong r) (and-then r -> x x)) (EXPORT | score | wrong)`,
  });
  const callsOut = (files: Sources, options: CompileOptions): boolean =>
    /halve\b/.test(codeOf(files["main.nul"], { ...among(files), ...options }));

  it("inlines only where the files are compiled together, and in no cycle", () => {
    const cyclic = sources('(IMPORT (file "./main") | score)');
    expect([callsOut(sources(), together), callsOut(sources(), {}), callsOut(cyclic, together)]).toEqual([
      false,
      true,
      true,
    ]);
  });

  it("gives a failed match the place in its own file", async () => {
    const { score, wrong } = await load(sources(), together);
    expect(score(12)).toBe(3);
    expect(() => wrong(5)).toThrow("no pattern matches [5 <function>] at outcome.nul:2:1");
  });

  it("leaves a function that needs a private name", async () => {
    const files = {
      "other.nul": "step <= 3 (FUNCTION stepped | (stepped f) (f step)) (EXPORT | stepped)",
      "main.nul": '(IMPORT (file "./other") | stepped) step <= 4 (FUNCTION g | (g) (stepped -> n [n step])) (g)',
    };
    expect(await valueOf(files, together)).toEqual([3, 4]);
  });
});

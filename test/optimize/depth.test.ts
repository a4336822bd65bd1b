/** Recursion that is not in tail position, and goes through function values, other modules or ASYNC. */
import { afterEach, describe, expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { DEEP, DEEP_PROGRAMS, withHelpers } from "./deep-programs.ts";
import { among, BOTH_LIMITS, load, valueOf } from "../programs/support.ts";

afterEach(() => {
  const stack = (globalThis as any)[Symbol.for("nuloop.stack.1")];
  if (stack) expect(stack).toMatchObject({ depth: 0, callee: null, top: null, pending: 0 });
});

/** The text of a trace would hold the whole of each module's `data:` URL. */
function namesOnStack(): (string | null)[] {
  const usual = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFunctionName());
  try {
    return new Error().stack as any;
  } finally {
    Error.prepareStackTrace = usual;
  }
}

describe("shallow calls beneath a deep recursion", () => {
  const NEST = "(FUNCTION nest | (nest look 0) (look) | (nest look n) (+ 0 (look.again look (- n 1))))";
  const BIND = "(FUNCTION bind | (bind action next) (-> ((next (action)))))";
  it.each([
    ["waits", "(FUNCTION f | (f _ 0) 0 | (f look n) (+ (look.again look 3) (add-to 0 (-> m (f look m)) (- n 1))))"],
    [
      "loops in a monad",
      `${BIND} (FUNCTION go | (go _ 0 sum) (-> sum) | (go look n sum) (bind (-> (look.again look 3)) -> x (go look (- n 1) (+ sum x))))
       (FUNCTION f | (f look n) ((go look n 0)))`,
    ],
    [
      "waits at the site that makes them",
      `${BIND} (FUNCTION go | (go _ 0) (-> 0) | (go look n) (bind (-> (look.again look 3)) -> x (bind (go look (- n 1)) -> y (-> (+ x y)))))
       (FUNCTION f | (f look n) ((go look n)))`,
    ],
  ])("are native if it %s", async (_, recursion) => {
    const { f, nest } = await load(withHelpers(`${NEST} ${recursion} (EXPORT f nest)`));
    const look = () => Number(namesOnStack().filter((name) => name === "nest").length === 4);
    expect(f(Object.assign(look, { again: nest }), 5000)).toBeGreaterThan(4950);
  });
});

describe.each(BOTH_LIMITS)("with %s", (_, limits) => {
  it.each(DEEP_PROGRAMS)("goes deep through %s", async (_, main, expected) => {
    expect(await valueOf(withHelpers(main), limits)).toEqual(expected);
  });

  const STEP = "(FUNCTION step | (step _ 0) 0 | (step next n) (add-to 1 next (- n 1))) (EXPORT step count)";

  it("shows JavaScript in the middle only real values", async () => {
    const { step } = await load(
      withHelpers(
        `(FUNCTION f | (f js 0) 0 | (f js n) (add-to 1 (-> m (IF (remainder m 500) (f js m) (js m))) (- n 1))) (EXPORT step <= f)`,
      ),
      limits,
    );
    const seen: unknown[] = [];
    const middle = (n: number): unknown => (seen.push(step(middle, n)), seen.at(-1));
    expect(step(middle, DEEP)).toBe(DEEP);
    expect(seen).toEqual(Array.from({ length: DEEP / 500 }, (_, index) => index * 500));
  });

  it("is as good as before once JavaScript has caught a throw", async () => {
    const { step } = await load(withHelpers(STEP), limits);
    const fail = (n: number) => (n === 0 ? JSON.parse("{") : step(fail, n));
    for (const depth of [1, 300, 700]) expect(() => step(fail, depth)).toThrow(SyntaxError);
    const down = (n: number) => step(down, n);
    expect(down(700)).toBe(700);
  });

  it("fails in the caller when a value that is called is no function", async () => {
    const source = "(FUNCTION f | (f k 0) (+ 1 (k.missing)) | (f k n) (+ 1 (k k (- n 1)))) (EXPORT f)";
    const { f } = await load(source, limits);
    expect(() => f(f, DEEP)).toThrow(/^callee is not a function/);
  });

  it("leaves a function with a rest parameter an ordinary one", async () => {
    const { count } = await load(withHelpers(STEP), limits);
    expect([count.name, count.length, count(1, 2)]).toEqual(["count", 1, [1, 1]]);
  });
});

it.each([
  ["(FUNCTION walk | (walk t) (t.kids.map walk))", 1],
  ["(FUNCTION each | (each xs f) (xs.forEach f)) (FUNCTION walk | (walk t) (each t.kids walk))", 1],
  [
    `(FUNCTION each | (each xs f) (xs.map f)) (FUNCTION kids | (kids t f) (each t.kids f))
     (FUNCTION walk | (walk t) [(kids t -> k (walk k)) (kids t walk)])`,
    1,
  ],
  ["(FUNCTION each | (each xs f) (xs.map f)) (FUNCTION walk | (walk t) (each t -> row (each row -> x (+ x 1))))", 0],
])("%s gets %i warnings of recursion through a method", (source, count) => {
  const { warnings } = compile(`${source} (EXPORT walk)`);
  expect(warnings.map(({ code }) => code)).toEqual(Array(count).fill("recursion-through-method"));
});

describe("an import that only calls its arguments", () => {
  const HELPERS = `(IMPORT (nuloop "dict") | dict <= *)
    (FUNCTION twice | (twice _ 0) 0 | (twice f x) (+ 0 (f x)))
    (FUNCTION hand | (hand x f) (+ 0 (twice f x)))
    (FUNCTION keyed | (keyed x f) (dict.get (dict.update dict.empty 1 -> _ (f x)) 1))
    (FUNCTION swapped | (swapped 0 f _ x) (+ 0 (f x)) | (swapped n f g x) (swapped (- n 1) g f x))
    (FUNCTION inner | (inner pair) (MATCH pair | [f x] (+ 0 (f x))))
    (FUNCTION spread | (spread f x) (+ 0 (twice @[f x])))
    (FUNCTION give | (give f g x) (+ 0 (f g x)))
    (EXPORT twice hand keyed swapped inner spread give)`;
  const program = (main: string) => ({
    "helpers.nul": HELPERS,
    "main.nul": `(IMPORT (file "./helpers") twice hand keyed swapped inner spread give) ${main}`,
  });

  it.each([
    ["(twice STEP n)", true],
    ["(hand n STEP)", true],
    ["(keyed n STEP)", true],
    ["(hand n -> k (keyed k STEP))", true],
    ["(swapped 1 abs STEP n)", true],
    ["(get (map (range n (+ n 1)) -> k (twice STEP k)) 0)", true],
    ["(LET again <= twice (again STEP n))", true],
    ["(twice @[STEP n])", false],
    ["(inner [STEP n])", false],
    ["(spread STEP n)", false],
    ["(give twice STEP n)", false],
  ])("%s goes deep, and with a harmless function is spared a twin: %s", async (call, isSpared) => {
    const define = (step: string) => `(FUNCTION f | (f _ 0) 0 | (f next n) (+ 1 ${call.replace("STEP", step)}))`;
    const flat = program(`${define("(-> m (* m 2))")} (EXPORT f)`);
    expect(compile(flat["main.nul"], among(flat)).code.includes("fOnHeap")).toBe(!isSpared);
    for (const callee of ["f", "next"]) {
      const main = `${define(`(-> m (${callee} next (- m 1)))`)} (f f ${DEEP})`;
      expect(await valueOf(program(main))).toBe(DEEP);
    }
  });
});

it("keeps no frame for a tail call of a function that builds a list, or else ends in a function value", async () => {
  const source = `(FUNCTION fill
    | (fill 0 xs next) (IF next (next 0) xs)
    | (fill n xs next) (LET ys <= (fill (- n 1) xs null) (IF next (next (size ys)) [@ys n])))
    (FUNCTION again | (again 0) [] | (again k) (fill 2 [] ((JS "(f) => f") -> _ (again (- k 1)))))
    (again 20_000)`;
  expect(await valueOf(source, { maxDepth: 5000 })).toEqual([]);
});

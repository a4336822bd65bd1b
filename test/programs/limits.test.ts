/** The limits in docs/language.md, through the whole compiler and into JavaScript's own parser. */
import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { show } from "../../src/runtime/show.ts";
import { SMALLEST_LIMITS, load, many, valueOf } from "./support.ts";

const nested = (count: number, open: string, core: string, close = ")"): string =>
  open.repeat(count) + core + close.repeat(count);

/** Values that the compiler cannot see into, so that it has nothing to fold. */
const UNKNOWN = '[zero one id] <= (JS "[0, 1, (value) => value]")\n';

describe("500 deep", () => {
  it.each<[string, string, string]>([
    ["calls", nested(500, "(id ", "one"), "1"],
    ["left operands", nested(500, "(+ ", "zero", " 1)"), "500"],
    ["right operands", nested(500, "(- 1 ", "zero"), "0"],
    ["lists", nested(500, "[", "one", "]"), nested(500, "[", "1", "]")],
    ["spreads", nested(499, "[@", "[one]", "]"), "[1]"],
    ["records", nested(500, "{ a <= ", "one", " }"), nested(500, "{ a <= ", "1", " }")],
    ["constructors", `(TYPE T | (*s T)) ${nested(500, "(*s ", "one")}`, nested(500, "(*s ", "1")],
    ["IF tests", nested(500, "(IF ", "one", " one zero)"), "1"],
    ["IF first branches", nested(500, "(IF one ", "7", " 0)"), "7"],
    ["IF second branches", nested(500, "(IF zero 0 ", "7"), "7"],
    ["AND and OR", nested(250, "(AND one (OR zero ", "7", "))"), "7"],
    ["LET values", nested(499, "(LET x <= ", "zero", " (+ x 1))"), "499"],
    ["LET bodies", nested(499, "(LET zero <= (+ zero 1) ", "zero"), "499"],
    ["DO and WHEN", nested(249, "(DO (id 1) (WHEN one ", "(id 7)", "))"), "7"],
    ["MATCH subjects", nested(500, "(MATCH ", "one", " | 0 1 | _ 0)"), "1"],
    ["MATCH bodies", nested(500, "(MATCH one | 1 ", "7", " | _ 0)"), "7"],
    ["guards", nested(500, "(MATCH one | _ WHERE ", "one", " 7 | _ 0)"), "7"],
    ["TRY bodies", `(TRY ${nested(498, "(TRY ", "(throw one)", " | 0 0)")} | n n)`, "1"],
    ["TRY handlers", nested(499, "(TRY (throw one) | n ", "n"), "1"],
    ["loops", nested(249, "(WITH-LOOP loop | n <= zero (IF n ", "7", " (loop 1)))"), "7"],
    ["FOR steps", nested(498, "(FOR x <= (id [one]) ", "(id x)"), "null"],
    ["FOR items", `[${nested(497, "(FOR x <= (id [one]) ", "x")}]`, "[1]"],
    ["lambdas", `f <= ${nested(500, "(-> ", "one")} (fold f (range 0 500) -> g _ (g))`, "1"],
    ["lambdas as arguments", `(FUNCTION run | (run f) (f)) ${nested(250, "(run -> ", "one")}`, "1"],
    ["applied lambdas", nested(249, "((-> zero ", "zero", ") (+ zero 1))"), "249"],
    ["maps", nested(249, "(map (id [one]) -> x ", "x"), nested(249, "[", "1", "]")],
    ["functions", nested(249, "(DO (FUNCTION f | (f) ", "zero", ") (+ (f) 1))"), "249"],
    ["AWAIT", nested(500, "(AWAIT ", "one"), "1"],
    ["list patterns", `v <= ${nested(500, "[", "one", "]")} ${nested(500, "[", "x", "]")} <= (id v) x`, "1"],
    [
      "record patterns",
      `v <= ${nested(500, "{ a <= ", "one", "}")} ${nested(500, "{ a <= ", "x", "}")} <= (id v) x`,
      "1",
    ],
  ])("%s", async (_, source, expected) => {
    expect(show(await valueOf(UNKNOWN + source))).toBe(expected);
  });

  it("around a recursive call", async () => {
    const source = `(FUNCTION f | (f 0) 0 | (f n) ${nested(497, "(+ 1 ", "(f (- n 1))")}) (f 5000)`;
    expect(await valueOf(source)).toBe(497 * 5000);
  });
});

const COUNT = 10_000;
const LAST = COUNT - 1;
const SUM = (COUNT * LAST) / 2;

describe("10,000 wide", () => {
  it.each<[string, () => string, unknown]>([
    ["number clauses", () => `(MATCH (id ${LAST}) ${many(COUNT, (i) => `| ${i} ${i * 2}`)})`, LAST * 2],
    ["guarded clauses", () => `(MATCH (id ${LAST}) ${many(COUNT, (i) => `| n WHERE (= n ${i}) ${i}`)})`, LAST],
    ["list clauses", () => `(MATCH (id [${LAST} 1]) ${many(COUNT, (i) => `| [${i} x] (+ x ${i})`)})`, COUNT],
    ["record clauses", () => `(MATCH (id { k${LAST} <= 1 }) ${many(COUNT, (i) => `| { k${i} <= _ } ${i}`)})`, LAST],
    ["clauses that jump", () => `(FUNCTION f ${many(COUNT, (i) => `| (f ${i}) (f ${i + 1})`)} | (f n) n) (f 0)`, COUNT],
    [
      "loop variables that a closure keeps",
      () =>
        `(WITH-LOOP go ${many(COUNT, (i) => `| a${i} <= ${i}`)} | f <= null
           (IF f (f) (go ${many(COUNT, () => "zero")} (-> (+ ${many(COUNT, (i) => `a${i}`)})))))`,
      SUM,
    ],
    ["bindings in a LET", () => `(LET x <= zero ${many(COUNT, () => "x <= (id (+ x 1))")} x)`, COUNT],
    ["bindings in a module", () => `x <= zero ${many(COUNT, () => "[x] <= (id [(+ x 1)])")} x`, COUNT],
    ["steps", () => `seen <= [] (DO ${many(COUNT, () => "(WHEN one (seen.push 1))")} (size seen))`, COUNT],
    ["operands of +", () => `(+ ${many(COUNT, (i) => `(id ${i})`)})`, SUM],
    ["operands of ++", () => `(size (++ ${many(COUNT, () => "one")}))`, COUNT],
    ["operands of max", () => `(max ${many(COUNT, (i) => `(id ${i})`)})`, LAST],
    ["operands of AND", () => `(AND ${many(COUNT, (i) => `(id ${i + 1})`)})`, COUNT],
    ["operands of OR that need statements", () => `(OR ${many(COUNT, () => "(TRY (id zero) | _ 1)")} 7)`, 7],
    ["arguments", () => `((id -> @all (size all)) ${many(COUNT, (i) => i)})`, COUNT],
    ["fields", () => `(size (js.Object.keys { ${many(COUNT, (i) => `k${i} <= one`)} }))`, COUNT],
    ["literal alternatives", () => `(MATCH (id ${LAST}) | (OR ${many(COUNT, (i) => i)}) 1 | _ 0)`, 1],
    ["alternatives that bind", () => `(MATCH (id [${LAST} 7]) | (OR ${many(COUNT, (i) => `[${i} x]`)}) x)`, 7],
    [
      "functions in a group that jump",
      () => `(MUTUALLY-RECURSIVE ${many(COUNT, (i) => `(FUNCTION f${i} | (f${i} 0) ${i} | (f${i} n) (f${(i + 1) % COUNT} (- n 1)))`)})
             (f0 ${3 * COUNT + 7})`,
      7,
    ],
    [
      "functions in a group that wait",
      () => `(MUTUALLY-RECURSIVE ${many(COUNT, (i) => `(FUNCTION f${i} | (f${i} n) (IF n (+ 1 (f${(i + 1) % COUNT} (- n 1))) 0))`)})
             (f0 ${3 * COUNT})`,
      3 * COUNT,
    ],
    ["list items, and ten times that", () => `(+ @[${many(10 * COUNT, (i) => (i % 2 ? "one" : 2))}])`, 15 * COUNT],
  ])("%s", async (_, write, expected) => {
    expect(await valueOf(UNKNOWN + write())).toBe(expected);
  });

  it("recursive calls that are operands in one function", async () => {
    const source = `(FUNCTION f | (f 0) 1 | (f n) (+ ${many(COUNT, () => "(f (- n 1))")})) (f 1)`;
    expect(await valueOf(source)).toBe(COUNT);
  });

  it("recursive calls that are steps in one function, on heap frames", async () => {
    const source = `
      seen <= []
      (FUNCTION f | (f 0) (seen.push 1) | (f n) (DO (f (- n 1)) ${many(LAST, () => "(f 0)")} (size seen)))
      (f 3)`;
    expect(await valueOf(source, SMALLEST_LIMITS)).toBe(1 + 3 * LAST);
  });
});

describe("a function with large frames recurses past the native stack", () => {
  const WIDTH = 1000;
  const RECURSE = "(f (- n 1))";

  it.each([
    ["bindings", `(LET ${many(WIDTH, (i) => `x${i} <= (id 0)`)} (+ 1 ${RECURSE} ${many(WIDTH, (i) => `x${i}`)}))`],
    ["arguments", `(+ 1 (id ${RECURSE} ${many(WIDTH, () => "n")}))`],
    ["operands", `(+ 1 (max ${many(WIDTH, () => "zero")} ${RECURSE}))`],
    ["nested TRYs", nested(200, "(TRY ", `(+ 1 ${RECURSE})`, " | 0 0)")],
    ["nested folds", nested(100, "(fold 0 (range 0 1) -> _ _ ", `(+ 1 ${RECURSE})`)],
  ])("%s", async (_, body) => {
    expect(await valueOf(`${UNKNOWN} (FUNCTION f | (f 0) 0 | (f n) ${body}) (f 2000)`)).toBe(2000);
  });
});

it("compiles a match of 40 rows and 24 columns to code near linear in size", async () => {
  const COLUMNS = 24;
  // Each row tests three scattered columns, which is what makes a plain decision tree grow exponentially.
  const cell = (row: number, column: number) =>
    [row % COLUMNS, (row * 7 + 3) % COLUMNS, (row * 11 + 5) % COLUMNS].includes(column) ? (row + column) % 3 : "_";
  const sourceOf = (rows: number) =>
    `(FUNCTION f ${many(rows, (row) => `| (f ${many(COLUMNS, (column) => cell(row, column))}) ${row}`)}
     | (f ${many(COLUMNS, () => "_")}) -1) (EXPORT f)`;
  const sizeOf = (rows: number) => compile(sourceOf(rows)).code.length;
  expect(sizeOf(40)).toBeLessThan(40 * 400);
  expect(sizeOf(80)).toBeLessThan(80 * 400);

  const { f } = await load(sourceOf(40));
  let seed = 1;
  for (let trial = 0; trial < 2000; trial++) {
    const values = Array.from({ length: COLUMNS }, () => (seed = (seed * 48271) % 2147483647) % 3);
    const fits = (_: unknown, row: number) => values.every((value, column) => [value, "_"].includes(cell(row, column)));
    expect(f(...values)).toBe(Array.from({ length: 40 }).findIndex(fits));
  }
});

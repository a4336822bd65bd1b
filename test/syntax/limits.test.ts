/** Work that is quadratic in these inputs would run into the test's time limit. */
import { expect, it } from "vitest";
import { analyse } from "../../src/analyse.ts";
import { declarations } from "../../src/emit/declarations.ts";
import { diagnosticsOf, placedCodes } from "../diagnostics/support.ts";

const many = (count: number, write: (index: number) => string | number): string =>
  Array.from({ length: count }, (_, index) => write(index)).join(" ");

const nested = (open: string, close: string, count: number, core = "1"): string =>
  open.repeat(count) + core + close.repeat(count);

it.each<[string, (depth: number) => string]>([
  ["calls", (depth) => nested("(abs ", ")", depth)],
  ["lists", (depth) => nested("[", "]", depth)],
  ["records", (depth) => nested("{ a <= ", "}", depth)],
  ["matches", (depth) => nested("(MATCH 1 | x ", ")", depth)],
  ["loops", (depth) => nested("(WITH-LOOP loop | 1 <= 1 ", ")", depth)],
  ["bare lambdas", (depth) => `(abs ${"-> a ".repeat(depth - 1)} a)`],
  ["patterns", (depth) => `${nested("[", "]", depth, "a")} <= 1`],
  ["types", (depth) => `(CONSTANT a :: ${nested("(List ", ")", depth - 1, "Any")} a <= 1)`],
])("nests %s 500 deep, and no deeper", (_, write) => {
  expect(placedCodes(write(500))).toEqual([]);
  expect(diagnosticsOf(write(501))).toMatchObject([
    { code: "nesting-too-deep", message: expect.stringContaining("500") },
  ]);
});

it("does not count lambdas that have ended", () => {
  expect(placedCodes(many(600, () => "(map [] -> x x)"))).toEqual([]);
});

it.each([
  ["brackets", "(".repeat(1_000_000)],
  ["JavaScript's brackets", `(JS "${nested("(", ")", 100_000)}")`],
  ["JavaScript's operators", `(JS "1${"+1".repeat(100_000)}")`],
])("stops quickly at endless %s", (_, source) => {
  expect(diagnosticsOf(source)).toMatchObject([{ code: "nesting-too-deep" }]);
});

it("measures the size limit in bytes", () => {
  const limit = 16 * 1024 * 1024;
  expect(placedCodes(Buffer.alloc(limit, "#"))).toEqual([]);
  expect(placedCodes(Buffer.alloc(limit + 1, "#"))).toEqual(["1:1 file-too-large"]);
  expect(placedCodes(`#${"é".repeat(limit / 2)}`)).toEqual(["1:1 file-too-large"]);
});

const COUNT = 10_000;

it.each<[string, () => string]>([
  ["clauses", () => `(MATCH 1 ${many(COUNT, (i) => `| ${i} ${i}`)})`],
  ["clauses of two columns", () => `(FUNCTION f ${many(COUNT / 2, (i) => `| (f ${i} _) 1 | (f _ ${i}) 2`)})`],
  ["record patterns", () => `(MATCH 1 ${many(COUNT, (i) => `| { k${i} } 1`)})`],
  ["constructors", () => `(TYPE T ${many(COUNT, (i) => `*c${i}`)}) (MATCH 1 ${many(COUNT, (i) => `| *c${i} 1`)})`],
  ["alternatives", () => `(MATCH 1 | (OR ${many(COUNT, (i) => `[${i} x]`)}) x)`],
  ["choices that multiply", () => `(MATCH 1 | [${many(60, () => "(OR true false)")}] 1 | _ 2)`],
  ["bindings", () => `(LET x <= 0 ${many(COUNT, () => "x <= (+ x 1)")} x)`],
  ["exports on one line", () => " ".repeat(1_000_000) + many(COUNT, (i) => `x${i} <= 1 (EXPORT x${i})`)],
  ["members of a group", () => `(MUTUALLY-RECURSIVE ${many(COUNT, (i) => `(FUNCTION f${i} | (f${i}) (f0))`)})`],
  ["parameters", () => `(FUNCTION f | (f ${many(COUNT, () => "_")}) 1) (EXPORT f)`],
  ["operands", () => `(+ ${many(COUNT * 20, (i) => i)})`],
  ["items", () => `[${many(COUNT * 20, (i) => i)}]`],
  ["fields in a path", () => `js${".a".repeat(COUNT * 10)}`],
])("takes any number of %s", (_, write) => {
  const analysis = analyse(write());
  expect(analysis.diagnostics).toEqual([]);
  expect(declarations(analysis, ({ specifier }) => specifier)).toContain("export {");
});

it("bounds its reports, and its search for similar names", () => {
  const errors = diagnosticsOf(many(COUNT * 2, (i) => `name-${i} <= nme-${i}x`));
  expect(errors).toHaveLength(1001);
  expect(errors.at(-1)!.code).toBe("too-many-errors");
});

import { expect, it } from "vitest";
import { analyseSound } from "../../src/analyse.ts";
import { resolveRelative } from "../../src/program/paths.ts";
import { among, diagnosticsOf, placedCodes } from "../diagnostics/support.ts";

const OPTION = `(TYPE (Option a) | *none | (*some a))
(FUNCTION some? | (some? o) (not= o *none))
(EXPORT | Option | *none | *some | some?)`;

it.each([
  ["./a", "main.nul", "a.nul"],
  ["a.nul", "./src/main.nul", "src/a.nul"],
  ["../../a", "src/main.nul", "../a.nul"],
  ["../../a", "/src/main.nul", "/a.nul"],
  ["./b//../a", "/src/main.nul", "/src/a.nul"],
  ["/lib/a", "src/main.nul", "/lib/a.nul"],
  ["../lib/a", "C:\\src\\main.nul", "C:\\lib\\a.nul"],
])("finds %s from %s", (specifier, importer, path) => {
  expect(resolveRelative(specifier, importer)).toBe(path);
});

it("binds values by their JavaScript names, and types not at all", () => {
  const source = '(IMPORT (file "./option") | Option | *just <= *some | some? | all <= *) all';
  const { module, dependencies } = analyseSound(source, among({ "option.nul": OPTION }));
  expect(module.imports[0]!.bindings.map(({ variable, name }) => `${variable.name} ${name}`)).toEqual([
    "*just Some",
    "some? isSome",
    "all *",
  ]);
  expect(dependencies).toEqual(["option.nul"]);
});

it("knows counts, tags and families through renamed re-exports", () => {
  const files = {
    "lib/option.nul": OPTION,
    "lib/all.nul":
      '(IMPORT (file "./option") | Option | *some | some?) (EXPORT | Maybe <= Option | *just <= *some | some?)',
  };
  const imports = '(IMPORT (file "./lib/all") | Maybe | *just | some?)\n';
  expect(analyseSound(`${imports}(*just 1)`, among(files)).module.result).toMatchObject({ tag: "some" });
  expect(placedCodes(`${imports}(some?)\n(MATCH 1 | (*just x) x)\n(TYPE T (*t Maybe))`, files)).toEqual([
    "2:1 argument-count",
    "4:13 type-argument-count",
    "3:1 case-missing",
  ]);
});

it("exports the definition that was in scope at the EXPORT", () => {
  const files = { "a.nul": "(FUNCTION f | (f) 1) (EXPORT f) (FUNCTION f | (f x) x)" };
  expect(placedCodes('(IMPORT (file "a") f) (f)', files)).toEqual([]);
});

it("checks calls round a cycle", () => {
  const files = { "odd.nul": '(IMPORT (file "./main") even?) (FUNCTION odd? | (odd? n) (even? n)) (EXPORT odd?)' };
  const source = (call: string) => `(IMPORT (file "./odd") odd?)\n(FUNCTION even? | (even? n) ${call}) (EXPORT even?)`;
  expect(placedCodes(source("(odd? n)"), files)).toEqual([]);
  expect(placedCodes(source("(odd?)"), files)).toEqual(["2:29 argument-count"]);
});

it("sees a name that a cycle only passes round", () => {
  const files = { "a.nul": '(IMPORT (file "./main") x) (EXPORT x)' };
  expect(placedCodes('(IMPORT (file "./a") x) (EXPORT x)', files)).toEqual(["1:22 import-circular"]);
});

it("follows a long chain of re-exports", () => {
  const links = Array.from({ length: 5000 }, (_, i) => [`m${i}.nul`, `(IMPORT (file "m${i + 1}") f) (EXPORT f)`]);
  const files = { ...Object.fromEntries(links), "m5000.nul": "(FUNCTION f | (f) 1) (EXPORT f)" };
  expect(placedCodes('(IMPORT (file "m0") f) (f 1)', files)).toEqual(["1:24 argument-count"]);
});

it("has a default export only for a last expression", () => {
  const source = '(IMPORT (file "a") | a <= default)';
  expect(placedCodes(source, { "a.nul": "x <= 1 x" })).toEqual([]);
  expect(placedCodes(source, { "a.nul": "x <= 1" })).toEqual(["1:27 import-not-exported"]);
  expect(placedCodes("x <= 1 (EXPORT default <= x) 2")).toEqual(["1:16 export-clash"]);
});

it("lets a type and a constructor share a spelling", () => {
  expect(placedCodes("(TYPE Box (*box Any)) (EXPORT Box *box)")).toEqual([]);
});

it("reports an imported file's syntax errors once, in that file", () => {
  const source = '(IMPORT (file "a") x) (IMPORT (file "./a.nul") y) (x y)';
  expect(diagnosticsOf(source, { "a.nul": "x <= (" })).toMatchObject([{ file: "a.nul", code: "bracket-unclosed" }]);
});

it("lists a missing file among the dependencies of the error", () => {
  const attempt = () => analyseSound('(IMPORT (file "./later") x)', among());
  expect(attempt).toThrow(expect.objectContaining({ dependencies: ["later.nul"] }));
});

/** What holds of any output: names never clash, text stays text, and nothing of the machine gets in. */
import { describe, expect, it } from "vitest";
import { compile, helperModule } from "../../src/index.ts";
import { reservedWords } from "../../src/emit/names.ts";
import { BOTH_LIMITS, load, many, syntaxTree, valueOf } from "../programs/support.ts";

const helperNames = Array.from(helperModule().matchAll(/^export \w+ (\$\w+)/gm), ([, name]) => name!);

const AWKWARD_NAMES = {
  "JavaScript's keywords": [...reservedWords].filter(
    (word) => !["true", "false", "null", "new", "throw"].includes(word),
  ),
  globals: "undefined NaN Infinity globalThis Math Array Object String Error RangeError Symbol Reflect console".split(
    " ",
  ),
  "the helpers' names": helperNames,
  "the compiler's own variables": "value value2 result frame at up depth budget run items list chained root hole".split(
    " ",
  ),
  "what every object has": ["__proto__", "constructor", "toString", "hasOwnProperty", "prototype", "length", "name"],
  "other scripts and marks": [
    "größe",
    "変数",
    "😀",
    "a→b",
    "x\u0301\u0301",
    "a-b",
    "aB",
    "a_b",
    "ok?",
    "isOk",
    "go!",
    "%",
    "\\",
    "$",
  ],
};

/** Uses a name as a function, a loop, a parameter and a field, in code that needs most helpers and globals. */
const usesOf = (name: string) => `
  (DO (FUNCTION ${name} | (${name} 0) 0 | (${name} n) (+ (max 1 (floor 0.5)) (${name} (- n 1))))
      (FUNCTION down | (down 0) [] | (down ${name}) [${name} @(down (- ${name} 1))])
      (FUNCTION sum | (sum []) 0 | (sum [${name} @rest]) (+ (sum rest) ${name}))
      (FUNCTION pass | (pass ${name} x) (${name} x))
      [(${name} 3) (sum (down 3)) (pass ${name} 2)
       (WITH-LOOP ${name} | n <= 0 (IF (< n 4) (${name} (+ n 1)) n))
       (MATCH (pass (-> ${name} { ${name} }) 5) | { ${name} } (++ ${name} (show [(modulo -1 3)]) (= [js.NaN] [])))
       (TRY (MATCH ${name} | 0 0) | error error.name)])`;

describe.each(BOTH_LIMITS)("names, with %s", (_, limits) => {
  it.each(Object.entries(AWKWARD_NAMES))("can be %s", async (_, names) => {
    const expected = [3, 6, 2, 4, "5[2]false", "MatchError"];
    expect(await valueOf(`[${names.map(usesOf).join("")}]`, limits)).toEqual(names.map(() => expected));
  });

  it("can all be in scope at the top of one module", async () => {
    const names = [...new Set(Object.values(AWKWARD_NAMES).flat())];
    const source = `${many(names.length, (i) => `${names[i]} <= (js.Number "${i}")`)} [${usesOf("f")} ${names.join(" ")}]`;
    expect(await valueOf(source, limits)).toEqual([[3, 6, 2, 4, "5[2]false", "MatchError"], ...names.keys()]);
  });
});

it("exports names that are JavaScript's keywords", async () => {
  const exports = await load("class <= 1 read-file <= 2 größe <= 3 (EXPORT class read-file größe | delete <= class)");
  expect({ ...exports }).toEqual({ class: 1, readFile: 2, größe: 3, delete: 1 });
});

it("never takes __proto__ for a record's prototype", async () => {
  const records = await valueOf(`
    __proto__ <= { marked <= true }
    (FUNCTION nest | (nest 0) { marked <= true } | (nest n) { __proto__ <= (nest (- n 1)) })
    [{ __proto__ } { __proto__ <= __proto__ } { "__proto__" <= __proto__ } { @{ __proto__ } } (nest 1) (nest 3).__proto__]`);
  for (const record of records) {
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(Object.keys(record)).toEqual(["__proto__"]);
  }
});

describe("text stays text", () => {
  const TEXTS = [
    '"; throw 1; "',
    "`${1}`",
    "\\",
    "*/ /* //",
    "\n//# sourceMappingURL=x",
    "\u2028\u2029\0",
    "</script><!--",
    "$& $1",
    "😀",
  ];
  const literal = (text: string) =>
    `"${Array.from(text, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join("")}"`;

  it.each(TEXTS)("%j as a value, a field, a pattern and an operand", async (text) => {
    const written = literal(text);
    const source = `
      (FUNCTION read | (read { ${written} <= (AS found ${written}) }) (++ found ${written} 1))
      [${written} { ${written} <= 1 } (read { ${written} <= ${written} })]`;
    expect(await valueOf(source)).toEqual([text, { [text]: 1 }, `${text}${text}1`]);
  });

  it.each(TEXTS)("%j in a file's name", async (text) => {
    const name = `${text.replace(/[/\\]/g, "")}.nul`;
    await expect(valueOf({ "main.nul": "(MATCH (abs 1) | 0 0)" }, { filename: name })).rejects.toThrow(`${name}:1:1`);
  });

  it("in a comment", async () => {
    expect(await valueOf("# */ throw 1 /* \u2028 throw 2\n(FUNCTION f | (f) 3) (EXPORT f) (f)")).toBe(3);
  });
});

describe("the output", () => {
  const SOURCE = `
    (IMPORT (file "./other") | next)
    (FUNCTION depth | (depth 0) (next 0) | (depth n) WHERE (> n 0) (+ 1 (depth (- n 1))))
    (EXPORT depth)`;
  const compileIn = (folder: string) => {
    const readFile = () => "(FUNCTION next | (next n) n) (EXPORT next)";
    const { code, map, declarations } = compile(SOURCE, { filename: `${folder}/main.nul`, readFile });
    return JSON.stringify({ code, map, declarations });
  };

  it("is the same each time, whatever was compiled in between", () => {
    const first = compileIn("/project");
    compile(usesOf("depth"));
    expect(compileIn("/project")).toBe(first);
  });

  it("does not tell where the source was", () => {
    expect(compileIn("/home/private")).toBe(compileIn("elsewhere"));
    expect(compileIn("/home/private")).not.toContain("private");
  });

  it.each([
    ["a loop", "(WITH-LOOP go | n <= 0 (IF (< n 9) (go (+ n 1)) n))"],
    [
      "a group",
      "(MUTUALLY-RECURSIVE (FUNCTION a | (a n) (IF n (b n) 0)) (FUNCTION b | (b n) (a (- n 1)))) (EXPORT a b)",
    ],
    ["a tail call to a known function", "(FUNCTION a | (a n) (+ n 1)) (FUNCTION b | (b n) (a n)) (EXPORT a b)"],
    ["a method of JavaScript's that is waited for", "(FUNCTION a | (a text) (+ 1 (text.indexOf 0))) (EXPORT a)"],
  ])("has no helper for %s", (_, source) => {
    const { code } = compile(source);
    expect(syntaxTree(code).body.length).toBeGreaterThan(0);
    expect(code).not.toContain("$");
  });
});

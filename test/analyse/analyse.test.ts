import { expect, it } from "vitest";
import { Reporter } from "../../src/diagnostics/reporter.ts";
import { Source } from "../../src/diagnostics/source.ts";
import { analyse, type Analysis } from "../../src/index.ts";
import { isHole } from "../../src/resolve/core.ts";
import { among } from "../diagnostics/support.ts";

it.each([
  ["a <= 1\n(FUNCTION f | (f b) (+ b ‸", "a f b", ["bracket-unclosed"]],
  ["(FUNCTION f | (f b) (LET c <= 1 ‸\nlater <= 2", "f b c", ["bracket-unclosed"]],
  ["(FUNCTION f\n| (f [a]) (abs a\n| (f b) (abs ‸b))", "f b", ["bracket-unclosed"]],
  ["(MATCH 1 | [a] ‸| b b)", "a", ["form-malformed"]],
  ["(FUNCTION f | (f a) a | (f b c) ‸)", "f b c", ["form-malformed"]],
  ["(LET a <= 1 b <= ‸)", "a", ["form-malformed"]],
  ["(map [] -> a (DO b <= a.‸ b))", "a", ["dot-misplaced"]],
  ["(map [] -> a a ‸)", "a", []],
  ['(FUNCTION f | (f a) (log ‸"a)\n(FUNCTION g | (g) "b")', "f a", ["text-unclosed"]],
  ["(WITH-LOOP go | a <= ‸1 a)", "", []],
  ["(WITH-LOOP go | a <= 1 ‸a)", "go a", []],
  ["(LET a <= 1 a)‸", "", []],
  ["[(FOR a <= [] ‸)]", "a", ["form-malformed"]],
  ["‸(TYPE T | *t)", "T", []],
])("knows what is in scope in %j", (marked, visible, codes) => {
  const { names, diagnostics } = analyse(marked.replace("‸", ""));
  expect(
    names
      .visibleAt(marked.indexOf("‸"))
      .map(({ name }) => name)
      .join(" "),
  ).toBe(visible);
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});

it("gives each name its kind, and each definition its comment", () => {
  const { names } = analyse(`# A box.
(TYPE (Box a) | (*box a))
# Opens it.
(FUNCTION open :: (-> (Box { x :: Number }) Any)
| (open (*box { x })) (abs x.y.z))
(EXPORT | unbox <= open)`);
  expect(names.definitions.map(({ kind, name, doc }) => [kind, name, ...doc].join(" "))).toEqual([
    "type Box A box.",
    "constructor *box",
    "function open Opens it.",
    "parameter x",
  ]);
  expect(names.references.map(({ kind, name }) => `${name}:${kind}`).join(" ")).toBe(
    "a:type-variable a:type-variable Box:type x:field Number:builtin-type Any:builtin-type open:value *box:value " +
      "x:field abs:prelude x:value y:field z:field unbox:export open:value",
  );
  expect(names.referencesTo(names.definitions[2]!)).toHaveLength(2);
});

it("puts a hole in Core where a value could not be made out", () => {
  const { module } = analyse("[null nope (LET a <= 1)]");
  expect(
    module.result?.kind === "list" && module.result.items.map((item) => item.kind === "literal" && isHole(item)),
  ).toEqual([false, true, true]);
});

it.each([new Uint8Array([0xff]), "(".repeat(600), "nope ".repeat(2000)])("answers past a limit", (input) => {
  expect(analyse(input).diagnostics[0]?.severity).toBe("error");
});

it("follows an import to its signature, and reads no file that the caller has analysed", () => {
  const files = {
    "a.nul": '(IMPORT (file "./b") | even?) (EXPORT | fine? <= even?)',
    "b.nul": "(FUNCTION even? :: (-> Integer Boolean) | (even? n) true) (EXPORT | even?)",
  };
  const analyses = new Map<string, Analysis>();
  const main = '(IMPORT (file "./a") | fine?) (fine?)';
  for (const options of [among(files), among()]) {
    const analysis = analyse(main, { ...options, analyses });
    const found = analysis.follow(analysis.names.definitions[0]!.origin!, "value");
    expect(analysis.diagnostics).toMatchObject([{ code: "argument-count" }]);
    expect(found?.analysis.source.filename).toBe("b.nul");
    expect(found?.export).toMatchObject({
      spelling: "isEven",
      value: { known: { arity: 1 }, signature: { kind: "function" } },
    });
  }
});

it("does not blame the source for a pass that recurses without end", () => {
  const endless = (): number => 1 + endless();
  expect(() => new Reporter(new Source("main.nul", "1")).withinStack(endless)).toThrow("[internal-error]");
});

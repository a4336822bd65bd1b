import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyEdits } from "../../src/editor/project.ts";
import { rename } from "../../src/editor/rename.ts";
import { ROOT } from "../support/workspace.ts";
import { projectOf } from "./support.ts";

function renamed(files: Parameters<typeof projectOf>[0], name: string): Record<string, string> {
  const { project, analysis, offset } = projectOf(files);
  const edits = [...rename(project, analysis, offset, name)];
  return Object.fromEntries(edits.map(([{ source }, each]) => [source.filename, applyEdits(source.text, each)]));
}

test.each([
  ["a‸ <= 1 (LET a <= a a) a", "b <= 1 (LET a <= b a) b"],
  ["(FUNCTION a :: (-> Any Any) | (a‸ 0) 0 | (a n) (a 0))", "(FUNCTION b :: (-> Any Any) | (b 0) 0 | (b n) (b 0))"],
  ["(-> { a‸ } { a | c <= a.a })", "(-> { a <= b } { a <= b | c <= b.a })"],
  ["(MATCH 1 | (OR [a] [_ a]) a‸)", "(MATCH 1 | (OR [b] [_ b]) b)"],
  ["(CONSTANT | a :: Any | a‸ <= 1)", "(CONSTANT | b :: Any | b <= 1)"],
  ['(IMPORT (javascript "x") | a) a‸', '(IMPORT (javascript "x") | b <= a) b'],
  ['(IMPORT (nuloop "dict") | empty) empty‸', '(IMPORT (nuloop "dict") | b <= empty) b'],
  ['(IMPORT (nuloop "dict") | a <= *) a‸.empty', '(IMPORT (nuloop "dict") | b <= *) b.empty'],
  ['(IMPORT (javascript "x") | a) a‸ (EXPORT | a)', '(IMPORT (javascript "x") | b <= a) b (EXPORT | b)'],
  ["a‸ <= 1\n(log (+ a\n(log a) # a", "b <= 1\n(log (+ b\n(log b) # a"],
  ['(IMPORT (file "./absent") | a) a‸', '(IMPORT (file "./absent") | b <= a) b'],
  ["a‸ <= 1 (-> b b)", "b <= 1 (-> b b)"],
  ["b <= 1 (-> a‸ a)", "b <= 1 (-> b b)"],
])("renames in %s", (text, wanted) => expect(renamed(text, "b")).toEqual({ "main.nul": wanted }));

test("renames across files, through re-exports and whole modules, and keeps aliases", () => {
  const files = {
    "a.nul": "(FUNCTION is-it | (is-it) 1) (EXPORT | is-it)",
    "b.nul": '(IMPORT (file "./a") | is-it) (EXPORT | is-it)',
    "c.nul": '(IMPORT (file "./b") | b <= * | mine <= is-it) (b.is-‸it) (b.isIt) (mine)',
    "d.nul": "is-it <= 1",
  };
  expect(renamed(files, "so?")).toEqual({
    "a.nul": "(FUNCTION so? | (so?) 1) (EXPORT | so?)",
    "b.nul": '(IMPORT (file "./a") | so?) (EXPORT | so?)',
    "c.nul": '(IMPORT (file "./b") | b <= * | mine <= so?) (b.so?) (b.isSo) (mine)',
  });
});

test("keeps a type and a constructor of one spelling apart", () => {
  const files = {
    "a.nul": "(TYPE Box | *box) (EXPORT | Box | *box)",
    "b.nul": '(IMPORT (file "./a") | Box | *b‸ox) *box',
  };
  expect(renamed(files, "*bag")).toEqual({
    "a.nul": "(TYPE Box | *bag) (EXPORT | Box | *bag)",
    "b.nul": '(IMPORT (file "./a") | Box | *bag) *bag',
  });
});

test("edits no installed package", () => {
  const files = { "node_modules/a.nul": "a <= 1 (EXPORT | a)", "b.nul": '(IMPORT (file "./node_modules/a") | a) a‸' };
  expect(renamed(files, "b")).toEqual({ "b.nul": '(IMPORT (file "./node_modules/a") | b <= a) b' });
});

test("edits no package and no module of the library that happens to be open", () => {
  const { project, files } = projectOf({ "node_modules/a.nul": "empty <= 1 (EXPORT | empty)", "b.nul": "‸" });
  project.setBuffer("node_modules/a.nul", files.get("node_modules/a.nul")!);
  project.setBuffer("nuloop:set", "empty <= 1 (EXPORT | empty)");
  for (const source of ['(file "./node_modules/a")', '(nuloop "set")']) {
    project.setBuffer("b.nul", `(IMPORT ${source} | empty) empty`);
    const analysis = project.analysis("b.nul")!;
    expect([...rename(project, analysis, analysis.source.text.length, "b").keys()]).toEqual([analysis]);
  }
});

test.each([
  ["b <= 1 (-> a‸ (+ a b))", "b", /capture the `b` at main.nul:1:19/],
  ["a‸ <= 1 (-> b (+ a b))", "b", /captured by the `b` at main.nul:1:12/],
  ["a‸ <= 1 (size [])", "size", /capture the `size`/],
  ["a‸ <= 1 (log b)", "b", /capture the `b`/],
  ["(-> a‸ b 1)", "b", /collide.*bound twice/],
  ["a‸ <= 1 b <= 2", "b", /collide with the `b`/],
  ["a‸ <= 1 isB <= 2 (EXPORT | a | isB)", "b?", /collide.*`isB`/],
  ["a‸ <= 1 (PIPE 1 | abs)", "PIPE", /capture|collide/],
  ["a‸ <= 1", "IF", /reserved/],
  ["a‸ <= 1", "b c", /not a name/],
  ["a‸ <= 1", "", /not a name/],
  ["a‸ <= 1", "1a", /not a name/],
  ["a‸ <= 1", "*a", /Only a constructor/],
  ["(TYPE T | *t‸)", "t", /starts with `\*`/],
  ["(TYPE T‸ | *t)", "t", /capital/],
  ["(TYPE T‸ | *t) (CONSTANT | a :: Text | a <= 1)", "Text", /capture/],
  ["(si‸ze [])", "b", /built in/],
  ["{ a‸ <= 1 }", "b", /field/],
  ['(IMPORT (nuloop "dict") | d <= *) d.emp‸ty', "b", /not defined in this workspace/],
])("refuses %s to %s", (text, name, reason) => expect(() => renamed(text, name)).toThrow(reason));

test("refuses what goes wrong only in another file", () => {
  const exporter = { "a.nul": "a‸ <= 1 (EXPORT | a)" };
  expect(() => renamed({ ...exporter, "b.nul": '(IMPORT (file "./a") | a) (-> b a)' }, "b")).toThrow(/b.nul:1:33/);
  expect(() => renamed({ ...exporter, "b.nul": '(IMPORT (file "./a") | m <= *) ((-> x x.a) m)' }, "b")).toThrow(
    /passed on/,
  );
});

test.each([
  ["as it is", '(IMPORT (file "./a") | m <= *) (read m)', "x.a"],
  ["to a pattern", '(IMPORT (file "./a") | m <= *) (read m)', "(LET { a } <= x a)"],
  ["to a reader of the new name", '(IMPORT (file "./a") | m <= *) (read m)', "(OR x.b 0)"],
  ["by another name", '(IMPORT (file "./outer") | inner) (read inner)', "x.a"],
  ["as a field", '(IMPORT (file "./outer") | o <= *) (read o.inner)', "x.a"],
  ["inside another", '(IMPORT (file "./outer") | o <= *) (read o)', "x.inner.a"],
])("refuses when the whole module goes to a third file %s", (_, passing, reading) => {
  const files = {
    "a.nul": "a‸ <= 1 (EXPORT | a)",
    "outer.nul": '(IMPORT (file "./a") | inner <= *) (EXPORT | inner)',
    "reader.nul": `(FUNCTION read | (read x) ${reading}) (EXPORT | read)`,
  };
  expect(Object.keys(renamed(files, "b"))).toEqual(["a.nul"]);
  const main = `(IMPORT (file "./reader") | read) ${passing}`;
  expect(() => renamed({ ...files, "main.nul": main }, "b")).toThrow(/passed on at main.nul.*field at reader.nul/);
});

test("refuses the tag of another type, if one program has both", () => {
  const types = { "a.nul": "(TYPE A | *a‸) (EXPORT | *a)", "b.nul": "(TYPE B | *b) b <= *b (EXPORT | b)" };
  expect(Object.keys(renamed(types, "*b"))).toEqual(["a.nul"]);
  const main = '(IMPORT (file "./a") | *a) (IMPORT (file "./b") | b) (MATCH b | *a 1 | _ 2)';
  expect(() => renamed({ ...types, "main.nul": main }, "*b")).toThrow(/share its tag with the `\*b` at b.nul:1:11/);
  expect(() => renamed('(IMPORT (nuloop "result") | r <= *) (TYPE A | *a‸)', "*ok")).toThrow(/share its tag/);
  expect(renamed('(IMPORT (nuloop "dict") | d <= *) (TYPE A | *a‸)', "*entry")["main.nul"]).toContain("*entry");
  // Another name for an import leaves the tag alone.
  const alias = '(IMPORT (file "./a") | *mine‸ <= *a) (IMPORT (file "./b") | b)';
  expect(renamed({ ...types, "a.nul": "(TYPE A | *a) (EXPORT | *a)", "c.nul": alias }, "*b")["c.nul"]).toContain(
    "*b <= *a",
  );
});

test("any definition of a real program can take a fresh name", () => {
  const text = readFileSync(join(ROOT, "examples/evaluator.nul"), "utf8");
  const { project, analysis } = projectOf(`‸${text}`);
  for (const [index, { name, span }] of analysis.names.definitions.entries()) {
    const trial = project.trying(rename(project, analysis, span.start, `${name}9`));
    const after = trial.analysis("main.nul")!;
    expect(after.source.text).not.toBe(text);
    expect(after.diagnostics).toEqual([]);
    expect(after.names.definitions[index]!.name).toBe(`${name}9`);
  }
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { complete } from "../../src/editor/completion.ts";
import { fixesIn } from "../../src/editor/fixes.ts";
import { formattingEdits } from "../../src/editor/formatting.ts";
import { hover, signatureHelp } from "../../src/editor/hover.ts";
import { inspect } from "../../src/editor/inspect.ts";
import { Program } from "../../src/program/index.ts";
import { flatOutline, searchSymbols } from "../../src/editor/outline.ts";
import { definitionAt, referencesAt } from "../../src/editor/references.ts";
import { format } from "../../src/format/index.ts";
import { ROOT } from "../support/workspace.ts";
import { projectOf } from "./support.ts";

type Files = Parameters<typeof projectOf>[0];

const SHAPES = `(TYPE Shape | *dot | (*circle Number) | (*box Number Number))
# The area.
(FUNCTION area-of :: (-> Shape Number)
| (area-of *dot) 0
| (area-of shape) 1)
(EXPORT | Shape | *dot | *circle | *box | area-of)
`;
const withShapes = (main: string) => ({ "main.nul": main, "shapes.nul": SHAPES });

describe("hover", () => {
  const at = (files: Files) => {
    const { analysis, offset } = projectOf(files);
    return hover(analysis, offset)?.description;
  };
  test.each([
    ['(IMPORT (file "./shapes") | area-of) (ar‸ea-of', "area-of"],
    ['(IMPORT (file "./shapes") | mine <= area-of) (mi‸ne 1)', "mine"],
    ['(IMPORT (file "./shapes") | s <= *) (s.area‸Of 1)', "areaOf"],
  ])("follows the import in %s", (main, name) => {
    expect(at(withShapes(main))).toMatchObject({ heading: `${name} :: (-> Shape Number)`, doc: ["The area."] });
  });
  test.each([
    ["(FUNCTION f | (f‸ n) (* n 2))\n(log (", "f :: (-> Number Number)"],
    ['(LET names <= ["a"] (reverse na‸mes', "names :: (List Text)"],
    ['p <= { at <= { x <= "a" } } p.at.‸x', "x :: Text"],
    ["(TYPE (Box a) | (*box a Text)) *b‸ox", "*box :: (-> a Text (Box a))"],
    ["‸(size [])", "Number"],
  ])("infers the type in %s", (text, heading) => expect(at(text)?.heading).toBe(heading));
  test("knows the prelude, the library and the forms", () => {
    expect(at("(fo‸ld")).toMatchObject({ type: "(-> b (Iterable a) (-> b a b) b)" });
    expect(at('(IMPORT (nuloop "dict") | d <= *) d.from-l‸ist')?.doc[0]).toMatch(/^A dictionary of/);
    expect(at("(MAT‸CH")?.heading).toBe("(MATCH value | pattern body …)");
    expect(at('# MAT‸CH\n"a"')).toBeUndefined();
  });
});

describe("signature help", () => {
  const at = (files: Files) => {
    const { analysis, offset } = projectOf(files);
    const help = signatureHelp(analysis, offset);
    const active = help?.parameters[help.active];
    return active && help.label.slice(active.start, active.end);
  };
  test.each([
    ["(take ‸", "xs :: (List a)"],
    ["(take [1 2] ‸", "n :: Integer"],
    ["(take [1 ‸] 2)", "xs :: (List a)"],
    ["(PIPE [1] | (take ‸))", "n :: Integer"],
    ["(PIPE 1 | (take ‸ _))", "xs :: (List a)"],
    ["(map [1] -> x ‸)", "f :: (-> a b)"],
    ["(+ 1 2 3 4 ‸)", "…"],
    ["(take [1] 2 ‸)", undefined],
    ["(take [1] 2)‸", undefined],
  ])("%s", (text, wanted) => expect(at(text)).toBe(wanted));
  test("names a parameter by any clause", () => {
    expect(at(withShapes('(IMPORT (file "./shapes") | s <= *)\n(s.area-of ‸'))).toBe("shape :: Shape");
    expect(at("(WITH-LOOP go | i <= 0 | all <= [] (go 1 ‸))")).toMatch(/^all/);
  });
});

describe("completion", () => {
  const at = (files: Files) => {
    const { project, analysis, offset } = projectOf(files);
    return complete(project, analysis, offset).candidates.map(({ label }) => label);
  };
  test("offers what is in scope, the nearest first", () => {
    const labels = at("top <= 1\n(FUNCTION f\n| (f [one]) one\n| (f two) (LET inner <= 1 (+ ‸\nlater <= 2");
    expect(labels.slice(0, 4)).toEqual(["inner", "two", "f", "top"]);
    expect(labels).toContain("fold");
    for (const absent of ["one", "later", "MATCH"]) expect(labels).not.toContain(absent);
  });
  test("sees the parameters of callbacks that are not indented", () => {
    expect(at('(FUNCTION f\n| (f g)\n    (g ")" -> one # )\n    (g 2 -> two\n    (+ o‸\n\n(f 1)')).toEqual(
      expect.arrayContaining(["one", "two", "g"]),
    );
  });
  test("offers the fields that a record pattern has not named", () => {
    const typed = "(FUNCTION f :: (-> { name :: Text | ms :: Number } Any) | (f ";
    expect(at(`${typed}{ ‸ }) 1)`)).toEqual(["name", "ms"]);
    expect(at(`${typed}{ name | m‸ }) 1)`)).toEqual(["ms"]);
    expect(at("r <= { a <= 1 }\n{ ‸ } <= r")).toEqual(["a"]);
    expect(at("top <= 1\n{ ‸ }")).toContain("top");
  });
  test("offers the members of JavaScript's globals", () => {
    expect(at("(js.Math.‸")).toEqual(expect.arrayContaining(["sqrt", "PI"]));
    expect(at("(js.‸")).toContain("JSON");
  });
  test("finds nothing wrong with a module's member that is still to be typed", () => {
    const { analysis } = projectOf('(IMPORT (nuloop "dict") | dict <= *)\n(dict.‸)');
    expect(analysis.diagnostics.map(({ code }) => code)).toEqual(["dot-misplaced"]);
  });
  test("offers forms after a bracket", () => {
    expect(at("(MA‸")).toEqual(expect.arrayContaining(["MATCH", "IMPORT", "PIPE"]));
    expect(at("(log (‸))")).not.toContain("IMPORT");
  });
  test.each([
    ['(IMPORT (file "./shapes") | s <= *)\n(s.‸', ["*dot", "*circle", "*box", "area-of"]],
    ['(IMPORT (file "./shapes") | *dot | Shape | ‸', ["*circle", "*box", "area-of"]],
    ['(IMPORT (file "./‸', ["shapes"]],
    ['(IMPORT (nuloop "d‸") | d <= *)', ["dict", "priority-queue", "queue", "result", "sequence", "set"]],
    ["(IMPORT (‸", ["file", "package", "nuloop", "javascript"]],
    ["p <= { x <= 1 | y <= 2 }\n(log p.‸)", ["x", "y"]],
    ["q <= { z <= 1 }\n(FUNCTION f :: (-> { x :: Text } Any)\n| (f p) (log p.‸", ["x"]],
    ["q <= { z <= 1 }\n(FUNCTION f | (f p) p.‸)", ["z"]],
    ["q <= { zone <= 1 }\n(FUNCTION f | (f p) p.z‸)", ["zone"]],
    ['(log "a ‸")', []],
    ['(log "a ‸', []],
    ["# a ‸", []],
    ["(log 1.‸)", []],
  ])("%s", (main, wanted) => expect(at(withShapes(main))).toEqual(wanted));
  test.each(["(FUNCTION f :: (-> (List ‸", "(CONSTANT | a :: ‸", "(TYPE U | (*u ‸"])("offers types in %s", (text) => {
    const labels = at(`(TYPE T | *t)\n${text}`);
    expect(labels).toEqual(expect.arrayContaining(["T", "Integer"]));
    expect(labels).not.toContain("fold");
  });
  test("offers constructors in a pattern", () => expect(at("(TYPE T | *t | *u)\n(MATCH 1 | *‸")).toContain("*u"));
});

describe("navigation", () => {
  const files = {
    "shapes.nul": SHAPES,
    "all.nul": '(IMPORT (file "./shapes") | area-of)\n(EXPORT | size-of <= area-of)',
    "main.nul": '(IMPORT (file "./all") | all <= *)\n(all.size‸-of 1',
  };
  test("goes through re-exports, both ways", () => {
    const { project, analysis, offset } = projectOf(files);
    const place = (each: NonNullable<ReturnType<typeof definitionAt>>) => each.analysis.source.place(each.span.start);
    expect(place(definitionAt(analysis, offset)!)).toBe("shapes.nul:3:11");
    expect(place(definitionAt(analysis, 17)!)).toBe("all.nul:1:1");
    expect(referencesAt(project, analysis, offset, false).map(place).join(" ")).toBe(
      "all.nul:1:29 all.nul:2:11 all.nul:2:22 main.nul:2:6 shapes.nul:4:4 shapes.nul:5:4 shapes.nul:6:43",
    );
    expect(searchSymbols(project, "AREof").map(({ name }) => name)).toEqual(["area-of"]);
  });
  test("outlines a half-typed file", () => {
    const { analysis } = projectOf("(TYPE T | *t)\n(FUNCTION f\n| (f x) (WITH-LOOP go | i <= 0 (go ‸\n[a b] <= [1 2]");
    expect(flatOutline(analysis).map(({ name, container }) => [name, container].join(" ").trim())).toEqual([
      "T",
      "*t T",
      "f",
      "go f",
      "a",
      "b",
    ]);
  });
  test("sees a change to a file behind an import", () => {
    const { project, files: disk } = projectOf(files);
    expect(project.analysis("all.nul")!.diagnostics).toEqual([]);
    disk.set("shapes.nul", "");
    project.refresh();
    expect(project.analysis("all.nul")!.diagnostics).toMatchObject([{ code: "import-not-exported" }]);
    project.setBuffer("shapes.nul", SHAPES);
    expect(project.analysis("all.nul")!.diagnostics).toEqual([]);
  });
});

describe("quick fixes", () => {
  const TODO = '(crash "to do")';
  test.each([
    ["(fil‸tre [1] abs)", "(filter [1] abs)"],
    ["(mat‸ch 1 | _ 2)", "(MATCH 1 | _ 2)"],
    ['(IMPORT (file "./shapes") | are‸a-off)', '(IMPORT (file "./shapes") | area-of)'],
    [
      "# Main.\n\n# One.\na <= (area‸-of 1)",
      '# Main.\n\n(IMPORT (file "./shapes") | area-of)\n\n# One.\na <= (area-of 1)',
    ],
    [
      '(IMPORT (file "./shapes") | *dot)\n(area‸-of *dot)',
      '(IMPORT (file "./shapes") | *dot | area-of)\n(area-of *dot)',
    ],
    ["(FUNCTION ‸f | (f n) (* n 2))", "(FUNCTION f :: (-> Number Number) | (f n) (* n 2))"],
    ["p <= { width <= 1 } p.wid‸ht", "p <= { width <= 1 } p.width"],
    ["p <= { width <= 1 } { @p | wid‸ht <= 2 }", "p <= { width <= 1 } { @p | width <= 2 }"],
    ['(IMPORT (file "./shapes") | s <= *) s.are‸a-off', '(IMPORT (file "./shapes") | s <= *) s.area-of'],
    ["(di‸ct.size 1)", '(IMPORT (nuloop "dict") | dict <= *)\n\n(dict.size 1)'],
    ["(-> b (MA‸TCH b | true 1))", `(-> b (MATCH b | true 1 | false ${TODO}))`],
    [
      '(IMPORT (file "./shapes") | *dot)\n(FUNCTION ‸f\n| (f *dot) 1)',
      `(IMPORT (file "./shapes") | *dot | *circle | *box)\n(FUNCTION f\n| (f *dot) 1\n| (f (*circle _)) ${TODO}\n| (f (*box _ _)) ${TODO})`,
    ],
  ])("%s", (main, wanted) => {
    const { project, analysis, offset, edited } = projectOf(withShapes(main));
    const fixes = fixesIn(project, analysis, { start: offset, end: offset });
    expect(fixes.map(({ edits }) => edited(edits))).toContain(wanted);
  });

  const MODULES = {
    "other.nul": "(TYPE Other | *b | *c) (EXPORT | *b | *c)",
    "open.nul": "(TYPE T | *a | (*b Any)) (EXPORT | *a | *b)",
    "shy.nul": "(TYPE T | *a | *c | *b) (EXPORT | *a | *b)",
    "renamed.nul": "(TYPE T | *a | *b) (EXPORT | *a | *bee <= *b)",
    "part.nul": '(IMPORT (file "./open") | *a) (EXPORT | *a)',
  };
  test.each([
    ["of the right module", "other: *c, open: *a", "other: *c, open: *a | *b", "| (*b _)"],
    ["with `_` last for private ones", "shy: *a", "shy: *a | *b", "| *b … | _"],
    ["by the name of the export", "renamed: *a", "renamed: *a | *bee", "| *bee"],
    ["by the name of the import", "open: *a | *mine <= *b", "open: *a | *mine <= *b", "| (*mine _)"],
    ["by a name that is free", "other: *b, open: *a", "other: *b, open: *a | *b-2 <= *b", "| (*b-2 _)"],
    ["from behind a re-export", "part: *a", "part: *a, open: *b", "| (*b _)"],
  ])("adds the clauses of constructors %s", (_, before, after, clauses) => {
    const imports = (list: string) => list.replace(/(\w+): ([^,]*)(?:, )?/g, '(IMPORT (file "./$1") | $2)\n');
    const main = `${imports(before)}(-> x (MA‸TCH x | *a 1))`;
    const { project, analysis, offset, edited } = projectOf({ ...MODULES, "main.nul": main });
    const { edits } = fixesIn(project, analysis, { start: offset, end: offset })[0]!;
    expect(edited(edits)).toBe(`${imports(after)}(-> x (MATCH x | *a 1 ${clauses.replace("…", TODO)} ${TODO}))`);
    expect(project.trying(new Map([[analysis, edits]])).analysis("main.nul")!.diagnostics).toEqual([]);
  });
});

test("formatting edits only the gaps that change", () => {
  const text = '‸  # a  b  \n(FUNCTION f|(f x)   "😀  "  )\n\n\n\n(f\t1 )';
  const { analysis, edited } = projectOf(text);
  const edits = formattingEdits(analysis.source)!;
  expect(edited(edits)).toBe(format(analysis.source.text));
  for (const edit of edits) expect(edit.text + analysis.source.text.slice(edit.start, edit.end)).toMatch(/^\s+$/);
  expect(formattingEdits(projectOf("(f  ‸").analysis.source)).toBeNull();
});

test("the calls of a half-typed file are explained", () => {
  const text =
    "(FUNCTION f\n| (f 0) 0\n| (f n) (f (- n 1)))\n(FUNCTION g\n| (g n) (+ oops (\n(FUNCTION h\n| (h 0) 0\n| (h n) (- 1 (h (- n 1))))";
  const { diagnostics, reports } = inspect(new Program({ readFile: () => text }), "main.nul");
  expect(diagnostics[0]!.code).toBe("bracket-unclosed");
  expect(reports.map(({ callee, kind }) => `${callee} ${kind}`)).toEqual(["f jump", "h heap"]);
});

test("every service answers wherever a program is cut off", () => {
  const whole = readFileSync(join(ROOT, "examples/evaluator.nul"), "utf8");
  for (let cut = 0; cut < whole.length; cut += 41) {
    for (const rest of ["", whole.slice(cut + 9)]) {
      const { project, analysis, offset } = projectOf(`${whole.slice(0, cut)}‸${rest}`);
      const { span, candidates } = complete(project, analysis, offset);
      expect(span.end).toBe(offset);
      for (const each of candidates.slice(0, 5)) each.describe?.();
      for (const service of [hover, signatureHelp, definitionAt]) service(analysis, offset);
      referencesAt(project, analysis, offset, true);
      flatOutline(analysis);
      fixesIn(project, analysis, span);
    }
  }
});

test("a name from another language is changed to the one in its hint", () => {
  const { project, analysis, offset, edited } = projectOf("(len‸gth [1])");
  const fixes = fixesIn(project, analysis, { start: offset, end: offset });
  expect(fixes.map(({ edits }) => edited(edits))).toEqual(["(size [1])"]);
});

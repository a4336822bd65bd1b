import { rmSync } from "node:fs";
import { expect, it } from "vitest";
import { entriesOf } from "../../src/doc/entries.ts";
import { pageOf } from "../../src/doc/markdown.ts";
import { analyse } from "../../src/index.ts";
import { among } from "../programs/support.ts";
import { printed, Workspace } from "../support/workspace.ts";

const analysed = (main: string, others: Record<string, string> = {}) => analyse(main, among(others, "main.nul"));
const sourcesOf = (main: string, others?: Record<string, string>) =>
  entriesOf(analysed(main, others)).map(({ source }) => source);

it("shows written and inferred types, with a call, and nothing private", () => {
  const main = `(FUNCTION twice :: (-> Integer Integer) | (twice 0) 0 | (twice n) (* n 2))
    (FUNCTION shout | (shout word) (++ word "!"))
    hidden <= 1
    title <= (shout "a")
    (TEST "t" (EXPECT hidden))
    (EXPORT | title | double <= twice)`;
  expect(sourcesOf(main)).toEqual(["title :: Text", "double :: (-> Integer Integer)\n(double n)"]);
});

it("shows no clause's constructor or literal as a parameter", () => {
  const main = `(TYPE Key | (*key Text))
    (FUNCTION open :: (-> Key Text) | (open (*key text)) text)
    (FUNCTION turn :: (-> Key Integer { x :: a } a) | (turn (*key _) 0 { x }) x | (turn _ _ { x }) x)
    (EXPORT | open | turn)`;
  expect(sourcesOf(main).map((source) => source.split("\n")[1])).toEqual([undefined, "(turn _ _ { x })", undefined]);
});

it("shows the promise that an ASYNC function's signature leaves out", () => {
  const main = `(ASYNC (FUNCTION a :: (-> Text) | (a) "")) (ASYNC (FUNCTION b :: (-> (Promise Text)) | (b) ""))
    (EXPORT | a | b)`;
  expect(sourcesOf(main)).toEqual(["a :: (-> (Promise Text))", "b :: (-> (Promise Text))"]);
});

it("shows a type with the constructors that importers can name", () => {
  const main = `(TYPE (Shape a)
    # Round.
    | (*circle Number)
    | (*other a))
    (TYPE Key | (*key Text))
    (EXPORT | Figure <= Shape | *round <= *circle | Key)`;
  expect(entriesOf(analysed(main))).toEqual([
    {
      name: "Figure",
      source: "(TYPE (Figure a)\n# Round.\n| (*round Number)\n| …)",
      doc: ["", "Signatures call it `Shape`."],
    },
    { name: "Key", source: "(TYPE Key | …)", doc: [] },
  ]);
});

it("adds the types that the exports mention, however far", () => {
  const main = `(IMPORT (file "./a") | Point) (TYPE Line <= [Point Point]) (TYPE Spare <= Text)
    (CONSTANT | none :: (OR (List Line) "Spare") | none <= []) (EXPORT | none)`;
  expect(sourcesOf(main, { "a.nul": "(TYPE Point <= { x :: Number }) (EXPORT | Point)" }).slice(1)).toEqual([
    "(TYPE Line <= [Point Point])",
    "(TYPE Point <= { x :: Number })",
  ]);
});

it("follows what is exported again, also whole modules in a cycle", () => {
  const main = '(IMPORT (file "./a") | a <= * | one) (EXPORT | a | first <= one)';
  const a = '(IMPORT (file "./main") | back <= *)\n# The first.\none <= 1\n(EXPORT | one | back)';
  const entries = entriesOf(analysed(main, { "a.nul": a, "main.nul": main }));
  expect(entries.map(({ name }) => name)).toEqual(["a", "a.one", "a.back", "first"]);
  expect(entries.at(-1)!.doc).toEqual(["The first."]);
});

it("takes a last expression for an export only if it is described, or stands beside others", () => {
  expect(sourcesOf('(++ "a" 1)')).toEqual([]);
  expect(sourcesOf('x <= 1\n# Start.\n(log "a")')).toEqual([]);
  expect(sourcesOf('x <= 1\n# The name.\n(++ "a" 1)')).toEqual(["default :: Text"]);
});

it("keeps names and source from being read as Markdown", () => {
  const main =
    '# Gives **one**.\n#     (<b> "```")   gives   1\n(FUNCTION <b> :: (-> Text 1) | (<b> t) 1) (EXPORT | <b>)';
  expect(pageOf(analysed(main), "a`b")!.text).toBe(
    '# `` a`b ``\n\n## `<b>`\n\n```nul\n<b> :: (-> Text 1)\n(<b> t)\n```\n\nGives **one**.\n\n````nul\n(<b> "```")   gives   1\n````\n',
  );
});

const ONE = "# Numbers,\n# small ones.\n\n# The first.\none <= 1\n(EXPORT | one)";

it("writes a page for each module, and removes those that are out of date", async () => {
  const exports = { ".": { nuloop: "./src/main.nul" }, "./*": { nuloop: "./src/parts/*.nul" } };
  const space = new Workspace({
    "package.json": JSON.stringify({ name: "small", exports }),
    "src/main.nul": ONE,
    "src/parts/a.nul": ONE,
    "src/b (1%).nul": ONE,
    "src/program.nul": "(log 1)",
    "api/notes.md": "Mine.",
  });
  expect(await space.nuloop("doc", "src", "-o", "api")).toEqual(printed(""));
  expect(space.list("api")).toEqual(["README.md", "b (1%).md", "main.md", "notes.md", "parts/a.md"]);
  expect(space.read("api/README.md").split("\n").slice(4)).toEqual([
    "- [`b (1%)`](./b%20%281%25%29.md): Numbers, small ones.",
    "- [`small`](./main.md): Numbers, small ones.",
    "- [`small/a`](./parts/a.md): Numbers, small ones.",
    "",
  ]);
  expect(space.read("api/parts/a.md")).toContain('(IMPORT (package "small/a") | …)');

  rmSync(space.path("src/b (1%).nul"));
  space.write({ "src/parts/a.nul": "1" });
  expect(await space.nuloop("doc", "src", "-o", "api")).toEqual(printed(""));
  expect(space.list("api")).toEqual(["README.md", "main.md", "notes.md"]);
});

it.for([
  [{ "src/a.nul": ONE, "src/b.nul": "(oops)" }, /b\.nul:1:2: error/],
  [{ "src/a.nul": "(log 1)" }, /found no EXPORT in src/],
  [{ "src/a.nul": ONE, "README.md": "Mine." }, /cannot write README\.md: nuloop doc did not write it/],
  [{ "src/readme.nul": ONE }, /two pages would have that name/],
] as const)("writes nothing for %j", async ([files, message]) => {
  const space = new Workspace(files);
  const outcome = await space.nuloop("doc", "src", "-o", ".");
  expect(outcome).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
  expect(space.list()).toEqual(Object.keys(files).sort());
});

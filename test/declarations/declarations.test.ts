import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { declarations } from "../../src/emit/declarations.ts";
import { analyseSound } from "../../src/analyse.ts";
import { ROOT, Workspace } from "../support/workspace.ts";

const MODULES = join(import.meta.dirname, "modules");

function declarationsOf(name: string): string {
  const readFile = (path: string) => readFileSync(join(MODULES, path));
  const analysis = analyseSound(readFile(`${name}.nul`), { filename: `${name}.nul`, readFile });
  return declarations(analysis, ({ specifier }) => `${specifier}.mjs`);
}

const IMPORTS = `import upTo, * as s from "./stack.mjs"; import * as n from "./names.mjs";`;

const RIGHT = [
  "const stack: s.Stack<string> = s.mapStack(s.Push(s.Push(s.Empty, 1), 2), (item) => item.toFixed())",
  '(shape: s.Shape): number => { switch (shape.$) { case "dot": return 0; case "circle": return shape.a; case "polygon": return shape.a[0].x } }',
  'const shapes: s.Shape[] = [s.Dot, s.Circle(1), { $: "circle", a: 2 }]',
  'const made = Math.random() ? s.Ok(1) : s.Failed("no"); const result: s.Result<string, number> = made',
  "s.sum([1, 2] as const).toFixed()",
  's.each(["a"], (item) => { item.length })',
  's.join(", ", "a", "b").length',
  "s.unsigned(1, 2, 3, 4).anything",
  "const promise: Promise<string> = s.later(1)",
  's.limit + 1n; s.steps[0](1).toFixed(); s.person["first-name"].length; s.title.length; s.add(1, 2); upTo(3)',
  "const box: n.Box = n.Box(1); const crate: n.Crate = box; const text: n.string = box",
  "const pile: n.Pile<number> = n.Push(n.all.Empty, n.total([1]))",
  'n.delete("a", "b", "c"); n.wrap("a").a.length; n.Secret(s.Dot).a.$',
  "(later: n.Promise) => later.a.then((text) => text.length)",
];

const WRONG: [use: string, code: number][] = [
  ["const stack: s.Stack<string> = s.Push(s.Empty, 1)", 2322],
  ['s.Push(s.Push(s.Empty, 1), "a")', 2345],
  ["const made = s.Ok(1); const result: s.Result<string, string> = made", 2322],
  ["(shape: s.Shape) => shape.a", 2339],
  ['(shape: s.Shape): number => { switch (shape.$) { case "dot": return 0 } }', 2366],
  ['s.sum(["1"])', 2322],
  ['s.join(", ", 1)', 2345],
  ["s.unsigned(1)", 2554],
  ["upTo()", 2554],
  ["s.later(1).length", 2339],
  ["s.limit + 1", 2365],
  ["s.title.toFixed()", 2551],
  ["let secret: n.Secret", 2749],
  ["const version: n.Version = n.old()", 2322],
  ["let pile: n.Pile", 2314],
  ['n.total("1")', 2345],
];

it.each(["stack", "names"])("declares %s.nul", async (name) => {
  await expect(declarationsOf(name)).toMatchFileSnapshot(join(MODULES, `${name}.txt`));
});

it("lets tsc accept each right use, and refuse each wrong one", async () => {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", types: [], lib: ["es2022"] };
  const lines = (uses: string[]) => [IMPORTS, ...uses.map((use) => `{ ${use} }`)].join("\n");
  const space = new Workspace({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "stack.d.mts": declarationsOf("stack"),
    "names.d.mts": declarationsOf("names"),
    "right.mts": lines(RIGHT),
    "wrong.mts": lines(WRONG.map(([use]) => use)),
  });
  const { stdout } = await space.node(join(ROOT, "node_modules/typescript/bin/tsc"));
  const errors = Array.from(stdout.matchAll(/^(\S+)\((\d+),\d+\): error TS(\d+)/gm), (match) =>
    match.slice(1).join(" "),
  );
  expect(errors, stdout).toEqual(WRONG.map(([, code], index) => `wrong.mts ${index + 2} ${code}`));
});

it("sets an example apart from the prose above it", () => {
  const analysis = analyseSound("# One.\n#     one   gives   1\none <= 1 (EXPORT | one)", { filename: "a.nul" });
  expect(declarations(analysis, ({ specifier }) => specifier)).toContain(" * One.\n *\n *     one   gives   1\n");
});

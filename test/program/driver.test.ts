/** What the driver reads, and what it does again after an edit. The files are in memory. */
import { describe, expect, it, vi } from "vitest";
import { compile, CompileError, type OutputOptions, Program } from "../../src/index.ts";
import { parseFile } from "../../src/syntax/index.ts";

vi.mock("../../src/syntax/index.ts", { spy: true });

type Sources = Record<string, string>;

function readerOf(sources: Sources) {
  return (path: string): string => {
    if (!(path in sources)) throw new Error("no such file");
    return sources[path]!;
  };
}

/** The user's files that `work` parses, each as often as it does. */
function parsedBy(work: () => void): string[] {
  vi.mocked(parseFile).mockClear();
  work();
  return vi
    .mocked(parseFile)
    .mock.calls.map(([, path]) => path)
    .filter((path) => !path.startsWith("nuloop:"))
    .sort();
}

function compileAll(program: Program, entry: string, options: OutputOptions = {}) {
  const modules = program.modules([entry]).sort((one, other) => one.rank - other.rank);
  return new Map(modules.map(({ path }) => [path, program.compile(path, options)]));
}

/** Each gives the modules that the one of this number imports. */
const SHAPES = {
  chain: (index: number, size: number) => (index + 1 < size ? [index + 1] : []),
  ring: (index: number, size: number) => [(index + 1) % size],
  index: (index: number, size: number) => (index > 0 ? [] : Array.from({ length: size - 1 }, (_, other) => other + 1)),
  ladder: (index: number, size: number) => [index + 1, index + 2].filter((other) => other < size),
};
type Shape = keyof typeof SHAPES;

function shaped(shape: Shape, size: number): Sources {
  const entries = Array.from({ length: size }, (_, index) => {
    const others = SHAPES[shape](index, size);
    const imports = others.map((other) => `(IMPORT (file "./m${other}") | f${other})\n`).join("");
    const body = others.length > 0 ? `(+ 1 (f${others[0]} n))` : "n";
    const exported = [index, ...others].map((each) => `f${each}`).join(" | ");
    return [`m${index}.nul`, `${imports}(FUNCTION f${index} | (f${index} n) ${body})\n(EXPORT | ${exported})\n`];
  });
  return Object.fromEntries(entries);
}

describe.for(Object.keys(SHAPES) as Shape[])("modules in the shape %s", (shape) => {
  it.for([{}, { compiledTogether: true }, { checkTypes: false }])(
    "takes one parse for each file, with %j",
    (options) => {
      const sources = shaped(shape, 20);
      const [readFile, files] = [readerOf(sources), Object.keys(sources).sort()];
      expect(parsedBy(() => compileAll(new Program({ readFile }), "m0.nul", options))).toEqual(files);
      expect(parsedBy(() => compile(sources["m0.nul"]!, { ...options, filename: "m0.nul", readFile }))).toEqual(files);
    },
  );

  // Any recursion along imports would need several times the stack that there is.
  it("may be thousands long", () => {
    const sources = shaped(shape, 2000);
    const program = new Program({ readFile: readerOf(sources) });
    const parsed = parsedBy(() => expect(program.compile("m0.nul").dependencies).toHaveLength(1999));
    expect(parsed).toHaveLength(2000);
  });
});

it("takes no more parses for a warning or a declaration that rests on another file", () => {
  const sources = {
    "a.nul": "(TYPE Pair <= [Text Text])\n(FUNCTION name | (name user) user.name)\n(EXPORT | name | Pair)",
    "b.nul":
      '(IMPORT (file "./a") | name | Pair)\n(CONSTANT | pair :: Pair | pair <= ["" (name { age <= 1 })])\n(EXPORT | pair)',
  };
  const program = new Program({ readFile: readerOf(sources) });
  expect(parsedBy(() => compileAll(program, "b.nul"))).toEqual(["a.nul", "b.nul"]);
  expect(JSON.stringify(program.compile("b.nul").warnings)).toContain("a.nul:2:");
});

describe("after an edit", () => {
  const BASE = "(TYPE Kind | *one | *two)\n(FUNCTION base | (base f x) (f (+ x 1)))\n(EXPORT | base | *one | *two)";
  const sources = (): Sources => ({
    "base.nul": BASE,
    "middle.nul":
      '(IMPORT (file "./base") | base)\n(FUNCTION middle | (middle x) (base (-> n (* 2 n)) x))\n(EXPORT | middle)',
    "apart.nul": "apart <= 1\n(EXPORT | apart)",
    "top.nul": '(IMPORT (file "./middle") | middle)\n(IMPORT (file "./apart") | apart)\n(log (middle apart))',
  });

  it.for<[string, string, string, OutputOptions, string[]]>([
    ["nothing", "", "", {}, []],
    ["a comment", "(FUNCTION", "\n# Adds one.\n(FUNCTION", {}, ["base"]],
    ["a body", "(+ x 1)", "(+ x 2)", {}, ["base"]],
    ["a private function", "(EXPORT", "(FUNCTION own | (own) 1)\n(log (own))\n(EXPORT", {}, ["base"]],
    ["a new export", "(EXPORT", "more <= 1\n(EXPORT | more", {}, ["base", "middle"]],
    ["a body that is inlined", "(+ x 1)", "(+ x 2)", { compiledTogether: true }, ["base", "middle"]],
    ["a comment, where bodies are inlined", "*two)", "*two) # Kinds.", { compiledTogether: true }, ["base"]],
  ])("to %s, only what is stale is parsed and compiled again", ([, old, text, options, stale]) => {
    const files = sources();
    const program = new Program({ readFile: readerOf(files) });
    const before = compileAll(program, "top.nul", options);
    files["base.nul"] = BASE.replace(old, text);
    program.refresh();
    let after = before;
    const paths = stale.map((name) => `${name}.nul`);
    expect(parsedBy(() => (after = compileAll(program, "top.nul", options)))).toEqual(paths);
    expect([...after.keys()].filter((path) => after.get(path) !== before.get(path))).toEqual(paths);
  });

  it.for<[string, string, string[]]>([
    ["Own <= Number", "Own <= Text", ["base.nul"]],
    ["(TYPE Own", "(TYPE More | *more) (TYPE Own", ["base.nul"]],
    ["Inner <= Number", "Inner <= Text", ["base.nul", "top.nul"]],
  ])("of `%s`, a module is only stale if it has met that type", ([old, text, stale]) => {
    const base = "(TYPE Own <= Number) (TYPE Inner <= Number) (TYPE Box | (*box Inner)) (EXPORT | Box | *box)";
    const files = { "base.nul": base, "top.nul": '(IMPORT (file "./base") | *box) (log (*box 1))' };
    const program = new Program({ readFile: readerOf(files) });
    compileAll(program, "top.nul", {});
    files["base.nul"] = base.replace(old, text);
    program.refresh();
    expect(parsedBy(() => compileAll(program, "top.nul", {}))).toEqual(stale);
    expect(program.compile("top.nul").warnings).toHaveLength(stale.length - 1);
  });

  it("a type reaches an importer through a module whose text is the same", () => {
    const base = (type: string) => `(FUNCTION base :: (-> ${type} ${type}) | (base x) x)\n(EXPORT | base)`;
    const files = {
      ...sources(),
      "base.nul": base("Number"),
      "middle.nul": '(IMPORT (file "./base") | middle <= base)\n(EXPORT | middle)',
    };
    const program = new Program({ readFile: readerOf(files) });
    expect(program.compile("top.nul").warnings).toEqual([]);
    files["base.nul"] = base("Text");
    program.refresh("base.nul");
    expect(program.compile("top.nul").warnings).toMatchObject([{ file: "top.nul", line: 3 }]);
  });
});

describe("dependencies", () => {
  const sources = { ...shaped("chain", 4), "m3.nul": '(IMPORT (nuloop "dict"))\nf3 <= -> n n\n(EXPORT | f3)' };
  const options = (files: Sources) => ({ filename: "m0.nul", readFile: readerOf(files) });

  it("are all the files that a module leads to, without the library", () => {
    const all = ["m1.nul", "m2.nul", "m3.nul"];
    expect(compile(sources["m0.nul"], options(sources)).dependencies).toEqual(all);
    expect(new Program(options(sources)).compile("m0.nul").dependencies).toEqual(all);
  });

  it("include a file that is missing, also when the module fails", () => {
    const files = { ...sources, "m2.nul": '(IMPORT (file "./gone") | f2)\n(EXPORT | f2)' };
    const failing = () => compile(`${sources["m0.nul"]}(unknown)`, options(files));
    expect(failing).toThrow(CompileError);
    expect(failing).toThrow(expect.objectContaining({ dependencies: ["m1.nul", "m2.nul", "gone.nul"] }));
  });
});

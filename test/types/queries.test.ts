/** What an editor is told. */
import { join } from "node:path";
import { expect, it } from "vitest";
import { analyse, Types } from "../../src/index.ts";
import { diagnosticsOf, subjectsIn, unsigned } from "./planting.ts";

function about(source: string) {
  const analysis = analyse(source);
  const variable = (name: string) => analysis.names.definitions.find((each) => each.name === name)!.variable!;
  return { types: new Types(analysis), variable };
}

it.each([
  ["(map [1 2 3] show)", "(List Text)"],
  ['{ name <= "a" | at <= [1 true] }', "{ name :: Text | at :: [Number Boolean] }"],
  ["(find [1 2 3] -> n (> n 1))", "(OR Number Null)"],
  ["map", "(-> (Iterable a) (-> a b) (List b))"],
  ["(TYPE Id <= Text) (FUNCTION f :: (-> Id Id) | (f x) x) f", "(-> Id Id)"],
  ['(-> b (IF b [] (SEQUENCE "a")))', "(-> Any (Iterable Text))"],
  ['(ASYNC (SEQUENCE "a"))', "(js.AsyncIterable Text)"],
  [
    "(-> s (ASYNC (SEQUENCE (FOR x <= s (* x 2)))))",
    "(-> (OR (Iterable Any) (js.AsyncIterable Any)) (js.AsyncIterable Number))",
  ],
  ["(ASYNC -> n (* n 2))", "(-> Number (Promise Number))"],
])("%s is %s", (source, type) => expect(about(source).types.ofResult()).toBe(type));

it("infers a signature from what the body needs", () => {
  const { types, variable } = about("(FUNCTION area | (area shape) (* 1 shape.width shape.height))");
  expect(types.signatureOf(variable("area"))).toBe("(-> { width :: Number | height :: Number } Number)");
});

it("gives up the part of a signature that would bring a warning", () => {
  const { types, variable } = about("(FUNCTION half | (half n) (WHEN (> n 0) (/ n 2))) (+ 1 (half 4))");
  expect(types.signatureOf(variable("half"))).toBe("(-> Number Any)");
});

it.each(["dynamic", "sheet", "plugins"])(
  "no signature that is inferred in %s brings a warning to its function",
  (name) => {
    const subjects = subjectsIn(join(import.meta.dirname, "../../fixtures/types/tuned"));
    const { files } = unsigned(subjects.find(({ entry }) => entry.includes(join("tuned", name)))!);
    let count = 0;
    for (const [filename, text] of files) {
      const analysis = analyse(text, { filename, readFile: (path) => files.get(path)! });
      const types = new Types(analysis);
      for (const { kind, variable, span } of analysis.names.definitions) {
        const signature = kind === "function" && types.signatureOf(variable!);
        if (!signature) continue;
        count++;
        const signed = `${text.slice(0, span.end)} :: ${signature}${text.slice(span.end)}`;
        const step = analysis.module.steps.find((each) => each.span.start <= span.start && span.end <= each.span.end)!;
        const isInside = ({ file, start }) =>
          file === filename && start >= step.span.start && start < step.span.end + signature.length;
        expect(diagnosticsOf(new Map(files).set(filename, signed)).filter(isInside), signature).toEqual([]);
      }
    }
    expect(count).toBeGreaterThan(3);
  },
);

it("asks of an importer only what the body is sure to need", () => {
  const { types, variable } = about("(FUNCTION f | (f n label) [(* n 2) label]) (f 1 2) (EXPORT | f)");
  expect(types.signatureOf(variable("f"))).toBe("(-> Number a [Number a])");
});

it("gives the narrowed type at a place", () => {
  const source = "(FUNCTION f :: (-> (OR Text Null) Any) | (f x) (IF x [x] 0))";
  const { types } = about(source);
  expect(["x [", "x]"].map((place) => types.at(source.indexOf(place))?.type)).toEqual(["(OR Text Null)", "Text"]);
});

it("lists the fields before a dot that nothing follows", () => {
  const source = 'shop <= { owner <= { name <= "a" | age <= 1 } }\n(log shop.owner.';
  expect(about(source).types.membersBefore(source.length - 1)).toEqual([
    { name: "name", type: "Text", kind: "field" },
    { name: "age", type: "Number", kind: "field" },
  ]);
});

it.each([
  ["(FUNCTION f | (f) { history <= [] })", "(-> { history :: (List Any) })"],
  ["(FUNCTION f | (f s) { @s | n <= 1 }) (f { m <= 2 })", "(-> Any Any)"],
  ["(FUNCTION f | (f s n) { @s | n <= (* 2 n) }) (EXPORT | f)", "(-> Any Number Any)"],
  [
    '(TYPE Job <= { name :: Text | ms :: Integer }) (FUNCTION f | (f ms) { name <= "a" | ms <= (* 2 ms) })',
    "(-> Number Job)",
  ],
])("the signature in %s is %s", (source, signature) => {
  const { types, variable } = about(source);
  expect(types.signatureOf(variable("f"))).toBe(signature);
});

it("shows that a copy of an unknown record has more fields", () => {
  const { types, variable } = about("(FUNCTION f | (f s) { @s | n <= 1 })");
  expect(types.ofVariable(variable("f"))).toContain("{ n :: Number | … }");
});

it.each(["p <= { width <= 4 }\n(log p.w", "(FUNCTION f | (f p) p.w)\n(f { width <= 4 })"])(
  "knows the members in %j from the other steps",
  (source) => {
    const members = new Types(analyse(source)).membersBefore(source.indexOf("."));
    expect(members.map(({ name }) => name)).toContain("width");
  },
);

/** What an editor is told. */
import { expect, it } from "vitest";
import { analyse, Types } from "../../src/index.ts";

function about(source: string) {
  const analysis = analyse(source);
  const variable = (name: string) => analysis.names.definitions.find((each) => each.name === name)!.variable!;
  return { types: new Types(analysis), variable };
}

it.each([
  ["(map [1 2 3] show)", "(List Text)"],
  ['{ name <= "a" | at <= [1 true] }', "{ name :: Text | at :: [Number Boolean] }"],
  ["(find [1 2 3] -> n (> n 1))", "(OR Number Null)"],
  ["map", "(-> (List a) (-> a b) (List b))"],
  ["(TYPE Id <= Text) (FUNCTION f :: (-> Id Id) | (f x) x) f", "(-> Id Id)"],
  ["(ASYNC -> n (* n 2))", "(-> Number (Promise Number))"],
])("%s is %s", (source, type) => expect(about(source).types.ofResult()).toBe(type));

it("infers a signature from what the body needs", () => {
  const { types, variable } = about("(FUNCTION area | (area shape) (* 1 shape.width shape.height))");
  expect(types.signatureOf(variable("area"))).toBe("(-> { width :: Number | height :: Number } Number)");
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

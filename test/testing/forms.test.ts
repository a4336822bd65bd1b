import { describe, expect, it } from "vitest";
import { analyse, compile, format, Program } from "../../src/index.ts";
import { among, load, loadOnMachine, printedBy, valueOf } from "../programs/support.ts";

const codesOf = (source: string): string[] => analyse(source).diagnostics.map(({ code }) => code);

describe("EXPECT", () => {
  const long = (last: string) => `[@(range 0 30) ${last}]`;

  it.each([
    ["(= (+ 1 2) 4)", ["(+ 1 2) is 3"]],
    ["(< x 1)", ["x is 5"]],
    ["(= [x] [6])", ["[x] is [5]"]],
    ["(not (contains? [x] 5))", ["[x] is [5]"]],
    ["(not x)", ["x is 5"]],
    ["(all? [x] -> n (< n 0))", ["[x] is [5]"]],
    ["(small? (+ x 1))", ["(+ x 1) is 6"]],
    ["(OR false null)", []],
  ])("shows the operands of %s on both engines", async (test, lines) => {
    const source = `x <= 5 small? <= (-> n (< n 3))\n(TRY (EXPECT ${test}) | error [error.name error.message])`;
    const wanted = ["ExpectError", [`${test} does not hold at main.nul:2:6`, ...lines].join("\n  ")];
    expect(await valueOf(source)).toEqual(wanted);
    expect((await loadOnMachine({ "main.nul": source })).default).toEqual(wanted);
  });

  it.each([
    [long("{ a <= [1 2] }"), long("{ a <= [1 3] }"), "at [30].a[1]: 2 against 3"],
    [long("1"), long(""), "at [30]: 1 against nothing"],
    [long("{}"), long("{ b <= null }"), "at [30].b: nothing against null"],
    [long("(*link 1)"), long("*end"), "at [30]: (*link 1) against *end"],
    ['(++ (join (range 0 30) "") "ab")', '(++ (join (range 0 30) "") "ac")', 'at character 51: "b" against "c"'],
    ["(set.from-list (range 0 30))", "(set.from-list (range 1 31))", "at [0]: 0 against 1"],
    ["[js.NaN]", "[js.NaN]", "at [0]: both are NaN, but NaN is = to nothing"],
    ["(chain 1)", "(chain 2)", `at ${".a".repeat(10)} … 99980 more … ${".a".repeat(10)}: 1 against 2`],
    ["(ring 1)", "(ring 2)", "at [1]: 1 against 2"],
  ])("finds where %s and %s differ", async (one, other, place) => {
    const message = await valueOf(`(IMPORT (nuloop "set") | set <= *) (TYPE Chain | *end | (*link Any))
      (FUNCTION chain | (chain end) (fold end (range 0 100_000) -> inner _ (*link inner)))
      (FUNCTION ring | (ring n) (LET items <= [null n ${long("")}] (DO (set! items 0 items) items)))
      (TRY (EXPECT (= ${one} ${other})) | error error.message)`);
    expect(message.split("\n").at(-1)).toBe(`  They differ ${place}`);
    expect(message.length).toBeLessThan(800);
  });

  it("evaluates each operand once and in order, and names the part of an AND that fails", async () => {
    const source = `(FUNCTION note | (note n) (DO (log n) n))
      (log (EXPECT (< (note 1) (note 2))))
      (TRY (EXPECT (AND (note 3) (= (note 4) 5) (note 6))) | error (log error.message))`;
    expect(await printedBy(() => load(source))).toBe(
      "1\n2\nnull\n3\n4\n(= (note 4) 5) does not hold at main.nul:3:12\n  (note 4) is 4\n",
    );
  });
});

describe("TEST", () => {
  const box = "(FUNCTION twice | (twice n) (* 2 n)) (FUNCTION half | (half n) (/ n 2)) (EXPORT | twice | half)";
  const plain = `(IMPORT (file "./box") | box <= *)
(FUNCTION upto | (upto 0 acc) acc | (upto n acc) (upto (- n 1) [@acc n]))
(box.twice (size (upto 3 [])))`;
  const tested = `(IMPORT (javascript "no-such-package") | check) ${plain}
(TEST "lists" (check upto) (AWAIT (EXPECT (= (box.half 4) 2))))`;

  it("is left out of every output, with what only it imports", async () => {
    const [before, after] = [plain, tested].map((main) => {
      const sources = { "main.nul": main, "box.nul": box };
      const { code, declarations, warnings } = compile(main, among(sources));
      const bundle = new Program(among(sources)).bundle("main.nul").code;
      return { sources, outputs: { code, declarations, warnings, bundle } };
    });
    expect(after!.outputs).toEqual(before!.outputs);
    expect((await loadOnMachine(after!.sources)).default).toBe(6);
  });

  it("gives a module no default export", () => {
    const sources = { "box.nul": '(TEST "a" (EXPECT true))' };
    const { diagnostics } = analyse('(IMPORT (file "./box") | box <= default)', among(sources));
    expect(diagnostics.map(({ code }) => code)).toEqual(["import-not-exported"]);
  });

  it.each([
    ['(TEST "a" (EXPECT (= missing 1)))', "name-unknown"],
    ['(DO (TEST "a" (EXPECT true)))', "definition-misplaced"],
    ["(TEST adds (EXPECT true))", "form-malformed"],
    ['(TEST "a")', "form-malformed"],
    ["(EXPECT 1 1)", "form-too-long"],
    ['(test "a" (EXPECT true))', "name-unknown"],
    ['(TEST "a" (= 1 2) (EXPECT true))', "test-expects-nothing"],
  ])("%s is reported", (source, code) => expect(codesOf(source)).toEqual([code]));

  it("has its types checked", () => {
    const source = '(FUNCTION f :: (-> Integer Integer) | (f n) n)\n(TEST "a" (EXPECT (= (f "one") 1)))';
    expect(compile(source).warnings).toMatchObject([{ line: 2, column: 25 }]);
    expect(compile(source.replace('"one"', "1")).warnings).toEqual([]);
  });

  it("is a call once the program has bound the word", async () => {
    expect(await valueOf('TEST <= (-> a b [a b]) EXPECT <= abs (TEST "a" (EXPECT -1))')).toEqual(["a", 1]);
  });

  it("is laid out as steps", () => {
    expect(format('(TEST "a" x <= 1\n(EXPECT\n(= x\n1)))')).toBe(
      '(TEST "a"\n  x <= 1\n  (EXPECT (= x\n             1)))\n',
    );
  });
});

/** What gets a warning, where, and in what words, and what must get none. */
import { describe, expect, it } from "vitest";
import { analyse, checkTypes, compile, type Diagnostic } from "../../src/index.ts";

const OPTION = "(TYPE (Option a) | *none | (*some a))\n";
const RESULT = '(IMPORT (nuloop "result") | result <= * | *ok | *error)\n';
const DICT = '(IMPORT (nuloop "dict") | dict <= *)\n';

const files: Record<string, string> = {
  "money.nul": `(FUNCTION cents :: (-> Integer Text) | (cents n) (++ n "c"))
    (FUNCTION total | (total items) { sum <= (+ @items) })
    (FUNCTION broken | (broken x) (DO (size 5) x))
    (EXPORT | cents | total | broken)`,
  "store.nul": `box <= { value <= null } (FUNCTION fill | (fill) (set! box "value" 1)) (EXPORT | box | fill)`,
};

function warningsOf(source: string): Diagnostic[] {
  const analysis = analyse(source, { readFile: (path) => files[path]! });
  checkTypes(analysis);
  return analysis.diagnostics;
}

/** The mistake stands between « and », and the words are from the message or its hint. */
// prettier-ignore
const mistakes: [source: string, words: string][] = [
  ['(FUNCTION label :: (-> Integer Text) | (label 0) "none" | (label n) «(* n 2)»)', "`label` must give `Text`, by its signature at 1:20"],
  ['(FUNCTION double :: (-> Integer Integer) | (double n) (* n 2)) (double «"4"»)', "takes `Integer` as argument 1"],
  ["(FUNCTION area | (area shape) (* shape.width shape.height)) (area «{ width <= 2 | hieght <= 3 }»)", "Did you mean `height` for `hieght`?"],
  ["(FUNCTION area | (area s) «s.hieght») (area { height <= 1 }) (area { height <= 2 | width <= 1 })", "Did you mean `height`?"],
  ["point <= { across <= 1 | down <= 2 } (+ «point.acros» point.down)", "Did you mean `across`?"],
  ["point <= { x <= 1 } depth <= «point.z» (+ depth 1)", "has no `z`"],
  ["(++ «[1 2]» [3])", "`[@a @b]`"],
  ['count <= 1 (+ count «"2"»)', "`++`"],
  ["(* 2n «3»)", "BigInt"],
  ["(< «[1]» [2])", "`compare`"],
  ['(TYPE Shape | (*circle Number) | (*named Text Shape)) (*named «(*circle 1)» "unit")', "the wrong way round"],
  [`${OPTION}(FUNCTION then | (then (*some x) f) (f x) | (then other _) other) (then (-> x x) «(*some 1)»)`, "the wrong way round"],
  ["(FUNCTION walk | (walk items at last) (IF (> at last) 0 «(walk at items last)»)) (walk [1] 0 3)", "when `walk` was first called"],
  ['(MATCH (size "ab") | «"2"» true | _ false)', "never match"],
  ["(take «2» [1 2 3])", "`(take xs n)`"],
  [`${OPTION}(+ 1 «(*some 1)»)`, "`(*some value)`"],
  [`${OPTION}(FUNCTION f :: (-> Integer (Option Integer)) | (f 0) *none | (f n) «n»)`, "`(*some …)`"],
  [`${OPTION}(FUNCTION f | (f 0) *none | (f n) «(+ n 1)») (MATCH (f 1) | *none 0 | (*some n) n)`, "needed later"],
  [`${RESULT}(MATCH («result.map» (*ok 1) -> n (*ok n)) | (*ok n) (+ n 1) | _ 0)`, "`and-then`"],
  ["(TYPE Light | *red) (TYPE Door | *open) (FUNCTION go? :: (-> Light Boolean) | (go? «*open») true | (go? _) false)", "`Light`"],
  ["(FUNCTION pick :: (-> a b a) | (pick _ second) «second»)", "any type that a caller may choose"],
  ["(ASYNC (FUNCTION load | (load) 1)) (+ «(load)» 1)", "AWAIT"],
  ["(ASYNC (FUNCTION ready? | (ready?) true)) (IF «(ready?)» 1 2)", "AWAIT"],
  ["(FUNCTION half :: (-> Integer Integer) | (half n) «(WHEN (> n 0) (quotient n 2))»)", "`WHEN` gives `null`"],
  ["(+ 1 «(find [1 2] -> n (> n 1))»)", "Test it for `null` first"],
  ["(FUNCTION f :: (-> (OR { x :: Number } Null) Number) | (f p) «p.x»)", "may have no `x`"],
  ["(FUNCTION f :: (-> (List Number) (List Number)) | (f xs) [1 «xs»])", "`@`"],
  ["(FUNCTION twice | (twice []) [] | (twice [x @rest]) [x x «(twice rest)»]) (sum (twice (range 0 3)))", "`@`"],
  ["(FUNCTION f :: (-> (List { x :: Number }) Null) | (f _) null) (f «[{ x <= true }]»)", "the field `x` of item 1 is `Boolean`"],
  ["(WITH-LOOP next | i <= 0 | found <= [] (IF (= i 3) found (next [@found i] «(+ i 1)»)))", "the wrong way round"],
  ['(«"ada".toUppercase»)', "Did you mean `toUpperCase`?"],
  ["(FUNCTION f :: (-> (-> Number Number) Number) | (f g) «(g 1 2)»)", "the function takes 1"],
  [`${DICT}(dict.insert (dict.from-list [["a" 1]]) «2» "b")`, "the wrong way round"],
  ['(IMPORT (file "./money") | cents | total) (cents «(total [1 2])»)', "money.nul:1:20"],
  ['(IMPORT (file "./money") | total) (total «5»)', "money.nul:2"],
  ["(TYPE Pair <= [Text Number]) (FUNCTION f :: (-> Pair) | (f) [«1» \"a\"])", "`Pair`"],
  ["(FUNCTION f | (f «[]») 0 | (f [x]) x)", "`[_ _ @_]`"],
];

// prettier-ignore
const right: string[] = [
  '(FUNCTION same | (same x) x) (+ (same 1) (size (same "a")))',
  "(fold null [1 2] -> best n (IF (OR (= best null) (> n best)) n best))",
  "(WITH-LOOP next | i <= 0 | last <= null (COND | (> i 3) (+ last 1) | _ (next (+ i 1) i)))",
  "(FUNCTION f | (f options) (IF options.wide (* 2 options.width) 1)) (f {})",
  "(FUNCTION f | (f use x) (IF (> use 0) (+ x 1) 0)) (f 0 null)",
  '(FUNCTION f | (f mode x) (IF (= mode 1) (* x 2) (x.trim))) (f 1 2) (f 2 "a")',
  '(FUNCTION f | (f x) (IF (js.Array.isArray x) (x.join "") 0)) (f 1)',
  "(FUNCTION f :: (-> (OR Text Null) Integer) | (f x) (DO (WHEN (= x null) (crash \"none\")) (size x)))",
  "(FUNCTION f :: (-> (OR Text Null) Integer) | (f x) (LET given <= (not= x null) (IF given (size x) 0)))",
  "(FUNCTION f :: (-> { n :: (OR Number Null) } Number) | (f r) (IF r.n (+ r.n 1) 0)) (f {})",
  "(FUNCTION f :: (-> (OR Text Number) Number) | (f x) WHERE (text? x) (size x) | (f x) (* x 2))",
  "(FUNCTION f :: (-> (OR Text Null) Integer) | (f null) 0 | (f x) (size x))",
  '(sum (filter (map ["1" "x"] parse-number) -> n (not= n null)))',
  `${DICT}d <= (dict.from-list [["a" 1]]) (IF (dict.has? d "a") (+ 1 (dict.get d "a")) 0)`,
  'box <= { value <= null } get-it <= (-> (* 2 box.value)) (set! box "value" 2) (get-it)',
  'items <= [] (items.push "a") ((get items 0).toUpperCase)',
  'other <= { early <= 1 } ((JS "o => { o.late = 4; }") other) (* 2 other.late)',
  '(FUNCTION add! :: (-> (List Text) Any) | (add! xs) (xs.push "a")) xs <= [] (add! xs) (MATCH xs | [x] (x.trim) | _ 0)',
  '(IMPORT (file "./store") | box | fill) (fill) (+ box.value 1)',
  '(IMPORT (file "./money") | broken) (broken 1)',
  '[(+ "a" "b") (< "a" "b") (* 2n 3n) (map "ab" -> c (c.trim))]',
  "((-> f (f f)) (-> f 1))",
  '(FUNCTION f :: (-> (OR Text Null) (OR Text Null) Text) | (f null null) "" | (f null b) (b.trim) | (f a _) (a.trim))',
  "(FUNCTION each :: (-> (-> Number Null) Null) | (each f) (f 1)) out <= [] (each -> x (out.push x))",
  "(FUNCTION leaf? | (leaf? t) (not (list? t))) (FUNCTION d | (d t) (IF (leaf? t) 0 (+ 1 (max @(map t d))))) (d 5)",
  "(FUNCTION f | (f p) (IF p.item p.item (get p.items 0))) (f { items <= [1] })",
  "(FUNCTION f | (f n) (IF (= n 0) [] [n (f (- n 1))])) (FUNCTION t | (t []) 0 | (t [x r]) (+ x (t r))) (t (f 3))",
  "(FUNCTION f | (f n xs) (IF (> n 0) (size xs) 0)) (f 0 0)",
  "largest <= (-> @all (max @all)) (largest 1 5 9)",
  "(TYPE Json <= (OR Null Number (List Json))) (FUNCTION f :: (-> Json) | (f) [1 [null [[2]]]])",
  `${OPTION}(FUNCTION f :: (-> (Option a) (-> a b) (Option b)) | (f (*some x) g) (*some (g x)) | (f other _) other)`,
  '# nuloop-allow type-mismatch: the conversion is wanted\n(* "6" 7)',
];

describe("a mistake gets one warning", () => {
  it.each(mistakes)("%s", (marked, words) => {
    const source = marked.replace(/[«»]/g, "");
    const found = warningsOf(source);
    expect(found.map(({ start, end }) => [start, end])).toEqual([[marked.indexOf("«"), marked.indexOf("»") - 1]]);
    expect(`${found[0]!.message} ${found[0]!.hint}`).toContain(words);
  });
});

describe("a right program gets none", () => {
  it.each(right)("%s", (source) => expect(warningsOf(source)).toEqual([]));
});

it("changes no output", () => {
  const [checked, unchecked] = [true, false].map((checkTypes) => compile("(size 5)", { checkTypes }));
  expect([checked!.warnings.length, unchecked!.warnings.length]).toEqual([1, 0]);
  expect(checked!.code).toBe(unchecked!.code);
});

it("reports a comment that allows nothing, but only if it has looked", () => {
  const source = "# nuloop-allow type-mismatch: none\n(size [])";
  expect(compile(source).warnings).toMatchObject([{ code: "allow-unused" }]);
  expect(compile(source, { checkTypes: false }).warnings).toEqual([]);
});

it("checks around the holes of a half-typed file", () => {
  const codes = warningsOf("(FUNCTION f | (f x) (+ x unknown))\n(size 5)\n(f (+ 1").map(({ code }) => code);
  expect(codes.filter((code) => code === "type-mismatch")).toHaveLength(1);
});

it("writes an alias to the declarations", () => {
  const { declarations } = compile(
    "(TYPE (Pair a) <= [a (OR a Null)]) (TYPE Loop <= (OR Loop Text)) (EXPORT | Pair | Loop)",
  );
  expect(declarations).toContain("export type Pair<A> = [A, A | null];");
  expect(declarations).toContain("export type Loop = any;");
});

describe("work is bounded, and a mistake after it is still found", () => {
  const times = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join("\n");
  it.each(
    Object.entries({
      "types that double": `x0 <= 1 ${times(500, (n) => `x${n + 1} <= [x${n} x${n}]`)}`,
      "calls that double": `(FUNCTION f0 | (f0 x) [x x]) ${times(100, (n) => `(FUNCTION f${n + 1} | (f${n + 1} x) (f${n} (f${n} x)))`)} (f100 1)`,
      "aliases that double": `(TYPE A0 <= Text) ${times(200, (n) => `(TYPE A${n + 1} <= [A${n} A${n}])`)} (FUNCTION f :: (-> A200 A200) | (f x) x)`,
      "loops in loops": `(-> n ${times(60, (n) => `(WITH-LOOP l${n} | a <= null (IF n [(l${n} [a])]`)} 0 ${"))".repeat(60)})`,
      "many constructors": `(TYPE T ${times(2000, (n) => `| *c${n}`)}) (FUNCTION f ${times(2000, (n) => `| (f ${n}) *c${n}`)}) (f 1)`,
    }),
  )("%s", (_, source) => {
    expect(warningsOf(`${source}\n(size 5)`)).toMatchObject([{ code: "type-mismatch", sourceLine: "(size 5)" }]);
  });

  it("a cycle of modules", () => {
    const module = (n: number) =>
      `(IMPORT (file "./m${(n + 1) % 100}") | g <= f | w <= v) (FUNCTION f | (f x) (g [x])) v <= [w w] (EXPORT | f | v)`;
    const { warnings } = compile(`${module(0)} (size 5)`, {
      filename: "m0.nul",
      readFile: (path) => module(Number(/\d+/.exec(path))),
    });
    expect(warnings).toMatchObject([{ code: "type-mismatch" }]);
  });
});

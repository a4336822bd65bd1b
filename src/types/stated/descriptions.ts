/**
 * The one description of each function of the prelude: its type, its line in the manual and its hover text. One that
 * is written in Nuloop has it above its code, in `library/prelude.nul`. Compiling needs none of this.
 */
import { library } from "../../resolve/library.generated.ts";

export interface Description {
  /** The heading that it stands under in the manual. */
  readonly section: string;
  /** Its type as a value, in source syntax. A direct call of one that folds may have more operands. */
  readonly signature: string;
  /** What it gives, in Markdown, without a last full stop. */
  readonly text: string;
  /** An expression, and its value as `show` writes it. */
  readonly example: readonly [code: string, shown: string];
}

type Row = readonly [name: string, signature: string, text: string, code: string, shown: string];

const NUMBERS = "(-> Number Number Number)";
const INTEGERS = "(-> Integer Integer Integer)";
const ORDERED = "(-> a a Boolean)";
const TEST = "(-> Unknown Boolean)";
const PAIR_TEST = "(-> Unknown Unknown Boolean)";

/** A name alone is described in `library/prelude.nul`. */
// prettier-ignore
const sections: Readonly<Record<string, readonly (Row | string)[]>> = {
  Numbers: [
    ["+", NUMBERS, "The sum", "(+ 1 2 3)", "6"],
    ["-", NUMBERS, "The difference. `(- a)` negates. It takes no `@`", "(- 9 2 3)", "4"],
    ["*", NUMBERS, "The product", "(* 2 3 4)", "24"],
    ["/", NUMBERS, "`a / b`", "(/ 7 2)", "3.5"],
    ["quotient", NUMBERS, "The quotient, rounded toward zero", "(quotient -7 2)", "-3"],
    ["remainder", NUMBERS, "`a % b`, with the sign of `a`", "(remainder -7 2)", "-1"],
    ["modulo", NUMBERS, "The floored remainder, with the sign of `b`", "(modulo -7 2)", "1"],
    ["power", NUMBERS, "`a ** b`", "(power 2 10)", "1024"],
    ["min", NUMBERS, "The least", "(min 3 1 2)", "1"],
    ["max", NUMBERS, "The greatest", "(max 3 1 2)", "3"],
    ["abs", "(-> Number Number)", "`a` without its sign", "(abs -2)", "2"],
    ["floor", "(-> Number Integer)", "`a`, rounded down", "(floor -1.5)", "-2"],
  ],
  "32-bit integers": [
    ["add32", INTEGERS, "The sum, wrapped to 32 bits", "(add32 2147483647 1)", "-2147483648"],
    ["multiply32", INTEGERS, "The product, wrapped to 32 bits", "(multiply32 65536 65537)", "65536"],
    ["bit-and", INTEGERS, "`a & b`", "(bit-and 6 3)", "2"],
    ["bit-or", INTEGERS, "`a | b`", "(bit-or 6 3)", "7"],
    ["bit-xor", INTEGERS, "`a ^ b`", "(bit-xor 6 3)", "5"],
    ["shift-left", INTEGERS, "`a << b`", "(shift-left 1 4)", "16"],
    ["shift-right", INTEGERS, "`a >> b`", "(shift-right -16 2)", "-4"],
  ],
  Tests: [
    ["<", ORDERED, "`a < b`, for numbers or text", "(< 1 2)", "true"],
    [">", ORDERED, "`a > b`, for numbers or text", '(> "a" "b")', "false"],
    ["<=", ORDERED, "`a <= b`, for numbers or text", "(<= 2 2)", "true"],
    [">=", ORDERED, "`a >= b`, for numbers or text", "(>= 1 2)", "false"],
    ["=", PAIR_TEST, "Whether they are lists or plain objects with equal contents, or else `===`. It takes any depth, and cycles", "(= [1 [2]] [1 [2]])", "true"],
    ["not=", PAIR_TEST, "Whether `=` is false", "(not= 1 2)", "true"],
    ["same?", PAIR_TEST, "`a === b`", "(same? [1] [1])", "false"],
    ["not", TEST, "Whether `a` is falsy", "(not 0)", "true"],
    ["number?", TEST, "Whether `v` is a number, and not a BigInt", "(number? 1n)", "false"],
    ["text?", TEST, "Whether `v` is a string", '(text? "a")', "true"],
    ["list?", TEST, "Whether `v` is an array", "(list? [])", "true"],
    ["function?", TEST, "Whether `v` is a function", "(function? abs)", "true"],
  ],
  Text: [
    ["++", "(-> Any Any Text)", "The operands joined, each converted as by `String`", '(++ "a" 1 true)', '"a1true"'],
    ["join", "(-> (List Any) Text Text)", "The items, converted as by `++`, with the separator between them", '(join [1 "a"] ", ")', '"1, a"'],
    ["split", "(-> Text Text (List Text))", "The pieces between the separators. An empty separator gives the `characters`", '(split "a,,b" ",")', '["a" "" "b"]'],
    ["characters", "(-> Text (List Text))", "The code points, each as a text", '(characters "né")', '["n" "é"]'],
    ["parse-number", "(-> Text (OR Number Null))", "The number, if the whole text but for spaces around it is one in decimal, or `null`", '(map [" -1.5e1" "12px" ""] parse-number)', "[-15 null null]"],
    ["show", "(-> Unknown Text)", "`v` in source syntax, at any depth. A function is `<function>`, and a value inside itself is `<cycle>`", "(show [1 { a <= 2 }])", '"[1 { a <= 2 }]"'],
    ["log", "(-> (List Unknown) Null)", "`null`, after printing one line: text as it is, other values with `show`, and spaces between", '(log "sum" [1 2])', "null"],
  ],
  Lists: [
    ["size", "(-> (OR (List Any) Text) Integer)", "The length of a list or a text", "(size [7 8])", "2"],
    ["range", "(-> Integer Integer (List Integer))", "The numbers that count up from `from`, and stop short of `below`", "(range 2 5)", "[2 3 4]"],
    ["repeat", "(-> a Integer (List a))", "A list of `n` times `v`", '(repeat "a" 2)', '["a" "a"]'],
    ["reverse", "(-> (Iterable a) (List a))", "The items in the opposite order", "(reverse [1 2 3])", "[3 2 1]"],
    ["take", "(-> (List a) Integer (List a))", "The first `n` items. `n` is rounded down, and held between 0 and the size", "(take [1 2 3] 2)", "[1 2]"],
    ["drop", "(-> (List a) Integer (List a))", "The items that `take` leaves", "(drop [1 2 3] 2)", "[3]"],
    "take-while",
    "drop-while",
    ["map", "(-> (Iterable a) (-> a b) (List b))", "A list of `(f x)` for each item", "(map [1 2] -> n (* n 10))", "[10 20]"],
    ["filter", "(-> (Iterable a) (-> a Unknown) (List a))", "The items for which `(f x)` is truthy", "(filter [1 4 9] -> n (> n 3))", "[4 9]"],
    "filter-map",
    "flat-map",
    ["flatten", "(-> (List (List a)) (List a))", "The lists joined, one level deep", "(flatten [[1] [] [2 3]])", "[1 2 3]"],
    ["fold", "(-> b (Iterable a) (-> b a b) b)", "The last running value, where each item makes the next by `(f running x)`", '(fold "" ["a" "b" "c"] ++)', '"abc"'],
    "fold-right",
    ["sum", "(-> (List Number) Number)", "The sum from the left, of numbers or of BigInts. It is `0` for none", "(sum [1 2 3])", "6"],
    "find",
    "find-index",
    "any?",
    "all?",
    ["contains?", "(-> (List a) a Boolean)", "Whether some item is `=` to `v`", "(contains? [[1] [2]] [2])", "true"],
    ["zip", "(-> (List a) (List b) (List [a b]))", "Pairs of their items, as many as the shorter has", '(zip [1 2 3] ["a" "b"])', '[[1 "a"] [2 "b"]]'],
    ["indexed", "(-> (List a) (List [Integer a]))", "An `[index item]` pair for each item", '(indexed ["a" "b"])', '[[0 "a"] [1 "b"]]'],
    "partition",
    "group-by",
    ["unique", "(-> (List a) (List a))", "The first of each set of items that are `=`", "(unique [[1] 2 [1] 2])", "[[1] 2]"],
  ],
  Records: [
    ["with-field", "(-> (Table a) Text b (Table (OR a b)))", "A copy of the record, with `v` in the field that the text `key` names. `__proto__` is a field like the rest", '(with-field { a <= 1 } (++ "b" 2) 3)', "{ a <= 1 | b2 <= 3 }"],
  ],
  Order: [
    ["compare", "(-> a a Integer)", "`-1`, `0` or `1` as `a` is before, level with or after `b` in [the order of values](#the-order-of-values)", "(compare [1 9] [1 10])", "-1"],
    ["sort", "(-> (List a) (List a))", "The items, in the order of `compare`. It is stable", "(sort [10 9 1])", "[1 9 10]"],
    "sort-by",
    "sort-with",
  ],
  JavaScript: [
    ["get", "(-> Any Any Any)", "`o[key]`", "(get [7 8] 1)", "8"],
    ["set!", "(-> Any Any Any Null)", "`null`, after `o[key] = v`", '(set! {} "a" 1)', "null"],
    ["new", "(-> Any (List Any) Any)", "`new C(...args)`", "(new js.Set [1 1]).size", "1"],
    ["instance?", "(-> Unknown Any Boolean)", "`v instanceof C`", "(instance? [] js.Array)", "true"],
    ["throw", "(-> Unknown a)", "No value: it throws `v`, which may be anything", "(TRY (throw 1) | n (+ n 1))", "2"],
    ["crash", "(-> Text a)", "No value: it throws an `Error` with this message", '(TRY (crash "no") | e e.message)', '"no"'],
  ],
};

/** The text, the example and the signature that stand above a function's code. */
const WRITTEN = /^# (.+)\n# +(.+) {3}gives {3}(.+)\n\(FUNCTION (\S+) :: (.+)$/gm;

/** By name, in the order of the manual. */
export function describePrelude(): ReadonlyMap<string, Description> {
  const written = new Map<string, Row>();
  for (const [, text, code, shown, name, signature] of library.prelude.matchAll(WRITTEN)) {
    written.set(name!, [name!, signature!, text!, code!, shown!]);
  }
  const descriptions = new Map<string, Description>();
  for (const [section, rows] of Object.entries(sections)) {
    for (const row of rows) {
      const [name, signature, text, code, shown] = typeof row === "string" ? written.get(row)! : row;
      descriptions.set(name, { section, signature, text, example: [code, shown] });
    }
  }
  return descriptions;
}

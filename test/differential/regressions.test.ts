/** Programs that the compiler once got wrong, with their right values. */
import { expect, test } from "vitest";
import { evaluate } from "../../src/vm/index.ts";
import { compare, reading } from "./compare.ts";

const each = (length: number, write: (n: number) => string) => Array.from({ length }, (_, n) => write(n)).join(" ");

const CASES: [name: string, source: string, value: unknown][] = [
  [
    "a tuple that may be null still has its items",
    `(TYPE Outcome | (*ok Any) | (*no Any) | *lost)
     (FUNCTION last | (last 0 pair) pair | (last n pair) (LET _ <= (last (- n 1) null) [*lost n]))
     (FUNCTION word | (word) (MATCH (last 1 [(*ok 3) 2]) | [outcome _] (MATCH outcome | (*ok _) "ok" | (*no _) "no") | _ "none"))
     (TRY (word) | error error.name)`,
    "MatchError",
  ],
  [
    "also when it comes from a function that only makes tuples, and null is handed on",
    `(TYPE Outcome | (*ok Any) | (*no Any) | *lost)
     (FUNCTION pair | (pair n) [(IF (js.isNaN n) (*ok 1) *lost) n])
     (FUNCTION next | (next n) (MATCH (IF (< n 0) null (pair n)) | [outcome k] [(MATCH outcome | (*ok _) 1 | (*no _) 2) k] | none none))
     (FUNCTION word | (word) (MATCH (next 1) | [k _] k | _ "none"))
     (TRY (word) | error error.name)`,
    "MatchError",
  ],
  [
    "and a stack that leaves from it is a list",
    `(FUNCTION grow | (grow 0 xs) [xs 0] | (grow n xs) (IF (< n 0) null (LET _ <= (grow 0 [0 @xs]) (grow (- n 1) [n @xs]))))
     (FUNCTION top | (top [x @_]) x | (top _) 0)
     (FUNCTION start | (start xs) (IF (> (top xs) 0) null (grow 2 xs)))
     (FUNCTION all | (all) (MATCH (start []) | [xs _] (js.JSON.stringify xs) | _ "none"))
     (all)`,
    "[1,2]",
  ],
  [
    "on the heap, a large, deeply nested function hands over a closure that has its names from further out",
    `calls <= (new js.Map [["pass" (-> n next (next n))] ["run" (-> f (f))]])
     (DO ${each(10, (n) => `(USE n${n} <= ((calls.get "pass") ${n}))`)}
         (FUNCTION go | (go 0) 0 | (go k)
           (LET ${each(40, (n) => `m${n} <= ((calls.get "pass") ${n} abs)`)}
             (+ ((calls.get "pass") (- k 1) go) ((calls.get "run") (-> (+ n1 k))) (* 0 ${each(40, (n) => `m${n}`)}))))
         (go 3))`,
    9,
  ],
  [
    "the list of a rest parameter is no tuple",
    `(FUNCTION f | (f n @xs) (MATCH xs | [a b] (IF (= n 0) (- a b) (+ 1 (f (- n 1) b a)))))
     (f 3 1 2)`,
    4,
  ],
  [
    "a binding that fails is reported where its pattern starts, also under AS",
    `(FUNCTION f | (f g) (DO (AS n 1) <= g n))
     (TRY (f 5) | error error.message)`,
    "no pattern matches 5 at main.nul:1:25",
  ],
  [
    "the items of a growing list see the iterable that it starts from, not its copy",
    `(FUNCTION f | (f n acc) (IF (= n 0) acc (f (- n 1) [@acc (list? acc) (get acc 0)])))
     (f 2 (new js.Set [4]))`,
    [4, false, undefined, true, 4],
  ],
  [
    "so do the arguments before it",
    `(FUNCTION f | (f n was acc) (IF (= n 0) [was acc] (f (- n 1) (= acc "ab") [@acc n])))
     (f 1 null "ab")`,
    [true, ["a", "b", 1]],
  ],
  [
    "and they see what JavaScript does to the original meanwhile",
    `given <= [1]
     (FUNCTION f | (f n acc) (IF (= n 0) acc (f (- n 1) [@acc (given.push 0) (size acc)])))
     (f 1 given)`,
    [1, 2, 2],
  ],
  [
    "a later argument sees a list before it grows, also when the callee walks that list",
    `(FUNCTION f | (f n acc)
       (IF (> n 0)
       | (f (- n 1) [@acc n])
       | (WITH-LOOP walk | xs <= [@acc 0] | before <= (size acc)
           (MATCH xs | [] before | [_ @rest] (walk rest before)))))
     (f 2 [])`,
    2,
  ],
  [
    "a match among the arguments sees what a list grew from",
    `(FUNCTION f | (f n was acc) (IF (= n 0) was (f (- n 1) (MATCH acc | "ab" "text" | [@_] "list" | _ 0) [@acc n])))
     (f 1 null "ab")`,
    "text",
  ],
  [
    "the rest of a list is equal to itself, even with NaN in it",
    `(FUNCTION f | (f 0 a b) (= a b) | (f n [_ @rest] _) (f (- n 1) rest rest))
     (FUNCTION g | (g 0 [_ @rest]) (= rest rest) | (g n [_ @rest]) (g (- n 1) rest))
     [(f 1 [1 (/ 0 0)] []) (g 1 [1 2 (/ 0 0)])]`,
    [true, true],
  ],
  [
    "a field that is written twice after a spread keeps its first place",
    "(FUNCTION f | (f r) (js.Object.keys { @r | a <= 0 | b <= 1 | a <= 2 | @r })) (f {})",
    ["a", "b"],
  ],
];

test.each(CASES)("%s", async (_name, source, value) => {
  expect((await evaluate(source, { filename: "main.nul" })).default).toEqual(value);
  expect(await compare({ "main.nul": source })).toBe("agree");
});

test.each([
  ["list", "list <= (map [1] -> _ (early))"],
  ["result", "result <= (TRY [(early)] | _ null)"],
  ["value", "(AS value [_]) <= [(FOR _ <= [1] (early))]"],
  ["xs", "xs <= (DO xs <= [] (xs.push (early)) xs)"],
])("a cycle of imports cannot read the export `%s` while its definition runs", async (name, definition) => {
  const files = {
    "main.nul": `(IMPORT (file "./other") | early) ${definition} (EXPORT | ${name}) ${name}`,
    "other.nul": `(IMPORT (file "./main") | ${name})
                  (FUNCTION early | (early) (TRY (show ${name}) | error error.name))
                  (EXPORT | early)`,
  };
  const { default: value } = await evaluate(files["main.nul"], { ...reading(files), filename: "main.nul" });
  expect(value).toEqual(["ReferenceError"]);
  expect(await compare(files)).toBe("agree");
});

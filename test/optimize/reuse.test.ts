/**
 * A list is only changed in place when nothing can read it again. Each program leans on a condition of that
 * analysis, so that a change which loses the condition shows as a wrong value.
 */
import { expect, test } from "vitest";
import { show } from "../../src/runtime/show.ts";
import { compare } from "../differential/compare.ts";
import { loadOnMachine } from "../programs/support.ts";

/** Where they can, `upto` changes a window in place, and `down` pushes onto an array. */
const HELPERS = `(FUNCTION upto | (upto 0 acc) acc | (upto n acc) (upto (- n 1) [n @acc]))
  (FUNCTION down | (down 0 acc) acc | (down n acc) (down (- n 1) [@acc n]))
  (FUNCTION first | (first xs) (get xs 0))`;

/** More steps than the analysis will follow a variable through. */
const LONG_WAY = "(set! ys 0 (size ys)) ".repeat(400);

/** Some helpers have a needless test, which keeps them from being inlined. */
const CASES: [name: string, source: string, shown: string][] = [
  [
    "the rest of a lent list is handed on",
    `(FUNCTION second | (second [_ @rest]) (first rest))
    (FUNCTION main | (main) (LET xs <= (upto 5 []) [(second xs) (second xs) xs]))
    (main)`,
    "[2 2 [1 2 3 4 5]]",
  ],
  [
    "a list goes on from what `take` has kept of it",
    `(FUNCTION keep | (keep 0 xs) xs | (keep n xs) (keep (- n 1) [n @(IF (= n 2) (take xs 1) xs)]))
    (keep 4 [])`,
    "[1 2 3]",
  ],
  [
    "a list grows through JavaScript while a loop walks it",
    `(FUNCTION main | (main)
      (LET xs <= (upto 2 []) [(FOR x <= xs (DO (WHEN (< (size xs) 4) (js.Reflect.set xs (size xs) 9)) x))]))
    (main)`,
    "[1 2 9 9]",
  ],
  [
    "a lent list reaches an ASYNC function",
    `(ASYNC (FUNCTION save | (save items) (DO (AWAIT null) (show items))))
    (FUNCTION notify | (notify items) (save items))
    (FUNCTION run | (run saved _ 0) saved | (run saved acc n) (run [@saved (notify acc)] [@acc n] (- n 1)))
    [(FOR saved <= (run [] [] 3) (AWAIT saved))]`,
    '["[]" "[3]" "[3 2]"]',
  ],
  [
    "a list is handed straight to an ASYNC function",
    `(ASYNC (FUNCTION save | (save items) (DO (AWAIT null) (show items))))
    (FUNCTION run | (run saved _ 0) saved | (run saved acc n) (run [@saved (save acc)] [@acc n] (- n 1)))
    [(FOR saved <= (run [] [] 3) (AWAIT saved))]`,
    '["[]" "[3]" "[3 2]"]',
  ],
  [
    "a list is compared while it grows",
    `(FUNCTION rotate
    | (rotate xs 0) xs
    | (rotate [_ @rest] n) (rotate [@rest (IF (= rest [2 3]) 0 n)] (- n 1)))
    (rotate [1 2 3] 3)`,
    "[0 2 1]",
  ],
  [
    "a list is compared before it grows",
    `(FUNCTION grow | (grow 0 xs) xs | (grow n xs) (LET x <= (IF (= xs [3]) 0 n) (grow (- n 1) [x @xs])))
    (grow 3 [])`,
    "[1 0 3]",
  ],
  [
    "a lent list is compared",
    `(FUNCTION three? | (three? xs) (AND (> (size xs) 0) (= xs [3])))
    (FUNCTION grow | (grow 0 xs) xs | (grow n xs) (LET x <= (IF (three? xs) 0 n) (grow (- n 1) [x @xs])))
    (grow 3 [])`,
    "[1 0 3]",
  ],
  [
    "a helper gives back the list that it was lent",
    `(FUNCTION same | (same xs) xs)
    (FUNCTION grow | (grow 0 old _) (show old) | (grow n _ xs) (grow (- n 1) (same xs) [@xs n]))
    (grow 3 [] [])`,
    '"[3 2]"',
  ],
  [
    "a helper cuts the list that it was lent",
    `(FUNCTION final | (final [@most _]) (size most))
    (FUNCTION main | (main) (LET xs <= (upto 3 []) [(final xs) (final xs) xs]))
    (main)`,
    "[2 2 [1 2 3]]",
  ],
  [
    "a helper keeps a lent list in a closure",
    `(FUNCTION later | (later xs) (IF (> (size xs) 0) [(-> (show xs))] []))
    (FUNCTION grow | (grow 0 [old] _) (old) | (grow n _ xs) (grow (- n 1) (later xs) [@xs n]))
    (grow 3 [] [])`,
    '"[3 2]"',
  ],
  [
    "a helper hands a lent list to a helper that keeps it",
    `(FUNCTION wrap | (wrap xs) { xs }) (FUNCTION pass | (pass xs) (wrap xs))
    (FUNCTION grow | (grow 0 old _) (show old.xs) | (grow n _ xs) (grow (- n 1) (pass xs) [@xs n]))
    (grow 3 null [])`,
    '"[3 2]"',
  ],
  [
    "a list is both an argument and, grown, the next",
    `(FUNCTION sizes | (sizes a b) [(size a) (size b)])
    (FUNCTION add | (add xs x) [x @xs])
    (FUNCTION main | (main) (LET xs <= (fold [] [1 2] add) (sizes xs (add xs 3))))
    (main)`,
    "[2 3]",
  ],
  [
    "a list is lent from a branch, and a later argument grows it",
    `(FUNCTION sizes | (sizes a b) [(size a) (size b)])
    (FUNCTION main | (main c) (LET xs <= (upto 2 []) (sizes (IF c xs []) (upto 1 xs))))
    (main true)`,
    "[2 3]",
  ],
  [
    "a list is lent and given in one call",
    `(FUNCTION both | (both lent given) (LET longer <= (upto 1 given) [(size lent) (size longer)]))
    (FUNCTION main | (main) (LET xs <= (upto 2 []) (both xs xs)))
    (main)`,
    "[2 3]",
  ],
  [
    "a jump hands on a list beside the one that grows from it",
    `(FUNCTION grow | (grow 0 old xs) [(size old) (size xs)] | (grow n _ xs) (LET old <= xs (grow (- n 1) old [@xs n])))
    (grow 3 [] [])`,
    "[2 3]",
  ],
  [
    "a list has a second name",
    `(FUNCTION main | (main) (LET xs <= (upto 2 []) ys <= (IF (> (size xs) 0) xs []) zs <= (upto 1 xs) [(size ys) (size zs)]))
    (main)`,
    "[2 3]",
  ],
  [
    "a list has been cut, and then grows",
    `(FUNCTION grow | (grow 0 xs seen) [seen xs]
    | (grow n xs seen) (LET [_ @rest] <= xs longer <= [@xs n] (grow (- n 1) longer [@seen (show rest)])))
    (grow 2 [1 2] [])`,
    '[["[2]" "[2 2]"] [1 2 2 1]]',
  ],
  [
    "a guard fails after it has cut the rest",
    `(FUNCTION final | (final [@most _]) (size most) | (final _) 0)
    (FUNCTION skip | (skip [_ @rest]) WHERE (> (final rest) 5) (skip [@rest]) | (skip xs) (show xs))
    (skip (upto 3 []))`,
    '"[1 2 3]"',
  ],
  [
    "a guard fails after it has grown the rest",
    `(FUNCTION turn | (turn [x @rest] n) WHERE (> (size (upto n rest)) 4) (turn [@rest x] (- n 1)) | (turn xs _) (show xs))
    (turn (upto 3 []) 4)`,
    '"[3 1 2]"',
  ],
  [
    "a guard fails after it has grown the whole",
    `(FUNCTION check | (check xs) (MATCH xs | (AS all [_ @_]) WHERE (> (size (upto 1 all)) 9) "long" | [a @_] a))
    (check (upto 2 [7]))`,
    "1",
  ],
  [
    "a guarded clause cuts a list, and the guard reads the whole",
    `(FUNCTION turn | (turn (AS all [x @rest]) n) WHERE (AND (> n 0) (> (size all) 2)) (turn [@rest x] (- n 1)) | (turn xs _) xs)
    (turn [1 2 3] 2)`,
    "[3 1 2]",
  ],
  [
    "the first alternative of an OR cuts a list, and then fails",
    `(FUNCTION go | (go 0 xs) xs | (go n xs) (MATCHES [xs n] | (OR [[_ @rest] 1] [[@rest _] _]) (go (- n 1) [9 @rest])))
    (go 3 [1 2 3])`,
    "[9 9 1]",
  ],
  [
    "a closure reads a list after its last use",
    `(FUNCTION main | (main) (LET xs <= (upto 2 []) look <= (-> (size xs)) ys <= (upto 1 xs) [(size ys) ((get [look] 0))]))
    (main)`,
    "[3 2]",
  ],
  [
    "a closure grows its list at each call",
    `(FUNCTION main | (main) (LET xs <= (upto 2 []) grow <= (-> (size (upto 1 xs))) (map [grow grow] -> f (f))))
    (main)`,
    "[3 3]",
  ],
  [
    "a loop starts from a list that is used again",
    `(FUNCTION main | (main) (LET xs <= [7] [(show (down 2 xs)) (show xs)]))
    (main)`,
    '["[7 2 1]" "[7]"]',
  ],
  [
    "a loop starts from a list that is new on only one path",
    `(FUNCTION main | (main c old) (LET xs <= (IF c [] old) [(show (down 2 xs)) (show old)]))
    (main false [7])`,
    '["[7 2 1]" "[7]"]',
  ],
  [
    "a loop starts from a list that JavaScript may have given",
    `(FUNCTION start | (start xs) (down 2 xs))
    old <= [7]
    [(start []) ((get [start] 0) old) old]`,
    "[[2 1] [7 2 1] [7]]",
  ],
  [
    "a loop starts from a field",
    `(FUNCTION main | (main) (LET r <= { xs <= [7] } [(show (down 2 r.xs)) (show r.xs)]))
    (main)`,
    '["[7 2 1]" "[7]"]',
  ],
  ["a loop that pushes starts from a window", `(down 2 (upto 2 []))`, "[1 2 2 1]"],
  [
    "a loop that pushes starts from a rest",
    `(FUNCTION main | (main [_ @rest]) (= (down 1 rest).constructor.name "Stack"))
    (main (JS "(class Stack extends Array {}).of(1, 2)"))`,
    "false",
  ],
  [
    "a loop that pushes starts from a record",
    `(FUNCTION front | (front 0 acc) (list? acc) | (front n acc) (front (- n 1) [n @acc]))
    (front 0 {})`,
    "false",
  ],
  [
    "a loop that owns its window starts from a list that is used again",
    `(FUNCTION main | (main) (LET xs <= [7] [(show (upto 2 xs)) (show xs)]))
    (main)`,
    '["[1 2 7]" "[7]"]',
  ],
  [
    "an item hands the growing list to a helper that grows it",
    `(FUNCTION grow | (grow 0 xs) xs | (grow n xs) (grow (- n 1) [@xs (size (grow (- n 1) xs))]))
    (grow 2 [])`,
    "[1 1]",
  ],
  [
    "a FOR among the items reads the growing list",
    `(FUNCTION grow | (grow 0 xs) xs | (grow n xs) (grow (- n 1) [@xs (FOR _ <= [1 2] (size xs))]))
    (grow 2 [])`,
    "[0 0 2 2]",
  ],
  [
    "an item reads the rest that is growing",
    `(FUNCTION turn | (turn xs 0) xs | (turn [_ @rest] n) (turn [@rest (sum rest)] (- n 1)))
    (turn [1 2 3] 2)`,
    "[3 5 8]",
  ],
  [
    "a helper changes an array between a pattern and the use of its rest",
    `(FUNCTION wipe | (wipe xs) (xs.fill 0))
    (FUNCTION main | (main xs) (LET [_ @rest] <= xs (DO (wipe xs) (sum rest))))
    (main [1 2 3])`,
    "5",
  ],
  [
    "a guard of another match changes an array before its rest is used",
    `(FUNCTION main | (main xs) (LET [_ @rest] <= xs (MATCH 1 | _ WHERE (xs.fill 0) (sum rest) | _ 0)))
    (main [1 2 3])`,
    "5",
  ],
  [
    "an array is changed a long way before its rest is used",
    `(FUNCTION main | (main xs ys) (LET [_ @rest] <= xs (DO (xs.pop) ${LONG_WAY} (size rest))))
    (main [1 2 3] [0])`,
    "2",
  ],
  [
    "a list is read a long way after it has grown",
    `(FUNCTION main | (main ys) (LET xs <= (upto 2 []) (DO (upto 1 xs) ${LONG_WAY} (size xs))))
    (main [0])`,
    "2",
  ],
  [
    "a loop starts from an old list that has had many names",
    `(FUNCTION main | (main c xs) (LET ${"xs <= (IF c xs []) ".repeat(40)} (down 2 xs)))
    old <= [7]
    [(main true old) old]`,
    "[[7 2 1] [7]]",
  ],
  [
    "a lent list is spread into a record",
    `(FUNCTION peek | (peek xs) (DO fields <= { @xs } fields))
    (FUNCTION grow | (grow 0 old _) (js.Object.values old) | (grow n _ xs) (grow (- n 1) (peek xs) [n @xs]))
    (grow 3 [] [])`,
    "[2 3]",
  ],
  [
    "a helper keeps a new list that a loop then starts from",
    `(FUNCTION wrap | (wrap xs) (IF (> (size xs) 0) { xs } null))
    (FUNCTION main | (main) (LET xs <= [7] [(wrap xs) (down 2 xs)]))
    (main)`,
    "[{ xs <= [7] } [7 2 1]]",
  ],
  [
    "a loop only looks at a list, which its body grows under another name",
    `(FUNCTION main | (main) (LET xs <= (upto 2 [])
      (WITH-LOOP go | old <= xs | n <= 1 (IF (> n 0) (go old (- n 1)) [(size (upto 1 xs)) (size old)]))))
    (main)`,
    "[3 2]",
  ],
  [
    "a rest is lent, and a later argument reads it",
    `(FUNCTION pick | (pick xs k) (IF (> k 0) [(get xs 0) k] 0))
    (FUNCTION walk | (walk [1 @rest]) (walk rest) | (walk xs) (pick xs (size xs)))
    (walk (upto 3 []))`,
    "[2 2]",
  ],
  [
    "a rest is given to a helper that grows it, and a later argument reads it",
    `(FUNCTION add | (add xs x) [@xs x])
    (FUNCTION turn | (turn xs 0) xs | (turn [_ @rest] n) (turn (add rest (sum rest)) (- n 1)))
    (turn [1 2 3] 2)`,
    "[3 5 8]",
  ],
  [
    "a guard fails after it has lent the rest",
    `(FUNCTION check | (check [_ @rest]) WHERE (> (first rest) 9) "large" | (check xs) (show xs))
    (check (upto 3 []))`,
    '"[1 2 3]"',
  ],
  [
    "a helper looks at a rest of a lent list, and then at the whole",
    `(FUNCTION peek | (peek xs k) WHERE (> k 100) (+ 1 (peek xs (- k 1)))
    | (peek xs _) (MATCH xs | [_ @rest] (+ (MATCH rest | [a @_] a | _ 0) (size xs)) | _ 0))
    (FUNCTION go | (go xs 0) (show xs) | (go xs n) (go [(peek xs n) @xs] (- n 1)))
    (go [] 5)`,
    '"[6 4 2 1 0]"',
  ],
  [
    "a guard looks at a rest of its rest and fails, and the list goes on",
    `(FUNCTION go | (go xs 0) (show xs)
    | (go [_ @rest] n) WHERE (MATCH rest | [_ @more] (MATCH more | [x @_] (> x 9) | _ false) | _ false) (MATCH rest | [x @_] x)
    | (go xs n) (go [(OR (first xs) 0) n @xs] (- n 1)))
    (go [] 3)`,
    '"[0 1 0 2 0 3]"',
  ],
  [
    "a guard looks at a rest of its rest and fails, and would have let the rest go",
    `(FUNCTION go | (go xs 0) (show xs)
    | (go [_ @rest] n) WHERE (MATCH rest | [_ @more] (MATCH more | [x @_] (> x 9) | _ false) | _ false) rest
    | (go xs n) (go [(OR (first xs) 0) n @xs] (- n 1)))
    (go [] 3)`,
    '"[0 1 0 2 0 3]"',
  ],
  [
    "one argument asks whether it is a list, and the next pushes onto it",
    `(FUNCTION go | (go n known xs) (IF (<= n 0) [known (size xs)] (DO (WHEN true (TAIL-CALL go (- n 1) (list? xs) [@xs 0])) [])))
    (go 2 false (range 0 4))`,
    "[true 6]",
  ],
  [
    "a loop that owns its window starts from a rest",
    `(FUNCTION main | (main [_ @rest]) (upto 2 rest))
    (main [1 2 3])`,
    "[1 2 2 3]",
  ],
  [
    "two loops start from a new list and an old one, which have changed places",
    `(FUNCTION again | (again 0 acc) acc | (again n acc) (again (- n 1) [@acc n]))
    (FUNCTION swap | (swap 0 a b) [(down 1 a) (again 1 b)] | (swap n a b) (swap (- n 1) b a))
    old <= [7]
    [(swap 1 [] old) old]`,
    "[[[7 1] [1]] [7]]",
  ],
  [
    "a loop gives its list away, and then looks at it",
    `(FUNCTION grow | (grow 0 xs) (DO all <= [xs] ((get all 0).pop) (size xs)) | (grow n xs) (grow (- n 1) [n @xs]))
    (grow 3 [])`,
    "2",
  ],
  [
    "the rest of a window is a function's result",
    `(FUNCTION main | (main) (MATCH (upto 2 []) | [_ @rest] rest | _ []))
    (main)`,
    "[2]",
  ],
  [
    "a loop starts from an export",
    `old <= [7]
    (EXPORT | old)
    (down 2 old)`,
    "[7 2 1]",
  ],
  [
    "a list grows by itself as an item",
    `(FUNCTION grow | (grow 0 xs) (show xs) | (grow n xs) (grow (- n 1) [@xs xs]))
    (grow 2 [])`,
    '"[[] [[]]]"',
  ],
];

test.each(CASES)("%s", async (_name, source, shown) => {
  const files = { "main.nul": `${HELPERS}\n${source}` };
  expect(show((await loadOnMachine(files)).default)).toBe(shown);
  // Only a long list becomes a window by itself, so the second run makes every list count as long.
  for (const shortList of [undefined, 0])
    expect(await compare(files, { settings: [[{}]], shortList, mostSteps: 20_000 })).toBe("agree");
});

test("a list that an ASYNC function ends in leaves as an array, also from the heap", async () => {
  const source = `(IMPORT (javascript "host") | note | hide)
    (ASYNC (FUNCTION start | (start k)
      (DO (FUNCTION build | (build n)
            (IF (>= n 3) []
              (WITH-LOOP again | x <= 3 (MATCH x | 0 (k []) | _ (LET rest <= [0 @(build (+ n 1))] [n @rest])))))
          (IF true (build 1) []))))
    (hide start)
    (note (AWAIT (start -> xs xs)))`;
  const files = { "main.nul": source };
  for (const nativeBudget of [1, 1200])
    expect(await compare(files, { settings: [[{ nativeBudget }]], shortList: 0, mostSteps: 20_000 })).toBe("agree");
});

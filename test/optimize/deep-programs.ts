/** Programs whose recursion is not in tail position, and goes through function values, other modules or ASYNC. */

/** Several times what JavaScript's stack holds. */
export const DEEP = 30_000;

/** In a module of its own, so that its callers are unknown to it. */
const HELPERS = `
(FUNCTION add-to | (add-to amount f x) (+ amount (f x)))
(FUNCTION pass | (pass f x) (f x))
(FUNCTION count | (count first @items) [first (size items)])
(ASYNC (FUNCTION await-plus | (await-plus f x) (+ 1 (AWAIT (f x)))))
(FUNCTION box | (box value) { flatMap <= (-> f (f value)) })
(FUNCTION length | (length @items) (size items))
(FUNCTION map-plus | (map-plus owner f) (+ 1 (owner.map f)))
(FUNCTION find-plus | (find-plus owner f) (+ 1 (owner.find -> x (f x))))
(EXPORT add-to pass count await-plus box length map-plus find-plus)`;

export const withHelpers = (main: string) => ({
  "main.nul": `(IMPORT (file "./helpers") | add-to | pass | count | await-plus | box | length | map-plus | find-plus) deep <= ${DEEP} ${main}`,
  "helpers.nul": HELPERS,
});

const SITES = Array.from({ length: 60 }, (_, n) => `| ${n} (- (+ ${n + 1} (g g (- n 1))) ${n})`).join(" ");

const NAMES = Array.from({ length: 200 }, (_, n) => `v${n}`);

/** A local function that takes many variables from outside, and uses them one at a time. */
const wide = (call: string) => `(FUNCTION outer | (outer)
  (DO ${NAMES.map((name) => `${name} <= (js.Number 1)`).join(" ")} seen <= []
    (FUNCTION f | (f _ 0) (DO ${NAMES.map((name) => `(seen.push ${name})`).join(" ")} 0) | (f h n) (+ 1 ${call}))
    (f f deep)))
  (outer)`;

/** What each goes through, its main module for `withHelpers`, and its value. */
export const DEEP_PROGRAMS: [string, string, unknown][] = [
  ["a helper", "(FUNCTION f | (f 0) 0 | (f n) (add-to 1 f (- n 1))) (f deep)", DEEP],
  [
    "more sites than drivers can nest for",
    `(FUNCTION f | (f _ 0) 0 | (f g n) (MATCH (remainder n 61) ${SITES} | _ (+ 1 (g g (- n 1))))) (f f deep)`,
    DEEP,
  ],
  [
    "a shallow call that now and then goes deep itself",
    `(FUNCTION down | (down 0) 0 | (down n) (add-to 1 down (- n 1)))
       (FUNCTION f | (f 0) 0 | (f n) (+ (add-to 0 down (IF (remainder n 3000) 1 5000)) (pass f (- n 1))))
       (f deep)`,
    DEEP + 4999 * (DEEP / 3000),
  ],
  ["a helper that only makes a tail call", "(FUNCTION f | (f 0) 0 | (f n) (+ 1 (pass f (- n 1)))) (f deep)", DEEP],
  ["a known function with many variables from outside", wide("(f h (- n 1))"), DEEP],
  ["a closure with many variables from outside", wide("((get [h] 0) h (- n 1))"), DEEP],
  ["closures", "((fold (-> 0) (range 0 deep) -> below _ (-> (+ 1 (below)))))", DEEP],
  ["records", "((fold { get <= (-> 0) } (range 0 deep) -> below _ { get <= (-> (+ 1 (below.get))) }).get)", DEEP],
  ["items of a list", "(FUNCTION f | (f _ 0) 0 | (f fs n) (+ 1 ((get fs 0) fs (- n 1)))) (f [f] deep)", DEEP],
  [
    "the prelude's callbacks, as values",
    `(FUNCTION each | (each walk xs f) (walk xs f))
       (FUNCTION f | (f xs) (+ 1 @(each (get [map] 0) xs f)))
       (f (fold [] (range 1 deep) -> inner _ [inner]))`,
    DEEP,
  ],
  [
    "a group with several entries",
    `(MUTUALLY-RECURSIVE
         (FUNCTION a | (a 0) 0 | (a n) (IF (= (remainder n 2) 0) (b n) (add-to 1 b (- n 1))))
         (FUNCTION b | (b 0) 0 | (b n) (IF (= (remainder n 2) 0) (add-to 1 a (- n 1)) (a n))))
       (a deep)`,
    DEEP,
  ],
  [
    "members that jump to each other, with variables of their own",
    `(MUTUALLY-RECURSIVE
         (FUNCTION a | (a 0 k) k | (a n k) (IF (remainder n 2) (+ 1 (b (- n 1) k 1)) (c (- n 1) [k])))
         (FUNCTION b | (b 0 k _) k | (b n k j) (IF (remainder n 3) (+ j (c (- n 1) [k])) (a n k)))
         (FUNCTION c | (c n [k]) (IF (remainder n 5) (b n k 1) (+ 0 (a n k)))))
       (a deep 7)`,
    (DEEP * 4) / 5 + 7,
  ],
  [
    "a handler far from the throw",
    `(FUNCTION f | (f 0) (throw 7) | (f 20_000) (TRY (add-to 1 f 19_999) | n n) | (f n) (add-to 1 f (- n 1))) (f deep)`,
    DEEP - 20_000 + 7,
  ],
  ["TAIL-CALL", "(FUNCTION f | (f 0) 0 | (f n) (TRY (* 9 (TAIL-CALL add-to 1 f (- n 1))) | _ 0)) (f deep)", DEEP],
  [
    "FINALLY",
    `seen <= [] (FUNCTION f | (f 0) (throw 0) | (f n) (FINALLY (add-to 1 f (- n 1)) (seen.push n)))
       (TRY (f deep) | _ [(get seen 0) (size seen)])`,
    [1, DEEP],
  ],
  [
    "ASYNC functions, which run up to the first wait at once",
    `seen <= [] (ASYNC (FUNCTION f | (f 0) 0 | (f n) (DO (seen.push n) (AWAIT (await-plus f (- n 1))))))
       waiting <= (f deep) [(size seen) (AWAIT waiting)]`,
    [DEEP, DEEP],
  ],
  [
    "ASYNC functions that are not awaited on the spot",
    `(ASYNC (FUNCTION f | (f 0) (throw 1) | (f n) (LET p <= (f (- n 1)) (throw (TRY (AWAIT p) | e (+ e 1))))))
       (TRY (AWAIT (f deep)) | e e)`,
    DEEP + 1,
  ],
  [
    "ASYNC FOR",
    `(ASYNC (FUNCTION f | (f 0) 0 | (f n) (+ (AWAIT (await-plus f (- n 1))) @[(ASYNC (FOR x <= [0] x))]))) (AWAIT (f 5000))`,
    5000,
  ],
  [
    "a long spread",
    "[(count @(range 0 200_000)) (count 1 @[2 3])]",
    [
      [0, 199_999],
      [1, 2],
    ],
  ],
  ["a long spread into an import that calls nothing", "(length @(range 0 200_000))", 200_000],
  [
    "a spread in each frame",
    "(FUNCTION f | (f _ 0 @xs) (size xs) | (f g n @xs) (+ 1 (g g (- n 1) @xs))) (f f 2000 @(range 0 500))",
    2500,
  ],
  [
    "an imported record's field that is named as a list's method",
    "(FUNCTION f | (f 0) 0 | (f n) (+ 1 ((box (- n 1)).flatMap f))) (f deep)",
    DEEP,
  ],
  [
    "such a field that `set!` gives a record",
    `r <= {} (set! r "push" -> n (IF (= n 0) 0 (+ 1 (r.push (- n 1))))) (r.push deep)`,
    DEEP,
  ],
  [
    "such a field that `with-field` gives a record",
    `(FUNCTION link | (link n) (with-field {} "at" -> _ (IF (= n 0) 0 (+ 1 ((link (- n 1)).at 0)))))
       ((link deep).at 0)`,
    DEEP,
  ],
  [
    "such a field of a record that a helper's module has never seen",
    `(FUNCTION f
       | (f 0) 0
       | (f n) (map-plus { map <= (-> g (g (- n 1))) } -> m (find-plus { find <= (-> g (g m)) } f)))
       (f deep)`,
    2 * DEEP,
  ],
  [
    "such a field of any record, with more arguments than the method takes",
    `(FUNCTION f | (f _ 0) 0 | (f m n) (+ 1 (m.map (- n 1) -> k (f m k))))
       (f (js.Object.fromEntries [["map" (-> x g (g x))]]) deep)`,
    DEEP,
  ],
];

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
  "shop.nul": `(FUNCTION label | (label item) (++ item.nmae ": " item.price)) (EXPORT | label)`,
  "node_modules/shop.nul": `(FUNCTION label | (label item) (++ item.nmae ": " item.price)) (EXPORT | label)`,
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
  ["(ASYNC (FUNCTION big? | (big? x) (> x 1))) (filter [1 2] «big?»)", "`filter` always takes for true"],
  ["(ASYNC (FUNCTION big? | (big? x) (> x 1))) (all? [1 2] «-> x (big? x)»)", "`all?` always takes for true"],
  [`${DICT}d <= (dict.from-list [["a" 1]]) (get «d» "a")`, "`dict.get`"],
  ["(abs «-2n»)", "`js.Number`"],
  [`${DICT}(FOR x <= [1] (WHEN (> x 0) «(dict.insert dict.empty x x)»)) 0`, "`dict.insert` is dropped"],
  ["xs <= [2 1] «(sort xs)» xs", "`sort` is dropped"],
  ["(ASYNC (FUNCTION work | (work) 1)) (FINALLY «(work)» (log 1))", "before its work is done"],
  ["(FUNCTION using | (using body) (FINALLY «(body)» (log 1))) (using (ASYNC -> 1))", "before its work is done"],
  [`${DICT}(dict.fold 0 «1» -> r k v r)`, "`dict.fold` takes"],
  ["(FUNCTION pair | (pair j) [j.n j]) (LET [_ j] <= (pair «(find [{ n <= 1 }] -> j j.n)») (+ 1 j.n))", "`pair` needs"],
  ["(FUNCTION f :: (-> (OR { first-field :: Text | second-field :: Text | third-field :: Text | fourth-field :: Text | fifth-field :: Text } Null) Any) | (f r) «r.first-field»)", "} Null)`"],
  ['(FUNCTION label :: (-> Integer Text) | (label 0) "none" | (label n) «(* n 2)»)', "`label` must give `Text`, by its signature at 1:20"],
  ['(FUNCTION double :: (-> Integer Integer) | (double n) (* n 2)) (double «"4"»)', "takes `Integer` as argument 1"],
  ["(FUNCTION area | (area shape) (* shape.width shape.height)) (area «{ width <= 2 | hieght <= 3 }»)", "Did you mean `height` for `hieght`?"],
  ["(FUNCTION area | (area s) «s.hieght») square <= { height <= 1 } (area square)", "Did you mean `height`?"],
  ["point <= { across <= 1 | down <= 2 } (+ «point.acros» point.down)", "Did you mean `across`?"],
  ["point <= { x <= 1 } depth <= «point.z» (+ depth 1)", "has no `z`"],
  ["(++ «[1 2]» [3])", "`[@a @b]`"],
  ['count <= 1 (+ count «"2"»)', "`++`"],
  ["(* 2n «3»)", "BigInt"],
  ["(< «[1]» [2])", "`compare`"],
  ['(TYPE Shape | (*circle Number) | (*named Text Shape)) (*named «(*circle 1)» "unit")', "the wrong way round"],
  [`${OPTION}(FUNCTION then | (then (*some x) f) (f x) | (then other _) other) (then (-> x x) «(*some 1)»)`, "the wrong way round"],
  ["(FUNCTION walk | (walk items at last) (IF (> at last) 0 (walk at «items» last))) (walk [1] 0 3)", "the wrong way round"],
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
  ["(FUNCTION f :: (-> (List { x :: Number }) Null) | (f _) null) rows <= [{ x <= true }] (f «rows»)", "the field `x` of an item is `Boolean`"],
  ["(WITH-LOOP next | i <= 0 | found <= [] (IF (= i 3) found (next [@found i] «(+ i 1)»)))", "the wrong way round"],
  ['(«"ada".toUppercase»)', "Did you mean `toUpperCase`?"],
  ["(FUNCTION f :: (-> (-> Number Number) Number) | (f g) «(g 1 2)»)", "the function takes 1"],
  ['(IMPORT (file "./money") | cents | total) (cents «(total [1 2])»)', "money.nul:1:20"],
  ['(IMPORT (file "./money") | total) (total «5»)', "money.nul:2"],
  ["(TYPE Pair <= [Text Number]) (FUNCTION f :: (-> Pair) | (f) [«1» \"a\"])", "`Pair`"],
  ['(new «"a+"» js.RegExp)', "`(new Class argument …)`"],
  ["(FUNCTION f :: (-> (List Text) Number Boolean) | (f names n) (contains? names «n»))", "never found"],
  ["(FUNCTION f | (f text at) (text.charAt (+ at 1))) (FUNCTION g | (g text at) (DO (text.trim) (* at 2) (f at «text»)))", "No argument could suit both"],
  ["(ASYNC (FUNCTION load | (load) [1])) (FUNCTION f | (f xs) (sum xs)) all <= «(load)» (f all)", "AWAIT"],
  ['words <= «(map ["a b" "c"] -> line (split line " "))» (FOR word <= words (word.trim))', "`flat-map`"],
  ['(TYPE T | (*n Number) | *z) (FUNCTION f | (f (*n n)) n | (f *z) 0) (map [["a" (*n 1)] ["b" «2»] ["c" *z] ["d" *z]] -> [_ t] (f t))', "`(*n …)`"],
  ["(fold { sent <= 0 } [1 2] -> books n { @books | «snet <= (+ books.sent n)» })", "Did you mean `sent`?"],
  ["(FUNCTION f :: (-> (List { x :: Number }) Null) | (f _) null) (f [{ x <= «true» }])", "but `Number` is needed"],
  ["(sum (fold [] (range 0 5) -> found n [n «found»]))", "put `@` before it"],
  ["(FUNCTION add | (add books n) { «books» | sent <= n }) (+ 1 (fold { sent <= 0 | lost <= 0 } [1] add).lost)", "To copy its fields"],
  [`${OPTION}(FUNCTION f | (f []) *none | (f [x @_]) «x») (MATCH (f [1]) | *none 0 | (*some n) n)`, "`(*some …)`"],
  ["(take «(SEQUENCE 1 2)» 1)", "the module `sequence`"],
  ["(FUNCTION f :: (-> (List Number)) | (f) «(SEQUENCE 1)»)", "`[@…]`"],
  ['(FOR word <= (SEQUENCE 1 @(SEQUENCE 2)) («word.trim»))', "has no `trim`"],
  ["waiting <= (ASYNC (SEQUENCE 1)) [(FOR x <= «waiting» x)]", "Only an `ASYNC` `FOR`"],
  ["(FUNCTION f | (f text) («text.toUppercase»))", "Did you mean `toUpperCase`?"],
  ["(FUNCTION f | (f state) { @state | count <= (+ «state.cuont» 1) })", "Did you mean `count`?"],
  [`${DICT}(FUNCTION f | (f d) (+ 1 «(dict.get d "a")»))`, "Test it for `null`"],
  ['(FUNCTION total | (total rows) (sum (map rows -> row (* 2 «row.n»)))) rows <= [{ n <= "a" }] (total rows)', "by way of `(total rows)`"],
  ['(FUNCTION f :: (-> (OR "GET" "POST") Text Null) | (f _ _) null) (f «"get"» 1)', 'Did you mean `"GET"`?'],
  ['(TYPE S <= (OR { tag :: "a" } { tag :: "b" | body :: Text })) (FUNCTION f :: (-> Text S) | (f t) «{ tag <= "b" | text <= t }»)', "`f` must give `S`"],
  ['(TYPE S <= (OR { tag :: "a" } { tag :: "b" | body :: Text })) (FUNCTION f :: (-> S Any) | (f s) (MATCH s.tag | "a" «s.body» | "b" s.body))', "has no `body`"],
  ['(FUNCTION f :: (-> (OR ["ok" Text] ["fail" Number Text]) Null) | (f _) null) (f «["fail" "x" 5]»)', "`f` takes"],
  ['(FUNCTION f :: (-> (OR "a" "b") Number) | (f s) (MATCH s | «"c"» 1 | _ 2))', "never match"],
  ['(FUNCTION f :: (-> (OR "a" "b") Boolean) | (f s) (= s «"c"»))', "never equal"],
  ['(DO (FUNCTION f | (f x) x) (log (* 2 (f 1))) (log (* 2 «(f "a")»)) (log (size (f "b"))))', "a number is needed"],
  ["(FUNCTION again :: (-> a (-> a a) a) | (again x f) (f x)) (FUNCTION go :: (-> Number) | (go) (again 1 «-> k [k]»))", "`go` must give `Number`"],
  ['(FUNCTION f | (f row i) (* 2 (get row i))) (f «["a" "b"]» 0)', "holds `Text`"],
  ["(FUNCTION f :: (-> (OR Text Null) (List Text) Number) | (f x names) (IF (contains? names \"a\") (size «x») 0))", "Test it for `null`"],
  ['(FUNCTION f :: (-> { a :: Text | b :: (OR Text Null) } Any) | (f { a | b }) [a b]) (f «{ a <= "x" }»)', "has no `b`"],
  ["tea <= «{ pirce <= 1 }» (log (* 2 tea.price) (* 3 tea.price))", "`pirce`"],
  ['(FUNCTION twice | (twice n) (* 2 n)) (FUNCTION g | (g item) (twice «item.name»)) tea <= { name <= "tea" } (g tea)', "by way of `(g tea)`"],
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
  "largest <= (-> @all (max @all)) (largest 1 5 9)",
  "(TYPE Json <= (OR Null Number (List Json))) (FUNCTION f :: (-> Json) | (f) [1 [null [[2]]]])",
  `${OPTION}(FUNCTION f :: (-> (Option a) (-> a b) (Option b)) | (f (*some x) g) (*some (g x)) | (f other _) other)`,
  '(FUNCTION nest | (nest 0) [] | (nest n) [n (nest (- n 1))]) (log (nest 3))',
  '(log (fold [] [1 2 3] -> acc n [acc n])) (log (size (fold [] (range 0 9) -> acc n [n acc])))',
  '(FUNCTION walk | (walk []) [] | (walk [a @r]) [(walk a) @(walk r)] | (walk x) (+ x 1)) (log (walk [1 [2 [3]]]))',
  '(FUNCTION cons-of | (cons-of []) [] | (cons-of [x @r]) [x (cons-of r)]) (FUNCTION len | (len []) 0 | (len [_ r]) (+ 1 (len r))) c <= (cons-of (range 0 3)) (log c (len c))',
  '(WITH-LOOP next | n <= 0 | row <= [] | rows <= [] (IF (> n 3) (log (reverse rows)) (next (+ n 1) [@row n] [row @rows])))',
  '(FUNCTION grow | (grow 0 xs) xs | (grow n xs) (grow (- n 1) [@xs xs])) (log (grow 3 []))',
  '(log (join (map [(range 0 2) (range 0 3)] -> r (map r show)) "\\n"))',
  'node <= ["ul" @(map ["a b"] -> l (split l " "))] (MATCH node | [tag @kids] (log (tag.toUpperCase) kids))',
  '(TYPE T | *end | (*bad Text)) (FUNCTION f | (f 0) *end | (f 1) (*bad "x") | (f n) (show n)) (MATCH (f (js.Date.now)) | *end 0 | line (log line))',
  '(TYPE T | (*num Number) | *nil) (FUNCTION ev | (ev (*num n)) n | (ev *nil) 0) (FUNCTION step | (step 0) ["term" (*num 1)] | (step n) ["plain" n]) (MATCH (step (js.Date.now)) | ["term" t] (ev t) | ["plain" n] (log n))',
  '(TYPE T | (*num Number) | *nil) (FUNCTION ev | (ev (*num n)) n | (ev *nil) 0) (FOR e <= [{ kind <= "t" | v <= (*num 1) } { kind <= "n" | v <= 2 }] (log (IF (= e.kind "t") (ev e.v) e.v)))',
  '(ASYNC (FUNCTION f | (f) 1)) (FUNCTION g | (g c) (IF c (f) 2)) v <= (g (js.Date.now)) (IF (instance? v js.Promise) 0 (+ v 1))',
  '(FUNCTION turns | (turns 0 _ _) [] | (turns n a b) [a @(turns (- n 1) b a)]) (log (turns 3 "x" 1))',
  '(FUNCTION times | (times a b) (IF (list? b) (times b a) (map a -> x (* x b)))) (log (times 2 [1]) (times [1] 2))',
  '(log (contains? [1 2] "1") (contains? ["a"] null) (contains? [[1]] 1)) (FUNCTION has | (has x) (contains? [1 2] x)) (has "a") (has [1])',
  '(TYPE (D k v) | *tip | (*n k v (D k v))) (FUNCTION both | (both [] d) d | (both [[k v] @r] d) (both r (*n v k (*n k v d)))) (log (both [[1 "a"] [2 "b"]] *tip))',
  '(TYPE (Z a b) | *end | (*z a (Z b a))) (FUNCTION z | (z 0 _ _) *end | (z n a b) (*z a (z (- n 1) b a))) (log (z 3 1 "x"))',
  '(TYPE J | (*obj Any) | (*err Text)) (TYPE K | (*key Text)) (FUNCTION f | (f 0) (*obj 1) | (f _) (*key "a")) (MATCH (f (js.Date.now)) | (*obj x) x | (*key k) k)',
  '(FUNCTION parse | (parse [] acc) [acc []] | (parse ["(" @r] acc) (LET [inner more] <= (parse r []) (parse more [@acc inner])) | (parse [")" @r] acc) [(take acc 9) r] | (parse [t @r] acc) (parse r [@acc t])) (log (parse (characters "a(b(c))") []))',
  '(FUNCTION read | (read [] cur stack) cur | (read ["(" @r] cur stack) (read r [] [cur @stack]) | (read [")" @r] cur [up @stack]) (read r [@up cur] stack) | (read [t @r] cur stack) (read r [@cur t] stack)) (log (read (characters "a(b(c))") [] []))',
  '(TYPE T | (*a Number) | *b) (FUNCTION f | (f (*a n)) n | (f *b) 0) (FUNCTION s | (s n) [n @(repeat *b n)]) [count @items] <= (s 2) (log count (map items f))',
  '(FUNCTION f | (f []) [] | (f [x @r]) ["cons" x (f r)]) (log (f (range 0 3)))',
  '(FUNCTION f | (f []) [] | (f ["(" @r]) (LET a <= (take r 1) b <= (drop r 2) [(f a) @(f b)]) | (f [t @r]) [t @(f r)]) (log (f (characters "a(b)c")))',
  "(ASYNC (FUNCTION f | (f x) x)) (log (map [1] f) (FINALLY (AWAIT (f 1)) (log 2)))",
  "(FUNCTION filter :: (-> a (-> a Any) Any) | (filter x f) (f x)) (filter 1 (ASYNC -> x x))",
  `${DICT}(dict.map dict.empty -> k v (log v)) (map [1] log) (TRY (DO (sort [{} 1]) "sorted") | _ "not")`,
  "(FUNCTION f :: (-> { b :: (OR Text Null) } Any) | (f { b }) b | (f _) 0) (f {})",
  '(FUNCTION f :: (-> (OR Number Null) Number) | (f n) (COND | (= n null) 0 | (< n 0) 1 | _ n))',
  '(TRY (size 5) | error error.name)',
  '(FUNCTION relay | (relay s) (ASYNC (SEQUENCE @s (FOR x <= s (+ x 1))))) [(ASYNC (FOR x <= (relay (relay [1])) (* 2 x)))]',
  '(FUNCTION f :: (-> (Iterable Number) Number) | (f xs) (IF (list? xs) (size xs) (fold 0 xs +))) (f (SEQUENCE 1))',
  "[first _] <= (find [[1 2]] -> _ true) (+ first 1)",
  "(LET again <= (WITH-LOOP l | n <= 0 (IF (= n 0) l (IF (> n 5) n (l (+ n 1))))) (again 2))",
  '(TYPE S <= (OR { tag :: "a" } { tag :: "b" | n :: Number } { tag :: "c" | n :: Text })) (FUNCTION f :: (-> S S) | (f s) (COND | (= s.tag "a") s | (= s.tag "b") { tag <= "c" | n <= (s.n.toFixed 1) } | _ { @s | n <= (s.n.trim) })) (f (f { tag <= "a" }))',
  't <= (repeat null 1) (set! t 0 1) (* 2 (get t 0))',
  't <= (repeat null 1) (t.fill 1) (sum t)',
  '(FUNCTION f | (f xs) (sum (filter xs number?))) (f [1 "a"])',
  '(FUNCTION f | (f xs) (map (filter xs -> e (= e.t "n")) -> e (* 2 e.v))) (f [{ t <= "n" | v <= 1 } { t <= "s" | v <= "a" }])',
  '(FUNCTION f :: (-> (OR (Promise Number) Null) Any) | (f p) (IF p p 0)) (f null)',
  '(ASYNC (FUNCTION g | (g) 1)) (FUNCTION f | (f x) (AND x x.then)) (f (g))',
  '(FUNCTION f | (f []) {} | (f [k v @r]) (with-field (f r) k v)) (f ["a" 1 "b" 2])',
  '(FUNCTION g | (g row) (sum (drop row 1))) (g ["total" 1 2])',
  '(FUNCTION f | (f r i) (* 2 (get r i))) (f ["a" 1] 1)',
  '(FUNCTION f | (f @args) (LET [@xs k] <= args (k (sum xs)))) (f 1 2 -> n n)',
  '(FUNCTION h | (h [f p]) WHERE (function? f) (h (f p)) | (h [_ @kids]) (map kids h) | (h x) (++ "" x)) (h [(-> p p.a) { a <= 1 }])',
  '(FUNCTION pipe | (pipe @fs) (-> x (fold x fs -> v f (f v)))) t <= (pipe (-> s [s.n]) sum) (t { n <= 1 })',
  '(FUNCTION f | (f x) (fold x [(-> r { @r | a <= 1 }) (-> r (+ r.a 1))] -> r g (g r))) (f {})',
  '(FUNCTION wrap :: (-> (OR a (List a)) (List a)) | (wrap x) (IF (list? x) x [x])) (sum (wrap [1]))',
  'x <= (find [1] -> n n) (OR x (crash "no")) (* x 2)',
  '(FUNCTION assert | (assert ok) (WHEN (not ok) (crash "no"))) x <= (find [1] -> n n) (assert (not= x null)) (* x 2)',
  '(FUNCTION s | (s t d) (IF (= d 0) t (sum (map t -> c (s c (- d 1)))))) (s [1 2] 1)',
  '((get [1] js.Symbol.iterator).call [1])',
  '(fold [] [1 2 "+" 3 "pair"] -> st t (MATCHES [t st] | ["+" [a b @s]] [(+ a b) @s] | ["pair" [a b @s]] [[a b] @s] | [v s] [v @s]))',
  "(ASYNC (FUNCTION g | (g) 1)) (WITH-LOOP go | p <= null (IF p (AWAIT p) (go (g))))",
  "(ASYNC (FUNCTION g | (g) 1)) s <= { job <= (g) } (WHEN s.job (AWAIT s.job))",
  '(LET pick <= (-> c a b (IF c a b)) (log (pick true 1 "a") (* 2 (pick true 1 "b")) (size (pick false 1 "b"))))',
  '((get "abc" "toUpperCase").call "abc") (FOR name <= ["trim"] ((get "abc" name).call "abc"))',
  '(FUNCTION send | (send o name) ((get o name).call o)) (send "abc" "trim") (send [1 2] "reverse") (* 2 (get "abc" (++ "len" "gth")))',
  '(FUNCTION f :: (-> (List Text) Text Any) | (f s name) [((get s name).call s) (get 5 name)])',
  '(TYPE T | (*a Number)) (get (*a 1) "toString")',
  '(FUNCTION f | (f xs) [(FOR [i x] <= (indexed xs) (IF (= i 0) x (* 2 x)))]) (f ["a" 1 2])',
  '(FUNCTION f :: (-> (List (OR Text Number)) Number) | (f row) (* 2 (get row 1)))',
  '(FUNCTION f | (f row) (+ (size (row.at 0)) (* 2 (row.at 1)))) (f ["a" 1])',
  '(FUNCTION at | (at row i) (get row i)) (FUNCTION f | (f row) (+ (size (at row 0)) (* 2 (at row 1)))) (f ["a" 1])',
  '(FUNCTION f | (f row i) (* 2 (get row i).n)) (f [{ n <= "a" } { n <= 1 }] 1)',
  '(FUNCTION g | (g a b i) (* 2 (get [a b] i))) (g "a" 1 1) (FUNCTION h | (h i) (* 2 (get ["a" 1] i))) (h 1)',
  '(FUNCTION g | (g row i) (* 2 (get row i))) xs <= (range 0 3) (g [1 xs] 0)',
  '(FUNCTION f | (f ask) (+ (size (ask "name")) (* 2 (ask "age")))) (f -> key (get { name <= "a" | age <= 1 } key))',
  '(FUNCTION f | (f ts) (LET ns <= (map ts parse-number) (IF (contains? ns null) 0 (sum ns))))',
  '(FUNCTION f | (f xs) (IF (contains? xs null) 0 (sum xs))) (f [1 null]) (f [null])',
  '(FUNCTION f :: (-> (OR Text Null) Number) | (f x) (IF (contains? [null ""] x) 0 (size x)))',
  '(FUNCTION f :: (-> (OR Text Null) (OR Text Null) Number) | (f x y) (IF (contains? [x y] null) 0 (+ (size x) (size y))))',
  '(FUNCTION f :: (-> (List (OR Number Text)) Number) | (f xs) (IF (all? xs number?) (sum xs) 0))',
  '(FUNCTION f :: (-> (List (OR Number Null)) Number) | (f xs) (IF (< (xs.indexOf null) 0) (sum xs) 0))',
  '(FUNCTION f :: (-> (List (OR Number Null)) Number) | (f xs) (IF (= null (find-index xs -> x (= x null))) (sum xs) 0))',
  '(FUNCTION f :: (-> Number { b :: (OR Text Null) } Any) | (f _ { b }) b) (f 1 { b <= null })',
  '(TYPE S <= (OR { tag :: "a" } { tag :: "b" | body :: Text })) (FUNCTION f :: (-> S Any) | (f s) (LET { tag } <= s kind <= s.tag [(WHEN (= tag "b") s.body) (MATCH kind | "a" 0 | _ s.body)]))',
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

describe("a mistake that only an importer brings to light", () => {
  const using = (path: string, comment = "") =>
    warningsOf(
      `(IMPORT (file "${path}") | label) tea <= { name <= "tea" | price <= 1 } (log tea.name)\n${comment}\n(label tea)`,
    );

  it.each(["./shop", "./node_modules/shop"])("in %s is reported at the call, and the hint leads to it", (path) => {
    expect(using(path)).toMatchObject([{ line: 3, hint: expect.stringMatching(/`item.nmae` at .*shop.nul:1:36/) }]);
  });
  it("is allowed by a comment at the call", () => {
    expect(using("./shop", "# nuloop-allow type-mismatch: it is theirs")).toEqual([]);
  });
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

it("defines in the declarations a type that is inferred, and that its module does not export", () => {
  const source = '(IMPORT (file "./light") | make) (FUNCTION one | (one) (make 1)) (EXPORT | one)';
  const light = "(TYPE Light | *off | (*on Number)) (FUNCTION make | (make n) (*on n)) (EXPORT | make)";
  const { declarations } = compile(source, { inferTypes: true, readFile: () => light });
  expect(declarations).toContain("type Light$ =");
  expect(declarations).toContain("function one(): Light$;");
});

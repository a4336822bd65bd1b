/** The one rule about lists: what stays linear, what is warned of, and what a program can never see. */
import { describe, expect, it } from "vitest";
import { compile, explain } from "../../src/index.ts";
import { itemsCopied } from "../differential/copies.ts";
import { among, load, loadOnMachine, valueOf } from "../programs/support.ts";

const SIZE = 2000;

const LINEAR: Record<string, [source: string, value: number]> = {
  "building at the front": ["(size (fold [] (range 0 n) -> acc x [x @acc]))", SIZE],
  "taking from both ends": [
    "(FUNCTION pairs | (pairs [_ @middle _]) (+ 1 (pairs middle)) | (pairs _) 0) (pairs (range 0 n))",
    SIZE / 2,
  ],
  "dropping one item": [
    "(FUNCTION f | (f xs k) (IF (= (size xs) 0) k (f (drop xs 1) (+ k 1)))) (f (range 0 n) 0)",
    SIZE,
  ],
  "dropping a count that comes from a division": [
    "(FUNCTION f | (f [] _ k) k | (f xs bits k) (f (drop xs (quotient bits 8)) bits (+ k 1))) (f (range 0 n) 16 0)",
    SIZE / 2,
  ],
  "cutting into chunks": [
    "(FUNCTION f | (f []) [] | (f xs) [(take xs 4) @(f (drop xs 4))]) (size (f (range 0 n)))",
    SIZE / 4,
  ],
  "taking all but the last": [
    "(WITH-LOOP go | xs <= (range 0 n) | k <= 0 (IF (= xs []) k (go (take xs (- (size xs) 1)) (+ k 1))))",
    SIZE,
  ],
  "skipping runs": [
    "(FUNCTION f | (f [] k) k | (f [x @rest] k) (f (drop-while rest -> y (= x y)) (+ k 1))) (f (range 0 n) 0)",
    SIZE,
  ],
  "a list in a result": [
    `(IMPORT (nuloop "result") | result <= * | *ok)
     (size (fold (*ok []) (range 0 n) -> sofar x (result.map sofar -> xs [@xs x])).a)`,
    SIZE,
  ],
  "a parser that hands on failures between results of different shapes": [
    `(IMPORT (nuloop "result") | result <= * | *ok | *error)
     (FUNCTION number | (number [k @rest]) WHERE (number? k) (*ok [k rest]) | (number at) (*error { at }))
     (FUNCTION all | (all [] acc) (*ok acc)
     | (all xs acc) (DO (USE [k rest] <= (result.and-then (number xs))) (all rest [@acc k])))
     (+ (size (all (range 0 n) []).a) (size (all [@(range 0 n) "?" 1] []).a.at))`,
    SIZE + 2,
  ],
  "a machine whose steps may fail": [
    `(TYPE Outcome | (*bad Any) | (*good Any))
     (FUNCTION pop | (pop vm) (MATCH vm.stack | [x @stack] (*good [x { @vm | stack }]) | _ (*bad "empty")))
     (FUNCTION step | (step vm) (MATCH (pop vm) | (*good [x vm]) (*good { @vm | out <= [@vm.out x] }) | bad bad))
     (WITH-LOOP go | vm <= { stack <= (range 0 n) | out <= [] } (MATCH (step vm) | (*good next) (go next) | _ (size vm.out)))`,
    SIZE,
  ],
  "building after each wait": [
    `(ASYNC (FUNCTION all | (all []) [] | (all [job @rest]) (LET y <= (AWAIT job) ys <= (AWAIT (all rest)) [y @ys])))
     (size (AWAIT (all (range 0 n))))`,
    SIZE,
  ],
  "growing under FINALLY": ["(size (fold [] (range 0 n) -> acc x (FINALLY [@acc x] null)))", SIZE],
  "joining along a tree's left edge": [
    "(FUNCTION f | (f [l r]) [@(f l) @(f r)] | (f x) [x]) (size (f (fold 0 (range 1 n) -> tree i [tree i])))",
    SIZE,
  ],
  "joining a result that is named just before": [
    "(FUNCTION f | (f [l r]) (LET left <= (f l) [@left @(f r)]) | (f x) [x]) (size (f (fold 0 (range 1 n) -> tree i [tree i])))",
    SIZE,
  ],
  "joining by flat-map": [
    "(FUNCTION f | (f t) (IF (list? t) (flat-map t f) [t])) (size (f (fold 0 (range 1 n) -> tree i [tree i])))",
    SIZE,
  ],
  "joining with lists from elsewhere": [
    `(FUNCTION f | (f [l r]) [@(f l) @(f r)] | (f [only]) (flat-map [only] f) | (f x) (repeat x 1))
     (size (f (fold 0 (range 1 n) -> tree i [[tree] i])))`,
    SIZE,
  ],
  "a queue": [
    `(WITH-LOOP visit | queue <= [1] | seen <= 0
       (MATCH queue | [] seen | [k @rest] (visit (IF (< k n) [@rest (* k 2) (+ (* k 2) 1)] rest) (+ seen 1))))`,
    2 * SIZE - 1,
  ],
  "a work list that gets new items first": [
    `(FUNCTION count | (count [] k) k
     | (count [item @rest] k) WHERE (list? item) (count [@item @rest] k)
     | (count [_ @rest] k) (count rest (+ k 1)))
     (count [(FOR i <= (range 0 n) [i [i]])] 0)`,
    2 * SIZE,
  ],
  "a stack whose helpers are exported": [
    `(FUNCTION push | (push stack x) [x @stack]) (FUNCTION pop | (pop [x @stack]) [x stack]) (EXPORT | push | pop)
     (WITH-LOOP go | stack <= (fold [] (range 0 n) push) | k <= 0
       (IF (= stack []) k (LET [_ rest] <= (pop stack) (go rest (+ k 1)))))`,
    SIZE,
  ],
  "a stack in a record that comes from outside and goes back": [
    `(FUNCTION step
     | (step { stack <= [a b @rest] } "+") { stack <= [a (+ a b) @rest] }
     | (step state x) { @state | stack <= [x @state.stack] })
     (FUNCTION run | (run state code) (fold state code step))
     (LET end <= ((get [run] 0) { stack <= [0] } [(FOR i <= (range 0 n) i "+")]) (size end.stack))`,
    SIZE + 1,
  ],
  "a field within a field": [
    `(LET end <= (fold { log <= { lines <= [] } } (range 0 n) -> s x { log <= { lines <= [@s.log.lines x] } })
       end.log.lines.length)`,
    SIZE,
  ],
  "a rest in a constructor": [
    `(TYPE Parsed | (*ok Any Any) | *fail)
     (FUNCTION item | (item [x @rest]) (*ok x rest) | (item _) *fail)
     (FUNCTION many | (many xs k) (MATCH (item xs) | (*ok _ rest) (many rest (+ k 1)) | *fail k))
     (many (range 0 n) 0)`,
    SIZE,
  ],
  "going back to the list before the last": [
    `(WITH-LOOP go | k <= n | now <= [] | before <= []
       (IF (= k 0) (size now) (IF (= (remainder k 4) 1) (go (- k 1) before before) (go (- k 1) [k @now] now))))`,
    SIZE / 2,
  ],
  "a table that reads itself": ["(size (fold [1] (range 1 n) -> table i [@table (+ i (get table (- i 1)))]))", SIZE],
  "trying a longer list and discarding it": [
    `(FUNCTION fits? | (fits? [x @_]) (< x 500))
     (size (fold [] (range 0 n) -> acc x (LET next <= [x @acc] (IF (fits? next) next acc))))`,
    500,
  ],
  "reading the middle of a list that is then discarded": [
    `(size (fold [0] (range 1 n) -> acc x
       (LET next <= [@acc x] (IF (> (get next (quotient (size next) 2)) 300) acc (IF (= (remainder x 2) 0) next acc)))))`,
    301,
  ],
  "backtracking with a path": [
    `(FUNCTION walk | (walk 0 path) (size path) | (walk k path) (+ (walk (- k 1) [@path k]) (walk 0 [@path 0])))
     (walk n [])`,
    SIZE + (SIZE * (SIZE + 1)) / 2,
  ],
  "putting an item back": [
    `(FUNCTION rises? | (rises? [a b @_]) (< a b) | (rises? _) false)
     (FUNCTION count | (count [] k) k | (count [x @rest] k) (count rest (IF (rises? [x @rest]) (+ k 1) k)))
     (count (range 0 n) 0)`,
    SIZE - 1,
  ],
  "leaving a walk early": [
    `(FUNCTION above | (above x rest) (DO (FOR y <= rest (WHEN (> y x) (TAIL-CALL abs y))) 0))
     (FUNCTION each | (each []) [] | (each [x @rest]) [(above x rest) @(each rest)])
     (size (each (range 0 n)))`,
    SIZE,
  ],
  "leaving a walk that has effects early": [
    `seen <= [] (FUNCTION above | (above x rest) (DO (FOR y <= rest (seen.push y) (WHEN (> y x) (TAIL-CALL abs y))) 0))
     (FUNCTION each | (each [] k) k | (each [x @rest] k) (each rest (+ k (min 1 (above x rest)))))
     (each (range 0 n) 0)`,
    SIZE - 1,
  ],
  "results that are spread into the next call": [
    `(FUNCTION step | (step k [_ @rest]) [(+ k 1) rest])
     (FUNCTION again | (again k []) [k []] | (again k xs) (step k xs))
     (FUNCTION count | (count k []) k | (count k xs) (count @(again @(step k xs))))
     (count 0 (range 0 n))`,
    SIZE,
  ],
  "a rest that is named and also looked into": [
    `(FUNCTION rises | (rises [a @(AS rest [b @_])] k) (rises rest (IF (< a b) (+ k 1) k)) | (rises _ k) k)
     (rises (range 0 n) 1)`,
    SIZE,
  ],
  "a merge that puts back the item which it did not take": [
    `(FUNCTION merge | (merge [] ys) ys | (merge xs []) xs
     | (merge [x @xs] [y @ys]) (IF (<= x y) [x @(merge xs [y @ys])] [y @(merge [x @xs] ys)]))
     (get (merge (range 0 n) (range 0 n)) n)`,
    SIZE / 2,
  ],
  "a longer list that is named and never read": [
    `(FUNCTION on-top | (on-top x xs) [x @xs])
     (FUNCTION pop | (pop [x @rest]) [x rest] | (pop xs) [0 xs])
     (WITH-LOOP go | xs <= [] | k <= 0
       (IF (= k n) (size xs) (LET spare <= (LET [_ rest] <= (pop xs) (on-top @(pop rest))) (go (on-top k xs) (+ k 1)))))`,
    SIZE,
  ],
  "a helper that only looks, on a list that goes on": [
    `(FUNCTION top | (top [x @_]) x | (top []) 0)
     (top (fold [] (range 0 n) -> stack _ (LET next <= (+ (top stack) 1) [next @stack])))`,
    SIZE,
  ],
};

describe.each(Object.entries(LINEAR))("%s", (_, [body, expected]) => {
  it("copies each item only a few times, with no warning", async () => {
    const source = `n <= ${SIZE}\n${body}`;
    const { value, copied } = await itemsCopied(compile(source).code);
    expect(value).toBe(expected);
    expect(copied).toBeLessThan(40 * SIZE);
    expect(compile(source).warnings).toEqual([]);
  });
});

it("counts the copies of a loop that does make them", async () => {
  const source = `(size (fold [] (range 0 ${SIZE}) -> acc x (IF (acc.includes x) acc [@acc x])))`;
  expect((await itemsCopied(compile(source).code)).copied).toBeGreaterThan((SIZE * SIZE) / 4);
});

describe("an item that is put back", () => {
  const walk = (end: string): string =>
    `(FUNCTION f | (f [a b @rest]) WHERE (< a b) (f [b @rest]) | (f xs) ${end}) (EXPORT | f)`;

  it("only moves the offset", async () => {
    expect(compile(walk("(size xs)")).code).not.toMatch(/window/i);
    expect((await load(walk("(size xs)"))).f([1, 2, 3, 0])).toBe(2);
  });

  it("makes a new list, where code gets hold of it", async () => {
    class Row extends Array {}
    expect((await load(walk("xs"))).f(Row.of(1, 2, 3, 0))).toStrictEqual([3, 0]);
  });
});

const copiesIn = (source: string): string[] =>
  compile(source).warnings.map(({ code, start, end }) => `${code} ${source.slice(start, end)}`);

it.each([
  ["rest", "(FUNCTION f | (f [] _) 0 | (f [_ @rest] look) (DO (look rest) (f rest look)))"],
  ["rest", "(FUNCTION f | (f [] _) 0 | (f [_ @rest] next) (f (next rest) next))"],
  ["xs", "(FUNCTION g | (g xs h) (h (size xs) xs)) (FUNCTION f | (f [] _) 0 | (f [_ @r] h) (DO (g r h) (f r h)))"],
  ["s", "(-> look xs (fold { a <= [] } xs -> s x (DO (look s) { a <= [@s.a x] })))"],
  ["s.a", "(-> look xs (fold { a <= [] } xs -> s x (DO (look s.a) { a <= [@s.a x] })))"],
  ["acc", "(-> xs (xs.reduce (-> acc x [@acc x]) []))"],
  ["acc", "(-> xs (fold [] xs -> acc x (acc.concat [x])))"],
  ["acc", "(-> xs (fold [] xs -> acc x (flatten [acc x])))"],
  ["xs", "(FUNCTION f | (f [] k) k | (f xs k) (f (xs.slice 1) (+ k 1)))"],
  ["o.xs", '(-> o ys (DO (FOR y <= ys (set! o "xs" [@o.xs y]))))'],
  ["o.xs", '(FUNCTION add! | (add! o y) (set! o "xs" [@o.xs y])) (-> o ys (DO (FOR y <= ys (add! o y))))'],
  ["s.a", "(-> xs (xs.reduce (-> s x { a <= [@s.a x] }) { a <= [] }))"],
  ["s", "ops <= { add <= (-> s x [x @s]) } (-> xs (fold [] xs -> acc x (ops.add acc x)))"],
  [
    "xs",
    `(ASYNC (FUNCTION add | (add xs x) [@xs (AWAIT x)]))
     (WITH-LOOP go | acc <= [] | k <= 0 (IF (< k 9) (go (AWAIT (add acc k)) (+ k 1)) acc))`,
  ],
  ["ys", "(FUNCTION f | (f [] k) (k []) | (f [x @rest] k) (f rest -> ys (k [x @ys])))"],
  ["ys", "(ASYNC (FUNCTION f | (f []) [] | (f [x @rest]) (LET ys <= (AWAIT (f rest)) [x @ys]))) (EXPORT | f)"],
  ["last", "(-> xs (fold [[]] xs -> [last @done] x [[@last x] @done]))"],
])("warns that each step copies %s in %s", (name, source) => {
  expect(copiesIn(source)).toEqual([`list-copied ${name}`]);
  expect(explain(source).filter(({ kind }) => kind === "copy")).toMatchObject([{ callee: name }]);
});

it.each([
  "(FUNCTION f | (f [left right]) [@(f left) @(f right)] | (f leaf) [leaf])",
  '(FUNCTION f | (f "" k) k | (f text k) (f (text.slice 1) (+ k 1)))',
  "(-> xs (fold [] xs -> seen x (IF (seen.includes x) seen [@seen x])))",
  "(-> look xs (fold [0 0 0] xs -> last x (DO (look last) [@(drop last 1) x])))",
  "(-> look xs (fold [0 0 0] xs -> row i (DO (look row) [@(take row i) 1 @(drop row (+ i 1))])))",
  "(FUNCTION f | (f tree path) (flat-map tree.kids -> kid (f kid (path.concat [kid]))))",
  `(FUNCTION insert | (insert [] x) [x] | (insert [y @ys] x) (IF (<= x y) [x y @ys] [y @(insert ys x)]))
   (-> xs (fold [] xs insert))`,
  '(FUNCTION add! | (add! o y) (set! o "xs" [@o.xs y])) (-> o (add! o 1))',
  "(-> rows (rows.map -> row i { a <= [@row.a i] }))",
  "(-> look prefix xs [(FOR x <= xs (look [@prefix x]))])",
  "(-> look xs (look (fold [] xs -> acc x [x @acc])))",
  "(FUNCTION f | (f [] acc look) (DO (look acc) (size acc)) | (f [x @rest] acc look) (f rest [x @acc] look))",
  `(-> cs (fold { word <= [] | all <= [] } cs -> s c
     (IF (= c " ") { word <= [] | all <= [@s.all s.word] } { @s | word <= [@s.word c] })))`,
])("does not warn of %s", (source) => {
  expect(copiesIn(source)).toEqual([]);
});

it("warns of a rest that passes through a `result.and-then` that is not inlined", () => {
  // A lambda with a rest parameter never is.
  const call = "(result.and-then (item xs) -> [_ rest] @_ (go rest))";
  const source = `(IMPORT (nuloop "result") | result <= * | *ok | *error)
    (FUNCTION item | (item [x @rest]) (*ok [x rest]) | (item _) (*error "end"))
    (FUNCTION go | (go xs) ${call}) (EXPORT | go)`;
  expect(copiesIn(source)).toEqual([`list-copied ${call}`]);
});

describe("a helper in another module", () => {
  const helpers = `(FUNCTION push | (push stack x) [x @stack]) (FUNCTION pop | (pop [x @stack]) [x stack])
    (FUNCTION emit | (emit state x) { @state | out <= (push state.out x) })
    (FUNCTION add-new | (add-new xs x) (IF (contains? xs x) xs [@xs x]))
    (EXPORT | push | pop | emit | add-new)`;
  it.each([
    ["(-> xs (fold [] xs push))", 1],
    ["(-> xs (fold { out <= [] } xs -> state x (emit state x)))", 1],
    ["(FUNCTION f | (f [] k) k | (f xs k) (LET [x rest] <= (pop xs) (f rest (+ k x))))", 1],
    ["(-> xs (fold [] xs add-new))", 0],
    ["(-> base xs (map xs -> x (push base x)))", 0],
    ["(FUNCTION f | (f tree path) (DO (FOR kid <= tree.kids (f kid (push path kid)))))", 0],
  ])("in %s gets %i warnings", (body, count) => {
    const source = `(IMPORT (file "./helpers") | push | pop | emit | add-new) ${body}`;
    const { warnings } = compile(source, among({ "helpers.nul": helpers }));
    expect(warnings.filter(({ code }) => code === "list-copied")).toHaveLength(count);
    expect(warnings.map(({ message }) => message).join()).not.toContain("copies `push`");
  });
});

it("carries no windows for a list that is split in halves", () => {
  const source = `(FUNCTION f | (f [x]) x | (f xs) (LET half <= (quotient (size xs) 2) (+ (f (take xs half)) (f (drop xs half)))))
    (EXPORT | f)`;
  expect(compile(source).code).not.toContain("Window");
});

it("takes a spread into an imported function that changes a list", () => {
  const helpers = "(FUNCTION add | (add x xs) [@xs x]) (EXPORT add)";
  const source = '(IMPORT (file "./helpers") | add) (FUNCTION f | (f pair) [@(add @pair) 0]) (EXPORT f)';
  expect(compile(source, among({ "helpers.nul": helpers })).warnings).toEqual([]);
});

it.each<[string, unknown]>([
  ['(size (js.Object.keys (fold (drop (JS "[1, , 3]") 1) (range 0 20) -> xs n [n @xs])))', 22],
  [
    "(WITH-LOOP go | xs <= (range 0 40) | k <= 0 (LET ys <= (drop xs 0) (IF (< k 3) (go ys (+ k 1)) (same? xs ys))))",
    false,
  ],
  ["((-> [x @rest] (DO other <= (IF x rest []) (rest.push x) (size other))) [1 2 3])", 3],
  ['((-> queue (DO [head @others] <= queue (set! queue "length" 0) [head (size others)])) [1 2 3])', [1, 2]],
  [
    `xs <= (range 0 40)
     (FUNCTION skip | (skip [0 @rest]) (skip rest) | (skip other) other)
     (WITH-LOOP go | ys <= xs (MATCH ys | [x @rest] (IF (< x 3) (go (skip rest)) (DO (xs.fill 0) (get rest 0)))))`,
    4,
  ],
  [
    `Stack <= (JS "class Stack extends Array {}")
     (WITH-LOOP go | ys <= (Stack.from (range 0 40)) | n <= 0
       (MATCHES [ys n] | [[_ @rest] 0] (go rest 1) | [[x @rest] 1] (go [x @rest] 2) | _ (instance? ys Stack)))`,
    false,
  ],
  [
    `(FUNCTION f | (f 0 acc) acc | (f n acc) (f (- n 1) [@acc (crash "too late")]))
     (TRY (f 2 js.NaN) | error error.name)`,
    "TypeError",
  ],
  [
    `(FUNCTION total | (total xs) (sum xs))
     (WITH-LOOP go | xs <= [] | k <= 0 (IF (= k 5) xs (LET next <= (+ (total xs) 1) (go [next @xs] (+ k 1)))))`,
    [16, 8, 4, 2, 1],
  ],
  [
    `(FUNCTION same | (same s) s)
     end <= (fold { a <= [] } (range 0 40) -> s x { a <= [x @s.a] })
     [(same? end.a end.a) (js.Array.isArray end.a) (same? (same end) end)]`,
    [true, true, true],
  ],
  ["((-> (AS all [_ @rest]) [(FOR x <= rest (DO (set! all 2 0) x))]) [1 2 3])", [2, 3]],
  [
    `(FUNCTION f | (f a b) [a b]) (FUNCTION g | (g x) x) [(f @(g [1])) (f @(g "xyz")) (f @(g [1 2]))]`,
    [
      [1, undefined],
      ["x", "y"],
      [1, 2],
    ],
  ],
  [
    `(ASYNC (FUNCTION f | (f k) { then <= (JS "function (done) { done(Array.isArray(this.a)) }")
       | a <= (fold { a <= [] } (range 0 k) -> s x { a <= [x @s.a] }).a }))
     [(AWAIT (f 40))]`,
    [true],
  ],
  ["(FUNCTION f | (f [_ @rest]) [@(TAIL-CALL size rest) 0]) (f [1 2 3])", 2],
  [
    `(FUNCTION f | (f 0 a _) (take a 3) | (f n _ c) (MATCHES [c c] | [[x @r] [_ @[y @s]]] (f (- n 1) [y @s] [x @r])))
     (f 2 [] (range 0 40))`,
    [1, 2, 3],
  ],
])("gives what the machine gives for %s", async (source, expected) => {
  expect(await valueOf(source)).toEqual(expected);
  expect((await loadOnMachine({ "main.nul": source })).default).toEqual(expected);
});

it.each([
  ["`walk` on line 1", "(FUNCTION walk | (walk [] _) 0 | (walk [_ @rest] f) (DO (f rest) (walk rest f)))"],
  [
    "`fold` on line 3",
    `(FUNCTION add | (add xs x) (DO (js.f xs) [@xs x]))
     (WITH-LOOP other | k <= 0 (IF (< k 9) (other (+ k 1)) k))
     (fold [] (range 0 9) add)`,
  ],
  [
    "`outer` on line 1",
    `(WITH-LOOP outer | xs <= [] | k <= 0
       (IF (< k 9) (WITH-LOOP inner | j <= 0 (IF (< j 2) (DO (js.f xs) (inner (+ j 1))) (outer [k @xs] (+ k 1)))) 0))`,
  ],
  ["`FOR` on line 2", 'box <= { xs <= [] }\n(FOR x <= (range 0 9) (set! box "xs" [@box.xs x]))'],
  ["`go` on line 1", "(WITH-LOOP go | xs <= [] (IF (< (size xs) 9) (go (xs.concat [1])) xs))"],
])("names %s as the loop that copies", (loop, source) => {
  const { warnings } = compile(source, { checkTypes: false });
  expect(warnings.map(({ message }) => /each step of (.*) copies/.exec(message)?.[1])).toEqual([loop]);
});

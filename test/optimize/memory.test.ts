/** What recursion costs, shown by a small heap or by sizes at which quadratic work would never end. Nothing is timed. */
import v8 from "node:v8";
import { afterEach, describe, expect, it, vi } from "vitest";
import { COMMAND, Workspace, printed } from "../support/workspace.ts";
import { BOTH_LIMITS, load, valueOf } from "../programs/support.ts";

// Each recursion takes five million steps, and even the smallest pending calls would need over 100 MB.
const CONSTANT_MEMORY = `
(IMPORT (file "./other") | bounce | relay)
steps <= 5_000_000

(log (WITH-LOOP loop | n <= steps (IF (= n 0) "self" (loop (- n 1)))))

(MUTUALLY-RECURSIVE
  (FUNCTION ping | (ping 0) "mutual" | (ping n) (pong (- n 1) n))
  (FUNCTION pong | (pong n _) (ping n)))
(log (ping steps))

(FUNCTION unknown | (unknown _ 0) "unknown" | (unknown f n) (f f (- n 1)))
(log (unknown unknown steps))

(FUNCTION across | (across 0) "modules" | (across n) (bounce across (- n 1)))
(log (across steps))

(FUNCTION leave | (leave 0) "TAIL-CALL" | (leave n) (TRY (+ 1 (TAIL-CALL leave (- n 1))) | _ "caught"))
(log (leave steps))

(FUNCTION highest | (highest 0) 0 | (highest n) (max n (highest (- n 1))))
(FUNCTION lowest | (lowest 0) 9 | (lowest n) (min (lowest (- n 1)) n))
(FUNCTION count | (count 0) 0 | (count n) (add32 1 (count (- n 1)) 1))
(FUNCTION parity | (parity 0) 0 | (parity n) (bit-xor n (parity (- n 1))))
(log (highest steps) (lowest steps) (count steps) (parity steps))

table <= { next <= (-> self n (IF (= n 0) "methods" (self.next self (- n 1)))) }
(log (table.next table 1_000_000))

(ASYNC (FUNCTION serve | (serve 0) "AWAIT" | (serve n) (DO (AWAIT null) (AWAIT (relay serve (- n 1))))))
(log (AWAIT (serve 300_000)))
`;

it("runs every kind of tail call, and accumulating operators, in a heap of 32 MB", async () => {
  const workspace = new Workspace({
    "main.nul": CONSTANT_MEMORY,
    "other.nul":
      "(FUNCTION bounce | (bounce back n) (back n)) (ASYNC (FUNCTION relay | (relay back n) (AWAIT (back n)))) (EXPORT bounce relay)",
    "waits.nul": "(FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (- n 1)))) (sum 5_000_000)",
  });
  const run = (file: string) => workspace.node("--max-old-space-size=32", COMMAND, "run", file);
  const [constant, waits] = await Promise.all([run("main.nul"), run("waits.nul")]);
  expect(constant).toEqual(
    printed("self\nmutual\nunknown\nmodules\nTAIL-CALL\n5000000 1 10000000 5000000\nmethods\nAWAIT\n"),
  );
  // The heap really is too small for calls that are kept.
  expect(waits.stderr).toMatch(/RangeError: too much recursion in `sum`/);
});

describe.each(BOTH_LIMITS)("runaway recursion, with %s", (_, limits) => {
  it.each([
    ["a function", "(FUNCTION run-away | (run-away n) (+ 1 (run-away n))) (run-away 0)"],
    ["a loop", "(WITH-LOOP run-away | n <= 0 (+ 1 (run-away n)))"],
    ["a map", "(FUNCTION run-away | (run-away n) (map [n n] -> x (run-away x))) (run-away 0)"],
    ["a function value", "(FUNCTION run-away | (run-away f) (+ 1 (f f))) (run-away (get [run-away] 0))"],
    ["an ASYNC function", "(ASYNC (FUNCTION run-away | (run-away n) (+ 1 (AWAIT (run-away n))))) (AWAIT (run-away 0))"],
    ["a TRY", "(FUNCTION run-away | (run-away n) (TRY (run-away n) | 0 0)) (run-away 0)"],
  ])("in %s ends in a RangeError that names it", async (_, source) => {
    const failure = valueOf(source, { ...limits, maxDepth: 5000 });
    await expect(failure).rejects.toThrow(RangeError);
    await expect(failure).rejects.toThrow(/run-away.* 5000 /);
  });

  it("leaves the function as good as before, up to the limit", async () => {
    const source = "(FUNCTION depth | (depth 0) 0 | (depth n) (+ 1 (depth (- n 1)))) (EXPORT depth)";
    const { depth } = await load(source, { ...limits, maxDepth: 5000 });
    expect(() => depth(5010)).toThrow(RangeError);
    expect(depth(4990)).toBe(4990);
  });
});

describe("runaway recursion that holds much memory", () => {
  afterEach(() => vi.restoreAllMocks());

  it.each([
    ["in a fold", "(FUNCTION f | (f _ 0) 0 | (f g n) (fold 1 [(- n 1) 0] -> a x (+ a (f g x))))"],
    ["through a value", "(FUNCTION f | (f _ 0) 0 | (f g n) (+ 1 (g g (- n 1))))"],
  ])("%s is stopped before the default limit", async (_, source) => {
    const { f } = await load(`${source} (EXPORT f)`);
    let used = 0;
    vi.spyOn(v8, "getHeapStatistics").mockImplementation(
      () => ({ used_heap_size: (used += 1e6), heap_size_limit: 1e11 }) as any,
    );
    expect(() => f(f, -1)).toThrow(/recursion in `f`: more than 2\d{6} calls/);
    expect(f(f, 10_000)).toBe(10_000);
  });
});

describe("a runaway that would fill the heap", () => {
  const RUNAWAYS = {
    "a known function": "(FUNCTION f | (f xs) (+ (f (held)) (size xs))) start <= (-> (f []))",
    "a function value": "(FUNCTION f | (f g xs) (+ (g g (held)) (size xs))) start <= (-> (f f []))",
    "an ASYNC function": "(ASYNC (FUNCTION f | (f xs) (+ (AWAIT (f (held))) (size xs)))) start <= (-> (f []))",
    "a function that calls another deep one": `start <= (-> (WITH-LOOP f | n <= 0 | xs <= []
      (+ (IF (remainder n 20) 0 (sum 2000)) (f (+ n 1) (held)) (size xs))))`,
  };

  it.each<[keyof typeof RUNAWAYS, number, string[]]>([
    ["a known function", 40, []],
    ["a known function", 4000, ["--max-depth", "50_000_000"]],
    ["a known function", 4000, ["--vm"]],
    ["a function value", 40, []],
    ["a function value", 4000, []],
    ["an ASYNC function", 400, []],
    ["an ASYNC function", 4000, ["--vm"]],
    ["a function that calls another deep one", 1000, []],
  ])("in %s that holds %i items ends in a RangeError, and the program goes on %j", async (kind, size, flags) => {
    const workspace = new Workspace({
      "main.nul": `(FUNCTION held | (held) (range 0 ${size}))
        (FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (- n 1))))
        ${RUNAWAYS[kind]}
        (TRY (AWAIT (start)) | error (log error.name (error.message.startsWith "too much recursion") (sum 20_000)))`,
    });
    const outcome = await workspace.node("--max-old-space-size=128", COMMAND, "run", ...flags, "main.nul");
    expect(outcome).toEqual(printed("RangeError true 200010000\n"));
  });
});

it("goes almost ten million deep in a heap of 1 GB, and again before the first frames are collected", async () => {
  const workspace = new Workspace({
    "main.nul": "(FUNCTION f | (f 0) 0 | (f n) (+ (min n 1) (f (- n 1)))) (log (f 9_999_000) (f 9_999_000))",
  });
  const outcome = await workspace.node("--max-old-space-size=1024", COMMAND, "run", "main.nul");
  expect(outcome).toEqual(printed("9999000 9999000\n"));
});

it("leaves deep recursion on JavaScript's stack when heap frames are off", async () => {
  const source = "(FUNCTION depth | (depth 0) 0 | (depth n) (+ 1 (depth (- n 1)))) (EXPORT depth)";
  const { depth } = await load(source, { heapFrames: false });
  expect(depth(100)).toBe(100);
  expect(() => depth(1e6)).toThrow(/call stack/);
});

describe("lists take constant time a step", () => {
  const SIZE = 500_000;
  // Frozen, so that a change to the caller's list would throw.
  const numbers = Object.freeze(Array.from({ length: SIZE }, (_, index) => index));
  const SUM = (SIZE * (SIZE - 1)) / 2;

  /** Each program's `f` is given `numbers`. A list is compared by its size and its last item. */
  it.each<[string, string, unknown]>([
    [
      "walking in a loop",
      "(FUNCTION f | (f all) (WITH-LOOP go | xs <= all | sum <= 0 (MATCH xs | [] sum | [x @rest] (go rest (+ sum x)))))",
      SUM,
    ],
    ["walking on heap frames", "(FUNCTION f | (f []) 0 | (f [x @rest]) (+ x (f rest)))", SUM],
    ["walking two at a time", "(FUNCTION f | (f [a b @rest]) (+ a b (f rest)) | (f _) 0)", SUM],
    ["walking out at the end", `(FUNCTION f | (f [${SIZE - 3} @rest]) rest | (f [_ @rest]) (f rest))`, [2, SIZE - 1]],
    [
      "walking in a group",
      `(MUTUALLY-RECURSIVE (FUNCTION f | (f []) [] | (f [x @rest]) [x @(skip rest)])
                           (FUNCTION skip | (skip []) [] | (skip [_ @rest]) (f rest)))`,
      [SIZE / 2, SIZE - 2],
    ],
    ["building", "(FUNCTION f | (f []) [] | (f [x @rest]) [(* 2 x) @(f rest)])", [SIZE, 2 * (SIZE - 1)]],
    ["building backwards", "(FUNCTION f | (f []) [] | (f [x @rest]) [@(f rest) x])", [SIZE, 0]],
    [
      "growing",
      `(FUNCTION onto | (onto acc []) acc | (onto acc [x @rest]) (onto [@acc x] rest))
       (FUNCTION f | (f all) (onto all all))`,
      [2 * SIZE, SIZE - 1],
    ],
    ["growing in a fold", "(FUNCTION f | (f all) (fold [] all -> acc x [@acc x]))", [SIZE, SIZE - 1]],
    [
      "merging",
      `(FUNCTION merge
       | (merge [] ys) ys
       | (merge xs []) xs
       | (merge [x @xs] [y @ys]) (IF (<= x y) [x @(merge xs [y @ys])] [y @(merge [x @xs] ys)]))
       (FUNCTION f | (f all) (merge all all))`,
      [2 * SIZE, SIZE - 1],
    ],
  ])("%s", async (_, source, expected) => {
    const result = (await load(`${source} (EXPORT f)`)).f(numbers);
    expect(Array.isArray(result) ? [result.length, result.at(-1)] : result).toEqual(expected);
  });
});

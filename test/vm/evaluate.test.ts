import { describe, expect, test } from "vitest";
import { CompileError, evaluate, StepLimitError } from "../../src/vm/index.ts";
import { listBytecode } from "../../src/vm/listing.ts";

const run = async (source, options = {}) => (await evaluate(source, { filename: "main.nul", ...options })).default;
const failure = (source, options = {}) => run(source, options).then(expect.unreachable, (error) => error);
const withFiles = (files) => ({ readFile: (path) => files[path] });

const SPIN = "(FUNCTION spin | (spin) (spin))\n";

describe("exports", () => {
  test("have JavaScript's spellings, and the last value as the default", async () => {
    const exports = await evaluate("(TYPE T | *no-value) even? <= 1 (EXPORT | *no-value | even?) 3");
    expect(exports).toEqual({ NoValue: { $: "no-value" }, isEven: 1, default: 3 });
  });

  test("functions are ordinary ones", async () => {
    const { pair, rest, wide } = await evaluate(`
      (FUNCTION pair | (pair a b) [a b])
      (FUNCTION rest | (rest a @more) [a more])
      (FUNCTION wide | (wide a b c d e) e)
      (EXPORT | pair | rest | wide)`);
    expect([pair.length, rest.length, wide.length]).toEqual([2, 1, 5]);
    expect([pair(1), pair(1, 2, 3), rest(1, 2, 3), wide(1, 2, 3, 4, 5)]).toEqual([
      [1, undefined],
      [1, 2],
      [1, [2, 3]],
      5,
    ]);
    expect(Reflect.ownKeys(pair)).toEqual(["length", "name"]);
  });

  test("a proxy of a function is never bypassed", async () => {
    const globals = { wrap: (f) => new Proxy(f, { apply: () => "proxied" }) };
    expect(await run("((-> f (f)) (js.wrap (-> 1)))", { globals })).toBe("proxied");
  });
});

describe("calls", () => {
  test("tail calls keep no frames, whatever the callee", async () => {
    const source = `
      (IMPORT (file "./other") | bounce)
      (FUNCTION wide | (wide n a b c d e f g @more) (LET x <= [n n n n n n n n n n] (bounce (- n 1) a)))
      holder <= { step <= (-> n k (wide n k 0 0 0 0 0 0 0)) }
      (FUNCTION start | (start 0) "end" | (start n) (TAIL-CALL holder.step n start))
      (start 10_000)`;
    const files = withFiles({ "other.nul": "(FUNCTION bounce | (bounce n k) (k @[n])) (EXPORT | bounce)" });
    expect(await run(source, { ...files, maxDepth: 2 })).toBe("end");
  });

  test("recursion through map, filter and fold stays off JavaScript's stack, also when they are values", async () => {
    const source = `
      each <= map
      (FUNCTION down
      | (down 0) 0
      | (down n) (fold 1 (each (filter [n] -> _ true) -> m (down (- m 1))) +))
      (down 50_000)`;
    expect(await run(source)).toBe(50_000);
  });

  test("the limit on pending calls is exact, and names the function that recurses", async () => {
    const sum = "(FUNCTION less | (less n) (- n 1)) (FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (less n))))";
    expect(await run(`${sum} (sum 1000)`, { maxDepth: 1000 })).toBe(500_500);
    const error = await failure(`${sum} (sum 1001)`, { maxDepth: 1000 });
    expect(String(error)).toBe("RangeError: too much recursion in `sum`: more than 1000 calls are pending");
    expect(await run(`${sum} [(TRY (sum 2000) | { name } name) (sum 3)]`, { maxDepth: 1000 })).toEqual([
      "RangeError",
      6,
    ]);
  });

  test("a handler still has the variables around its TRY", async () => {
    expect(await run("[(LET x <= 1 | o <= { a <= null } (TRY o.a.b | _ x))]")).toEqual([1]);
  });

  test("a loop that is left early closes its iterator, inside the TRY around it", async () => {
    const events = [];
    function* items(name) {
      try {
        yield* [1, 2];
      } finally {
        events.push(`close ${name}`);
      }
    }
    const globals = { items, note: (event) => events.push(event) };
    await run(
      `(TRY (map (js.items "map") -> x (throw x)) | x (js.note x))
       ((-> (DO (FOR a <= (js.items "outer") (FOR b <= (js.items "inner") (TAIL-CALL js.note "left"))) 0)))`,
      { globals },
    );
    expect(events).toEqual(["close map", 1, "close inner", "close outer", "left"]);
  });

  test("an ASYNC function runs at once up to its first AWAIT, and jumps keep no frames", async () => {
    const source = `
      events <= []
      (MUTUALLY-RECURSIVE
        (ASYNC (FUNCTION tick | (tick 0) "end" | (tick n) (tock (AWAIT (- n 1)))))
        (ASYNC (FUNCTION tock | (tock n) (tick n))))
      later <= ((ASYNC -> (DO (events.push 1) (AWAIT (tick 20_000)) (events.push 3))))
      (events.push 2)
      (AWAIT later)
      events`;
    expect(await run(source, { maxDepth: 2 })).toEqual([1, 2, 3]);
  });

  test("flat input of any length", async () => {
    const numbers = (count) => Array.from({ length: count }, (_, index) => index);
    const clauses = numbers(10_000).map((n) => `| ${n} ${-n}`);
    const bindings = numbers(10_000).map((n) => `v${n + 1} <= (+ v${n} 1)`);
    const source = `[(size [${numbers(100_000).join(" ")}]) (+ ${numbers(10_000).join(" ")})
      (MATCH 9999 ${clauses.join(" ")}) (LET v0 <= 0 ${bindings.join(" ")} v10000)]`;
    expect(await run(source)).toEqual([100_000, 49_995_000, -9999, 10_000]);
  });
});

describe("traces", () => {
  test("show each call's place, and the tail calls that its frame replaced", async () => {
    const error = await failure(`(FUNCTION fall | (fall 0) (crash "floor") | (fall n) (fall (- n 1)))
(FUNCTION climb | (climb 0) (+ 1 (fall 1234)) | (climb n) (+ 1 (climb (- n 1))))
(map [3] -> n (TRY (climb n) | "another" 0))`);
    expect(error.stack.split("\n")).toEqual([
      "Error: floor",
      "    at fall (main.nul:1:27) [replaced 1,234 tail calls]",
      "    at climb (main.nul:2:34)",
      "    at climb (main.nul:2:64)",
      "    ... the same 2 more times",
      "    at lambda (main.nul:3:20)",
      "    at top level (main.nul:3:1)",
    ]);
  });

  test("go on through JavaScript's frames and across AWAIT", async () => {
    const error = await failure(`(ASYNC (FUNCTION later | (later) (DO (AWAIT 1) [([1].map -> x (x.a.b))])))
(AWAIT (later))`);
    expect(error.stack.split("\n").slice(1)).toEqual([
      "    at lambda in later (main.nul:1:63)",
      "    at later (main.nul:1:49)",
      "    at top level (main.nul:2:1)",
    ]);
  });

  test("keep the frames of the JavaScript that threw", async () => {
    function broken() {
      throw new Error("host");
    }
    const { stack } = await failure("(js.broken)", { globals: { broken } });
    expect(stack).toMatch(/^Error: host\n {4}at Object.broken .*\n {4}at top level \(main.nul:1:1\)$/);
  });

  test("a value that is no Error is thrown as it is", async () => {
    expect(await failure("(throw [1])")).toEqual([1]);
  });
});

describe("maxSteps", () => {
  const globals = {
    swallow(callback) {
      try {
        callback();
      } catch {
        return "swallowed";
      }
    },
    endless: { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) },
    never: new Promise(() => {}),
  };

  test.each([
    "(spin)",
    "(TRY (spin) | _ 0)",
    "(WITH-LOOP again (TRY (spin) | _ (again)))",
    "(TRY ([1].map -> _ (spin)) | _ 0)",
    "(js.swallow spin)",
    "(TRY (AWAIT ((ASYNC -> (DO (AWAIT 1) (spin))))) | _ 0)",
    "(DO ((ASYNC -> (DO (AWAIT 1) (spin)))) (AWAIT js.never))",
    "(WITH-LOOP again (DO (AWAIT 1) (again)))",
    "(FOR _ <= js.endless 0)",
    "[@js.endless]",
    "(reverse js.endless)",
    "(range 0 1e12)",
  ])("stops %s", async (program) => {
    const box = { isReached: false };
    const source = `${SPIN}${program}\n(set! js.box "isReached" true)`;
    const error = await failure(source, { maxSteps: 5000, globals: { ...globals, box } });
    expect(error).toBeInstanceOf(StepLimitError);
    expect(error.message).toContain("5000");
    expect(box.isReached).toBe(false);
  });

  test("is exact", async () => {
    const source = "(WITH-LOOP down | n <= 49_999 (IF (= n 0) n (down (- n 1))))";
    expect(await run(source, { maxSteps: 50_000 })).toBe(0);
    expect(await failure(source, { maxSteps: 49_999 })).toBeInstanceOf(StepLimitError);
  });

  test("also holds for later calls of the exports", async () => {
    const { spin, slow } = await evaluate(`${SPIN} slow <= (ASYNC -> (spin)) (EXPORT | spin | slow)`, {
      maxSteps: 100,
    });
    expect(spin).toThrow(StepLimitError);
    await expect(slow()).rejects.toThrow(StepLimitError);
  });

  test.each([-1, NaN, "10"])("%s is refused", async (maxSteps) => {
    expect((await failure("1", { maxSteps })).message).toContain("maxSteps must be a number");
  });
});

describe("the outside", () => {
  test("globals replaces js", async () => {
    expect(await run("[js.answer js.Math]", { globals: { answer: 42 } })).toEqual([42, undefined]);
    expect(await run("(js.Math.sqrt 4)")).toBe(2);
  });

  test("JS is refused before anything runs, also in an import", async () => {
    const events = [];
    const files = withFiles({ "first.nul": "(js.push 1)", "second.nul": '\n(-> (JS "1"))' });
    const error = await failure('(IMPORT (file "./first")) (IMPORT (file "./second"))', { ...files, globals: events });
    expect(error).toBeInstanceOf(CompileError);
    expect(error.diagnostics).toMatchObject([{ code: "js-needs-eval", file: "second.nul", line: 2, column: 5 }]);
    expect(events).toEqual([]);
  });

  test("in a cycle, reading a definition that has not run throws", async () => {
    const main = '(IMPORT (file "./other") | copy) early <= 1 (EXPORT | early) copy';
    const other = '(IMPORT (file "./main") | early) copy <= early (EXPORT | copy)';
    const error = await failure(main, withFiles({ "main.nul": main, "other.nul": other }));
    expect(String(error)).toBe("ReferenceError: `early` was read before its definition had run");
  });

  test("JavaScript's exports are live, and must exist", async () => {
    const counter = { count: 0, bump: () => counter.count++ };
    const options = { importJavaScript: () => counter };
    expect(await run('(IMPORT (javascript "c") | count | bump) [count (bump) count]', options)).toEqual([0, 0, 1]);
    expect((await failure('(IMPORT (javascript "c") | missing)', options)).message).toContain("`missing`");
  });
});

test("the listing", () => {
  const source = "(FUNCTION sum\n| (sum 0) 0\n| (sum n) (TRY (+ n (sum (- n 1))) | _ (sum 0)))\n(sum 3)";
  expect(listBytecode(source, { filename: "sum.nul" })).toMatchSnapshot();
});

describe("ASYNC recursion", () => {
  const DIVE = "(ASYNC (FUNCTION dive | (dive 0) (js.floor) | (dive n) (+ 1 (AWAIT (dive (- n 1))))))\n";

  test("runs to its first wait at any depth", async () => {
    const seen: string[] = [];
    const globals = { floor: () => seen.push("floor"), after: () => seen.push("after") };
    expect(await run(`${DIVE} waiting <= (dive 30_000) (js.after) (AWAIT waiting)`, { globals })).toBe(30_001);
    expect(seen).toEqual(["floor", "after"]);
  });

  test("is bounded by maxDepth and maxSteps", async () => {
    expect(await failure(`${DIVE}(AWAIT (dive -1))`, { maxDepth: 1000 })).toBeInstanceOf(RangeError);
    expect(await failure(`${DIVE}(AWAIT (dive -1))`, { maxSteps: 1000 })).toBeInstanceOf(StepLimitError);
  });

  test("takes a call that is awaited last as a tail call, but not under TRY", async () => {
    const loop = (body: string) => `(ASYNC (FUNCTION f | (f 0) (throw 7) | (f n) ${body})) (AWAIT (f 6000))`;
    expect(await failure(loop("(AWAIT (f (- n 1)))"), { maxDepth: 10 })).toBe(7);
    expect(await run(loop("(TRY (AWAIT (f (- n 1))) | e (+ e 1))"))).toBe(8);
  });
});

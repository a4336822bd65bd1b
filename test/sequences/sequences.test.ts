/** What sequences promise beyond their items: depth, memory, errors, and what the tools say of them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile, explain, Program } from "../../src/index.ts";
import { evaluate } from "../../src/vm/index.ts";
import { among, type Exports, load, loadJavaScript, loadOnMachine, many } from "../programs/support.ts";
import { SMALLEST_LIMITS, type Sources, valueOf } from "../programs/support.ts";
import { COMMAND, printed, ROOT, Workspace } from "../support/workspace.ts";

const LIBRARY = '(IMPORT (nuloop "sequence") | sequence <= *)\n';
const DEPTH = 20_000;

const linked = (sources: Sources) => loadJavaScript(new Program(among(sources)).bundle("main.nul", {}).code);

describe.each<[string, (sources: Sources) => Promise<Exports>]>([
  ["compiled", load],
  ["with the smallest limits", (sources) => load(sources, SMALLEST_LIMITS)],
  ["linked", linked],
  ["on the machine", loadOnMachine],
])("%s", (_, run) => {
  const result = async (source: string) => (await run({ "main.nul": LIBRARY + source })).default;

  it("walks a deep tree across modules, and lists that it cuts and grows, in linear time", async () => {
    const { default: totals } = await run({
      "around.nul": "(FUNCTION around | (around walk left x) (SEQUENCE @(walk left) x)) (EXPORT | around)",
      "main.nul": `(IMPORT (file "./around") | around)
        (FUNCTION walk | (walk null) [] | (walk [left x]) (around walk left x))
        (FUNCTION items | (items []) [] | (items [x @rest]) (SEQUENCE x @(items rest)))
        (FUNCTION sizes | (sizes n xs) (SEQUENCE (size xs) (WHEN (> n 1) @(sizes (- n 1) [@xs n]))))
        all <= (range 0 ${DEPTH})
        (map [(walk (fold null all -> left x [left x])) (items all) (sizes ${DEPTH} [])] -> each (fold 0 each +))`,
    });
    expect(totals).toEqual(Array(3).fill((DEPTH * (DEPTH - 1)) / 2));
  });

  it("keeps the order of a deep walk whose levels differ, that rises and falls, and that is left early", async () => {
    const around = (n: number): number[] => {
      const [before, after] = [[] as number[], [] as number[]];
      for (; n > 0; n--) {
        if (n % 7 === 0) before.push(-n);
        if (n % 100 === 1) after.push(0, 0);
        if (n % 500 !== 3) after.push(n);
      }
      return [...before, ...after.reverse()];
    };
    const source = `(FUNCTION zeros | (zeros 0) [] | (zeros n) (SEQUENCE @(zeros (- n 1)) 0))
      (FUNCTION around
      | (around 0) []
      | (around n) WHERE (= (remainder n 500) 3) (SEQUENCE (WHEN (= (remainder n 7) 0) (- n)) @(around (- n 1)))
      | (around n) WHERE (= (remainder n 7) 0) (SEQUENCE (- n) @(around (- n 1)) n @(zeros (IF (= (remainder n 100) 1) 2 0)))
      | (around n) WHERE (= (remainder n 999) 0) (SEQUENCE (FOR m <= [(- n 1)] @(around m)) n (WHEN (= (remainder n 100) 1) 0 0))
      | (around n) (SEQUENCE @(around (- n 1)) n (WHEN (= (remainder n 100) 1) @(zeros 2))))
      [[@(around 3000)] [@(SEQUENCE @(sequence.take (around 3000) 500) @(around 600))] (size [@(zeros ${DEPTH})])]`;
    expect(await result(source)).toEqual([around(3000), [...around(3000).slice(0, 500), ...around(600)], DEPTH]);
  });

  it("keeps for each waiting level all that it will still use", async () => {
    const source = `(FUNCTION walk
      | (walk 0 _ _) []
      | (walk n a b) WHERE (= (remainder n 300) 0) (SEQUENCE @(walk (- n 1) b a) -1)
      | (walk n a b) WHERE (> n 2000) (SEQUENCE @(walk (- n 1) b a) a)
      | (walk n a b) WHERE (> n 1000) (SEQUENCE (WHEN (> n 0) @(walk (- n 1) b a) a) @[] b)
      | (walk n a b) (SEQUENCE (WHEN (< n 0) a) @(walk (- n 1) b a) (WHEN (> a 1) n) b))
      [@(walk 3000 1 2)]`;
    const expected = Array.from({ length: 3000 }, (_, index) => {
      const [n, a, b] = index % 2 ? [index + 1, 1, 2] : [index + 1, 2, 1];
      return n % 300 === 0 ? [-1] : n > 2000 ? [a] : n > 1000 ? [a, b] : a > 1 ? [n, b] : [b];
    });
    expect(await result(source)).toEqual(expected.flat());
  });

  it("takes a tower of each lazy function", async () => {
    const stages = [
      "(sequence.map below abs)",
      "(sequence.filter below abs)",
      "(sequence.filter-map below abs)",
      "(sequence.flat-map below -> x [x])",
      "(sequence.take below 5)",
      "(sequence.take-while below abs)",
      "(sequence.drop below 0)",
      "(sequence.drop-while below not)",
      "(sequence.map (sequence.zip [0 0 0] below) sum)",
      "(sequence.map (sequence.indexed below) -> [_ x] x)",
      "(sequence.cache below)",
    ];
    const towers = stages.map((stage) => `[@(sequence.take (fold [1 2 3] (range 0 ${DEPTH}) -> below _ ${stage}) 2)]`);
    expect(await result(`[${towers.join(" ")}]`)).toEqual(stages.map(() => [1, 2]));
  });

  it("takes recursion through each function that reads, and through an ASYNC FOR", async () => {
    const lazily = "(SEQUENCE (down (- n 1)))";
    const steps = [
      `(sequence.first ${lazily})`,
      `(size (sequence.to-list ${lazily}))`,
      `(sequence.fold 0 ${lazily} +)`,
      `(sequence.find ${lazily} abs)`,
      "(IF (sequence.any? [n] -> _ (down (- n 1))) 1 0)",
      `(IF (sequence.all? (sequence.iterate 1 -> _ (- (down (- n 1)) 1)) abs) 0 1)`,
    ];
    const calls = steps.map((step) => `(DO (FUNCTION down | (down 0) 1 | (down n) ${step}) (down ${DEPTH}))`);
    const waiting = `(DO (ASYNC (FUNCTION down | (down 0) 1
      | (down n) (sum [(ASYNC (FOR x <= (ASYNC (SEQUENCE (AWAIT (down (- n 1))))) x))]))) (AWAIT (down ${DEPTH})))`;
    expect(await result(`[${calls.join(" ")} ${waiting}]`)).toEqual(Array(7).fill(1));
  });

  it("computes a cached item once, also from the items before it, and keeps a failure", async () => {
    const source = `made <= []
      box <= {}
      fibs <= (sequence.cache (SEQUENCE 0 1 (FOR [a b] <= (sequence.zip box.fibs (sequence.drop box.fibs 1))
        _ <= (made.push a) (+ a b))))
      (set! box "fibs" fibs)
      failing <= (sequence.cache (SEQUENCE 1 (throw (made.push "once"))))
      (set! box "circle" (sequence.cache (SEQUENCE @box.circle)))
      (FUNCTION attempt | (attempt items) (TRY [@items] | { message } message | thrown thrown))
      [[@(sequence.take fibs 7)] [@(sequence.take fibs 5)] (map [failing failing box.circle] attempt) made]`;
    expect(await result(source)).toEqual([
      [0, 1, 1, 2, 3, 5, 8],
      [0, 1, 1, 2, 3],
      [6, 6, "sequence.cache: an item needs itself"],
      [0, 1, 1, 2, 3, "once"],
    ]);
  });

  it("is an ordinary iterable to JavaScript, and no record to Nuloop", async () => {
    const source = `box <= {} (FUNCTION two | (two) (SEQUENCE 1 2)) one <= (two)
      [one box (SEQUENCE (box.walk.next)) (ASYNC (SEQUENCE 1 (js.Promise.resolve 2) 3))
       [(show [one (ASYNC (SEQUENCE))]) (= one one) (= one (two)) (= one {}) { @one }]]`;
    const [one, box, selfish, waiting, facts] = await result(source);
    expect(facts).toEqual(["[<sequence> <sequence>]", true, false, false, {}]);
    const walk = one[Symbol.iterator]();
    expect([walk.next().value, [...one], walk.return(7), [...walk]]).toEqual([1, [1, 2], { value: 7, done: true }, []]);
    box.walk = selfish[Symbol.iterator]();
    expect(() => box.walk.next()).toThrow("a walk of a sequence cannot be used by its own items");
    const turns = waiting[Symbol.asyncIterator]();
    const given = await Promise.all([turns.next(), turns.next(), turns.return(7), turns.next()]);
    expect(given.map(({ value }) => value)).toEqual([1, expect.any(Promise), 7, undefined]);
  });

  it("names the function and the argument that is wrong", async () => {
    const [module, spreading, waiting] = await result("[sequence (SEQUENCE @5) (ASYNC (SEQUENCE))]");
    for (const [name, f] of Object.entries<any>(module)) {
      const written = name
        .replace(/^is(.*)/, "$1\\?")
        .replace(/\B[A-Z]/, "-$&")
        .toLowerCase();
      expect(() => f(null, null, null)).toThrow(new RegExp(`^sequence\\.${written}: \\w+ must be .*, but it is null$`));
    }
    expect(() => module.take([], "1")).toThrow("sequence.take: n must be a number, but it is text");
    expect(() => module.zip([], 1)).toThrow("sequence.zip: others must be iterable, but it is 1");
    expect(() => [...module.flatMap([1], Math.abs)]).toThrow("sequence.flat-map: the result of f must be iterable");
    expect(() => module.first(waiting)).toThrow("sequence.first: items is asynchronous");
    expect(() => [...spreading]).toThrow("SEQUENCE: the value of `@` or FOR must be iterable, but it is 5");
  });
});

it("takes as many items as a list does", async () => {
  expect(await valueOf(`(fold 0 (SEQUENCE ${many(10_000, String)}) +)`)).toBe(49_995_000);
});

it("ends a runaway in a RangeError that names its function", async () => {
  const sources = [
    "(FUNCTION left | (left) (SEQUENCE @(left) 1)) [@(left)]",
    "(FUNCTION left | (left) (SEQUENCE (FOR x <= (left) x))) [@(left)]",
    "(FUNCTION left | (left) (ASYNC (SEQUENCE @(left) 1))) [(ASYNC (FOR x <= (left) x))]",
  ];
  const error = new RangeError("too much recursion in `left`: more than 1000 calls are pending");
  for (const source of sources) {
    await expect(valueOf(source, { maxDepth: 1000 })).rejects.toThrow(error);
    await expect(evaluate(source, { maxDepth: 1000 })).rejects.toThrow(error);
  }
  const endless = "(FUNCTION none | (none) (SEQUENCE @(none))) [@(none)]";
  await expect(evaluate(endless, { maxSteps: 1000 })).rejects.toThrow("more than 1000 steps");
});

it("runs endless sequences, and ends a runaway, in a heap of 32 MB", async () => {
  const space = new Workspace({
    "main.nul": `${LIBRARY}(FUNCTION from | (from n) (SEQUENCE next <= (+ n 1) n (WHEN next @(from next))))
      (FUNCTION ticks | (ticks n) (ASYNC (SEQUENCE _ <= (AWAIT n) (WHEN (= n 0) n) (WHEN (> n 0) @(ticks (- n 1))))))
      (FUNCTION left | (left held) (SEQUENCE @(left (range 0 100)) held))
      (log (sequence.first (sequence.drop (sequence.zip (from 0) (sequence.iterate 0 abs)) 2_000_000)))
      (ASYNC (FOR n <= (ticks 500_000) (log n)))
      (TRY [@(left [])] | error error.name)`,
  });
  expect(await space.node("--max-old-space-size=32", COMMAND, "run", "main.nul")).toEqual(
    printed('[2000000 0]\n0\n"RangeError"\n'),
  );
});

it("is walked and shown by a module that knows nothing of it", async () => {
  const old = await loadJavaScript(readFileSync(join(ROOT, "fixtures/released/modules/values.mjs"), "utf8"));
  const [one, other] = await valueOf("[(SEQUENCE 1 @[2]) (SEQUENCE 1 @[2])]");
  expect([old.$less$plus$greater(one, other), old.describe(one), old.isAlike(one, other)]).toEqual([
    [1, 2, 1, 2],
    "<sequence>",
    false,
  ]);
});

describe("@ of a function that makes a sequence", () => {
  const source = `(FUNCTION walk | (walk null) [] | (walk [left x right]) (SEQUENCE @(walk left) x @(walk right)))
    (EXPORT | walk)`;
  const tree = [[null, 1, null], 2, [null, 3, [null, 4, null]]];

  it("goes straight into it, and the function keeps its name in a trace", async () => {
    expect(compile(source).code).toContain("return $giveSequence(");
    const { walk } = await load(source);
    expect([...walk(tree)]).toEqual([1, 2, 3, 4]);
    const space = new Workspace({ "main.nul": `${source} [@(walk [(get ["?"] 0) 1 null])]` });
    const { stderr } = await space.node(COMMAND, "run", "main.nul");
    expect(stderr).toMatch(/no pattern matches "\?"[^]*at walk \(.*main.nul:1:/);
    expect(stderr).not.toContain("walkInto");
  });

  it("hands it to a walk that has no way to enter it", async () => {
    const { walk } = await load(source);
    const [frame, out] = [{} as any, {} as any];
    walk(tree)[Symbol.for("nuloop.sequence.1")](frame);
    expect(frame.step(out, 0, frame.a, frame.b, frame.c)).toBe("all");
    expect([...out.value]).toEqual([1]);
  });
});

it("costs nothing where the word is a name", () => {
  expect(compile("SEQUENCE <= (-> a b [a b]) (SEQUENCE 1 2)").code).not.toContain("$");
});

it("explains each @ of a call", () => {
  const source = `(FUNCTION f | (f n) (SEQUENCE @(f 1) (FOR _ <= n @(f 2)) m <= n (WHEN m @(IF n (f 3) (n.more)))))`;
  expect(explain(source).map(({ start, end, kind }) => `${source.slice(start, end)} ${kind}`)).toEqual([
    "(f 1) heap",
    "(f 2) heap",
    "(f 3) tail-call",
    "(n.more) tail-call",
  ]);
});

it.for([
  ["(fold 1 (sequence.map xs f) +)", "sequence.fold"],
  ["(DO all <= (SEQUENCE (f xs)) (FOR x <= all (log x)))", "sequence.fold"],
  ["(max @(each xs -> x (f x)))", "sequence.to-list"],
  ["[(FOR x <= (SEQUENCE (sum (f xs))) x)]", "sequence.to-list"],
  ["(SEQUENCE @(map (f xs) abs))", "sequence.map"],
  ["(filter (SEQUENCE (sequence.any? xs f)) abs)", "sequence.filter"],
  ["(sequence.fold 1 (sequence.map xs f) +)", null],
  ["(DO (FOR x <= (each xs abs) (f x)) 1)", null],
  ["(sequence.map [@(f xs)] abs)", null],
  ["(SEQUENCE (FOR x <= (f xs) x) @(each (f xs) abs))", null],
  ["[@(SEQUENCE 1) @(f xs)]", null],
])("the recursion %s needs %s", ([body, remedy]) => {
  const each = "(FUNCTION each | (each xs g) (SEQUENCE (FOR x <= xs (g x))))";
  const { warnings } = compile(`${LIBRARY}${each} (FUNCTION f | (f xs) ${body}) (EXPORT | f)`, { checkTypes: false });
  const hints = warnings.filter(({ code }) => code === "recursion-through-method").map(({ hint }) => hint);
  expect(hints).toEqual(remedy ? [expect.stringContaining(`\`${remedy}\``)] : []);
});

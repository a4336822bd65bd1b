/** Holds the prelude's functions of lists against plain JavaScript, on both engines. */
import { beforeAll, describe, expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { prelude } from "../../src/resolve/prelude.ts";
import { equal } from "../../src/runtime/equal.ts";
import { pick, type Random, seeded } from "../fuzz/random.ts";
import { type Exports, load, loadOnMachine } from "../programs/support.ts";

type Test = (item: any) => unknown;

const stop = (xs: unknown[], f: Test): number => [...xs, null].findIndex((x, at) => at === xs.length || !f(x));
const firsts = (xs: unknown[]): unknown[] => xs.filter((x, at) => !xs.slice(0, at).some((y) => equal(x, y)));

const withCallback: Record<string, (xs: any[], f: Test) => unknown> = {
  "take-while": (xs, f) => xs.slice(0, stop(xs, f)),
  "drop-while": (xs, f) => xs.slice(stop(xs, f)),
  "filter-map": (xs, f) => xs.map((x) => f(x)).filter((x) => x != null),
  find: (xs, f) => xs.find((x) => f(x)) ?? null,
  "find-index": (xs, f) => [xs.findIndex((x) => f(x))].find((at) => at >= 0) ?? null,
  "any?": (xs, f) => xs.some((x) => f(x)),
  "all?": (xs, f) => xs.every((x) => f(x)),
  partition(xs, f) {
    const verdicts = xs.map((x) => f(x));
    return [xs.filter((_, at) => verdicts[at]), xs.filter((_, at) => !verdicts[at])];
  },
  "group-by"(xs, f) {
    const keys = xs.map((x) => f(x));
    return firsts(keys).map((key) => [key, xs.filter((_, at) => equal(keys[at], key))]);
  },
};

const numbers = (random: Random, most = 12): number[] => Array.from({ length: random(most) }, () => random(9));

/** Small values of every kind, which often equal each other, and may hold cycles. */
function someValue(random: Random, depth: number, around: object[] = []): unknown {
  const kind = random(depth > 0 ? 7 : 2);
  if (kind < 2) return pick(random, [0, -0, "0", 0n, null, undefined, NaN, "a", seeded, ...around, ...around]);
  const made: any = kind < 5 ? [] : {};
  const keys = kind < 5 ? [0, 1] : kind === 5 ? ["a", "b"] : ["b", "a"];
  for (const key of keys.slice(0, random(3))) made[key] = someValue(random, depth - 1, [...around, made]);
  return made;
}

const direct = Array.from(prelude.values(), ({ name, parameters, callback }) => {
  const given = ["a", "b"].slice(0, callback).join(" ");
  const args = parameters.map((each, at) =>
    callback && at === parameters.length - 1 ? `-> ${given} (${each} ${given})` : each,
  );
  return `"${name}" <= (-> ${parameters.join(" ")} (${name} ${args.join(" ")}))`;
});
const asValues = Array.from(prelude.keys(), (name) => `"${name}" <= (DO ${name})`);

describe.each([
  ["compiled, with lambdas in place", load, direct],
  ["compiled, as values", load, asValues],
  ["on the machine, with lambdas in place", loadOnMachine, direct],
  ["on the machine, as values", loadOnMachine, asValues],
])("%s", (_, run, fields) => {
  let p: Exports;
  beforeAll(async () => void (p = (await run({ "main.nul": `{ ${fields.join(" | ")} }` })).default));

  it("gives the model's results, and calls back for the same items", () => {
    const random = seeded(1);
    for (let round = 0; round < 60; round++) {
      const xs = Object.freeze(numbers(random)) as number[];
      const answers = Array.from({ length: 9 }, () => pick(random, [null, 0, 1, 1, true, [1], [1], "a"]));
      for (const [name, model] of Object.entries(withCallback)) {
        const watch = (call: typeof model) => {
          const seen: unknown[] = [];
          return [call(xs, (...args) => (seen.push(args), answers[args[0]])), seen];
        };
        expect(watch(p[name]), name).toEqual(watch(model));
      }
      const [ys, n] = [numbers(random), random(30) / 2 - 2];
      expect([...p.take(xs, n), ...p.drop(xs, n)]).toEqual(xs);
      expect(p.take(xs, n).length).toBe(Math.min(Math.max(Math.floor(n), 0), xs.length));
      expect(p["flat-map"](xs, (x: number) => [x, [x]])).toEqual(xs.flatMap((x) => [x, [x]]));
      expect(p.flatten([xs, [], [ys]])).toEqual([...xs, ys]);
      expect(p["fold-right"]("", xs, (a: string, x: number) => a + x)).toBe(xs.toReversed().join(""));
      expect(p.zip(xs, ys)).toEqual(xs.slice(0, ys.length).map((x, at) => [x, ys[at]]));
      expect(p.indexed(xs)).toEqual([...xs.entries()]);
      expect(p.sum(xs)).toBe(xs.reduce((a, b) => a + b, 0));
      expect(p["contains?"](p.indexed(xs), [0, 3])).toBe(xs[0] === 3);
      expect(p.split(p.join([1, ...xs], ", "), ", ").map(p["parse-number"])).toEqual([1, ...xs]);
    }
  });

  it("sorts stably", () => {
    const random = seeded(2);
    for (let round = 0; round < 40; round++) {
      const pairs = numbers(random, 150).map((key, at) => [key, at]);
      const byKey = (a: number[], b: number[]) => a[0]! - b[0]!;
      expect(p["sort-with"](Object.freeze(pairs), byKey)).toEqual(pairs.toSorted(byKey));
      expect(p["sort-by"](pairs, (pair: number[]) => pair[0])).toEqual(pairs.toSorted(byKey));
      expect(p.sort(pairs.toReversed())).toEqual(pairs.toSorted(byKey));
      const scale = pick(random, [1, -1, 0.5, 2 ** 31]);
      const plain = pairs.map(([key], at) => (at % 2 ? key! : key! * scale));
      expect(p.sort(plain)).toEqual(plain.toSorted((a, b) => a - b));
    }
  });

  it("keeps the first of the values that are equal", () => {
    const random = seeded(3);
    for (let round = 0; round < 100; round++) {
      const xs = Array.from({ length: 40 }, () => someValue(random, 2));
      xs.push(...xs.slice(0, 5));
      const [found, expected] = [p.unique(xs), firsts(xs)];
      expect(found.length === expected.length && expected.every((x, at) => Object.is(x, found[at]))).toBe(true);
    }
  });

  it("gives a record a computed field, also one named __proto__", () => {
    const made = p["with-field"](Object.freeze({ a: 1, b: 2 }), "a", 3);
    const odd = p["with-field"](p["with-field"](made, "__proto__", { c: 4 }), "d", 5);
    expect([JSON.stringify(odd), odd.c]).toEqual(['{"a":3,"b":2,"__proto__":{"c":4},"d":5}', undefined]);
    expect(() => p["with-field"]([], "a", 1)).toThrow("with-field: record must be a record, but it is a list");
    expect(() => p["with-field"]({}, null, 1)).toThrow("with-field: key must be text, but it is null");
  });

  it("names the function and the argument that is wrong", () => {
    expect(() => p.take("abc", 1)).toThrow("take: xs must be a list, but it is text");
    expect(() => p.drop([], NaN)).toThrow("drop: n must be a number, but it is NaN");
    expect(() => p.find(null, () => 1)).toThrow("find: xs must be a list, but it is null");
    expect(() => p["flat-map"]([1], () => "a")).toThrow("flat-map: the result of f must be a list");
    expect(() => p["sort-with"]([1, 2], () => true)).toThrow("sort-with: the result of f must be a number");
    expect(() => p.sum([1, "2"])).toThrow("sum: each item of xs must be a number, but it is text");
    expect(() => p.repeat(1, Infinity)).toThrow("repeat: n must be");
    expect(() => p.split("a", /a/)).toThrow("split: separator must be text, but it is an object");
    if (fields === asValues) expect(() => p["any?"]([], 1)).toThrow("any?: f must be a function, but it is 1");
  });
});

it("finds equal keys among many, and among deep ones", async () => {
  const { default: sizes } = await load(`
    (FUNCTION nest | (nest leaf) (fold leaf (range 0 50_000) -> inner _ [inner]))
    (FUNCTION double | (double leaf) (fold leaf (range 0 60) -> inner _ [inner inner]))
    (map [(unique (map (range 0 30_000) -> i [0 0 0 { at <= (remainder i 20_000) }]))
          (unique [(nest 1) (nest 2) (nest 1)])
          (unique [(double 1) (double 2)])] size)`);
  expect(sizes).toEqual([20_000, 2, 2]);
});

it("adds to a program only what it uses", () => {
  expect(compile("(find [1] -> n (> n 0))").code).not.toMatch(/\$/);
});

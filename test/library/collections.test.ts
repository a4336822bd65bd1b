/** Holds each collection against a simple model, old versions included, and `compare` to a total order. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compare } from "../../src/runtime/compare.ts";
import { equal } from "../../src/runtime/equal.ts";
import { show } from "../../src/runtime/show.ts";
import { load, loadOnMachine } from "../programs/support.ts";

const SOURCE = `(IMPORT (nuloop "dict") | dict <= *) (IMPORT (nuloop "set") | set <= *) (IMPORT (nuloop "result") | result <= *)
  (IMPORT (nuloop "queue") | queue <= *) (IMPORT (nuloop "priority-queue") | waiting <= *)
  { dict | set | queue | waiting | result }`;
const compiled = (await load(SOURCE)).default;
const onMachine = (await loadOnMachine({ "main.nul": SOURCE })).default as any;

/** `NULOOP_LARGE=1` tries a million items, and keys a million deep. */
const LARGE = process.env.NULOOP_LARGE ? 1_000_000 : 10_000;

const atoms = fc.constantFrom(
  null,
  undefined,
  true,
  false,
  0,
  -0,
  1,
  -1,
  1.5,
  1n,
  2n,
  Infinity,
  "",
  "a",
  "1",
  "\u{1F600}",
);
const { value: values } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    atoms,
    fc.array(tie("value"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("$", "a", "b"), tie("value"), { maxKeys: 3 }),
  ),
}));

/** These texts all have one hash, and these numbers share the low bits of theirs. */
const COLLIDING = [0, 1, 2, 3].map((n) => String.fromCharCode(100 - n, 100 + 1021 * n));
const keys = fc.oneof(
  values,
  fc.constantFrom(...COLLIDING, NaN),
  fc.integer({ min: -8, max: 8 }).map((n) => n << 28),
  fc.nat(40),
);

type Pair = [key: unknown, value: number];
const byKey = (pairs: Pair[]) => pairs.toSorted(([a], [b]) => compare(a, b));
const lacking = (pairs: Pair[], key: unknown) => pairs.filter(([other]) => compare(other, key) !== 0);
const valueIn = (pairs: Pair[], key: unknown) => pairs.find(([other]) => compare(other, key) === 0)?.[1] ?? null;
const expectLevel = (a: unknown, b: unknown) => compare(a, b) === 0 || expect.fail(`${show(a)} is not ${show(b)}`);

describe("compare", () => {
  it("is a total order that agrees with =", () => {
    const property = fc.property(values, values, values, (a, b, c) => {
      expect([compare(a, b) === 0, compare(a, b) + compare(b, a)]).toEqual([equal(a, b), 0]);
      expect(compare(a, structuredClone(a))).toBe(0);
      if (compare(a, b) <= 0 && compare(b, c) <= 0) expect(compare(a, c)).toBeLessThanOrEqual(0);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("gives each kind its place", () => {
    const scalars = [null, false, true, -Infinity, 1, 1n, 1.5, 2n, 10, NaN, "", "10", "9"];
    const objects = [
      [],
      [1],
      [1, 9],
      [1, 10],
      [2],
      { $: "a", a: 2 },
      { $: "b" },
      {},
      { b: 0, a: 1 },
      { a: 2 },
      { b: 0 },
    ];
    const all = [...scalars, ...objects];
    all.forEach((a, i) => all.forEach((b, j) => expect(compare(a, b), show([a, b])).toBe(Math.sign(i - j))));
  });

  it("refuses what has no order, and ends on cycles", () => {
    expect(() => compare([show], [show])).toThrow(new TypeError("compare: a function has no order"));
    expect(() => compare(1, new Date(0))).toThrow("an instance of Date");
    const ring = (last: number) => ((list: unknown[]) => (list.push(list, last), list))([]);
    expect([compare(ring(1), ring(1)), compare(ring(1), ring(2))]).toEqual([0, -1]);
    expect(compiled.set.size(compiled.set.fromList([ring(1), ring(1), ring(2)]))).toBe(2);
  });
});

describe.for([
  { engine: "compiled", modules: compiled, numRuns: 60 },
  { engine: "on the machine", modules: onMachine, numRuns: 6 },
])("$engine", ({ modules: { dict, set, queue, waiting, result }, numRuns }) => {
  type Version = [collection: any, model: Pair[]];

  /** Each step starts from earlier versions, mostly the latest, and all of them are checked at the end. */
  function holds(
    empty: unknown,
    step: (choice: number, from: Version, other: Version, pair: Pair) => Version,
    check: (version: Version) => void,
  ): void {
    const steps = fc.array(fc.tuple(fc.nat(9), fc.nat(), keys), { maxLength: 60, size: "max" });
    const property = fc.property(steps, (list) => {
      const versions: Version[] = [[empty, []]];
      list.forEach(([choice, pick, key], index) => {
        const other = versions[pick % versions.length]!;
        versions.push(step(choice, pick % 7 ? versions.at(-1)! : other, other, [key, index]));
      });
      versions.forEach(check);
      check(structuredClone(versions.at(-1)!));
    });
    fc.assert(property, { seed: 2, numRuns });
  }

  it("a dictionary acts as a sorted list of pairs", () =>
    holds(
      dict.empty,
      (choice, [d, model], [other, others], [key, value]) => {
        const old = valueIn(model, key);
        expect([dict.get(d, key), dict.getOr(d, key, -1), dict.isHas(d, key)]).toEqual([old, old ?? -1, old !== null]);
        const gone = choice === 0 ? key : others[0]?.[0];
        if (choice < 2) return [dict.remove(d, gone), lacking(model, gone)];
        if (choice === 2)
          return [dict.merge(d, other), [...model.filter(([k]) => valueIn(others, k) === null), ...others]];
        if (choice === 3) return [dict.filter(d, (_: unknown, v: number) => v % 5), model.filter(([, v]) => v % 5)];
        if (choice === 4) return [dict.map(d, (_: unknown, v: number) => v + 1), model.map(([k, v]) => [k, v + 1])];
        const next = choice === 5 ? dict.update(d, key, (v: number) => v + value) : dict.insert(d, key, value);
        return [next, [...lacking(model, key), [key, choice === 5 ? old! + value : value]]];
      },
      ([d, model]) => {
        const sorted = byKey(model);
        const folded = dict.fold([], d, (list: Pair[], ...pair: Pair) => [...list, pair]);
        expectLevel([dict.size(d), dict.toList(d), folded], [model.length, sorted, sorted]);
        expectLevel([dict.keys(d), dict.values(d)], [sorted.map(([k]) => k), sorted.map(([, v]) => v)]);
        expectLevel(d, dict.fromList(model.toReversed()));
        expect(show(d)).toBe(`(dict.from-list ${show(dict.toList(d))})`);
      },
    ));

  it("a set acts as a sorted list", () =>
    holds(
      set.empty,
      (choice, [s, model], [other, others], pair) => {
        expect(set.isHas(s, pair[0])).toBe(valueIn(model, pair[0]) !== null);
        const outside = model.filter(([k]) => valueIn(others, k) === null);
        if (choice === 0) return [set.remove(s, others[0]?.[0]), lacking(model, others[0]?.[0])];
        if (choice === 1) return [set.union(s, other), [...outside, ...others]];
        if (choice === 2) return [set.intersection(s, other), model.filter((each) => !outside.includes(each))];
        if (choice === 3) return [set.difference(s, other), outside];
        return [set.insert(s, pair[0]), [...lacking(model, pair[0]), pair]];
      },
      ([s, model]) => {
        const items = byKey(model).map(([k]) => k);
        expectLevel([set.size(s), set.toList(s), s], [items.length, items, set.fromList(items)]);
        expect(show(s)).toBe(`(set.from-list ${show(set.toList(s))})`);
      },
    ));

  it("a queue acts as a list", () =>
    holds(
      queue.empty,
      (choice, [q, model], _, pair) => {
        if (choice > 2) return [queue.push(q, pair), [...model, pair]];
        const popped = queue.pop(q);
        expect(popped && popped[0]).toBe(model[0] ?? null);
        return [popped?.[1] ?? q, model.slice(1)];
      },
      ([q, model]) => {
        expectLevel([queue.size(q), queue.toList(q), q], [model.length, model, queue.fromList(model)]);
        expect(show(q)).toBe(`(queue.from-list ${show(model)})`);
      },
    ));

  it("a priority queue acts as a list in a stable order", () =>
    holds(
      waiting.empty,
      (choice, [q, model], _, pair) => {
        if (choice > 2) return [waiting.push(q, ...pair), byKey([...model, pair])];
        const popped = waiting.pop(q);
        expectLevel(popped?.slice(0, 2), model[0]);
        return [popped?.[2] ?? q, model.slice(1)];
      },
      ([q, model]) => {
        expectLevel([waiting.size(q), waiting.toList(q), q], [model.length, model, waiting.fromList(model)]);
        expect(show(q)).toBe(`(priority-queue.from-list ${show(waiting.toList(q))})`);
      },
    ));

  it("a dictionary tells a key whose value is null from one that is missing", () => {
    const d = dict.fromList([[["a"], null]]);
    expect(dict.fetch(d, ["a"])).toBe(null);
    expect(() => dict.fetch(d, ["b"])).toThrow(new Error('dict.fetch: there is no key ["b"]'));
    expect(dict.adjust(d, ["a"], (old: unknown) => [old])).toEqual(dict.fromList([[["a"], [null]]]));
    expect(dict.adjust(d, ["b"], () => expect.unreachable())).toBe(d);
  });

  it("a dictionary goes to a record and back, with __proto__ as a field", () => {
    const text = '{"$":"x","__proto__":{"a":1},"constructor":2}';
    const record = dict.toRecord(dict.fromRecord(JSON.parse(text)));
    expect([JSON.stringify(record), Object.getPrototypeOf(record)]).toEqual([text, Object.prototype]);
  });

  it("names the function and the argument that is wrong", () => {
    const modules = { dict, set, queue, "priority-queue": waiting, result };
    for (const [module, exports] of Object.entries(modules)) {
      for (const [name, f] of Object.entries<any>(exports)) {
        if (typeof f !== "function" || /^[A-Z]/.test(name)) continue;
        const written = name === "isHas" ? "has\\?" : name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
        expect(() => f(5, 5, 5)).toThrow(new RegExp(`^${module}\\.${written}: \\w+ must be a .*, but it is 5$`));
      }
    }
    expect(() => dict.get(set.empty, 1)).toThrow(new TypeError("dict.get: dict must be a dictionary, but it is a set"));
    expect(() => dict.insert(dict.empty, [show], 1)).toThrow(/^dict.insert: each part of key must be .* a function$/);
    expect(() => dict.update(dict.empty, 1, null)).toThrow("dict.update: f must be a function, but it is null");
    expect(() => dict.fromRecord(set.empty)).toThrow("dict.from-record: record must be a record, but it is a set");
    expect(() => dict.fromRecord(new Map())).toThrow("dict.from-record: record must be a record");
    expect(() => dict.toRecord(dict.fromList([[1, 2]]))).toThrow("dict.to-record: each key must be text, but it is 1");
    expect(() => dict.fromList([1])).toThrow("dict.from-list: each of pairs must be a [key value] pair");
    expect(() => set.union(set.empty, [])).toThrow("set.union: b must be a set, but it is a list");
    expect(() => set.insert(set.empty, Symbol("s"))).toThrow(/^set.insert: item must be/);
    expect(() => waiting.push(waiting.empty, new Date(0), 1)).toThrow(/^priority-queue.push: priority must be/);
    expect(() => result.traverse([1], () => "a")).toThrow("result.traverse: the result of f must be a result");
  });
});

describe("at size", () => {
  const { dict, set, queue, waiting } = compiled;
  const orders = { sorted: (i: number) => i, reversed: (i: number) => -i / 4, equal: () => "same" };

  it.for(Object.entries(orders))("takes %s keys, and stays shallow enough to clone", ([, keyOf]) => {
    const pairs = Array.from({ length: LARGE }, (_, i): Pair => [keyOf(i), i]);
    const d = structuredClone(dict.fromList(pairs));
    expect(equal(dict.toList(d), byKey([...new Map(pairs)]))).toBe(true);
    expect(pairs.reduce((rest, [key]) => dict.remove(rest, key), d)).toEqual(dict.empty);

    const drain = (module: any, q: unknown) =>
      pairs.map(() => ((popped) => ((q = popped.pop()), popped))(module.pop(q)));
    expect(equal(drain(waiting, structuredClone(waiting.fromList(pairs))), byKey(pairs))).toBe(true);
    const line = pairs.reduce((q, pair) => queue.push(q, pair), queue.empty);
    expect(equal(drain(queue, structuredClone(line)).flat(), pairs)).toBe(true);
  });

  it("takes deep keys that differ only at the bottom", () => {
    const deep = (leaf: unknown) => Array.from({ length: Math.max(LARGE, 110_000) }).reduce((inner) => [inner], leaf);
    const s = set.fromList([2, 1, 2].map(deep));
    expect([set.size(s), set.isHas(s, deep(1)), set.isHas(s, deep(3))]).toEqual([2, true, false]);
    expect(equal(set.toList(s), [deep(1), deep(2)])).toBe(true);
  });
});

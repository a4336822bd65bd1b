import { describe, expect, it } from "vitest";
import { groupByKeys, unique } from "../../src/runtime/groups.ts";

const COUNT = 200;
const LONG = "x".repeat(17_000);
const digits = (n: number) => String(n).padStart(4, "0");

const KINDS: Record<string, (n: number) => unknown> = {
  "BigInts that share their low bits": (n) => BigInt(n - COUNT / 2) << 64n,
  "BigInts with more digits than a long text": (n) => BigInt(n + 1) << 70_000n,
  "long texts that differ at the end": (n) => LONG + digits(n),
  "long texts that differ at the start": (n) => digits(n) + LONG,
  "lists of such BigInts": (n) => [BigInt(n) << 128n],
  "records of such texts": (n) => ({ text: LONG + digits(n) }),
  "long lists that differ at the end": (n) => [...Array<number>(9_000).fill(0), n],
};

/** All that V8 looks at to hash a key. */
function hashed(key: unknown): unknown {
  if (typeof key === "bigint") return `low bits ${BigInt.asUintN(64, key)}`;
  return typeof key === "string" && key.length > 16_383 ? `length ${key.length}` : key;
}

describe.for(Object.entries(KINDS))("%s", ([, make]) => {
  const values = () => Array.from({ length: COUNT }, (_, n) => make(n));

  it("are told apart, and found again", () => {
    const firsts = values();
    const all = [...firsts, ...values()];
    const found = unique(all);
    expect(found.length).toBe(COUNT);
    expect(found.every((value, n) => value === firsts[n])).toBe(true);
    const groups = groupByKeys([...all.keys()], all).map(([, places]) => places);
    expect(groups).toEqual(firsts.map((_, n) => [n, n + COUNT]));
  });

  it("do not pile up under one hash", () => {
    const items = values();
    const maps = new Set<Map<unknown, unknown>>();
    const { set } = Map.prototype;
    Map.prototype.set = function (key, value) {
      maps.add(this);
      return set.call(this, key, value);
    };
    try {
      unique(items);
    } finally {
      Map.prototype.set = set;
    }
    expect(maps.size).toBeGreaterThan(0);
    const piled = [...maps].map((map) => map.size - new Set([...map.keys()].map(hashed)).size);
    expect(Math.max(...piled)).toBeLessThan(20);
  });
});

it("tells a large value from its digits, and from one that goes on", () => {
  const others = Array.from({ length: 20 }, (_, n) => LONG + n);
  const big = 1n << 70_000n;
  const values = [...others, big, -big, big.toString(16), "x".repeat(32_000), "x".repeat(32_001), "x".repeat(48_000)];
  expect(unique([...values, ...values]).length).toBe(values.length);
  expect(unique([null, undefined, NaN, NaN, 0, -0, 0n])).toEqual([null, NaN, NaN, 0, 0n]);
});

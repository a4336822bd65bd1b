/** Functions that make tail calls to unknown functions, as JavaScript sees them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/workspace.ts";
import { BOTH_LIMITS, type Exports, load, loadJavaScript } from "../programs/support.ts";

const SOURCE = `
(FUNCTION down | (down _ 0) "done" | (down next n) (next next (- n 1)))
(FUNCTION then-call | (then-call _ 0 last) (last) | (then-call next n last) (next next (- n 1) last))
(FUNCTION apply | (apply f @arguments) (f @arguments))
(FUNCTION nest | (nest _ 0) 0 | (nest self n) (then-call then-call 90 -> (+ 1 (self self (- n 1)))))
(FUNCTION overflow | (overflow self) (apply -> (+ 1 (js.Reflect.apply self null [self]))))
(ASYNC (FUNCTION later | (later n) (DO (AWAIT null) (down down n))))
(EXPORT down then-call apply nest overflow later)`;

/** Far more than JavaScript's stack holds. */
const LONG = 100_000;

afterEach(() => {
  expect((globalThis as any)[Symbol.for("nuloop.chain.1")]).toEqual({ callee: null, depth: 0, parked: null });
  expect((globalThis as any)[Symbol.for("nuloop.stack.1")]).toMatchObject({
    depth: 0,
    callee: null,
    top: null,
    pending: 0,
  });
});

describe.each(BOTH_LIMITS)("with %s", (_, limits) => {
  let nul: Exports;
  beforeAll(async () => void (nul = await load(SOURCE, limits)));

  it("a wrapper gets the real arguments and the real result", () => {
    const seen: unknown[] = [];
    function wrapper(this: unknown, ...args: unknown[]) {
      const result = nul.down(...args);
      seen.push([this, args, result]);
      return result;
    }
    expect(nul.down(wrapper, 300)).toBe("done");
    expect(seen).toEqual(Array.from({ length: 300 }, (_, n) => [undefined, [wrapper, n], "done"]));
  });

  it("a proxy gets the real result", () => {
    const results = new Set();
    const apply = (target: any, self: unknown, args: unknown[]) => {
      const result = Reflect.apply(target, self, args);
      results.add(result);
      return result;
    };
    expect(nul.down(new Proxy(nul.down, { apply }), 300)).toBe("done");
    expect([...results]).toEqual(["done"]);
  });

  it("a bound function starts a chain of its own", () => {
    expect(nul.thenCall(nul.thenCall, 150, nul.down.bind(null, nul.down, LONG))).toBe("done");
  });

  it("a memo keeps only real results", () => {
    const memo = new Map<number, unknown>();
    const memoised = (next: unknown, n: number) => memo.get(n) ?? memo.set(n, nul.down(next, n)).get(n);
    expect(nul.down(memoised, 300)).toBe("done");
    expect([...memo.values()]).toEqual(Array(300).fill("done"));
  });

  it("a throw reaches the caller from any point of a chain", () => {
    const error = new Error("stop");
    const fail = () => {
      throw error;
    };
    for (let length = 0; length < 250; length++) {
      expect(() => nul.thenCall(nul.thenCall, length, fail)).toThrow(error);
      expect(() => nul.thenCall(nul.thenCall, length, null)).toThrow(TypeError);
    }
    expect(nul.down(nul.down, LONG)).toBe("done");
  });

  it("JavaScript at the end of a chain can start others", () => {
    const again = () => [1, LONG].map((n) => nul.thenCall(nul.thenCall, n, () => n));
    for (const length of [0, 1, 99, 100, 101]) expect(nul.thenCall(nul.thenCall, length, again)).toEqual([1, LONG]);
  });

  it("chains inside chains do not add up on the stack", () => {
    expect(nul.nest(nul.nest, 500)).toBe(500);
  });

  it("ASYNC functions can take turns", async () => {
    const waiting = [LONG, 1, 150].map((n) => nul.thenCall(nul.thenCall, n, () => nul.apply(nul.later, n)));
    expect(await Promise.all(waiting)).toEqual(["done", "done", "done"]);
  });

  it("a native overflow can be caught, wherever in a chain it strikes", () => {
    const from = (depth: number): unknown => (depth === 0 ? nul.overflow(nul.overflow) : [from(depth - 1)]);
    for (let depth = 0; depth < 12; depth++) {
      expect(() => from(depth)).toThrow(RangeError);
      expect(nul.down(nul.down, 1000)).toBe("done");
    }
  });

  it("functions have their own names and lengths", () => {
    expect([nul.down, nul.thenCall].map(({ name, length }) => [name, length])).toEqual([
      ["down", 2],
      ["thenCall", 3],
    ]);
  });

  // The stored module stands for a package that was published long ago. If this fails, mend the compiler, not the file.
  describe("a module compiled by version 0.1.0", () => {
    const stored = () => loadJavaScript(readFileSync(join(ROOT, "fixtures/released/0.1.0.mjs"), "utf8"));

    it("shares chains with new output, whichever starts them", async () => {
      const old = await stored();
      const fresh = await load(readFileSync(join(ROOT, "fixtures/released/0.1.0.nul"), "utf8"), limits);
      expect(old.volley(fresh.volley, old.volley, LONG)).toBe("done");
      expect(fresh.volley(old.volley, fresh.volley, LONG)).toBe("done");
    });

    it("shares values and the spelling of names with new output", async () => {
      const old = await stored();
      const fresh = await load(readFileSync(join(ROOT, "fixtures/released/0.1.0.nul"), "utf8"), limits);
      expect(Object.keys(fresh).sort()).toEqual(Object.keys(old).sort());
      expect(fresh.samples).toStrictEqual(old.samples);
      expect(old.sizeOf(fresh.Push(fresh.Push(fresh.NoItems, 1), 2))).toBe(2);
      expect(fresh.sizeOf(old.Push(old.NoItems, 1))).toBe(1);
    });
  });
});

import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromFragment, LinkError, toFragment } from "../../playground/src/storage/link.ts";

/** People have links like these, and every release must open them. Add to the list, and never change it. */
const RELEASED = [
  ["#v1/eJzT0FYwVDDSBAAEcgEg", "(+ 1 2)"],
  ["#v1/eJwDAAAAAAE", ""],
  [
    "#v1/eNpTVsg4vDInJ19H4cmOac-n9ih8mD-jgUsjJz9dQckmyU4tMbfA2kY_yU5JkwsAl0oQPQ",
    '# héllo, 世界 😀\n(log "<b>&amp;</b>")\n',
  ],
  [
    "#v1/eAEBKwDU_yhGVU5DVElPTiBmCnwgKGYgMCkgMAp8IChmIG4pIChmICgtIG4gMSkpKQrjMQmE",
    "(FUNCTION f\n| (f 0) 0\n| (f n) (f (- n 1)))\n",
  ],
] as const;

const [FRAGMENT, SOURCE] = RELEASED[2];
const packed = (bytes: Uint8Array) => `#v1/${deflateSync(bytes).toString("base64url")}`;

describe("a playground link", () => {
  it.for(RELEASED)("opens %s", async ([fragment, source]) => {
    expect(await fromFragment(fragment)).toBe(source);
  });

  it("carries any text, in the documented format", async () => {
    const carries = async (source: string) => {
      const fragment = await toFragment(source);
      expect(fragment).toMatch(/^#v1\/[\w-]+$/);
      expect(inflateSync(Buffer.from(fragment.slice(4), "base64url")).toString()).toBe(source);
      expect(await fromFragment(fragment)).toBe(source);
    };
    await fc.assert(fc.asyncProperty(fc.string({ unit: "binary" }), carries), { numRuns: 50 });
    await carries("\uFEFFa\r\nb\0");
    await carries(Array.from({ length: 50_000 }, (_, index) => `${index}世`).join(" "));
  });

  it("survives the punctuation of a sentence, and being percent-encoded", async () => {
    for (const fragment of [`${FRAGMENT}.`, `${FRAGMENT}),`, `${FRAGMENT}%3E`, FRAGMENT.replace("/", "%2F")]) {
      expect(await fromFragment(fragment)).toBe(SOURCE);
    }
  });

  it("is refused wherever it is cut short or altered", async () => {
    for (let at = 1; at < FRAGMENT.length; at++) {
      await expect(fromFragment(FRAGMENT.slice(0, at))).rejects.toThrow(/damaged/);
      const altered = FRAGMENT.slice(0, at) + (FRAGMENT[at] === "x" ? "A" : "x") + FRAGMENT.slice(at + 1);
      // Some bits are padding, and to change those is harmless.
      expect(await fromFragment(altered).catch((error) => error instanceof LinkError && SOURCE)).toBe(SOURCE);
    }
  });

  it.for([
    ["#top", /damaged/],
    ["#v1/%", /damaged/],
    ["#v1/<b>é</b>", /damaged/],
    ["#v2/eJwDAAAAAAE", /format 2, which needs a newer playground/],
  ] as const)("says what is wrong with %s", async ([fragment, message]) => {
    await expect(fromFragment(fragment)).rejects.toThrow(message);
  });

  it("is refused when it does not hold UTF-8", async () => {
    await expect(fromFragment(packed(Uint8Array.of(0x61, 0xe4)))).rejects.toThrow(/damaged/);
  });

  it("holds 16 MiB and no more", async () => {
    const limit = 16 * 1024 * 1024;
    expect(await fromFragment(packed(Buffer.alloc(limit, 32)))).toHaveLength(limit);
    await expect(fromFragment(packed(Buffer.alloc(limit + 1, 32)))).rejects.toThrow(/at most 16 MiB/);
    await expect(toFragment(" ".repeat(limit + 1))).rejects.toThrow(/at most 16 MiB/);
  });
});

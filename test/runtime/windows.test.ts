import { expect, it } from "vitest";
import { addFirst, addLast, growable, isWindow, listOf, restOf, share, sliceOf } from "../../src/runtime/windows.ts";
import { seeded } from "../fuzz/random.ts";

it.each([1, 2, 3])("keeps every version of a list as it was, on a buffer of about its size (seed %i)", (seed) => {
  const random = seeded(seed);
  const versions: [held: any, items: number[]][] = [[[], []]];
  for (let step = 0; step < 3000; step++) {
    // Mostly the newest, so that lists get long. Growing and shrinking take turns to win.
    const [held, items] = versions[random(30) === 0 ? random(versions.length) : versions.length - 1]!;
    const grows = items.length === 0 || random(10) < (step % 1000 < 500 ? 9 : 1);
    const atFront = random(2) === 0;
    if (random(200) === 0) expect(listOf(held)).toBe(listOf(held));
    const next = grows
      ? atFront
        ? [addFirst(step, growable(held)), [step, ...items]]
        : [addLast(growable(held), step), [...items, step]]
      : [restOf(held, +atFront, +!atFront), atFront ? items.slice(1) : items.slice(0, -1)];
    versions.push([share(next[0]), next[1] as number[]]);
  }
  expect(versions.filter(([held]) => isWindow(held)).length).toBeGreaterThan(1000);
  expect(versions.filter(([held, items]) => isWindow(held) && held.items.length > 8 * items.length + 160)).toEqual([]);
  expect(versions.findIndex(([held, items]) => String(sliceOf(held)) !== String(items))).toBe(-1);
});

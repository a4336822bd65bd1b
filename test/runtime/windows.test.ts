import { expect, it } from "vitest";
import {
  addFirst,
  addLast,
  growable,
  isWindow,
  itemOf,
  listOf,
  restOf,
  share,
  sliceOf,
} from "../../src/runtime/windows.ts";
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

it.each([1, 2, 3])("reads and cuts a list that has forked at both ends (seed %i)", (seed) => {
  const random = seeded(seed);
  const start = Array.from({ length: 200 }, (_, index) => -index);
  const versions: [held: any, items: number[]][] = [[share(growable(start)), start]];
  let forks = 0;
  for (let step = 1; step < 2000; step++) {
    let [held, items] = versions[Math.max(0, versions.length - 1 - random(3))]!;
    const [front, back] = [
      random(2) ? random(items.length + 1) >> 3 : 0,
      random(2) ? random(items.length + 1) >> 3 : 0,
    ];
    if (front + back > 0) [held, items] = [share(restOf(held, front, back)), items.slice(front, items.length - back)];
    held = growable(held);
    for (let left = random(16); left > 0; left--)
      [held, items] = [addFirst(step + left, held), [step + left, ...items]];
    for (let left = random(16); left > 0; left--) [held, items] = [addLast(held, step * left), [...items, step * left]];
    forks += Number(Boolean(held.before && held.after));
    versions.push([share(held), items]);
    const index = random(items.length + 1) - 1;
    if (index >= 0) expect(itemOf(held, index)).toBe(items[index]);
    expect(String(sliceOf(held, +(items.length > 1), +(items.length > 1)))).toBe(
      String(items.length > 1 ? items.slice(1, -1) : items),
    );
  }
  expect(forks).toBeGreaterThan(100);
  expect(versions.findIndex(([held, items]) => items.some((item, index) => itemOf(held, index) !== item))).toBe(-1);
});

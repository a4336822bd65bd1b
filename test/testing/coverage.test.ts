/** Counting must change nothing that a program does. */
import { expect, it } from "vitest";
import { analyse } from "../../src/index.ts";
import { placesOf } from "../../src/testing/coverage.ts";
import { coverageOf } from "../../src/testing/tally.ts";
import { compare } from "../differential/compare.ts";
import { generate } from "../differential/generator/programs.ts";
import { load, valueOf } from "../programs/support.ts";

const testing = { counters: "((size) => globalThis.nuloopCounts = new Array(size).fill(0))" };

async function coverage(source: string) {
  await load(source, { testing });
  const { module } = analyse(source);
  return coverageOf(module.source, placesOf(module), Reflect.get(globalThis, "nuloopCounts"));
}

it("counts the source, whatever the optimiser inlines, copies or drops", async () => {
  const { lines, functions, choices } = await coverage(`(FUNCTION depth
| (depth 0) 0
| (depth n) (+ 1 (depth (- n 1))))
(FUNCTION unused | (unused) 1)
(FUNCTION sign | (sign n)
  (IF (< n 0)
    -1
    1))
(depth 100_000)
(map [1 2 3] -> n
  (sign n))
(TRY (DO (FOR n <= (SEQUENCE
    1
    (throw 2)
    3)
  (TRY (DO (throw 1)
           n)
  | _ null))) | _ 0)`);
  expect(Object.fromEntries(lines.map(({ line, count }) => [line, count]))).toEqual({
    ...{ 1: 100_001, 2: 1, 3: 100_000, 4: 0, 6: 3, 7: 0, 8: 3, 9: 1, 10: 1, 11: 3 },
    ...{ 12: 1, 13: 1, 14: 1, 15: 0, 16: 1, 17: 0, 18: 1 },
  });
  expect(functions.map(({ count }) => count)).toEqual([100_001, 0, 3, 3]);
  expect(choices.slice(0, 2).map((branches) => branches.map(({ count }) => count))).toEqual([
    [1, 100_000],
    [0, 3],
  ]);
});

it("keeps tail calls and the growth of lists as they were", async () => {
  const source = `(TAILREC (FUNCTION upto | (upto 0 acc) acc | (upto n acc) (upto (- n 1) [@acc n])))
    (FUNCTION total | (total []) 0 | (total [x @rest]) (+ x (total rest)))
    (total (upto 1_000_000 []))`;
  expect(await valueOf(source, { testing })).toBe(500_000_500_000);
});

it("agrees with the machine on generated programs", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const { files, trial } = generate(seed);
    const settings = trial.settings.slice(0, 1).map((setting) => setting.map((options) => ({ ...options, testing })));
    expect(await compare(files, { ...trial, settings }), `seed ${seed}`).toBeTypeOf("string");
  }
});

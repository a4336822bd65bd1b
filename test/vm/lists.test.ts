/** The machine copies no long list to cut or grow it, and no program can tell. */
import { expect, it } from "vitest";
import { evaluate } from "../../src/vm/index.ts";

const run = async (source: string) => (await evaluate(source)).default;
const N = 3000;

it.for([
  ["(f []) 0 | (f [_ @rest]) (+ 1 (f rest))", "(f xs)"],
  ["(f []) 0 | (f [@init _]) (+ 1 (f init))", "(f xs)"],
  ["(f []) [] | (f [x @rest]) [x @(f rest)]", "(size (f xs))"],
  ["(f [] acc) acc | (f [x @rest] acc) (f rest [@acc x])", "(size (f xs []))"],
  ["(f xs) (IF (> (size xs) 0) (+ 1 (* 0 (get xs 0)) (f (drop xs 1))) 0)", "(f xs)"],
  ["(f []) 0 | (f [0 @rest]) (+ 1 (f rest)) | (f [_ @rest]) (f [0 @rest])", "(f xs)"],
  ["(f []) [] | (f [x @rest]) (SEQUENCE x @(f rest))", "(size [@(f xs)])"],
])("copies few items in %s", async ([clauses, call]) => {
  const program = await evaluate(`(FUNCTION f | ${clauses}) (-> xs ${call})`);
  const main = program.default as (xs: number[]) => number;
  const xs = Array.from({ length: N }, (_, index) => index);
  // A copy is either a slice, or a spread by the array's iterator.
  const { slice, values } = Array.prototype;
  let copied = 0;
  Array.prototype.slice = function (from, below) {
    const items = slice.call(this, from, below);
    return ((copied += items.length), items);
  };
  Array.prototype[Symbol.iterator] = function () {
    return ((copied += this.length), values.call(this));
  };
  let result;
  try {
    result = main(xs);
  } finally {
    Array.prototype.slice = slice;
    Array.prototype[Symbol.iterator] = values;
  }
  expect(result).toBe(N);
  expect(copied).toBeLessThan(40 * N);
});

it("gives one array for a list, wherever that goes", async () => {
  const ways = `rest (get [rest] 0) (get [@[] rest] 0) { rest }.rest (*box rest).a (TRY (throw rest) | e e) (AWAIT rest)
    ((-> @all (get all 0)) rest) (get (js.Array.of rest) 0) (rest.valueOf) (AWAIT ((ASYNC -> rest))) (get (map [1] -> _ rest) 0)`;
  const all = (await run(`(TYPE Box | (*box Any)) (LET [_ @rest] <= (range 0 100) [${ways}])`)) as number[][];
  expect(new Set(all).size).toBe(1);
  expect(all[0]).toEqual(Array.from({ length: 99 }, (_, index) => index + 1));
});

it.for([
  ["rest.length", 99],
  ["rest.items", undefined],
  ["(MATCH rest | { items } 0 | { length } length)", 99],
  ["[(= rest (range 1 100)) (list? rest) (size (+ rest 1)) (max @rest)]", [true, true, 288, 99]],
  ["(DO (set! whole 1 -1) (get rest 0))", 1],
  ["(DO [_ @less] <= rest (set! rest 1 -1) [_ x @_] <= rest [x (get less 0) (get whole 2)])", [-1, 2, 2]],
  ["(DO a <= [@rest 1] b <= [@rest 2] [(get a 99) (get b 99) (size rest)])", [1, 2, 99]],
  ["(DO [@all] <= rest [(same? all rest) (same? [@rest] rest) (same? (drop rest 0) rest)])", [false, false, false]],
] as const)("of a long rest, %s is %j", async ([form, value]) => {
  expect(await run(`(LET whole <= (range 0 100) [_ @rest] <= whole ${form})`)).toEqual(value);
});

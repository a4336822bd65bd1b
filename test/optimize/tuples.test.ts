/** A list that is only taken apart becomes an object, and no program can tell. */
import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { BOTH_LIMITS, valueOf } from "../programs/support.ts";

const PAIR = "(FUNCTION pair | (pair n) [n (+ n 1)])";

const OBJECTS: [name: string, source: string, value: unknown][] = [
  [
    "a failed match shows it as a list",
    `${PAIR} (TRY (LET [0 b] <= (pair 1) b) | error error.message)`,
    expect.stringContaining("no pattern matches [1 2] at"),
  ],
  [
    "so does one of several subjects",
    `${PAIR} (TRY (MATCHES [(pair 1) 5] | [[_ b] 0] b) | error error.message)`,
    expect.stringContaining("no pattern matches [[1 2] 5] at"),
  ],
  [
    "its first items make a shorter list",
    `(FUNCTION three | (three n) [n 2 3])
     (FUNCTION two | (two n) (LET [a b _] <= (three n) [a b]))
     (TRY (LET [0 b] <= (two 1) b) | error error.message)`,
    expect.stringContaining("no pattern matches [1 2] at"),
  ],
  [
    "a closure that puts it back together has that of its own iteration",
    `(FUNCTION later
     | (later [3 _] kept) kept
     | (later [a b] kept) (later [(+ a 1) a] [@kept (-> (LET [x y] <= [a b] (+ (* 10 x) y)))]))
     (map (later [0 7] []) -> f (f))`,
    [7, 10, 21],
  ],
  [
    "a failed match shows a stack of them as lists",
    `(FUNCTION top | (top [[n 1] @_]) (js.Number n))
     (FUNCTION grow | (grow 0 stack) (top stack) | (grow n stack) (+ (grow (- n 1) [[n 0] @stack]) (top stack)))
     (TRY (grow 2 []) | error error.message)`,
    expect.stringContaining("no pattern matches [[1 0] [2 0]] at"),
  ],
  [
    "it comes back from deep recursion",
    `(FUNCTION count | (count 0) [0 0] | (count n) (LET [a b] <= (count (- n 1)) [(+ b 1) a]))
     (LET [a b] <= (count 200_001) [b a])`,
    [100_000, 100_001],
  ],
];

const LISTS: typeof OBJECTS = [
  [
    "a TAIL-CALL gives a list in its place",
    `(FUNCTION f | (f n) (IF (= n 0) [1 2] (DO (TAIL-CALL reverse [3 4]) [5 6])))
     (LET [a b] <= (f 0) [c d] <= (f 1) [a b c d])`,
    [1, 2, 4, 3],
  ],
  [
    "it leaves through a TAIL-CALL",
    `${PAIR} (FUNCTION f | (f n) (+ 1 (TAIL-CALL pair n)))
     (LET [a _] <= (pair 1) [a (f 5)])`,
    [1, [5, 6]],
  ],
  [
    "an ASYNC function gives a promise of it",
    `(ASYNC (FUNCTION pair | (pair n) [n n]))
     (MATCH (pair 1) | [_ _] "list" | _ "promise")`,
    "promise",
  ],
  ["a lambda returns it", `${PAIR} (LET p <= (pair 1) [a _] <= p [a (map [0] (get [(-> p)] 0))])`, [1, [[1, 2]]]],
  ["a record pattern looks at it", `${PAIR} (MATCH (pair 1) | { a } "record" | [_ _] "list")`, "list"],
];

describe.for(BOTH_LIMITS)("with %s", ([, limits]) => {
  it.for(OBJECTS)("a tuple is an object, and %s", async ([, source, value]) => {
    expect(compile(source, limits).code).toContain("{ $1st: ");
    expect(await valueOf(source, limits)).toEqual(value);
  });

  it.for(LISTS)("a short list stays a list when %s", async ([, source, value]) => {
    expect(await valueOf(source, limits)).toEqual(value);
  });
});

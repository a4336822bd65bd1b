/** Programs in which JavaScript can see what an optimisation moved, repeated or shared, with what they must print. */
import { expect, test } from "vitest";
import { compare, eventsOnMachine } from "./compare.ts";

const CASES: [name: string, files: Record<string, string>, lines: string[]][] = [
  [
    "a second name for a rest sees it change",
    {
      "main.nul": `
        (FUNCTION f
        | (f [x @rest] keep)
            (DO chosen <= (IF keep rest [])
                (rest.push x)
                (size chosen)))
        (log (f [1 2 3] true))`,
    },
    ["3"],
  ],
  [
    "BigInt division by zero throws in its turn",
    {
      "main.nul": `
        (FUNCTION before-effect | (before-effect a b) [(quotient a b) (DO (log "too late") 1)])
        (FUNCTION before-error | (before-error a b) (+ (/ a b) (crash "other")))
        (FUNCTION before-leaving | (before-leaving a b) [(remainder a b) (TAIL-CALL show 1)])
        (log (TRY (before-effect 1n 0n) | e e.name))
        (log (TRY (before-error 1n 0n) | e e.name))
        (log (TRY (before-leaving 1n 0n) | e e.name))`,
    },
    ["RangeError", "RangeError", "RangeError"],
  ],
  [
    "a record pattern reads a getter once",
    {
      "main.nul": `
        o <= (JS "(() => { let n = 0; return { get pair() { n++; return [n, n] } } })()")
        (log (MATCH o | { pair <= [a b] } [a b]))`,
    },
    ["[1 1]"],
  ],
  [
    "a method call does not go through `.call`",
    {
      "main.nul": `
        api <= (JS "(function make(path) { return new Proxy(() => {}, { get: (_, k) => make([...path, k]), apply: (_, __, args) => path.join('.') + '(' + args.length + ')' }) })([])")
        (log (api.users.list 1))
        (log (api.users.list (TRY 1 | _ 2)))`,
    },
    ["users.list(1)", "users.list(1)"],
  ],
  [
    "a global is read in its turn",
    {
      "main.nul": `
        (FUNCTION restore | (restore old _) (set! js "Date" old))
        real <= js.Date
        (restore js.Date (set! js "Date" "fake"))
        (log (same? js.Date real))`,
    },
    ["true"],
  ],
  [
    "a list put back together is a plain list",
    {
      "main.nul": `
        Stack <= (JS "class Stack extends Array {}")
        (FUNCTION f
        | (f xs)
            (WITH-LOOP go | ys <= xs | n <= 0
              (MATCHES [ys n]
              | [[_ @rest] 0] (go rest 1)
              | [[x @rest] 1] (go [x @rest] 2)
              | _ (instance? ys Stack))))
        (log (f (Stack.of 1 2 3)))`,
    },
    ["false"],
  ],
  [
    "a rest is fixed once its binding has matched",
    {
      "main.nul": `
        (FUNCTION take-all
        | (take-all queue)
            (DO [head @others] <= queue
                (set! queue "length" 0)
                [head (size others)]))
        (log (take-all [1 2 3]))`,
    },
    ["[1 2]"],
  ],
  [
    "leaving a FOR closes its iterator alike at any depth",
    {
      "main.nul": `
        ones <= (JS "() => ({ [Symbol.iterator]() { return this }, next() { return { value: 1, done: false } }, return() {} })")
        outcomes <= (new js.Set)
        (FUNCTION f
        | (f 0) 0
        | (f n) (+ (f (- n 1))
                   (DO (outcomes.add (TRY ((-> (DO (FOR x <= (ones) (TAIL-CALL show x)) "none"))) | e e.name)) 1)))
        (f 2000)
        (log outcomes.size)`,
    },
    ["1"],
  ],
  [
    "growing NaN throws before its items run",
    {
      "main.nul": `
        (FUNCTION f | (f 0 acc) acc | (f n acc) (f (- n 1) [@acc (WHEN (> n 5) n)]))
        (log (TRY (f 2 js.NaN) | e e.name))`,
    },
    ["TypeError"],
  ],
  [
    "an imported constructor that is not yet defined throws in its turn",
    {
      "main.nul": `
        (IMPORT (file "./other") | r)
        (TYPE T | *leaf | (*node Any))
        (EXPORT | *leaf)
        (log r)`,
      "other.nul": `
        (IMPORT (file "./main") | *leaf)
        r <= (TRY [*leaf (DO (log "too late") 1)] | e e.name)
        (EXPORT | r)`,
    },
    ["ReferenceError"],
  ],
];

test.each(CASES)("%s", async (_name, files, lines) => {
  const mostSteps = 100_000;
  const printed = (await eventsOnMachine(files, mostSteps)).filter((event) => event.startsWith("log "));
  expect(printed).toEqual(lines.map((line) => `log ${JSON.stringify(line)}`));
  expect(await compare(files, { mostSteps })).toBe("agree");
});

/** Past certain sizes the compiler writes other code, which generated programs are too small to reach. */
import { expect, test } from "vitest";
import { compare } from "./compare.ts";

const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join(" ");

const PROGRAMS = {
  "operands of an operator": `[(- ${times(250, (i) => `(note ${i})`)}) (AND ${times(250, (i) => `(note ${i + 1})`)})]`,
  "items pushed at once": `
    (FUNCTION f | (f 0 acc) acc | (f n acc) (f (- n 1) [@acc ${times(150, () => "(size acc)")}]))
    (f 2 [])`,
  "parameters that change places": `
    (WITH-LOOP go | n <= 3 ${times(20, (i) => `| p${i} <= ${i}`)}
      (IF (= n 0) [${times(20, (i) => `p${i}`)}] (go (- n 1) ${times(20, (i) => `(note p${(i + 7) % 20})`)})))`,
  "clauses that share no test": `
    (FUNCTION f ${times(40, (i) => `| (f ${i % 2 ? `[${i} x]` : `{ x | k <= ${i} }`}) WHERE (note x) ${i}`)} | (f _) -1)
    (map [[39 1] [39 0] { x <= 1 | k <= 38 } 5] f)`,
  "members that follow each other": `
    (MUTUALLY-RECURSIVE ${times(20, (i) => `(FUNCTION f${i} | (f${i} 0) ${i} | (f${i} n) (f${(i + 1) % 20} (- n 1)))`)})
    [(f0 5) (f0 47)]`,
  "labels in one block": `
    (FUNCTION f | (f n)
      (DO (FUNCTION g0 | (g0 x) x)
        ${times(60, (i) => `(FUNCTION g${i + 1} | (g${i + 1} x) (IF (> x 30) (g${i} (- x 2)) (g${i} (+ x 1))))`)}
        (g60 n)))
    (f 0)`,
  "tail calls in a row before an unknown one": `
    (FUNCTION f0 | (f0 k n) (k n))
    ${times(40, (i) => `(FUNCTION f${i + 1} | (f${i + 1} k n) (f${i} k (+ n 1)))`)}
    (FUNCTION again | (again n) (IF (> n 200) n (f40 again n)))
    (again 0)`,
  "variables that live across recursive calls": `
    (FUNCTION f | (f 0) 1 | (f -1) (throw 2)
    | (f n) (LET ${times(300, (i) => `v${i} <= ${i === 9 ? "(f (- n 1))" : `(TRY (f ${-(i % 2)}) | e (+ e n ${i}))`}`)}
        (+ ${times(300, (i) => `v${i}`)})))
    (f 3)`,
};

test.each(Object.entries(PROGRAMS))("many %s", async (_name, source) => {
  expect(await compare({ "main.nul": `(IMPORT (javascript "host") | note) ${source}` })).toBe("agree");
});

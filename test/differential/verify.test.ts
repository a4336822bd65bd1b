/** The check of the output, against an analysis of lists that has been broken on purpose. */
import { afterEach, expect, test, vi } from "vitest";
import { compile } from "../../src/index.ts";
import * as build from "../../src/optimize/flow/build.ts";
import { Ownership } from "../../src/optimize/lists/ownership.ts";
import { verifyReuse } from "../../src/optimize/verify/index.ts";

afterEach(() => void vi.restoreAllMocks());

const UPTO = "(FUNCTION upto | (upto 0 acc) acc | (upto n acc) (upto (- n 1) [n @acc]))";

test.each([
  [
    "the rest of a lent list is trimmed",
    ["onlyLooks", true],
    "is read after a change in place",
    `${UPTO}
    (FUNCTION first | (first xs) (get xs 0))
    (FUNCTION second | (second [_ @rest]) (first rest))
    (FUNCTION main | (main) (LET xs <= (upto 5 []) [(second xs) (second xs) xs]))
    (main)`,
  ],
  [
    "a lent list reaches an ASYNC function",
    ["takes", false],
    "is pushed onto, though it may be held elsewhere",
    `(ASYNC (FUNCTION save | (save items) (DO (AWAIT null) (log items))))
    (FUNCTION notify | (notify items) (save items))
    (FUNCTION run | (run acc 0) null | (run acc n) (DO (notify acc) (run [@acc n] (- n 1))))
    (run [] 3)`,
  ],
  [
    "an array that is pushed onto is read again",
    ["moves", true],
    "is read after it has been pushed onto",
    `(FUNCTION run | (run acc 0) acc | (run acc n) (LET more <= [@acc n] (DO (log (size acc)) (run more (- n 1)))))
    (run [] 3)`,
  ],
])("it is found out when %s", (_, [method, answer], fault, source) => {
  expect(() => compile(source)).not.toThrow();
  vi.spyOn(Ownership.prototype, method).mockReturnValue(answer);
  expect(() => compile(source)).toThrow(fault);
});

test("it is found out when a list is compared while it grows", () => {
  const list = build.variable("list");
  const grow = (item) => {
    const start = build.declare(list, build.callHelper("windowOn", [build.plain("list", [])]));
    const opened = build.callHelper("growable", [build.read(list)]);
    const body = [start, build.effect(build.callHelper("addLast", [opened, item]))];
    verifyReuse({ imports: [], body, result: null, exports: [], hoisted: [], globals: new Set() });
  };
  expect(() => grow(build.callHelper("sizeOf", [build.read(list)]))).not.toThrow();
  expect(() => grow(build.callHelper("listOf", [build.read(list)]))).toThrow("though it may be shared");
});

test.each([
  [
    "two lists start as one array",
    `(FUNCTION f | (f start)
    (WITH-LOOP go | i <= 0 | xs <= start | ys <= start (IF (< i 3) (go (+ i 1) [@xs @(js.Array.of ys)] [@ys 0]) 0)))`,
  ],
  [
    "a window is cut before its maker has been looked at",
    `(FUNCTION on-top | (on-top x xs) [x @xs])
    (size (fold [] (range 0 9) -> xs turn (drop (on-top turn xs) 1)))`,
  ],
  [
    "a list grows on the way to one member of a group, and only another reads it",
    `(FUNCTION f | (f n xs ys)
    (IF (> n 0) (f (- n 1) [@ys 0] xs)
      (DO (MUTUALLY-RECURSIVE (FUNCTION one | (one k) (IF (< k 0) [] (other k [@ys])))
                              (FUNCTION other | (other k zs) (get zs k)))
          (IF (= n 0) (one 1) (other 1 [@ys 0])))))`,
  ],
])("nothing is found when %s", (_, source) => {
  expect(() => compile(source)).not.toThrow();
});

import { Script } from "node:vm";
import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { describe, expect, it } from "vitest";
import { type CompileOptions, compile } from "../../src/index.ts";
import { BOTH_LIMITS, syntaxTree } from "../programs/support.ts";

/** Stands in a source just before the place that the error should point at. */
const MARK = "▸";

/** Runs a program that throws, and gives `line:column` in the source for each frame of its own, innermost first. */
function tracedPlaces(source: string, options: CompileOptions): string[] {
  const { code, map } = compile(source, { ...options, filename: "main.nul" });
  // A script keeps the module's lines and columns, and vitest leaves its stack traces alone.
  const script = new Script(code.replace(/^export default /m, "const default$=".padEnd(15)), { filename: "output" });
  const isHelper = (line: number) =>
    (syntaxTree(code).body as any[]).some(
      (node) => node.id?.name.startsWith("$") && line >= lineAt(code, node.start) && line <= lineAt(code, node.end),
    );
  try {
    script.runInNewContext({}, { displayErrors: false });
  } catch (error: any) {
    return Array.from(error.stack.matchAll(/\boutput:(\d+):(\d+)/g) as Iterable<string[]>)
      .filter(([, line]) => !isHelper(Number(line)))
      .map(([, line, column]) =>
        originalPositionFor(new TraceMap(map as any), { line: Number(line), column: Number(column) - 1 }),
      )
      .map(({ line, column }) => `${line}:${column! + 1}`);
  }
  throw new Error("the program did not throw");
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

function markedPlace(marked: string): string {
  const lines = marked.slice(0, marked.indexOf(MARK)).split(/\r?\n/);
  return `${lines.length}:${lines.at(-1)!.length + 1}`;
}

describe.each(BOTH_LIMITS)("with %s, an error points at", (_, limits) => {
  it.each([
    ["a throw", '(FUNCTION f | (f n)\n  ▸(throw (new js.Error "no")))\n(f 1)'],
    ["a crash", '(FUNCTION f | (f n)\n  (IF n ▸(crash "no") 0))\n(f 1)'],
    ["a failed MATCH", "(FUNCTION f | (f n)\n  (+ 1 ▸(MATCH n | 0 0)))\n(f 1)"],
    ["a function with no clause that matches", "\n  ▸(FUNCTION f | (f 0) 0 | (f 1) (f 2))\n(f 1)"],
    ["a failed binding", "(FUNCTION f | (f n)\n  (LET a <= 1\n       ▸[b] <= n b))\n(f 1)"],
    ["a field of null", "(FUNCTION f | (f n)\n  (+ 1 ▸n.inner.name))\n(f { inner <= null })"],
    ["a call of a non-function", "(FUNCTION f | (f g)\n  (+ 1 ▸(g 2)))\n(f 1)"],
    ["a missing method", "(FUNCTION f | (f o)\n  (+ 1 ▸(o.missing 2)))\n(f {})"],
    ["a step of a loop", '(WITH-LOOP go | n <= 9\n  (IF (> n 0)\n  | (go (- n 1))\n  | ▸(crash "no")))'],
    ["the body of an inlined lambda", '(map [1] -> x\n  ((-> y ▸(crash y)) "no"))'],
    ["a place after CRLF, wide characters and long text", '["a\r\nb"\r\n "😀\u2028" ▸(crash "no")]'],
    ["a tail call of a non-function", "(FUNCTION f | (f g)\n  ▸(g 2))\n(f 1)"],
    ["the end of a chain of tail calls", '(FUNCTION f\n| (f _ 0) ▸(crash "no")\n| (f g n) (g g (- n 1)))\n(f f 1000)'],
    ["an accumulating recursion", '(FUNCTION f\n| (f 0) ▸(crash "no")\n| (f n) [n @(f (- n 1))])\n(f 5000)'],
    ["the bottom of heap frames", '(FUNCTION f\n| (f 0) ▸(crash "no")\n| (f n) (+ 1 (f (- n 1))))\n(f 5000)'],
    ["the way back up heap frames", "(FUNCTION f\n| (f 0) null\n| (f n) (+ 1 ▸(f (- n 1)).size))\n(f 5000)"],
    ["a failed match on heap frames", "(FUNCTION f | (f n)\n  ▸(MATCH (> n 0) | true (+ 1 (f (- n 1)))))\n(f 5000)"],
  ])("%s", (_, marked) => {
    expect(tracedPlaces(marked.replace(MARK, ""), limits)[0]).toBe(markedPlace(marked));
  });
});

it("maps each caller to its call", () => {
  const source = '(FUNCTION inner | (inner) (crash "no"))\n(FUNCTION outer | (outer) (+ 1 (inner)))\n  (outer)';
  expect(tracedPlaces(source, {})).toEqual(["1:27", "2:32", "3:3"]);
});

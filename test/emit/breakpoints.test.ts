/** A breakpoint on the line of a lambda's body stops each time that the body runs, also where it has been inlined. */
import { Session } from "node:inspector";
import { runInThisContext } from "node:vm";
import { allGeneratedPositionsFor, LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, it } from "vitest";
import { compile } from "../../src/index.ts";

let scripts = 0;

/** As a debugger does, it takes the first code of the line's first place, and lets V8 move on from there. */
function linesStoppedAt(source: string, line: number): (number | null)[] {
  const { code, map } = compile(source, { filename: "main.nul", checkTypes: false });
  const traced = new TraceMap(map as any);
  const [first] = allGeneratedPositionsFor(traced, { source: "main.nul", line, column: 0, bias: LEAST_UPPER_BOUND });
  const url = `breakpoints-${scripts++}`;
  const stops: (number | null)[] = [];
  const session = new Session();
  session.connect();
  try {
    session.on("Debugger.paused", ({ params }) => {
      const { lineNumber, columnNumber } = params.callFrames[0]!.location;
      stops.push(originalPositionFor(traced, { line: lineNumber + 1, column: columnNumber! }).line);
    });
    session.post("Debugger.enable");
    session.post("Debugger.setBreakpointByUrl", { url, lineNumber: first!.line! - 1, columnNumber: first!.column! });
    runInThisContext(`${code.replace(/^export default /m, "return".padEnd(15)).replace(/^/, "(() => {")}})()`, url);
  } finally {
    session.disconnect();
  }
  return stops;
}

const WITH_ANY_BODY = [
  "(map xs -> x $)",
  "(filter xs -> x $)",
  "(filter-map xs -> x $)",
  "(fold 0 xs -> _ x $)",
  "(fold-right 0 xs -> _ x $)",
  "(partition xs -> x $)",
  "(group-by xs -> x $)",
  "(sort-by xs -> x $)",
  "(all? xs -> x $)",
  "(sum (map (filter xs -> x $) -> y (+ y 1)))",
  "(fold 0 (map xs -> x $) +)",
  "[0 (FOR x <= xs $)]",
  "[@(SEQUENCE (FOR x <= xs $))]",
  "(DO (FUNCTION thrice | (thrice f) [(f (get xs 0)) 2 3]) (map xs -> _ (thrice -> x $)))",
];

const BODIES = ["(* x 2)", "(js.Math.abs x)", "(IF (> x 1) x [x])", "(LET y <= (+ x 1) [y y])"];

it.for([
  ...WITH_ANY_BODY.flatMap((form) => BODIES.map((body) => [form, body])),
  ["(flat-map xs -> x $)", "[x x]"],
  ["(find xs -> x $)", "(> x 5)"],
  ["(find-index xs -> x $)", "(> x 5)"],
  ["(any? xs -> x $)", "(> x 5)"],
  ["(take-while xs -> x $)", "(< x 3)"],
  ["(drop-while xs -> x $)", "(< x 3)"],
  ["(map xs -> x $)", "x"],
])("%s stops at %s for each item", ([form, body]) => {
  const source = `(FUNCTION main | (main xs) ${form!.replace("$", `\n  ${body}\n`)})\n(main (range 1 4))`;
  expect(linesStoppedAt(source, 2)).toEqual([2, 2, 2]);
});

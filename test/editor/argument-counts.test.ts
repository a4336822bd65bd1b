import { describe, expect, test } from "vitest";
import { fixesIn } from "../../src/editor/fixes.ts";
import { hover, signatureHelp } from "../../src/editor/hover.ts";
import { inspect } from "../../src/editor/inspect.ts";
import { Program } from "../../src/program/index.ts";
import { hasRest, prelude } from "../../src/resolve/prelude.ts";
import { projectOf } from "./support.ts";

const COUNTS = [0, 1, 2, 3, 4, 5];
const OPERANDS = ["x", "1", "(-> y y)", "[2]", '"a"'];

/** The checker and the optimiser look into a call that is a test, a binding, a dropped step or an argument. */
const inEachPlace = (call: string) => `(IF ${call} (LET y <= ${call} (DO ${call} y)) (f ${call}))`;

/** Asks all that an editor does after a change, and gives the codes of the problems. */
function served(body: string): string[] {
  const text = `(FUNCTION f | (f x) ${body})\n(log (f 1) (f [1]))`;
  const { project, analysis } = projectOf(`‸${text}`);
  hover(analysis, text.indexOf("f |"));
  signatureHelp(analysis, text.indexOf(")\n") - 1);
  fixesIn(project, analysis, { start: 0, end: text.length });
  return inspect(new Program({ readFile: () => text }), "main.nul").diagnostics.map(({ code }) => code);
}

describe.for([...prelude.values()])("$name", (primitive) => {
  const { name, parameters, folds } = primitive;
  const least = name === "-" ? 1 : parameters.length - Number(hasRest(primitive));
  const most = folds || hasRest(primitive) ? Infinity : least;

  test("has an error for each wrong count, and only for those", () => {
    for (const count of COUNTS) {
      const body = inEachPlace(`(${[name, ...OPERANDS.slice(0, count)].join(" ")})`);
      const codes = new Set(served(body));
      if (count < least || count > most) expect(codes, body).toContain("argument-count");
      else expect(codes, body).not.toContain("argument-count");
    }
  });

  test("takes any count as a value, with a spread, and while it is half typed", () => {
    for (const count of COUNTS) {
      const operands = OPERANDS.slice(0, count).join(" ");
      const body = `[(LET g <= ${name} (g ${operands})) (${name} ${operands} @x) (${name} ${operands} IF)]`;
      expect(() => served(body), body).not.toThrow();
    }
  });
});

test("says nothing else of a call with a wrong count", () => {
  for (const body of ["(= x 1 2)", "(get 1)", '(size 1 "a")', "(+ [1])"])
    expect(served(body)).toEqual(["argument-count"]);
});

/** Output must grow as the source does. Each form is compiled at one size and at ten times that, in width or in depth. */
import { expect, test } from "vitest";
import { compile } from "../../src/index.ts";

const SMALL = 8;

/** Longer names and numbers, and a change of form past some size, account for this much. */
const LEEWAY = 1.6;

type Form = (size: number) => string;

const times = (size: number, make: (index: number) => string): string =>
  Array.from({ length: size }, (_, index) => make(index)).join(" ");

/** `#` is a number that differs from one copy to the next. */
const each = (size: number, text: string): string => times(size, (index) => text.replaceAll("#", String(index)));

/** Each `«…»` is repeated. */
const wide =
  (text: string): Form =>
  (size) =>
    text.replace(/«(.*?)»/g, (_all, part) => each(size, part));

/** The form is put inside itself at `…`. */
const deep =
  (text: string, core = "CALL"): Form =>
  (size) => {
    let inner = core;
    for (let index = 0; index < size; index++) inner = text.replaceAll("#", String(index)).replace("…", () => inner);
    return inner;
  };

const WIDE = {
  "items of a list": "[«CALL»]",
  "spread items": "[«@CALL»]",
  "generated items": "[«(FOR x <= xs (WHEN CALL x))»]",
  "fields of a record": "{ «| k# <= CALL» }",
  "arguments of a call": "(g «CALL»)",
  "arguments of a method": "(xs.push «CALL»)",
  "operands of +": "(+ «CALL»)",
  "operands of ++": "(++ «CALL»)",
  "operands of AND": "(AND «CALL»)",
  "bindings that stay alive": "(LET «v# <= CALL» [«v#»])",
  "bindings that closures keep": "(LET «v# <= CALL» [«(-> v#)»])",
  "bindings with patterns": "(LET «[v# @r#] <= CALL» [«v# r#»])",
  steps: "(DO «(g CALL)» 0)",
  "steps that may leave": "(DO «(WHEN CALL (TAIL-CALL g #))» 0)",
  "FOR steps": "(DO «(FOR x <= xs CALL)» 0)",
  "TRY forms": "[«(TRY CALL | _ #)»]",
  handlers: "(TRY CALL «| # CALL»)",
  clauses: "(+ 1 (MATCH CALL «| # CALL»))",
  guards: "(MATCH xs «| [# x] WHERE CALL x» | _ 0)",
  "clauses that share no test": "(MATCH xs «| [# x] CALL | { k# <= x } CALL»)",
  "subjects of MATCHES": "(MATCHES [«CALL»] | [«#»] 1 | [«v#»] [«v#»])",
  alternatives: "(MATCH xs | (OR «[# x]») (+ x CALL))",
  "alternatives in each item": "(MATCH xs | [«(OR [v#] { a <= v# })»] [CALL «v#»])",
  "fields of a pattern": "(MATCH CALL | { «| k#» } [«k#»])",
  maps: "[«(map xs -> x CALL)»]",
  lambdas: "[«(-> x (+ x CALL))»]",
  "parameters of a loop": "(WITH-LOOP go | m <= n «| p# <= CALL» (IF (= m 0) [«p#»] (go (- m 1) «(+ p# CALL)»)))",
  "lists that a loop walks": "(WITH-LOOP go «| p# <= xs» (MATCHES [«p#»] | [«[_ @r#]»] (go «r#») | _ CALL))",
  "lists that a loop grows": "(WITH-LOOP go | m <= n «| p# <= []» (IF (= m 0) [«p#»] (go (- m 1) «[@p# CALL]»)))",
  "local functions": "(DO «(FUNCTION h# | (h# 0) CALL | (h# m) (+ 1 (h# (- m 1))))» [«(h# n)»])",
};

const DEEP = {
  "+": "(+ CALL …)",
  lists: "[CALL …]",
  records: "{ a <= CALL | b <= … }",
  calls: "(g CALL …)",
  IF: "(+ 1 (IF CALL … #))",
  OR: "(not (OR CALL …))",
  LET: "(LET v# <= CALL (+ … v#))",
  MATCH: "(MATCH CALL | [v# @r#] (+ … v#) | _ #)",
  guards: "(MATCH xs | [x] WHERE … CALL | _ #)",
  TRY: "(TRY (+ CALL …) | # CALL)",
  handlers: "(TRY CALL | e# (+ … e#))",
  FOR: "[(FOR x# <= xs (+ CALL … x#))]",
  "FOR that may leave": "(DO (FOR x <= xs (WHEN CALL (TAIL-CALL g x)) …) #)",
  map: "(map xs -> x# (+ CALL … x#))",
  filter: "(filter xs -> x# (AND CALL …))",
  fold: "(fold CALL xs -> a# x# (+ a# …))",
  lambdas: "(g -> x# (+ CALL … x#))",
  "applied lambdas": "((-> x# (+ … x#)) CALL)",
  loops: "(WITH-LOOP go# | m <= CALL (IF (= m 0) … (go# (- m 1))))",
  "recursive loops": "(WITH-LOOP go# | m <= CALL (IF (= m 0) … (+ 1 (go# (- m 1)))))",
  "recursive functions": "(DO (FUNCTION h# | (h# 0) … | (h# m) (+ CALL (h# (- m 1)))) (g h#))",
};

/** Forms that repeat in some other way. */
const OTHERS: Record<string, Form> = {
  "deep list patterns": (size) => `(MATCH CALL | ${deep("[v# …]", "_")(size)} [${each(size, "v#")}])`,
  "deep record patterns": (size) => `(MATCH CALL | ${deep("{ v# | a <= … }", "_")(size)} [${each(size, "v#")}])`,
  "deep alternatives": (size) => `(MATCH CALL | ${deep("(OR [x #] […])", "x")(size)} x)`,
  "USE steps whose names stay alive": (size) =>
    `(DO ${each(2 * size, "(USE v# <= (g CALL))")} [${each(2 * size, "v#")}])`,
  "a wide group that jumps": (size) => group(size, (next) => `(${next} (- m 1))`),
  "a wide group that waits": (size) => group(size, (next) => `(+ 1 (${next} (- m 1)))`),
  "small functions that each call the last twice": (size) =>
    `(DO (FUNCTION h0 | (h0 m) CALL) ${times(size, (i) => `(FUNCTION h${i + 1} | (h${i + 1} m) (h${i} (h${i} m)))`)} (h${size} n))`,
};

function group(size: number, call: (next: string) => string): string {
  const member = (i: number) => `(FUNCTION h${i} | (h${i} 0) CALL | (h${i} m) ${call(`h${(i + 1) % size}`)})`;
  return `(DO (MUTUALLY-RECURSIVE ${times(size, member)}) [${each(size, "h#")}])`;
}

const FORMS: [string, Form][] = [
  ...Object.entries(WIDE).map(([name, text]): [string, Form] => [`many ${name}`, wide(text)]),
  ...Object.entries(DEEP).map(([name, text]): [string, Form] => [`nested ${name}`, deep(text)]),
  ...Object.entries(OTHERS),
];

/** What stands for `CALL`. */
const CALLS = { "a method": "(js.Math.abs n)", "a recursive call": "(f (- n 1) xs g)", "a function value": "(g n)" };

/** Indentation is left out: it grows with the depth in anyone's code, and a minifier removes it. */
function outputSize(body: string): number {
  const source = `(FUNCTION f | (f 0 _ _) 0 | (f n xs g) ${body}) (EXPORT | f)`;
  return compile(source, {
    helpersFrom: "helpers",
    sourceMap: false,
    declarations: false,
    checkTypes: false,
  }).code.replace(/^ +/gm, "").length;
}

test.each(FORMS)("%s", (_name, form) => {
  const tooLarge = Object.entries(CALLS).flatMap(([name, call]) => {
    const [small, large] = [SMALL, SMALL * 10].map((size) => outputSize(form(size).replace(/(?<!-)CALL/g, call)));
    return large > small * 10 * LEEWAY ? [`with ${name}, ${small} bytes become ${large}`] : [];
  });
  expect(tooLarge).toEqual([]);
});

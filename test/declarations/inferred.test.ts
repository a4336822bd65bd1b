/** With `--infer-types`, exports without a signature take the right calls, refuse wrong ones, and give what they say. */
import { expect, it } from "vitest";
import { printed } from "../support/workspace.ts";
import { project, SMALL, TYPESCRIPTS } from "../typescript/support.ts";
import { expectUses } from "./support.ts";

const FUNCTIONS = `
  (FUNCTION percent | (percent n) (* n 100))
  (FUNCTION add | (add a b) (+ a b))
  (FUNCTION area | (area shape) (* shape.width shape.height))
  (FUNCTION total | (total []) 0 | (total [x @rest]) (+ x (total rest)))
  (FUNCTION factorial | (factorial 0) 1 | (factorial n) (* n (factorial (- n 1))))
  (FUNCTION big | (big n) (IF (> n 0) 1 2n))
  (FUNCTION compose | (compose f g) (-> x (g (f x))))
  (FUNCTION first | (first []) null | (first [x @_]) x)
  (FUNCTION names | (names users) (map users -> user user.name))
  (FUNCTION say | (say options) (WHEN options.loud (show options.text)))
  (FUNCTION depth | (depth *leaf) 0 | (depth (*node left _)) (+ 1 (depth left)))
  (FUNCTION safe | (safe n) (IF (> n 0) (*ok n) (*error "negative")))
  (FUNCTION check | (check n) (IF (> n 0) { ok <= true | value <= n } { ok <= false | error <= "negative" }))
  (FUNCTION token | (token text) (IF (= text "") { kind <= "end" } { kind <= "word" | at <= 0 }))
  (FUNCTION tally | (tally words) (fold dict.empty words -> counts word (dict.update counts word -> n (+ 1 (OR n 0)))))
  (FUNCTION state | (state) { items <= [] | at <= null })
  (FUNCTION naturals | (naturals n) (SEQUENCE n @(naturals (+ n 1))))
  (FUNCTION day | (day time) (new js.Date (* time 1000)))
  (FUNCTION later | (later text) (js.Promise.resolve (size text)))`;

const MAIN = `(IMPORT (nuloop "dict") | dict <= *) (IMPORT (nuloop "result") | *ok | *error)
  (TYPE (Tree a) | *leaf | (*node (Tree a) a))
  ${FUNCTIONS}
  settings <= { host <= "a" | retries <= 3 }
  (EXPORT | *leaf | *node | dict | settings | ${Array.from(FUNCTIONS.matchAll(/FUNCTION (\S+)/g), ([, name]) => name).join(" | ")})`;

/** These are JavaScript too, and are run. Each uses a result as what it is declared to be. */
const RIGHT = [
  "m.percent(1).toFixed(); m.factorial(3).toFixed()",
  'm.add(1, 2).toFixed(); m.add("a", "b").toUpperCase(); m.add(1n, 2n)',
  'm.area({ width: 1, height: 2, name: "a" }).toFixed(); m.area({ width: 1n, height: 2n })',
  'm.total([1, 2]).toFixed(); m.total(["a"]).toUpperCase()',
  "m.compose(m.percent, String)(1).toUpperCase()",
  'm.first(["a"])?.toUpperCase(); m.names(new Set([{ name: "a", age: 1 }]))[0].toUpperCase()',
  'm.say({}); m.say({ loud: 1, text: "a" })',
  'm.depth(m.Node(m.Leaf, "a")).toFixed()',
  'const safe = m.safe(1); safe.$ === "ok" ? safe.a.toFixed() : safe.a.toUpperCase()',
  "const checked = m.check(1); checked.ok ? checked.value.toFixed() : checked.error.length; checked.error?.length",
  'const token = m.token("a"); if (token.kind === "word") token.at.toFixed()',
  'm.dict.keys(m.tally(["a"]))[0].toUpperCase()',
  "const state = m.state(); state.items.push(1); state.at = 1",
  "const [one] = m.naturals(1); one.toFixed()",
  'm.day(1).getFullYear(); m.later("a").then(String); m.settings.retries.toFixed()',
];

const WRONG = [
  'm.percent("1")',
  "m.percent(1).length",
  "m.factorial(3).length",
  "m.add(1, 2).length",
  "m.add([], 1)",
  "m.area({ width: 1 })",
  "m.total([1]).length",
  "m.big(1).toFixed()",
  'm.compose(m.percent, String)("a")',
  'm.first(["a"]).length',
  "m.names([{ age: 1 }])",
  "m.depth(1)",
  "m.check(1).value.toFixed()",
  'm.token("a").kind === "number"',
  "m.day(1).getYeer()",
  "m.settings.port",
];

it.each([["--infer-types"], ["--bundle"]])("build %s", { timeout: 120_000 }, async (flag) => {
  const imports = 'import * as m from "./out/main.mjs";';
  const space = project(TYPESCRIPTS[0]!, {
    ...SMALL,
    "main.nul": MAIN,
    "run.mjs": [imports, ...RIGHT.map((use) => `{ ${use} }`)].join("\n"),
  });
  expect(await space.nuloop("build", "main.nul", "-o", "out", flag)).toEqual(printed(""));
  await expectUses(space, imports, RIGHT, WRONG);
  expect(await space.node("run.mjs")).toEqual(printed(""));
});

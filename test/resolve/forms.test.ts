/** The forms that are not reserved, the fields of namespaces, and comments that allow a warning. */
import { expect, it } from "vitest";
import { analyse, compile } from "../../src/index.ts";
import { among, placedCodes } from "../diagnostics/support.ts";
import { load, loadOnMachine } from "../programs/support.ts";

const LIBRARY = {
  "library.nul": "(TYPE T | *none | (*some Any)) (FUNCTION one? | (one? a) a) hidden <= 1 (EXPORT T *none *some one?)",
};
const IMPORT = '(IMPORT (file "./library") | all <= *)\n';

async function onBothEngines(main: string): Promise<unknown> {
  const sources = { ...LIBRARY, "main.nul": main };
  const { default: value } = await load(sources);
  expect((await loadOnMachine(sources)).default).toEqual(value);
  return value;
}

it.each([
  ["(PIPE)", "1:1 form-malformed"],
  ["(PIPE 1 | (abs 2))", "1:11 argument-count"],
  ["(PIPE 1 | (+ (abs _)))", "1:19 name-unknown"],
  ["(PIPE [] | map -> x x)", "1:16 lambda-needs-brackets"],
  ["(map [] PIPE)", "1:9 name-unknown"],
  ["(COND (< 1 2) 3)", "1:7 bar-missing"],
  ["(COND | true)", "1:9 form-malformed"],
  ["(COND | _ 1 | true 2)", "1:15 clause-unreachable"],
  ["(cond | true 1)", "1:2 name-unknown"],
  ["(DO (USE x <= 1) x)", "1:15 form-malformed"],
  ["(DO (USE x) 1)", "1:5 form-malformed"],
  ["(DO (USE x <= (map [])))", "1:5 use-misplaced"],
  ["(FOR y <= [] (USE x <= (map [])) x)", "1:14 use-misplaced"],
  ["(DO (USE x <= (map [])) (AWAIT x))", "1:25 await-outside-async"],
  ["(FINALLY 1)", "1:1 form-malformed"],
  ["(-> [(ASYNC (FOR x <= [] x))])", "1:6 await-outside-async"],
  ["(abs (ASYNC (FOR x <= [] x)))", "1:13 for-is-no-value"],
])("says what is wrong with %s", (source, expected) => {
  expect(placedCodes(source)).toEqual([expected]);
});

it("takes any number of steps and clauses, and USEs up to the limit on nesting", async () => {
  const uses = (count: number) =>
    `(FUNCTION f | (f n k) (k (+ n 1))) (DO n <= 0 ${"(USE n <= (f n)) ".repeat(count)} n)`;
  expect(await onBothEngines(`(PIPE 0 ${"| (+ 1) ".repeat(3000)})`)).toBe(3000);
  expect(await onBothEngines(`(COND ${"| js.nothing 1 ".repeat(3000)} | _ 2)`)).toBe(2);
  expect(await onBothEngines(uses(300))).toBe(300);
  expect(analyse(uses(501)).diagnostics).toMatchObject([{ code: "nesting-too-deep" }]);
});

it.each([
  ["(all.one? 1 2)", "2:1 argument-count", 1],
  ["(all.Some 1 2)", "2:1 argument-count", { $: "some", a: 1 }],
  ["[all.one]", "2:6 field-not-exported", [undefined]],
  ["[all.hidden]", "2:6 field-not-exported", [undefined]],
  ["[all.T]", "2:6 field-not-exported", [undefined]],
])("only warns of %s in a namespace", async (source, warning, value) => {
  expect(placedCodes(IMPORT + source, LIBRARY)).toEqual([warning]);
  expect(await onBothEngines(IMPORT + source)).toEqual(value);
});

it("indexes a field of a namespace as the export that it names", () => {
  const { names } = analyse(`${IMPORT}all.one?.name`, among(LIBRARY));
  expect(names.references.slice(1)).toMatchObject([
    { kind: "value", name: "all" },
    { kind: "import", name: "one?", origin: { name: "isOne" } },
    { kind: "field", name: "name", span: { start: IMPORT.length + 9 } },
  ]);
});

const ALLOW = "# nuloop-allow not-a-function: a test\n";

it.each([
  [`${ALLOW}[(1) (2)]\n(3)`, ["3:2 not-a-function"]],
  [`${ALLOW}x <= (1)`, []],
  [`[(1)\n${ALLOW}(2) (3)]`, ["1:3 not-a-function", "3:6 not-a-function"]],
  [`(MATCH 1\n${ALLOW}| 1 (1)\n| _ (2))`, ["4:6 not-a-function"]],
  [`[1\n${ALLOW}] (1)`, ["2:1 allow-unused", "3:4 not-a-function"]],
  ["# nuloop-allow name-unknown: errors stay\nnope", ["2:1 name-unknown"]],
  ["# nuloop-allow\n1", ["1:1 allow-unused"]],
])("heeds the comment in %j", (source, expected) => {
  expect(placedCodes(source)).toEqual(expected);
});

it.each(["(-> a a)", "f", "*c", "map", "log", "range", "quotient", "throw"])(
  "refuses `new` on %s in the machine",
  async (callee) => {
    const main = `(TYPE T | (*c Any)) (FUNCTION f | (f a) a) (TRY (new ${callee} 1) | error error.name)`;
    expect((await loadOnMachine({ "main.nul": main })).default).toBe("TypeError");
  },
);

const PASSING_ON = {
  "walk.nul": `(FUNCTION map | (map x f) (+ 1 (f x))) (FUNCTION zero? | (zero? n) (= n 0)) (EXPORT | map | zero?)`,
  "base.nul": `(IMPORT (nuloop "set") | set <= *) (IMPORT (file "./walk") | walk <= * | hidden <= *)
    hidden <= { own-field <= 7 } (EXPORT | set | walk | hidden)`,
  "outer.nul": `(IMPORT (file "./base") | set | walk | hidden) (EXPORT | sets <= set | walk | hidden)`,
};

it.for([
  ['(IMPORT (file "./base") | set | walk | hidden)', "set", "walk", "hidden"],
  ['(IMPORT (file "./outer") | sets | w <= walk | hidden)', "sets", "w", "hidden"],
  ['(IMPORT (file "./outer") | all <= *)', "all.sets", "all.walk", "all.hidden"],
])("resolves the fields of a namespace that is passed on: %s", async ([imports, set, walk, hidden]) => {
  const source = `${imports}
    (FUNCTION depth | (depth n) (IF (${walk}.zero? n) 0 (${walk}.map (- n 1) -> m (depth m))))
    [(${set}.has? (${set}.from-list [1]) 1) (depth 50_000) ${hidden}.own-field (js.Object.keys ${walk})]`;
  const sources = { ...PASSING_ON, "main.nul": source };
  expect(compile(source, among(sources)).warnings).toEqual([]);
  for (const run of [load, loadOnMachine])
    expect((await run(sources)).default).toEqual([true, 50_000, 7, ["isZero", "map"]]);
  const { warnings } = compile(`${imports} [${set}.has ${walk}.zero]`, among(sources));
  expect(warnings.map(({ hint }) => hint)).toEqual(["Did you mean `has?`?", "Did you mean `zero?`?"]);
});

it.for([
  ["(set.insert 1 2)", '(IMPORT (nuloop "set") | set <= *)'],
  ["(*ok 1)", '(IMPORT (nuloop "result") | *ok | *error)'],
  ["(PIPE [1 2] | (fold 0 +))", "(fold start _ f)"],
  ['(PIPE "a" | .length)', "_.b"],
])("gives the remedy for %s", ([source, remedy]) => {
  expect(analyse(source!).diagnostics[0]!.hint).toContain(remedy);
});

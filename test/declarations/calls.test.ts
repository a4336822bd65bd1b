/** Declarations take the calls that Nuloop takes, and are true of what comes back. */
import { expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { printed } from "../support/workspace.ts";
import { project, SMALL, TYPESCRIPTS } from "../typescript/support.ts";
import { expectUses } from "./support.ts";

const SLOW = { timeout: 120_000 };

const FILES = {
  ...SMALL,
  "thing.d.mts": `export class Thing<T = number> { constructor(held: T); held: T }
    export interface Pair<A, B> { a: A; b: B }
    export default function make(): Thing;`,
  "plain.mjs": "export const plain = 1;",
  "deep.nul": `(TYPE Point | (*point Number)) (EXPORT | Point | *point)`,
  "c#.nul": `(IMPORT (file "./deep") | Point | *point)
    (IMPORT (javascript "./thing.mjs") | Thing)
    (TYPE Word <= Text)
    (TYPE Words <= (List Word))
    (TYPE Points <= (List Point))
    (TYPE Things <= (List Thing))
    (TYPE (Stack a) | *empty | (*push (Stack a) a))
    (TYPE (Visit a) <= (-> a Null))
    (EXPORT | Words | Points | Things | Stack | *empty | *push | Visit | Thing | *point)`,
  "main.nul": `(IMPORT (nuloop "dict") | Dict | dict <= *)
    (IMPORT (file "./c#") | Words | Points | Things | Stack | *empty | *push | Visit | Passed <= Thing | *point)
    (IMPORT (javascript "./thing.mjs") | Thing | Pair | things <= * | make <= default)
    (IMPORT (javascript "./plain.mjs") | plain)
    (TYPE Json <= (OR Null Number (List Json) (Dict Text Json)))
    (TYPE (Many a) <= (List a))
    (TYPE (Tree a) <= (OR a (Stack (Tree a)) (Many (Tree a))))
    (TYPE Even <= (Dict Text Odd))
    (TYPE Odd <= (OR Null Even))
    (TYPE Names <= (List Text))
    (TYPE (Same a) <= (-> a a))
    (TYPE (Maybe a) <= (OR a Null))
    (TYPE Options <= { loud :: (OR Boolean Null) | tag :: (Maybe Text) })

    (FUNCTION keep :: (-> Json Json) | (keep json) json)
    (FUNCTION tree :: (-> (Tree Text) Integer) | (tree _) 1)
    (FUNCTION count :: (-> Names Integer) | (count @names) (size names))
    (FUNCTION count-words :: (-> Words Integer) | (count-words @words) (size words))
    (FUNCTION each :: (-> Words (Visit Text) Null) | (each words visit) (DO (FOR word <= words (visit word))))
    (FUNCTION sizes :: (-> Names Points Things Integer) | (sizes _ _ _) 3)
    (FUNCTION same :: (Same a) | (same value) value)
    (FUNCTION soon :: (-> (-> (Promise Null)) (-> (Maybe Text)) Integer) | (soon _ _) 1)
    (FUNCTION say :: (-> Options Options) | (say _) { loud <= true | tag <= null })
    (FUNCTION nth :: (-> (List Text) Integer (OR Text Null)) | (nth xs i) (get xs i))
    (ASYNC (FUNCTION nth-later :: (-> (List Text) (Maybe Text)) | (nth-later xs) (nth xs 0)))
    (FUNCTION first :: (-> (List Text) (OR Text Null)) | (first xs) (WHEN (> (size xs) 0) (get xs 0)))
    (FUNCTION none :: (-> Boolean (OR Text Null)) | (none b) (WHEN b "a"))

    (FUNCTION send :: (-> (OR "get" "put") (OR 1 -2 3n true) Unknown) | (send _ _) 1)
    (FUNCTION total :: (-> (Table Number) (Iterable Text) (Table Text)) | (total _ _) {})
    (FUNCTION year :: (-> date js.Date (js.Map Text date) js.Intl.Collator date) | (year d _ _ _) d)
    (FUNCTION held :: (-> (Thing Text) (Pair Text Number) things.Thing Integer) | (held _ _ _) 1)
    (FUNCTION unsure :: (-> things.Missing Pair Integer) | (unsure _ _) 1)

    (EXPORT | Json | Tree | Even | Names | Options | Stack | *empty | *push | *point | dict | Thing | Passed | make | plain | things)
    (EXPORT | keep | tree | count | count-words | each | sizes | same | soon | say | nth | nth-later | first | none)
    (EXPORT | send | total | year | held | unsure)
    make`,
};

const IMPORTS = `import main, * as m from "./out/main.mjs"; import { Thing } from "./thing.mjs";
  const names: readonly string[] = ["a"];`;

const RIGHT = [
  'const json: m.Json = m.dict.fromList<string, m.Json>([["a", [1, null]]]); m.keep(m.keep(json))',
  'm.keep(m.dict.fromList([["a", 1]])); m.keep([[1], null] as const)',
  "(json: m.Json) => { if (json && typeof json === 'object' && !Array.isArray(json)) { const keys: string[] = m.dict.keys(json) } }",
  'm.tree(["a", m.Push(m.Empty, "b")]); const even: m.Even = m.dict.empty',
  'm.count("a", "b"); m.countWords(); m.countWords(...names)',
  "m.each(names, () => {}); m.each(names, (word) => word.length)",
  "m.sizes(names, [m.Point(1)] as const, [new Thing(1)] as const)",
  'm.same("a").length',
  "m.soon(async () => {}, () => {}); m.soon(async () => null, () => names.at(0))",
  'm.say({}); m.say({ tag: "a" }); const loud: boolean | null = m.say({ loud: undefined }).loud',
  "const nth: ReturnType<typeof m.nth> = undefined; const later: Awaited<ReturnType<typeof m.nthLater>> = undefined",
  "const none: string | null = m.none(true)",
  'm.send("get", -2); m.send("put", 3n)',
  'm.total({ a: 1 }, new Set("a")).b.length',
  'm.year(1, new Date(), new Map([["a", 2]]), new Intl.Collator()).toFixed()',
  'm.held(new Thing("a"), { a: "a", b: 1 }, new Thing(1)); m.unsure(1, { a: 1, b: 2 })',
  "m.plain.anything",
];

const WRONG = [
  'm.keep(m.dict.fromList([["a", "b"]]))',
  "m.tree(m.Push(m.Empty, 1))",
  "m.count(names)",
  "m.countWords(1)",
  "m.each(names, (word: number) => {})",
  "m.sizes(names, [1], [])",
  "m.sizes(names, [], [1])",
  'm.same("a").toFixed()',
  "m.soon(() => {}, () => null)",
  "m.say({ loud: 1 })",
  "const nth: string | null = m.nth(names, 9)",
  'm.send("post", 1)',
  'm.send("get", 1).anything',
  'm.total({ a: "1" }, [])',
  "m.total({}, [1])",
  'm.year(1, "2020", new Map(), new Intl.Collator())',
  'm.held(new Thing(1), { a: "a", b: 1 }, new Thing(1))',
];

const AS_RELEASED = ["const first: string | null = m.first(names)", "m.make(1).anything; new m.Thing(); main(1)"];

const INFERRED = {
  right: [
    'const thing: m.Thing<string> = new m.Thing("a"); const passed: m.Passed<string> = thing',
    "m.make().held.toFixed(); main().held.toFixed(); new m.things.Thing(1)",
  ],
  wrong: ["const first: string | null = m.first(names)", "new m.Passed()", "m.make(1)", "main(1)", "m.things.nothing"],
};

it.each([[[]], [["--infer-types"]], [["--bundle"]]])("build %j", SLOW, async (flags: string[]) => {
  const space = project(TYPESCRIPTS[0]!, FILES);
  expect(await space.nuloop("build", "main.nul", "-o", "out", "--no-check-types", ...flags)).toEqual(printed(""));
  const more = flags.length > 0 ? INFERRED : { right: AS_RELEASED, wrong: [] };
  await expectUses(space, IMPORTS, [...RIGHT, ...more.right], [...WRONG, ...more.wrong]);
});

it("writes a module's declarations again when an alias that it imports has changed", SLOW, async () => {
  const space = project(TYPESCRIPTS[0]!, {
    "a.nul": "(TYPE Names <= (List Text)) (EXPORT Names)",
    "b.nul": '(IMPORT (file "./a") | Names) (EXPORT Names)',
    "c.nul": '(IMPORT (file "./b") | Names) (FUNCTION f :: (-> Names Null) | (f @_) null) (EXPORT f)',
  });
  const built = async () => (
    await space.nuloop("build", "c.nul", "-o", "out", "--no-check-types"),
    space.read("out/c.d.mts")
  );
  expect(await built()).toContain(": string[])");
  space.write({ "a.nul": "(TYPE Names <= (List Number)) (EXPORT Names)" });
  expect(await built()).toContain(": number[])");
});

it("keeps aliases that double at each step small", () => {
  const chain = Array.from({ length: 300 }, (_, index) => `(TYPE A${index + 1} <= [A${index} A${index}])`).join("");
  const nested = `${"(Two ".repeat(40)}Text${")".repeat(40)}`;
  const source = `(TYPE A0 <= Text) ${chain} (TYPE (Two a) <= [a a]) (TYPE (Ever a) <= (OR a (Ever (Two a))))
    (FUNCTION f :: (-> A300 ${nested} (Ever Text) Null) | (f _ _ _) null) (EXPORT f)`;
  expect(compile(source, { checkTypes: false }).declarations.length).toBeLessThan(300_000);
});

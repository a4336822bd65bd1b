/** Holds the match warnings against a search of all values, over a type small enough to list them. */
import { expect, it } from "vitest";
import type * as Core from "../../src/resolve/core.ts";
import { resolveModule } from "../../src/resolve/index.ts";
import { diagnosticsOf } from "../diagnostics/support.ts";
import { pick, type Random, seeded } from "../fuzz/random.ts";

const TYPES = "(TYPE T | *none | (*one Boolean) | (*two Boolean Boolean))\n";

function fits(pattern: Core.Pattern, value: any): boolean {
  switch (pattern.kind) {
    case "any":
    case "name":
      return true;
    case "as":
      return fits(pattern.pattern, value);
    case "or":
      return pattern.alternatives.some((alternative) => fits(alternative, value));
    case "literal":
      return pattern.value === value;
    case "constructor":
      return value.$ === pattern.tag && pattern.fields.every((field, index) => fits(field, value["ab"[index]!]));
    case "record":
      return (
        typeof value === "object" &&
        pattern.fields.every(({ key, pattern }) => key in value && fits(pattern, value[key]))
      );
    case "list": {
      const { before, rest, after } = pattern;
      const end = value.length - after.length;
      if (!Array.isArray(value) || (rest ? end < before.length : end !== before.length)) return false;
      const ends = [...value.slice(0, before.length), ...value.slice(end)];
      const endsFit = [...before, ...after].every((part, index) => fits(part, ends[index]));
      return endsFit && (!rest || fits(rest, value.slice(before.length, end)));
    }
  }
}

const pairs = (as: unknown[], bs = as): unknown[][] => as.flatMap((a) => bs.map((b) => [a, b]));

const tagged = (flags: unknown[]): unknown[] => [
  { $: "none" },
  ...flags.map((a) => ({ $: "one", a })),
  ...pairs(flags).map(([a, b]) => ({ $: "two", a, b })),
];

const FLAGS = [true, false];
/** Types are dynamic, so a clause may be there for a value of another kind. */
const LOOSE_FLAGS = [true, false, "other"];

const flag = (random: Random): string => pick(random, ["true", "false", "_", "_", "(OR true false)"]);

function variant(random: Random): string {
  if (random(8) === 0) return `(OR ${variant(random)} ${variant(random)})`;
  return pick(random, ["_", "*none", `(*one ${flag(random)})`, `(*two ${flag(random)} ${flag(random)})`]);
}

function collection(random: Random): string {
  const [a, b] = [flag(random), flag(random)];
  const lists = ["[]", `[${a}]`, `[${a} ${b}]`, `[${a} @_]`, `[@_ ${a}]`, `[${a} @_ ${b}]`, "[@_]", `[_ @[${a}]]`];
  return pick(random, [...lists, "{}", `{ a <= ${a} }`, `{ b <= ${a} }`, `{ b <= ${a} | a <= ${b} }`, "_"]);
}

/** Writes a clause on each line from the third, and gives the clauses that no value ends at, and the values left over. */
function attempt(random: Random, subject: string, pattern: () => string) {
  const lines = Array.from({ length: 1 + random(6) }, () => `| ${pattern()} ${random(6) === 0 ? "WHERE js.a " : ""}1`);
  const source = `${TYPES}(MATCH ${subject}\n${lines.join("\n")})`;
  const { module, reporter } = resolveModule(source);
  const { clauses } = module.result as Core.Match;
  const taker = (value: unknown) => clauses.findIndex(({ pattern, guard }) => !guard && fits(pattern, value));
  const isReached = (index: number, value: unknown) =>
    fits(clauses[index]!.pattern, value) && (taker(value) < 0 || taker(value) >= index);
  const warned = (wanted: string) => reporter.diagnostics.filter(({ code }) => code === wanted);
  return {
    source,
    unreached: (values: unknown[]) => [...clauses.keys()].filter((index) => !values.some((v) => isReached(index, v))),
    leftOver: (values: unknown[]) => values.filter((value) => taker(value) < 0),
    unreachable: warned("clause-unreachable").map(({ line }) => line - 3),
    missing: warned("case-missing")[0]?.message.match(/`(.*)`/)![1],
  };
}

it.each(["js.value", "[js.a js.b]"])("warns exactly when it should of constructors and booleans in %s", (subject) => {
  const random = seeded(5);
  const loose = [...pairs([...tagged(LOOSE_FLAGS), "other"], LOOSE_FLAGS)];
  const counts = { missing: 0, unreachable: 0 };
  for (let round = 0; round < 1000; round++) {
    const found = attempt(random, subject, () => `[${variant(random)} ${flag(random)}]`);
    const { source, missing, unreachable } = found;
    expect(unreachable, source).toEqual(found.unreached(loose));
    const leftOver = found.leftOver(pairs(tagged(FLAGS), FLAGS));
    if (missing === undefined) {
      // With no constructor or boolean, nothing says that the values are of a closed kind.
      if (/\*|true|false/.test(source.slice(TYPES.length))) expect(leftOver, source).toEqual([]);
    } else {
      const { clauses } = resolveModule(`${TYPES}(MATCH 1 | ${missing} 1)`).module.result as Core.Match;
      expect(
        leftOver.some((value) => fits(clauses[0]!.pattern, value)),
        `${source} misses ${missing}`,
      ).toBe(true);
      counts.missing++;
    }
    counts.unreachable += unreachable.length;
  }
  expect(Math.min(counts.missing, counts.unreachable)).toBeGreaterThan(100);
});

it("never calls a clause on lists or records unreachable when some value reaches it", () => {
  const random = seeded(6);
  const two = pairs(LOOSE_FLAGS);
  const values = [
    ...["other", {}, [], ...two, ...two.map(([a, b]) => [a, "other", b]), ...two.map(([a, b]) => ({ a, b }))],
    ...LOOSE_FLAGS.flatMap((a) => [[a], { a }, { b: a }]),
  ];
  let warnings = 0;
  for (let round = 0; round < 1500; round++) {
    const { source, unreachable, unreached } = attempt(random, "js.value", () => collection(random));
    expect(unreached(values), source).toEqual(expect.arrayContaining(unreachable));
    warnings += unreachable.length;
  }
  expect(warnings).toBeGreaterThan(100);
});

it.each([
  ["(MATCH 1 | 0 1 | 1 2)", null],
  ["(MATCH 1 | [] 1)", null],
  ["(MATCH 1 | *none 1 | 0 2)", null],
  ["(TRY 1 | *none 1 | (*one _) 2)", null],
  ["(-> *none 1)", null],
  ["(MATCH 1 | null 1)", null],
  ["(MATCH 1 | true 1)", "false"],
  ["(MATCH 1 | null 0 | true 1)", "false"],
  ["(MATCH 1 | null 0 | *none 1 | (*one _) 2)", "(*two _ _)"],
  ["(MATCH 1 | *none 1 | (*one _) 2)", "(*two _ _)"],
  ["(MATCH 1 | { on <= true } 1)", "{ on <= false }"],
  ['(MATCH 1 | { "is on" <= true } 1)', '{ "is on" <= false }'],
  ["(FUNCTION f | (f 0 true) 1 | (f _ false) 2)", "(f _ true)"],
])("in %s, shows the missing case %s", (source, example) => {
  const messages = diagnosticsOf(TYPES + source).map(({ message }) => message);
  expect(messages).toEqual(example === null ? [] : [`this match has no clause for \`${example}\``]);
});

it.each([
  "(MATCH 1 | 0 1 | (OR «0» 1) 2)",
  "(MATCH 1 | (OR 1 2 «1») 2)",
  "(MATCH 1 | (OR _ «(OR 1 2)») 2)",
  "(FUNCTION f | (f *none _) 1 | (f (OR «*none» (*one _)) (OR 1 2)) 2 | (f _ _) 3)",
  "(MATCH 1 | [0 _] 1 | [_ 0] 2 | [(OR «0» 1) (OR 1 «0»)] 3)",
  "(MATCH 1 | 0 WHERE js.a 1 | (OR 0 1) 2)",
  "(MATCH 1 | [0 0] 1 | [(OR 0 1) (OR 0 1)] 2)",
])("marks the alternatives that can never match in %s", (marked) => {
  const source = TYPES + marked.replace(/[«»]/g, "");
  const found = diagnosticsOf(source).map(({ code, start, end }) => [code, source.slice(start, end)]);
  expect(found).toEqual(Array.from(marked.matchAll(/«(.*?)»/g), ([, text]) => ["alternative-unreachable", text]));
});

it("checks a match of 40 rows over 24 columns", () => {
  const random = seeded(7);
  const rows = Array.from({ length: 39 }, (_, row) =>
    Array.from({ length: 24 }, (_, column) => (column === 0 ? row : pick(random, ["_", "_", "0", "1"]))).join(" "),
  );
  const source = `(FUNCTION f\n${[...rows, rows[20]].map((row) => `| (f ${row}) 1`).join("\n")})`;
  expect(diagnosticsOf(source)).toMatchObject([{ code: "clause-unreachable", line: 41 }]);
});

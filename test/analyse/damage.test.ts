/**
 * Cuts and damages real programs. `analyse` must answer, and still have each definition outside the damaged form.
 *
 * NULOOP_FUZZ_RUNS and NULOOP_FUZZ_SEED make a longer or a different run.
 */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { analyse, type Analysis } from "../../src/index.ts";
import { pick, type Random, seeded } from "../fuzz/random.ts";
import { ROOT } from "../support/workspace.ts";

const RUNS = Number(process.env.NULOOP_FUZZ_RUNS ?? 1200);
const SEED = Number(process.env.NULOOP_FUZZ_SEED ?? 1);

const programs = ["fixtures/programs", "examples"]
  .flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".nul") && !path.includes("node_modules"))
      .sort()
      .map((path) => analyse(readFileSync(join(ROOT, folder, path)))),
  )
  .filter(({ source }) => source.text.length < 4000);

const TYPED = [
  "(",
  "[",
  "{",
  ")",
  "]",
  "}",
  '"',
  ".",
  "|",
  "@",
  "#/",
  "#",
  "(MATCH ",
  "(LET x <= ",
  "-> ",
  " <= ",
  "'",
];

/** Replaces the text from `start` to `end`. */
function pickEdit(random: Random, text: string, from: number, to: number): [start: number, end: number, put: string] {
  const at = from + random(to - from);
  const marks = [...text.slice(from, to).matchAll(/[()[\]{}"]/g)].map(({ index }) => from + index);
  const mark = marks.length > 0 ? pick(random, marks) : at;
  return pick<[number, number, string]>(random, [
    [at, text.length, ""],
    [at, to, ""],
    [at, Math.min(to, at + 1 + random(20)), ""],
    [at, at, pick(random, TYPED)],
    [mark, mark + 1, ""],
    [mark, mark + 1, pick(random, TYPED)],
  ]);
}

function expectSpansToHoldTheirNames({ source, names }: Analysis): void {
  const named = [...names.definitions, ...names.references.filter(({ kind }) => kind !== "field")];
  expect(named.filter(({ name, span }) => source.text.slice(span.start, span.end).normalize() !== name)).toEqual([]);
}

it("keeps the definitions that the damage does not touch", () => {
  const random = seeded(SEED);
  let failed = 0;
  for (let run = 0; run < RUNS; run++) {
    const { source, syntax, names } = pick(random, programs);
    const { span } = pick(random, syntax.steps);
    const [start, end, put] = pickEdit(random, source.text, span.start, span.end);
    const text = source.text.slice(0, start) + put + source.text.slice(end);
    const damaged = analyse(text);
    if (damaged.syntaxErrors.length > 0) failed++;
    expectSpansToHoldTheirNames(damaged);

    // Steps that share a line with the damaged one can be taken for its parts.
    const before = source.text.lastIndexOf("\n", span.start);
    const after = Math.max(end, (source.text + "\n").indexOf("\n", span.end));
    const shift = put.length - (end - start);
    const kept = new Set(damaged.names.definitions.map(({ name, span }) => `${name} at ${span.start}`));
    const lost = names.definitions
      .filter((definition) => definition.span.start < before || definition.span.start > after)
      .map(({ name, span }) => `${name} at ${span.start + (span.start < before ? 0 : shift)}`)
      .filter((definition) => !kept.has(definition));
    const place = `${text.slice(span.start, start)}‹${source.text.slice(start, end)}›${text.slice(start, after + shift + 80)}`;
    expect(lost, place).toEqual([]);
  }
  expect(failed).toBeGreaterThan(RUNS / 2);
});

it("says of each reference in a real program that its definition is in scope there", () => {
  for (const analysis of programs) {
    const { names } = analysis;
    expectSpansToHoldTheirNames(analysis);
    const misplaced = names.references.filter(
      (reference) =>
        reference.kind === "value" &&
        reference.span.start >= reference.definition.scope.start &&
        !names.visibleAt(reference.span.start).includes(reference.definition),
    );
    expect(misplaced.map(({ name }) => name)).toEqual([]);
  }
});

it("takes a binding for half typed only in a program that has errors", () => {
  const problems = (text: string) => analyse(text).diagnostics.map(({ line, code }) => `${line} ${code}`);
  expect(problems("a <=\nb <= 1\n(log a b)")).toEqual(["1 form-malformed"]);
  expect(problems("b <= 2\na <=\nb <= 1\n(log a b)")).toEqual(["3 infix-operator"]);
  expect(problems("b <= 2\na <=\nb <= 1\n(log a c)")).toEqual(["4 name-unknown", "3 infix-operator"]);
});

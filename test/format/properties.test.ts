/**
 * Formats generated and real programs, with random white space and comments in their gaps.
 *
 * NULOOP_FUZZ_RUNS and NULOOP_FUZZ_SEED make a longer or a different run.
 */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { format } from "../../src/format/index.ts";
import { commentsAbove } from "../../src/syntax/comments.ts";
import { Damage } from "../../src/syntax/damage.ts";
import type { Form } from "../../src/syntax/forms.ts";
import { parseFile } from "../../src/syntax/index.ts";
import { read } from "../../src/syntax/reader.ts";
import { generate } from "../differential/generator/programs.ts";
import { pick, type Random, seeded } from "../fuzz/random.ts";
import { ROOT } from "../support/workspace.ts";

const RUNS = Number(process.env.NULOOP_FUZZ_RUNS ?? 150);
const SEED = Number(process.env.NULOOP_FUZZ_SEED ?? 1);

const SPACES = [" ", "  ", "\t", "\n", "\n    ", "\n\n\n ", "\u00a0"];
const COMMENTS = [
  "# (a\n",
  ' # "b\n',
  "\n# c\n",
  "\n\n  # d\n\n",
  "#/ e /#",
  "\n#/ #/ f /# /# ",
  " #/ g\n  😀 /#",
  "#\n",
];

/** What to put between two tokens, given what was there. */
const GAPS: ((random: Random, written: string) => string)[] = [
  () => " ",
  (random) => pick(random, SPACES),
  (random) => pick(random, COMMENTS) + (random(3) ? "" : pick(random, COMMENTS)),
  (random) => (random(12) ? " " : pick(random, [...SPACES, ...COMMENTS])),
  (random, written) => (random(40) ? written : pick(random, [...SPACES, ...COMMENTS])),
  (random) => (random(4) ? " " : " #/ a comment that takes room /# "),
];

const real = ["examples", "library", "bench/whole"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".nul") && !path.includes("node_modules"))
    .sort()
    .map((path) => readFileSync(join(ROOT, folder, path), "utf8")),
);

function tokenSpans(form: Form): { start: number; end: number }[] {
  const group = form.kind === "dotted" ? form.object : form;
  if (!("items" in group)) return [form.span];
  const { start, end } = group.span;
  return [{ start, end: start + 1 }, ...group.items.flatMap(tokenSpans), { start: end - 1, end: form.span.end }];
}

function describe(text: string) {
  const { syntax, syntaxErrors, reporter } = parseFile(text, "main.nul");
  const { forms, comments } = read(reporter, new Damage(text));
  const spans = forms.flatMap(tokenSpans);
  const tokens = [...spans, ...comments]
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }) => text.slice(start, end).trimEnd());
  const tree = JSON.stringify(syntax.steps, (key, value: unknown) =>
    /^(start|end|dot)$/.test(key) ? undefined : typeof value === "bigint" ? `${value}n` : value,
  );
  const above = commentsAbove(syntax.source, syntax.comments);
  const documents = syntax.steps.map(({ span }) => above(span.start).join("\n"));
  return { spans, documents, meaning: { syntaxErrors, tokens, tree } };
}

function scatter(text: string, random: Random): string {
  const gap = pick(random, GAPS);
  let offset = 0;
  const pieces = describe(text).spans.map(({ start, end }) => {
    const written = text.slice(offset, start);
    offset = end;
    return gap(random, written) + text.slice(start, end);
  });
  return pieces.join("") + gap(random, "");
}

it("keeps the tokens, comments and tree, and changes nothing the second time", () => {
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    const random = seeded(seed);
    const programs = seed % 3 === 0 ? [pick(random, real)] : Object.values(generate(seed).files);
    for (const program of programs) {
      const text = scatter(program, random);
      const formatted = format(text);
      const [before, after] = [describe(text), describe(formatted)];
      expect(after.meaning, `seed ${seed}`).toEqual(before.meaning);
      // A step that shared a line gets one of its own, but none loses the comment above it.
      expect(after.documents.filter((_, at) => before.documents[at])).toEqual(before.documents.filter(Boolean));
      expect(format(formatted), `seed ${seed}`).toBe(formatted);
    }
  }
}, 600_000);

it("gives the same layout whatever the spacing within lines", () => {
  for (const program of real.filter((text) => !text.includes('"\n'))) {
    const { spans } = describe(program);
    const pieces = spans.map(({ start, end }, at) => {
      const gap = program.slice(spans[at - 1]?.end ?? 0, start);
      // So wide that no form comes to stand level with a later line, which would make a chain.
      return (gap.includes("\n") ? gap : `\t${" ".repeat(120)}`) + program.slice(start, end);
    });
    expect(format(pieces.join("") + program.slice(spans.at(-1)!.end))).toBe(format(program));
  }
});

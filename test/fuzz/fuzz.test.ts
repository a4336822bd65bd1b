/**
 * Whatever the input, the compiler gives valid JavaScript or a located diagnostic.
 *
 * NULOOP_FUZZ_RUNS and NULOOP_FUZZ_SEED make a longer or a different run.
 */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import { expect, it } from "vitest";
import { CompileError, compile, renderDiagnostic } from "../../src/index.ts";
import { contextualWords, keywords } from "../../src/syntax/forms.ts";
import { among } from "../diagnostics/support.ts";
import { ROOT } from "../support/workspace.ts";
import { pick, type Random, seeded } from "./random.ts";

const RUNS = Number(process.env.NULOOP_FUZZ_RUNS ?? 1500);
const SEED = Number(process.env.NULOOP_FUZZ_SEED ?? 1);

const files = ["fixtures", "examples"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".nul") && !path.includes("node_modules"))
    .sort()
    .map((path) => readFileSync(join(ROOT, folder, path), "utf8")),
);

const manual = ["language", "errors"].flatMap(
  (page) => readFileSync(join(ROOT, `docs/${page}.md`), "utf8").match(/(?<=^```nul\n)[^]*?(?=^```)/gm) ?? [],
);

/** One change tells as much in a short program as in a long one, and sooner. */
const fixtures = [...files, ...manual].filter(({ length }) => length < 2000);

/** Says whether the input compiled. */
function check(input: string | Uint8Array): boolean {
  try {
    return checkOutcome(input);
  } catch (cause) {
    const shown = typeof input === "string" ? input : `the bytes ${Buffer.from(input).toString("hex")}`;
    throw new Error(`The compiler mishandles:\n${shown}`, { cause });
  }
}

function checkOutcome(input: string | Uint8Array): boolean {
  let code: string;
  try {
    ({ code } = compile(input, among()));
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    expect(error.diagnostics[0]!.severity).toBe("error");
    for (const diagnostic of error.diagnostics) {
      const { line, column, start, end, hint } = diagnostic;
      const isLocated = line >= 1 && column >= 1 && start >= 0 && start <= end && end <= input.length;
      if (!isLocated || !hint) throw new Error(`Incomplete: ${renderDiagnostic(diagnostic)}`, { cause: error });
    }
    return false;
  }
  parse(code, { ecmaVersion: 2024, sourceType: "module" });
  return true;
}

const PIECES = [
  ...keywords,
  ...contextualWords,
  ...String.raw`( ) [ ] { } | @ . " \ # #/ /# <= _ * *a 0 -0 1e999 2n "" null x js , ; ' class eval __proto__`.split(
    " ",
  ),
  ...["\n", "\r", "\0", "\u2028", "\ud800", "é", "😀"],
];

it("handles random bytes", () => {
  const random = seeded(SEED);
  const marks = [[], [], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]];
  for (let run = 0; run < RUNS; run++) {
    const limit = pick(random, [128, 256]);
    check(Uint8Array.from([...pick(random, marks), ...Array.from({ length: random(40) }, () => random(limit))]));
  }
});

it("handles random tokens", () => {
  const random = seeded(SEED);
  for (let run = 0; run < RUNS; run++) {
    check(Array.from({ length: random(16) }, () => pick(random, PIECES) + pick(random, ["", " "])).join(""));
  }
});

/** A word, or a bracket with all that it holds. */
function pickForm(random: Random, text: string): [start: number, end: number] {
  const token = /[([{]|[)\]}]|"(?:[^"\\]|\\[^])*"|[^\s()[\]{}"]+/g;
  const start = text.indexOf(" ", random(text.length + 1)) + 1;
  token.lastIndex = start;
  for (let depth = 0, found; (found = token.exec(text));) {
    depth += Number("([{".includes(found[0])) - Number(")]}".includes(found[0]));
    if (depth <= 0) return [start, depth < 0 ? found.index : token.lastIndex];
  }
  return [start, text.length];
}

const WRAPPERS = [
  "(DO $)",
  "((-> $))",
  "(TRY $ | _ 0)",
  "(MATCH $ | v v)",
  "(WITH-LOOP once $)",
  "(OR $ $)",
  "[@[$]]",
  "(PIPE $ | $)",
  "(COND | $ $)",
  "(FINALLY $ $)",
  "(EXPECT (= $ $))",
  "(EXPECT (AND $ (not $)))",
  '(TEST "t" $ $)',
  "(SEQUENCE $ @$)",
  "(SEQUENCE x <= $ (FOR y <= $ z <= $ (WHEN $ x y z)) $)",
  "(ASYNC (SEQUENCE (AWAIT $) (ASYNC (FOR x <= $ @$))))",
  "(DO (USE v <= $) v)",
  "[(ASYNC (FOR v <= $ $))]",
];

/** Most changes keep the brackets paired, so that they get past the reader. */
function mutated(random: Random, text: string): string {
  const [start, end] = pickForm(random, text);
  const form = text.slice(start, end);
  const put = (replacement: string): string => text.slice(0, start) + replacement + text.slice(end);
  const at = random(text.length + 1);
  return pick(random, [
    () => put(""),
    () => put(`${form} ${form}`),
    () => put(pick(random, PIECES)),
    () => put(text.slice(...pickForm(random, text))),
    () => put(pick(random, WRAPPERS).replaceAll("$", () => form)),
    () => (/^[a-z]/.test(form) ? text.split(form).join(pick(random, PIECES)) : text.slice(0, at)),
    () => text.slice(0, at) + pick(random, ["", ...PIECES]) + text.slice(at + random(4)),
  ])();
}

it("handles mutated fixtures", () => {
  const random = seeded(SEED);
  let compiled = 0;
  for (let run = 0; run < RUNS; run++) {
    let text = mutated(random, pick(random, fixtures));
    while (random(3) === 0) text = mutated(random, text);
    if (check(text)) compiled++;
  }
  expect(compiled).toBeGreaterThan(RUNS / 20);
});

it("has a wrapper for each word that is a form only where it is not bound", () => {
  expect(contextualWords.filter((word) => !WRAPPERS.some((wrapper) => wrapper.includes(`(${word} `)))).toEqual([]);
});

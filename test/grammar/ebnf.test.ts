import { expect, it } from "vitest";
import { Reporter } from "../../src/diagnostics/reporter.ts";
import { decode } from "../../src/syntax/decode.ts";
import { contextualWords, keywords } from "../../src/syntax/forms.ts";
import { parse } from "../../src/syntax/parser.ts";
import { pick, seeded } from "../fuzz/random.ts";
import { isModule, isToken, rules, type Term, Writer } from "./ebnf.ts";

/** That the clauses of one function agree is more than the grammar can express. */
const isAboutClauses = (code: string): boolean => code === "clause-name" || code === "clause-parameters";

function errorsOf(text: string): string[] {
  const reporter = new Reporter(decode(text, "sentence.nul"));
  const { steps } = parse(reporter);
  // The parser leaves two things to the resolver: a keyword that stands for a value, and whether PIPE and its kin are bound.
  const tree = JSON.stringify(steps, (_, value) =>
    value?.kind === "contextual" ? value.parse(false) : typeof value === "bigint" ? null : value,
  );
  const codes = reporter.diagnostics.map(({ code }) => code);
  return tree.includes('"kind":"keyword"') ? [...codes, "name-reserved"] : codes;
}

const hasNumberWithFields = (tokens: string[]): boolean =>
  tokens.some((token, index) => token.startsWith(".") && /^-?\d/.test(tokens[index - 1] ?? "0"));

const joined = (tokens: string[], space: () => string): string =>
  tokens.map((token) => (token.startsWith(".") ? "" : space()) + token).join("");

/** A form or a literal alone is a module too, and starting there reaches its rarer parts sooner. */
const starts = ["module", "module", "form", "form", "literal"];

function* sentences(writer: Writer, count: number): Generator<string[]> {
  for (let index = 0; index < count; index++) {
    const tokens = writer.tokens(starts[index % starts.length]!, 4 + (index % 7));
    if (tokens.length > 0 && !hasNumberWithFields(tokens)) yield tokens;
  }
}

function partsOf(term: Term): Term[] {
  if ("terms" in term) return [term, ...term.terms.flatMap(partsOf)];
  return "term" in term ? [term, ...partsOf(term.term)] : [term];
}

it("parses sentences that between them use every part of the grammar", () => {
  const writer = new Writer(seeded(1));
  for (const tokens of sentences(writer, 4000)) {
    const text = joined(tokens, () => writer.token("Space"));
    expect(
      errorsOf(text).filter((code) => !isAboutClauses(code)),
      tokens.join(" "),
    ).toEqual([]);
  }
  const unused = [...rules].filter(
    ([name, term]) =>
      name !== "function-name" && partsOf(term).some((part) => part.kind !== "prose" && !writer.used.has(part)),
  );
  expect(unused.map(([name]) => name)).toEqual([]);
});

it("agrees with the grammar about sentences with one token changed", () => {
  const random = seeded(2);
  const spare = [...keywords, ..."| | | @ <= _ f x X *c 1 true [] {} (f)".split(" ")];
  const verdicts = { accepted: 0, refused: 0 };
  for (const sentence of sentences(new Writer(random), Number(process.env.NULOOP_FUZZ_RUNS ?? 4000))) {
    if (sentence.length > 80) continue;
    const at = random(sentence.length);
    const isBracket = "()[]{}".includes(sentence[at]!);
    const added = random(3) === 0 && !isBracket ? [] : pick(random, spare).match(/[()[\]{}]|[^()[\]{}]+/g)!;
    const tokens = sentence.toSpliced(at, isBracket ? 0 : random(2), ...added);
    const text = joined(tokens, () => " ");
    const errors = errorsOf(text);
    // To the grammar, a malformed PIPE is still a call of a name.
    const mayBeCall = errors.length > 0 && contextualWords.some((word) => tokens.includes(word));
    if (mayBeCall || hasNumberWithFields(tokens) || errors.some(isAboutClauses) || /\.\S* ?\./.test(tokens.join(" ")))
      continue;
    if (errors.length === 0) expect(isModule(tokens, true), `only the parser accepts ${text}`).toBe(true);
    else expect(isModule(tokens, false), `only the grammar accepts ${text}`).toBe(false);
    verdicts[errors.length === 0 ? "accepted" : "refused"]++;
  }
  expect(Math.min(verdicts.accepted, verdicts.refused)).toBeGreaterThan(200);
});

it("agrees with the grammar about which tokens are numbers", () => {
  const random = seeded(3);
  for (let round = 0; round < 3000; round++) {
    const tail = Array.from({ length: random(5) }, () => pick(random, [..."0019_.-+eExXbBnf"]));
    const token = pick(random, ["0", "1", "-0", "-7"]) + tail.join("");
    expect(errorsOf(token), token).toEqual(isToken("Number", token) ? [] : ["number-invalid"]);
  }
});

it("lists the reader's keywords", () => {
  const listed = partsOf(rules.get("Keyword")!).flatMap((part) => (part.kind === "text" ? part.text : []));
  expect(listed).toEqual(keywords);
});

it("has a rule that starts with each word that is a form only where it is not bound", () => {
  const texts = [...rules.values()].flatMap(partsOf).flatMap((part) => (part.kind === "text" ? part.text : []));
  expect(contextualWords.filter((word) => !texts.includes(word))).toEqual([]);
});

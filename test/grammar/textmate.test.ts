import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { expect, it } from "vitest";
import { contextualWords, keywords } from "../../src/syntax/forms.ts";
import { seeded } from "../fuzz/random.ts";
import { Writer } from "./ebnf.ts";

// The files are found as VS Code finds them: through the manifest.
const readJson = (path: string) => JSON.parse(readFileSync(new URL(`../../grammar/${path}`, import.meta.url), "utf8"));
const { languages, grammars } = readJson("package.json").contributes;

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => readJson(grammars[0].path),
});
const grammar = (await registry.loadGrammar(grammars[0].scopeName))!;

/** Each piece of text that is not blank, with its innermost scope. */
function scopes(source: string): [text: string, scope: string][] {
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }): [string, string] => [
        line.slice(startIndex, endIndex),
        scopes.at(-1)!.replace(/\.nuloop$/, ""),
      ])
      .filter(([text]) => text.trim() !== "");
  });
}

it("tells VS Code about .nul files", () => {
  expect(languages[0]).toMatchObject({ id: grammars[0].language, extensions: [".nul"] });
  expect(readJson(grammars[0].path).scopeName).toBe(grammars[0].scopeName);
  const { comments, wordPattern } = readJson(languages[0].configuration);
  expect(comments).toEqual({ lineComment: "#", blockComment: ["#/", "/#"] });
  expect("(even? a-b.c)".match(new RegExp(wordPattern, "g"))).toEqual(["even?", "a-b", "c"]);
});

it.each([
  ["(FUNCTION sum-to :: (-> Integer a)", "sum-to", "entity.name.function"],
  ["(FUNCTION sum-to :: (-> Integer a)", "Integer", "entity.name.type"],
  ["(WITH-LOOP go | i <= 0", "go", "entity.name.function"],
  ["(WITH-LOOP go | i <= 0", "<=", "keyword.operator"],
  ["(<= a b)", "<=", "entity.name.function.call"],
  ["(* a b)", "*", "entity.name.function.call"],
  ["(*some a)", "*some", "variable.other.enummember"],
  ["(rows.IF 1)", "rows", "variable.other"],
  ["(rows.IF 1)", "IF", "variable.other.property"],
  ["[not-IF a->b x1 true?]", "not-IF", "variable.other"],
  ["[not-IF a->b x1 true?]", "a->b", "variable.other"],
  ["[not-IF a->b x1 true?]", "x1", "variable.other"],
  ["[not-IF a->b x1 true?]", "true?", "variable.other"],
  ["[null]", "null", "constant.language"],
  ["[1st 1.]", "1st", "invalid.illegal.number"],
  ["[1st 1.]", "1.", "invalid.illegal.number"],
  ["[1, 2]", ",", "invalid.illegal.character"],
  ['"a\n# b" c', "# b", "string.quoted.double"],
  ['"\\u{1F600}\\q"', "\\u{1F600}", "constant.character.escape"],
  ['"\\u{1F600}\\q"', "\\q", "invalid.illegal.escape"],
  ['a# "b', '# "b', "comment.line.number-sign"],
  ["#/ a #/ b /#\nc /# d", "c ", "comment.block"],
  ["#/ a #/ b /#\nc /# d", "d", "variable.other"],
])("in %j, marks %j as %s", (source, text, scope) => {
  expect(scopes(source)).toContainEqual([text, scope]);
});

it.each([...keywords, ...contextualWords])("marks the keyword %s", (keyword) => {
  expect(scopes(`(${keyword})`)[1]).toEqual([keyword, expect.stringMatching(/^(keyword|storage)\./)]);
});

it.each([
  ["Number", /^constant\.numeric$/],
  ["Text", /^(string|constant\.character)\./],
  ["Constructor", /^variable\.other\.enummember$/],
  ["Name", /^(variable|entity)\./],
  ["BlockComment", /^comment\.block$/],
])("marks any %s of the EBNF, and ends where it ends", (rule, scope) => {
  const writer = new Writer(seeded(4));
  for (let round = 0; round < 200; round++) {
    const token = writer.token(rule);
    const found = scopes(`${token} null`);
    expect(found.pop(), token).toEqual(["null", "constant.language"]);
    for (const [, name] of found) expect(name, token).toMatch(scope);
  }
});

import { parse } from "acorn";
import { expect, test } from "vitest";
import { explain } from "../../src/index.ts";
import { contextualWords, keywords } from "../../src/syntax/forms.ts";
import { reading } from "./compare.ts";
import { generate } from "./generator/programs.ts";
import { findDisagreement } from "./search.ts";

/** The code runs as a function, which is allowed a little more than a module is. */
function checkAsModule(code: string): string {
  parse(code, { ecmaVersion: 2022, sourceType: "module" });
  return code;
}

// `npm run test:long` tries many more.
test.each([1000, 2000])("the compiled module and the machine agree on the programs from seed %i", async (seed) => {
  const found = await findDisagreement({ seed, count: 150, tamper: checkAsModule });
  if (found) expect.fail(found.report);
});

test("the programs often have each kind of call", () => {
  const counts = { jump: 0, "tail-call": 0, accumulate: 0, heap: 0, stack: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const { files } = generate(seed);
    const calls = explain(files["main.nul"], { ...reading(files), filename: "main.nul" });
    for (const kind of new Set(calls.map((call) => call.kind))) counts[kind]++;
  }
  expect(Object.entries(counts).filter(([, count]) => count < 10)).toEqual([]);
});

test("the programs have every form", () => {
  const words = new Set<string>();
  for (let seed = 0; seed < 200; seed++)
    for (const text of Object.values(generate(seed).files)) for (const word of text.split(/[\s()]+/)) words.add(word);
  // Neither engine runs a signature or a test.
  expect([...keywords, ...contextualWords].filter((word) => !words.has(word))).toEqual(["::", "TEST"]);
});

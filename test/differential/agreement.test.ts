import { parse } from "acorn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { explain } from "../../src/index.ts";
import { findDisagreement, reading } from "./compare.ts";
import { programs } from "./generator/programs.ts";

/** The code runs as a function, which is allowed a little more than a module is. */
function checkAsModule(code: string): string {
  parse(code, { ecmaVersion: 2022, sourceType: "module" });
  return code;
}

// `npm run test:long` tries many more.
test.each([1, 2, 3])("the compiled module and the machine agree on the programs of seed %i", async (seed) => {
  const found = await findDisagreement({ seed, count: 100, tamper: checkAsModule });
  if (found) expect.fail(found.report);
});

test("the programs often have each kind of call", () => {
  const counts = { jump: 0, "tail-call": 0, accumulate: 0, heap: 0, stack: 0 };
  for (const { files } of fc.sample(programs, { seed: 1, numRuns: 150 })) {
    const calls = explain(files["main.nul"], { ...reading(files), filename: "main.nul" });
    for (const kind of new Set(calls.map((call) => call.kind))) counts[kind]++;
  }
  expect(Object.entries(counts).filter(([, count]) => count < 10)).toEqual([]);
});

import { expect, test } from "vitest";
import { findDisagreement } from "./search.ts";

test("trees and records that stay in the module give what the machine gives, with fewer tests", async () => {
  let skipped = 0;
  const tamper = (code: string): string => ((skipped += +code.includes("=== Leaf")), code);
  const found = await findDisagreement({ seed: 1, count: 80, family: "closed", tamper });
  if (found) expect.fail(found.report);
  expect(skipped).toBeGreaterThan(5);
});

test.each([
  ["knows every leaf by its identity", /(\w+)\?\.\$ === "leaf"/g, "$1 === Leaf"],
  ["takes every field to be there", /"[xy]" in \w+/g, "true"],
  ["updates a record in place", /= \{ \.\.\.(\w+) \};/g, "= $1 ?? {};"],
])("they catch a compiler that %s", async (_, pattern, replacement) => {
  const tamper = (code: string) => (code.includes("const Leaf") ? code.replaceAll(pattern, replacement) : code);
  const found = await findDisagreement({ seed: 1, count: 1000, family: "closed", tamper, shrinks: false });
  expect(found?.kind).toBe("differs");
  expect(found.report).not.toMatch(/compiled: .*(SyntaxError|ReferenceError)/);
});

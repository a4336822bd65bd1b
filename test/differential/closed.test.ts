import { expect, test } from "vitest";
import { findDisagreement } from "./search.ts";

test("trees and records that stay in the module give what the machine gives, with fewer tests", async () => {
  let skipped = 0;
  const tamper = (code: string): string => ((skipped += +code.includes("=== Leaf")), code);
  const found = await findDisagreement({ seed: 1, count: 80, family: "closed", tamper });
  if (found) expect.fail(found.report);
  expect(skipped).toBeGreaterThan(5);
});

test("so do nested tuples, stacks, results and functions", async () => {
  const seen = new Set<string>();
  const tamper = (code: string): string => (code.match(/\$(1st|next)/g)?.forEach((key) => seen.add(key)), code);
  const found = await findDisagreement({ seed: 1, count: 120, family: "flows", tamper });
  if (found) expect.fail(found.report);
  expect(seen).toEqual(new Set(["$1st", "$next"]));
});

test("so do continuations that hand each other their depth", async () => {
  let privately = 0;
  const tamper = (code: string): string => ((privately += +code.includes("$deepFrom")), code);
  const found = await findDisagreement({ seed: 1, count: 60, family: "knots", tamper });
  if (found) expect.fail(found.report);
  expect(privately).toBeGreaterThan(5);
});

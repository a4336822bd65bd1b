import { describe, expect, test } from "vitest";
import { faults } from "./faults.ts";
import { findDisagreement } from "./search.ts";

describe("the generated programs catch a compiler that is", () => {
  test.each(Object.keys(faults))("%s", async (name) => {
    const family = name.includes("list") ? "lists" : "any";
    const found = await findDisagreement({ seed: 1, count: 2000, family, tamper: faults[name], shrinks: false });
    expect(found?.kind).toBe("differs");
    // The fault must show as a wrong answer, not as JavaScript that it has left broken.
    expect(found.report).not.toMatch(/compiled: .*(SyntaxError|ReferenceError)/);
  });
});

test("a disagreement is shrunk to a small program", async () => {
  const tamper = faults["pushing onto a list without copying it first"];
  const { report } = await findDisagreement({ seed: 1, count: 2000, family: "lists", tamper });
  expect(report).toMatch(/\[\s*@list\d+/);
  expect(report.slice(report.indexOf("# main.nul")).length).toBeLessThan(800);
});

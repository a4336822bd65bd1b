import { expect, test } from "vitest";
import { findDisagreement } from "./search.ts";

test("sequences give what they give on the machine, also from steps that have no closure", async () => {
  let lifted = 0;
  const tamper = (code: string): string => ((lifted += +/^function make\d+Step/m.test(code)), code);
  const found = await findDisagreement({ seed: 1, count: 60, family: "sequences", tamper });
  if (found) expect.fail(found.report);
  expect(lifted).toBeGreaterThan(5);
});

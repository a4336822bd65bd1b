import { expect, test } from "vitest";
import { findDisagreement } from "./search.ts";

test("loops that use old versions of a list again are right, and linear", async () => {
  const found = await findDisagreement({ seed: 1, count: 40, family: "sharing" });
  if (found) expect.fail(found.report);
});

test("a copy at each fork is found", async () => {
  const tamper = (code: string): string => code.replaceAll("$pays(list, 0)", "true");
  const found = await findDisagreement({ seed: 1, count: 200, family: "sharing", tamper, shrinks: false });
  expect(found?.kind).toBe("quadratic");
});

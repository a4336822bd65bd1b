import { expect, test } from "vitest";
import { findDisagreement } from "./search.ts";

test("lists that stay in the module give what the machine gives, in each way that they can be held", async () => {
  const used = new Set<string>();
  const tamper = (code: string): string => {
    for (const [, name] of code.matchAll(/^function \$(\w+)/gm)) used.add(name);
    return code;
  };
  const found = await findDisagreement({ seed: 1, count: 100, family: "circuits", tamper });
  if (found) expect.fail(found.report);
  const wanted = ["windowOn", "addFirst", "addLast", "addAllLast", "restOf", "share", "seal", "carry", "getFrom"];
  expect(wanted.filter((name) => !used.has(name))).toEqual([]);
});

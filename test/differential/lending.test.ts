import { expect, test } from "vitest";
import { compile } from "../../src/index.ts";
import { generate } from "./generator/programs.ts";
import { findDisagreement } from "./search.ts";

test("lists that are lent and used again give what the machine gives, and many are changed in place", async () => {
  let changing = 0;
  const tamper = (code: string): string => ((changing += +/^function \$(pushLast|trim)\b/m.test(code)), code);
  const found = await findDisagreement({ seed: 1, count: 130, family: "lending", tamper });
  if (found) expect.fail(found.report);
  expect(changing).toBeGreaterThan(20);
});

test("the programs that lend lists are well typed", () => {
  for (let seed = 1; seed <= 30; seed++) {
    const { warnings } = compile(generate(seed, "lending").files["main.nul"]);
    expect(warnings.filter(({ code }) => code.startsWith("type"))).toEqual([]);
  }
});

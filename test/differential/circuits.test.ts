import { expect, test } from "vitest";
import { compareCircuits } from "./circuits.ts";

test("lists that stay in the module give what the machine gives, in each way that they can be held", async () => {
  const used = new Set<string>();
  for (let seed = 0; seed < 150; seed++) {
    const { source, outcome, helpers } = await compareCircuits(seed);
    if (typeof outcome !== "string") expect.fail(`Seed ${seed}: ${outcome.text}\n\n${source}`);
    if (outcome === "agree") for (const name of helpers) used.add(name);
  }
  const wanted = ["addFirst", "addLast", "addAllLast", "restOf", "share", "seal", "carry", "getFrom"];
  expect(wanted.filter((name) => !used.has(name))).toEqual([]);
});

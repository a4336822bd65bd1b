/** Programs that were written by hand, with limits so low that nearly every call changes between stack and heap. */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "./compare.ts";

const FOLDER = join(import.meta.dirname, "../../bench/whole");

const settings = [1, 2, 5].map((limit) => [{ nativeBudget: limit, chainLimit: limit, compiledTogether: limit === 2 }]);

test.each(readdirSync(FOLDER))("%s", async (name) => {
  const sources = readdirSync(join(FOLDER, name)).filter((file) => file.endsWith(".nul"));
  const files = Object.fromEntries(sources.map((file) => [file, readFileSync(join(FOLDER, name, file), "utf8")]));
  files["main.nul"] += "(main 10)";
  expect(await compare(files, { settings, mostSteps: 1_000_000 })).toBe("agree");
});

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { builtinTypes } from "../../src/resolve/signatures.ts";
import { javascriptName } from "../../src/resolve/spelling.ts";
import { contextualWords, keywords } from "../../src/syntax/forms.ts";

const page = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");

/** The cells of the table rows under a heading. */
function rowsUnder(heading: string): string[][] {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`))!;
  return section.match(/^\|.*/gm)!.map((row) => row.split(/(?<!\\)\|/).slice(1, -1));
}

const quoted = (cell: string): string[] => Array.from(cell.matchAll(/`([^`]+)`/g), (match) => match[1]!);

it("spells names as the compiler does", () => {
  const examples = rowsUnder("Names in JavaScript").slice(2);
  expect(examples.length).toBeGreaterThan(5);
  for (const [, name, spelling] of examples) expect(javascriptName(quoted(name!)[0]!)).toBe(quoted(spelling!)[0]);
});

it("mentions every keyword and built-in type", () => {
  const words = new Set(page.split(/[\s`()]+/));
  expect([...keywords, ...contextualWords, ...Object.keys(builtinTypes)].filter((word) => !words.has(word))).toEqual(
    [],
  );
});

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { prelude } from "../../src/resolve/prelude.ts";
import { builtinTypes } from "../../src/resolve/signatures.ts";
import { javascriptName } from "../../src/resolve/spelling.ts";
import { keywords } from "../../src/syntax/forms.ts";

const page = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");

/** The cells of the table rows under a heading. */
function rowsUnder(heading: string): string[][] {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`))!;
  return section.match(/^\|.*/gm)!.map((row) => row.split(/(?<!\\)\|/).slice(1, -1));
}

const quoted = (cell: string): string[] => Array.from(cell.matchAll(/`([^`]+)`/g), (match) => match[1]!);

it("names every entry of the prelude, with its parameters", () => {
  const usages = Array.from(prelude.values(), ({ name, parameters, folds }) => {
    return `(${name} ${parameters.join(" ")}${folds ? " …" : ""})`;
  });
  const listed = rowsUnder("Prelude").flatMap(([usage]) => quoted(usage!));
  expect(listed.sort()).toEqual([...usages, "js"].sort());
});

it("gives the right value for a fold of nothing", () => {
  for (const { name, folds } of prelude.values()) {
    if (!folds) continue;
    const row = rowsUnder("Prelude").find(([usage]) => usage!.includes(`\`(${name} `))!;
    const shown = folds.identity === "" ? '""' : folds.identity?.toString();
    expect(quoted(row[2]!)[0], name).toBe(shown);
  }
});

it("spells names as the compiler does", () => {
  const examples = rowsUnder("Names in JavaScript").slice(2);
  expect(examples.length).toBeGreaterThan(5);
  for (const [, name, spelling] of examples) expect(javascriptName(quoted(name!)[0]!)).toBe(quoted(spelling!)[0]);
});

it("mentions every keyword and built-in type", () => {
  const words = new Set(page.split(/[\s`()]+/));
  expect([...keywords, ...Object.keys(builtinTypes)].filter((word) => !words.has(word))).toEqual([]);
});

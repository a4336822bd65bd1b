import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { entriesOf, entryOf } from "../../src/doc/entries.ts";
import { pageOf, section } from "../../src/doc/markdown.ts";
import { describe } from "../../src/editor/describe.ts";
import { analyse } from "../../src/index.ts";
import { describePrelude } from "../../src/types/stated/descriptions.ts";
import { LIBRARY_MODULES } from "../../src/resolve/library.ts";
import { prelude } from "../../src/resolve/prelude.ts";
import { load, loadOnMachine, printedBy } from "../programs/support.ts";

const descriptions = describePrelude();

it("describes every function of the prelude", () => {
  expect([...descriptions.keys()].sort()).toEqual([...prelude.keys()].sort());
});

it("gives each a signature with one type a parameter", () => {
  for (const [name, { signature }] of descriptions) {
    let inside = signature.slice("(-> ".length, -1);
    while (/[([]/.test(inside)) inside = inside.replace(/[([][^()[\]]*[)\]]/, "T");
    expect(inside.split(" ").length - 1, name).toBe(prelude.get(name)!.parameters.length);
  }
});

it("has examples that hold on both engines", async () => {
  const examples = Array.from(descriptions.values(), ({ example }) => example);
  const sources = { "main.nul": examples.map(([code]) => `(log "=>" (show ${code}))`).join("\n") };
  for (const run of [load, loadOnMachine]) {
    const printed = await printedBy(() => run(sources));
    expect(printed.match(/(?<=^=> ).*/gm)).toEqual(examples.map(([, shown]) => shown));
  }
});

const moduleNamed = (name: string) => analyse(`(IMPORT (nuloop "${name}"))`).imported(`nuloop:${name}`)!;

const NOTE = "<!-- Made from the source by `npm run test:update`. -->\n\n";

it("makes the prelude's page", async () => {
  const blocks = [
    "# The prelude",
    "These need no import. [The library's page](../library.md#the-prelude) has their rules.",
  ];
  for (const [name, { section: heading }] of descriptions) {
    if (!blocks.includes(`## ${heading}`)) blocks.push(`## ${heading}`);
    blocks.push(section(entryOf(name, describe(name, { kind: "prelude", name })), 3));
  }
  await expect(`${NOTE}${blocks.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/library/prelude.md");
});

it.for(LIBRARY_MODULES)("makes the page of %s as nuloop doc does", async (name) => {
  const { text } = pageOf(moduleNamed(name), name, `(nuloop "${name}")`)!;
  await expect(NOTE + text).toMatchFileSnapshot(`../../docs/library/${name}.md`);
});

it("makes the index of the library", async () => {
  const rows = new Map<string, string[]>();
  for (const [name, { section: heading }] of descriptions) {
    const link = `[${heading}](library/prelude.md#${heading.toLowerCase().replaceAll(" ", "-")})`;
    rows.set(link, [...(rows.get(link) ?? []), name]);
  }
  for (const module of LIBRARY_MODULES) {
    const names = entriesOf(moduleNamed(module)).map(({ name }) => name);
    rows.set(`[The module \`${module}\`](library/${module}.md)`, names);
  }
  const lines = Array.from(rows, ([link, names]) => `| ${link} | \`${names.join("` `")}\` |\n`);
  const page = readFileSync(new URL("../../docs/library.md", import.meta.url), "utf8");
  const index = /(?<=prettier-ignore-start -->\n)[^]*?(?=<!-- prettier-ignore-end)/;
  const made = page.replace(index, () => `\n| Part | Has |\n|-|-|\n${lines.join("")}\n`);
  await expect(made).toMatchFileSnapshot("../../docs/library.md");
});

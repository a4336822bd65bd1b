import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { type Description, describeModule, describePrelude } from "../../src/resolve/descriptions.ts";
import { LIBRARY_MODULES } from "../../src/resolve/library.ts";
import { prelude } from "../../src/resolve/prelude.ts";
import { show } from "../../src/runtime/show.ts";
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

function tablesOf(described: Iterable<[string, Description]>): string {
  const lines: string[] = [];
  let heading = "";
  for (const [name, { section, usage, signature, text, example }] of described) {
    if (section !== heading) lines.push("", `### ${section}`, "", "| Call and type | Gives | Example |", "|-|-|-|");
    heading = section;
    const identity = prelude.get(name)?.folds?.identity;
    const gives = identity === undefined ? text : `${text}. It is \`${show(identity)}\` for none`;
    const cells = [`\`${usage}\`<br>\`${signature}\``, gives, `\`${example[0]}\`<br>\`${example[1]}\``];
    lines.push(`| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
  }
  return `${lines.join("\n")}\n\n`;
}

it("makes the manual's tables", async () => {
  const made = [descriptions, LIBRARY_MODULES.flatMap((name) => [...describeModule(name)])].map(tablesOf);
  const page = readFileSync(new URL("../../docs/library.md", import.meta.url), "utf8");
  const tables = /(?<=prettier-ignore-start -->\n)[^]*?(?=<!-- prettier-ignore-end)/g;
  await expect(page.replace(tables, () => made.shift()!)).toMatchFileSnapshot("../../docs/library.md");
});

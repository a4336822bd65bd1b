/**
 * Runs the examples in the README and the manual. The fence of a block says what it is:
 *
 *     nul               a whole program
 *     text output       after a program: what `nuloop run` prints
 *     js                after a program: all that it compiles to
 *     js excerpt        after a program: a part of that
 *     nul file=NAME     a file that the page's programs may import, as is `js file=NAME`
 *     nul fragment      not run
 */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.ts";
import { brokenLinks } from "../support/links.ts";
import { ROOT, Workspace, printed } from "../support/workspace.ts";
import { among, load, printedBy } from "../programs/support.ts";

interface Block {
  fence: string;
  text: string;
  line: number;
  /** Whether no heading lies between this block and the one before. */
  continues: boolean;
}

/** The examples in errors.md are meant to fail. They and the library's have tests of their own. */
const manual = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" }).filter(
  (name) => name.endsWith(".md") && name !== "errors.md" && !/^library[/\\]/.test(name),
);
const pages = ["README.md", ...manual.map((name) => `docs/${name}`)];

function blocksOf(page: string): Block[] {
  const markdown = readFileSync(join(ROOT, page), "utf8");
  return Array.from(markdown.matchAll(/^```(.*)\n([^]*?)^```$/gm), ({ 1: fence, 2: text, index }) => ({
    fence: fence!,
    text: text!,
    line: markdown.slice(0, index).split("\n").length,
    continues: !/^#+ /m.test(markdown.slice(markdown.lastIndexOf("\n```\n", index), index)),
  }));
}

const isClaim = ({ fence, continues }: Block) =>
  continues && ["text", "text output", "js", "js excerpt"].includes(fence);

/** Each program, with the files above it, and the blocks right after it that say what it gives. */
function programsOf(page: string) {
  const blocks = blocksOf(page);
  const files: Record<string, string> = {};
  return blocks.flatMap(({ fence, text, line }, index) => {
    const name = /^\w+ file=(\S+)$/.exec(fence)?.[1];
    if (name) files[name] = text;
    if (fence !== "nul" && !name?.endsWith(".nul")) return [];
    const later = blocks.slice(index + 1);
    const end = later.findIndex((block) => !isClaim(block));
    // What follows a file is often the JavaScript that uses it.
    const claims = (end < 0 ? later : later.slice(0, end)).filter((block) => !name || block.fence !== "js");
    return [{ line, sources: { ...files, "main.nul": text }, claims }];
  });
}

describe.each(pages.filter((page) => programsOf(page).length > 0))("%s", (page) => {
  it.each(programsOf(page))("line $line", async ({ sources, claims }) => {
    const source = sources["main.nul"];
    const { code, warnings } = compile(source, among(sources, "example.nul"));
    expect(warnings).toEqual([]);

    let output: string;
    // A program that looks at its process, or at JavaScript beside it, needs a real one.
    if (/js\.process|\(javascript "\./.test(source)) {
      const outcome = await new Workspace(sources).nuloop("run", "main.nul");
      expect(outcome).toEqual(printed((output = outcome.stdout)));
    } else output = await printedBy(() => load(sources));

    for (const { fence, text } of claims) {
      if (fence === "js") expect(code).toBe(text);
      else if (fence === "js excerpt") expect(code).toContain(text);
      else expect(output).toBe(text);
    }
  });
});

it("links to files and headings that exist", () => expect(brokenLinks(ROOT)).toEqual([]));

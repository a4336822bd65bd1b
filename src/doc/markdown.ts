/** Pages of Markdown. A comment is Markdown already, and all else stands in code spans and fences. */
import type { Analysis } from "../analyse.ts";
import { openingComment } from "../editor/describe.ts";
import { docBlocks, fenced } from "../editor/doc-blocks.ts";
import { entriesOf, type Entry } from "./entries.ts";

export interface Page {
  /** The first paragraph of the module's comment, on one line. */
  readonly summary: string;
  readonly text: string;
}

/** `origin` is what an `IMPORT` of it starts with, such as `(package "shapes")`. A module that offers nothing has no page. */
export function pageOf(analysis: Analysis, title: string, origin?: string): Page | null {
  const entries = entriesOf(analysis);
  if (entries.length === 0) return null;
  const comment = openingComment(analysis);
  const opening = [`# ${codeSpan(title)}`, ...(origin ? [source(`(IMPORT ${origin} | …)`)] : []), ...blocksOf(comment)];
  const summary = (docBlocks(comment).find(({ isCode }) => !isCode)?.text ?? "").trim().split("\n\n")[0]!;
  return {
    summary: summary.replaceAll("\n", " "),
    text: joined([...opening, ...entries.map((each) => section(each))]),
  };
}

export function section({ name, source: text, doc }: Entry, level = 2): string {
  return [`${"#".repeat(level)} ${codeSpan(name)}`, ...(text ? [source(text)] : []), ...blocksOf(doc)].join("\n\n");
}

export function contents(pages: readonly { title: string; url: string; summary: string }[]): string {
  const items = pages.map(({ title, url, summary }) => `- [${codeSpan(title)}](${url})${summary && `: ${summary}`}`);
  return joined(["# Modules", items.join("\n")]);
}

const joined = (blocks: readonly string[]): string => `${blocks.join("\n\n")}\n`;
const source = (text: string): string => fenced(text, "nul");

function blocksOf(doc: readonly string[]): string[] {
  return docBlocks(doc).map(({ isCode, text }) => (isCode ? source(text) : text.replace(/^\n+/, "")));
}

function codeSpan(text: string): string {
  let ticks = "`";
  while (text.includes(ticks)) ticks += "`";
  const margin = ticks.length > 1 ? " " : "";
  return ticks + margin + text.replace(/\s/g, " ") + margin + ticks;
}

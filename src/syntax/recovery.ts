/** What the look of a text says about what was meant. It matters only once the text has failed to read. */
import { classOf, STRAY, wordEnd } from "./characters.ts";

/** A line that starts a top-level form or binding, where a text should have ended before it. */
export const TOP_FORM_IN_TEXT = /\n(?:\(|\S+ <= )/;

export function startsTopForm(text: string, offset: number): boolean {
  return (offset === 0 || text[offset - 1] === "\n") && text[offset] !== "|";
}

export function nextTopForm(text: string, from: number): number {
  const pattern = /\n(?=[^\s|)\]}#])/g;
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}

/** Where the line at `start` has its first token, and how far in that is. A bar counts as half a column. */
export function layoutOf(text: string, start: number): { first: number; level: number } {
  let first = start;
  while (text[first] === " " || text[first] === "\t") first++;
  return { first, level: first - start + (text[first] === "|" ? 0.5 : 0) };
}

/** What other languages mean by a stray character: a comment, a quoted text, or a quoted list without nesting. */
const FOREIGN =
  /;(?:[^\n()[\]{}]|\([^\n()]{0,200}\)){0,500}(?=\n|$)|['`\u2018\u201a\u201c\u201e][^\n'`\u2018\u2019\u201c\u201d]{0,500}['`\u2018\u2019\u201c\u201d](?![\w(])|['`]\([^\n()]{0,500}\)/y;

/** How much to pass over, so that the rest of what was meant gives no further errors. */
export function strayEnd(text: string, start: number): number {
  const isSeparator = (at: number): boolean => text[at] === "," || text[at] === ";";
  FOREIGN.lastIndex = start;
  if (FOREIGN.test(text)) return FOREIGN.lastIndex;
  if (isSeparator(start)) return start + 1;
  let end = wordEnd(text, start + 1);
  while (end < text.length && classOf(text.charCodeAt(end)) === STRAY && !isSeparator(end)) {
    end = wordEnd(text, end + 1);
  }
  return end;
}

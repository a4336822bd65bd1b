/** The classes of characters that the reader tells apart. */
import type { Span } from "../diagnostics/source.ts";

export const WORD = 0;
export const SPACE = 1;
export const OPEN = 2;
export const CLOSE = 3;
export const BAR = 4;
export const AT = 5;
export const QUOTE = 6;
export const HASH = 7;
export const DOT = 8;
/** An error outside text and comments. */
export const STRAY = 9;

const ascii = new Uint8Array(128).fill(STRAY, 0, 32).fill(STRAY, 127);
["", " \t\n\v\f\r", "([{", ")]}", "|", "@", '"', "#", ".", ",;'`&~"].forEach((members, kind) => {
  for (const member of members) ascii[member.charCodeAt(0)] = kind;
});

export function classOf(code: number): number {
  if (code < 128) return ascii[code]!;
  // JavaScript's `\s` is Unicode's white space, but for U+0085. It adds the byte-order mark that joined files leave.
  if (code === 0x85 || /\s/.test(String.fromCharCode(code))) return SPACE;
  return code < 0xa0 || (code >= 0x2018 && code <= 0x201f) ? STRAY : WORD;
}

/** Where the run of word characters at `from` ends. */
export function wordEnd(text: string, from: number): number {
  let end = from;
  while (end < text.length && classOf(text.charCodeAt(end)) === WORD) end++;
  return end;
}

/** The same, but it also stops at a character outside ASCII. */
export function asciiWordEnd(text: string, from: number): number {
  let end = from;
  for (let code; end < text.length && (code = text.charCodeAt(end)) < 128 && ascii[code] === WORD;) end++;
  return end;
}

export function* wordsIn(text: string, span: Span): Generator<{ word: string; start: number }> {
  for (let start = span.start; start < span.end; start++) {
    const end = wordEnd(text, start);
    if (end > start) yield { word: normalized(text.slice(start, end)), start };
    start = end;
  }
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function startsLikeNumber(text: string, at: number): boolean {
  const first = text.charCodeAt(at);
  return isDigit(first) || (first === 45 && at + 1 < text.length && isDigit(text.charCodeAt(at + 1)));
}

export function normalized(word: string): string {
  return asciiWordEnd(word, 0) === word.length ? word : word.normalize("NFC");
}

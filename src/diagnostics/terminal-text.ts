/** How source text looks on a terminal: what is safe to print, and how many columns it takes. */

/** One character as the reader sees it, with its offsets in the line. */
export interface Cell {
  readonly text: string;
  readonly width: number;
  readonly start: number;
  readonly end: number;
}

const TAB = "    ";

// These are built on first use, since compiling a Unicode class is slow and most runs print no diagnostic.
/** Controls, direction overrides and the like, which could hide text or command the terminal. Joiners shape words. */
const unprintable = (): RegExp => /(?!\u200c|\u200d|[\u{e0020}-\u{e007f}])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const emoji = (): RegExp => /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const eastAsian = (): RegExp =>
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{1b000}-\u{1b2ff}\u{20000}-\u{3fffd}]/u;

/** `U+00A0`. */
export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** The text on one line, with each unprintable character spelt out. */
export function printable(text: string): string {
  return text.replace(unprintable(), (character) => `<${codePointName(character)}>`);
}

export function cells(line: string): Cell[] {
  if (/^[ -~]*$/.test(line)) return Array.from(line, (text, start) => ({ text, width: 1, start, end: start + 1 }));
  return Array.from(new Intl.Segmenter().segment(line), ({ segment, index }) => {
    const text = segment === "\t" ? TAB : printable(segment);
    return { text, width: text === segment ? columns(text) : text.length, start: index, end: index + segment.length };
  });
}

function columns(grapheme: string): number {
  if (emoji().test(grapheme) || eastAsian().test(grapheme)) return 2;
  return /^[\p{Mn}\p{Me}\p{Cf}]+$/u.test(grapheme) ? 0 : 1;
}

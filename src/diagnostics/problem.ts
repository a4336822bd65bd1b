/** What is wrong, without the place. All wording lives in the `*-problems.ts` files beside this one. */
export interface Problem {
  readonly severity: "error" | "warning";
  /** Stable, and listed in docs/errors.md. */
  readonly code: string;
  readonly message: string;
  /** The remedy, in whole sentences. */
  readonly hint?: string;
}

/** A problem with its place. It is plain JSON, and enough to render alone. */
export interface Diagnostic extends Problem {
  readonly file: string;
  /** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** Offsets into the decoded text, which has no byte-order mark and ends its lines with LF. */
  readonly start: number;
  readonly end: number;
  /** The line that the span starts on. Of a very long line, only the part around the start. */
  readonly sourceLine: string;
  /** The column of the first character of `sourceLine`. */
  readonly sourceColumn: number;
}

export function error(code: string, message: string, hint: string): Problem {
  return { severity: "error", code, message, hint };
}

export function warning(code: string, message: string, hint: string): Problem {
  return { severity: "warning", code, message, hint };
}

const LONGEST_QUOTE = 100;

/** The user's own words, as a message shows them. */
export function quote(text: string): string {
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}\``;
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

export function didYouMean(name: string): string {
  return `Did you mean ${quote(name)}?`;
}

/** The name that `didYouMean` put in a hint. */
export function suggestionIn(hint: string | undefined): string | null {
  return /Did you mean `([^`]*[^`…])`\?/.exec(hint ?? "")?.[1] ?? null;
}

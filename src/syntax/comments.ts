/** Where comments end, and which of them document a definition. */
import type { Source, Span } from "../diagnostics/source.ts";

/** A comment that silences a warning, with the warning's code. */
export const ALLOWANCE = /^#+[ \t]*nuloop-allow(?![\w-])[ \t]*([^\s:]*)/;

/** The offset after the comment at `start`, or -1 for a `#/` that is never closed. */
export function commentEnd(text: string, start: number): number {
  if (text[start + 1] !== "/") return lineEnd(text, start);
  const marks = /#\/|\/#/g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === "#/" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

export function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** Finds the lines of the comments that stand on their own, directly above the line on which a definition starts. */
export function commentsAbove(source: Source, comments: readonly Span[]): (offset: number) => string[] {
  const { text } = source;
  const byLastLine = new Map(comments.map((comment) => [source.position(comment.end).line, comment]));
  // It looks back from the offset, so that many definitions on one long line are not quadratic.
  const startsLine = (offset: number, passes: RegExp): boolean => {
    let at = offset - 1;
    while (at >= 0 && text[at] !== "\n" && passes.test(text[at]!)) at--;
    return at < 0 || text[at] === "\n";
  };

  return (offset) => {
    // Of several definitions on one line, only the first has the comment.
    if (!startsLine(offset, /[\s|]/)) return [];
    const found: string[][] = [];
    for (let comment, at = offset; (comment = byLastLine.get(source.position(at).line - 1)); at = comment.start) {
      const besideCode =
        !startsLine(comment.start, /\s/) || /\S/.test(text.slice(comment.end, lineEnd(text, comment.end)));
      if (besideCode || (comment.start === 0 && text.startsWith("#!"))) break;
      found.push(linesOf(text.slice(comment.start, comment.end)));
    }
    return found.reverse().flat();
  };
}

function linesOf(comment: string): string[] {
  if (ALLOWANCE.test(comment)) return [];
  if (!comment.startsWith("#/")) return [comment.replace(/^#+ ?/, "").trimEnd()];
  return comment
    .slice(2, -2)
    .trim()
    .split("\n")
    .map((line) => line.trim());
}

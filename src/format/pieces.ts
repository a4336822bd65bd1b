/** The reader's forms as the printer wants them: with their spelling, the comments between them, and their widths. */
import type { Span } from "../diagnostics/source.ts";
import type { Form, Group } from "../syntax/forms.ts";
import { isChain, type Joint, jointsOf, jointsOfModule } from "./style.ts";
import { columnAfter, firstLineWidth } from "./width.ts";

export interface Comment {
  readonly text: string;
  /** The line ends before it. Two stand for any number of blank lines. */
  readonly breaks: number;
}

/** What stands between two tokens. */
export interface Gap {
  readonly comments: readonly Comment[];
  /** The line ends after the comments, as far as the style keeps them. */
  readonly breaks: number;
  readonly isBroken: boolean;
  readonly spaced: boolean;
}

export interface Extent {
  /** Of its first line. */
  readonly width: number;
  readonly isTall: boolean;
}

/** A token, or a form in brackets. */
export interface Piece extends Extent {
  readonly gap: Gap;
  readonly joint: Joint;
  /** The token, or the opening bracket. */
  readonly text: string;
  /** Where the author put it. */
  readonly column: number;
  readonly inside?: Inside;
}

export interface Inside {
  readonly pieces: readonly Piece[];
  readonly gap: Gap;
  /** The closing bracket, with any fields after it. */
  readonly closer: string;
  /** The author set the last piece level with the form, and the style allows that. */
  readonly isChained: boolean;
}

export function piecesOf(text: string, forms: readonly Form[], comments: readonly Span[]): Inside {
  let offset = 0;
  let column = 0;
  let nextComment = 0;

  function take(end: number): string {
    const taken = text.slice(offset, end);
    column = columnAfter(column, taken);
    offset = end;
    return taken;
  }

  function takeBreaks(end: number): number {
    const space = take(end);
    const first = space.indexOf("\n");
    return first < 0 ? 0 : space.includes("\n", first + 1) ? 2 : 1;
  }

  function takeGap(end: number, keepsBreaks: boolean, spaced: boolean): Gap {
    const found: Comment[] = [];
    for (let span; (span = comments[nextComment]) && span.start < end; nextComment++) {
      found.push({ breaks: takeBreaks(span.start), text: take(span.end).trimEnd() });
    }
    const written = takeBreaks(end);
    const breaks = keepsBreaks || found.length > 0 ? written : 0;
    return { comments: found, breaks, spaced, isBroken: breaks > 0 || found.some(({ breaks }) => breaks > 0) };
  }

  function takePiece(form: Form, joint: Joint, spaced: boolean): Piece {
    const gap = takeGap(form.span.start, joint.join !== "tight" && joint.join !== "space", spaced);
    const start = column;
    const group = form.kind === "dotted" ? form.object : form;
    if (!("items" in group)) {
      const token = take(form.span.end);
      return { gap, joint, text: token, column: start, width: firstLineWidth(token), isTall: token.includes("\n") };
    }
    const opener = take(offset + 1);
    const inside = takeInside(group, joint.lends !== undefined, form.span.end, start);
    const items = extentOf(inside.pieces, 0, inside.pieces.length);
    const tail = extentOfGap(inside.gap);
    const width = 1 + items.width + (items.isTall ? 0 : tail.width + (tail.isTall ? 0 : firstLineWidth(inside.closer)));
    return { gap, joint, text: opener, column: start, inside, width, isTall: items.isTall || tail.isTall };
  }

  function takeInside(group: Group, hangs: boolean, end: number, start: number): Inside {
    const isPadded = group.kind === "{" && group.items.length > 0;
    const pieces = jointsOf(group, hangs).map((joint, at) =>
      takePiece(group.items[at]!, joint, at === 0 ? isPadded : joint.join !== "tight"),
    );
    const gap = takeGap(group.span.end - 1, false, isPadded);
    const last = pieces.at(-1);
    // In a text with no indentation at all, standing level says nothing.
    const isLevel = start > 0 && last?.column === start && last.gap.breaks > 0 && last.isTall;
    return { pieces, gap, closer: take(end), isChained: isLevel && isChain(group) };
  }

  const pieces = jointsOfModule(forms).map((joint, at) => takePiece(forms[at]!, joint, joint.join !== "tight"));
  return { pieces, gap: takeGap(text.length, false, false), closer: "", isChained: false };
}

/** Of the pieces from `start` up to `end`, with the gap before each. */
export function extentOf(pieces: readonly Piece[], start: number, end: number): Extent {
  let width = 0;
  for (let at = start; at < end; at++) {
    const piece = pieces[at]!;
    const gap = extentOfGap(piece.gap);
    width += gap.width + (gap.isTall ? 0 : piece.width);
    if (gap.isTall || piece.isTall) return { width, isTall: true };
  }
  return { width, isTall: false };
}

/** A comment at the end of a line takes no room, so it never makes code move. */
export function extentOfGap({ comments, isBroken, spaced }: Gap): Extent {
  if (isBroken || comments.some(({ text }) => text.includes("\n"))) return { width: 0, isTall: true };
  const width = comments.reduce((sum, { text }) => sum + 1 + firstLineWidth(text), spaced ? 1 : 0);
  return { width, isTall: false };
}

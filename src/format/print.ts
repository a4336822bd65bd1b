/**
 * Lays out pieces, in one pass from left to right.
 *
 * A second pass changes nothing, because each line break that is added here is one that the style keeps, and more
 * breaks only make lines shorter.
 */
import { Page, PAGE_WIDTH } from "./page.ts";
import { type Extent, extentOf, extentOfGap, type Inside, type Piece } from "./pieces.ts";
import type { Joint } from "./style.ts";
import { widthOf } from "./width.ts";

/** A form that starts further right has too little room for line breaks to help. */
const LAST_USEFUL_COLUMN = 90;

/** A body of several lines stays beside its pattern if moving down would gain no more columns than this. */
const SMALL_GAIN = 3;

/** The room that a form has where it stands. */
interface Room {
  readonly column: number;
  /** What its indentation is measured from. */
  readonly margin: number;
  /** The width of the brackets that close straight after its last piece. */
  readonly trail: number;
  readonly isTall: boolean;
  readonly isTooLong: boolean;
}

export function print(module: Inside): string {
  const page = new Page();
  new FormPrinter(page, module, { column: 0, margin: 0, trail: 0, isTall: true, isTooLong: false }).print();
  page.writeGap(module.gap, 0, false);
  return page.finish();
}

function printPiece(page: Page, piece: Piece, margin: number, trail: number): void {
  const { column } = page;
  const { inside, isTall } = piece;
  page.write(piece.text);
  if (!inside) return;
  const isTooLong = !isTall && column <= LAST_USEFUL_COLUMN && column + piece.width + trail > PAGE_WIDTH;
  const tail = extentOfGap(inside.gap);
  const closers = tail.isTall ? 0 : tail.width + widthOf(inside.closer) + trail;
  const indent = new FormPrinter(page, inside, { column, margin, trail: closers, isTall, isTooLong }).print();
  page.writeGap(inside.gap, indent, false);
  page.write(inside.closer);
}

/** Prints what is between the brackets of one form. */
class FormPrinter {
  private readonly page: Page;
  private readonly inside: Inside;
  private readonly room: Room;
  /** Where each piece so far was put. */
  private readonly columns: number[] = [];
  private readonly startsLine: boolean[] = [];
  /** The last piece before the form's first line break, once there has been one. */
  private lastOnFirstLine: number | undefined;
  /** The row on which the current argument, step or clause began. */
  private partRow: number;
  private breaksBindings: boolean | undefined;

  constructor(page: Page, inside: Inside, room: Room) {
    this.page = page;
    this.inside = inside;
    this.room = room;
    this.partRow = page.row;
  }

  /** Gives the indentation for a comment before the closing bracket. */
  print(): number {
    const { page, room, columns } = this;
    const { pieces } = this.inside;
    let lastIndent = room.margin + 2;
    for (const [at, piece] of pieces.entries()) {
      const { join, lends } = piece.joint;
      const indent = this.indentOf(at);
      const isBroken = this.mustBreak(at, indent) || piece.gap.isBroken;
      page.writeGap(piece.gap, indent, isBroken);
      if (isBroken) this.lastOnFirstLine ??= at - 1;
      if (startsPart(piece.joint) || (join === "kept" && at <= 1)) {
        this.partRow = page.row;
        lastIndent = indent;
      }
      columns.push(page.column);
      this.startsLine.push(isBroken);
      const margin = lends === undefined || isBroken ? page.column : lends === "form" ? room.margin : columns[lends]!;
      printPiece(page, piece, margin, at === pieces.length - 1 ? room.trail : 0);
    }
    return lastIndent;
  }

  private indentOf(at: number): number {
    const { pieces, isChained } = this.inside;
    const { column, margin } = this.room;
    if (isChained && column > 0 && at === pieces.length - 1) return column;
    const { from, by, when } = pieces[at]!.joint;
    if (from === undefined) return margin + by;
    if (when === "alone" && (this.lastOnFirstLine ?? at - 1) !== from) return margin + 2;
    if (when === "leading" && !this.startsLine[from]) return margin + 2;
    return this.columns[from]! + by;
  }

  private mustBreak(at: number, indent: number): boolean {
    const { page, room } = this;
    const { pieces } = this.inside;
    const { join, spills } = pieces[at]!.joint;
    if (join === "tight" || join === "space" || join === "kept") return false;
    if (join === "block") return room.isTall || room.isTooLong;
    if (join === "binding") return (this.breaksBindings ??= this.mustBreakBindings(at));
    if ((spills && room.isTooLong) || page.row !== this.partRow) return true;
    let end = at + 1;
    while (end < pieces.length && !startsPart(pieces[end]!.joint) && pieces[end]!.joint.join !== "body") end++;
    const extent = extentOf(pieces, at, end);
    const gain = page.column + 1 - indent;
    return (join === "body" && extent.isTall && gain > SMALL_GAIN) || (gain > 0 && this.overflows(extent, end));
  }

  private mustBreakBindings(at: number): boolean {
    const { pieces } = this.inside;
    let end = at;
    while (end < pieces.length && pieces[end]!.joint.join !== "block") end++;
    const extent = extentOf(pieces, at, end);
    return this.page.row !== this.partRow || extent.isTall || this.overflows(extent, end);
  }

  /** Whether pieces up to `end` would pass the page's edge if they were written next. */
  private overflows({ width, isTall }: Extent, end: number): boolean {
    const trail = !isTall && end === this.inside.pieces.length ? this.room.trail : 0;
    return this.room.column <= LAST_USEFUL_COLUMN && this.page.column + width + trail > PAGE_WIDTH;
  }
}

function startsPart({ join }: Joint): boolean {
  return join === "fill" || join === "binding" || join === "block";
}

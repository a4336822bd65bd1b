/** The text that is being written: its lines, their indentation, and the comments at their ends. */
import type { Gap } from "./pieces.ts";
import { columnAfter } from "./width.ts";

export const PAGE_WIDTH = 120;

interface Line {
  text: string;
  width: number;
  /** A comment after the code. */
  remark?: string;
}

export class Page {
  private readonly lines: Line[] = [];
  private line: Line = { text: "", width: 0 };
  /** How many line ends have been written, those inside tokens too. */
  row = 0;

  get column(): number {
    return this.line.width;
  }

  write(text: string): void {
    this.line.text += text;
    this.line.width = columnAfter(this.line.width, text);
    if (text.includes("\n")) this.row++;
  }

  /** `mustBreak` adds a line end to a gap that has none. */
  writeGap({ comments, breaks, isBroken, spaced }: Gap, indent: number, mustBreak: boolean): void {
    for (const { text, breaks } of comments) {
      if (breaks > 0 || this.isEmpty) this.newLine(breaks, indent);
      else if (text.startsWith("#/")) this.write(" ");
      else {
        this.line.remark = text;
        continue;
      }
      this.write(text);
    }
    if (breaks > 0 || (mustBreak && !isBroken)) this.newLine(breaks, indent);
    else if (spaced && !this.isEmpty) this.write(" ");
  }

  /** The comments at the ends of neighbouring lines start in one column. */
  finish(): string {
    if (this.line.text !== "") this.newLine(1, 0);
    const { lines } = this;
    for (let start = 0, end = 0; start < lines.length; start = ++end) {
      let column = 0;
      for (; lines[end]?.remark !== undefined; end++) {
        if (lines[end]!.width < PAGE_WIDTH) column = Math.max(column, lines[end]!.width);
      }
      for (const line of lines.slice(start, end)) {
        line.text += " ".repeat(Math.max(column - line.width, 0) + 1) + line.remark;
      }
    }
    return lines.map(({ text }) => `${text}\n`).join("");
  }

  private get isEmpty(): boolean {
    return this.lines.length === 0 && this.line.text === "";
  }

  private newLine(breaks: number, indent: number): void {
    if (this.isEmpty) return;
    this.lines.push(this.line);
    if (breaks > 1) this.lines.push({ text: "", width: 0 });
    // Past the page's edge, indentation shows nothing, and would make the text grow with the square of its depth.
    const width = Math.max(0, Math.min(indent, PAGE_WIDTH));
    this.line = { text: " ".repeat(width), width };
    this.row++;
  }
}

/** A stretch of source text, as UTF-16 offsets into `Source.text`. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Both numbers count from 1. A column counts UTF-16 units, as editors and source maps do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A decoded file: no byte-order mark, and every line ending is LF. */
export class Source {
  readonly filename: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(filename: string, text: string) {
    this.filename = filename;
    this.text = text;
  }

  /** The file's name without its folders, which is all that compiled code may mention. */
  get basename(): string {
    return this.filename.slice(Math.max(this.filename.lastIndexOf("/"), this.filename.lastIndexOf("\\")) + 1);
  }

  position(offset: number): Position {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  }

  /** `name.nul:3:16`, as a `MatchError` shows it. */
  place(offset: number): string {
    const { line, column } = this.position(offset);
    return `${this.basename}:${line}:${column}`;
  }

  /** The text of a line, without its ending. */
  line(number: number): string {
    const starts = this.#starts();
    return this.text.slice(starts[number - 1], (starts[number] ?? this.text.length + 1) - 1);
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}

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

  /** The files that its offsets count in. */
  get files(): readonly Source[] {
    return [this];
  }

  /** The number of the offset's file among `files`, and the offset within that. */
  locate(offset: number): readonly [file: number, offset: number] {
    return [0, offset];
  }

  position(offset: number): Position {
    const starts = this.#starts();
    const line = lastAtMost(starts, offset);
    return { line: line + 1, column: offset - starts[line]! + 1 };
  }

  offset({ line, column }: Position): number {
    return this.#starts()[line - 1]! + column - 1;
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

/** The files of a linked program, end to end. So a span still needs no more than two offsets, and knows its file. */
export class LinkedSource extends Source {
  readonly #files: readonly Source[];
  readonly #offsets: number[] = [];

  constructor(filename: string, files: readonly Source[]) {
    super(filename, files.map(({ text }) => text).join("\n"));
    this.#files = files;
    files.reduce((offset, { text }) => (this.#offsets.push(offset), offset + text.length + 1), 0);
  }

  override get files(): readonly Source[] {
    return this.#files;
  }

  /** Where the file of this number starts. */
  offsetOf(file: number): number {
    return this.#offsets[file]!;
  }

  override locate(offset: number): readonly [file: number, offset: number] {
    const file = lastAtMost(this.#offsets, offset);
    return [file, offset - this.#offsets[file]!];
  }

  override position(offset: number): Position {
    const [file, within] = this.locate(offset);
    return this.#files[file]!.position(within);
  }

  override place(offset: number): string {
    const [file, within] = this.locate(offset);
    return this.#files[file]!.place(within);
  }
}

function lastAtMost(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

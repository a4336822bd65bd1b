import type { Position, Source } from "../diagnostics/source.ts";
import type { Marks } from "./print.ts";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export function sourceMap(source: Source, code: string, marks: Marks | null): SourceMap {
  const mappings = marks ? mappingsOf(source, code, marks) : "";
  return { version: 3, sources: [source.basename], sourcesContent: [source.text], names: [], mappings };
}

/**
 * A mark holds until the next, so a line that starts under one repeats it after its indentation. Each segment is encoded
 * as it is found: keeping them all for a library to encode would add a tenth to a large build.
 */
function mappingsOf(source: Source, code: string, marks: Marks): string {
  const text = new Mappings();
  const lineEnds = /\r\n?|[\n\u2028\u2029]|$/g;
  let next = 0;
  let current = -1;
  for (let start = 0; start < code.length; start = lineEnds.lastIndex) {
    if (start > 0) text.nextLine();
    const end = lineEnds.exec(code)!.index;
    let offset = start;
    while (code.charCodeAt(offset) === 32) offset++;
    for (let written: number | null = null; offset < end; offset = next < marks.length ? marks[next]! : end) {
      for (; next < marks.length && marks[next]! <= offset; next += 2) current = marks[next + 1]!;
      if (current === written) continue;
      written = current;
      text.segment(offset - start, current < 0 ? null : source.position(current));
    }
  }
  return text.toString();
}

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const COMMA = 44;
const SEMICOLON = 59;

/** The `mappings` of a map with one source. Each number is the difference from the one before. */
class Mappings {
  #bytes = new Uint8Array(1024);
  #length = 0;
  /** In the output. It is -1 before a line's first segment. */
  #column = -1;
  #origin: Position = { line: 1, column: 1 };

  nextLine(): void {
    this.#write(SEMICOLON);
    this.#column = -1;
  }

  segment(column: number, origin: Position | null): void {
    if (this.#column >= 0) this.#write(COMMA);
    this.#number(column - Math.max(this.#column, 0));
    this.#column = column;
    if (!origin) return;
    this.#number(0);
    this.#number(origin.line - this.#origin.line);
    this.#number(origin.column - this.#origin.column);
    this.#origin = origin;
  }

  toString(): string {
    return new TextDecoder().decode(this.#bytes.subarray(0, this.#length));
  }

  #number(value: number): void {
    let bits = value < 0 ? (-value << 1) | 1 : value << 1;
    for (; bits >= 32; bits >>>= 5) this.#write(BASE64.charCodeAt((bits & 31) | 32));
    this.#write(BASE64.charCodeAt(bits));
  }

  #write(byte: number): void {
    if (this.#length === this.#bytes.length) {
      const larger = new Uint8Array(this.#length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.#length++] = byte;
  }
}

import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Source } from "../diagnostics/source.ts";
import type { Marks } from "./print.ts";

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export function sourceMap(source: Source, code: string, marks: Marks | null): SourceMap {
  const mappings = marks ? encode(segmentsOf(source, code, marks)) : "";
  return { version: 3, sources: [source.basename], sourcesContent: [source.text], names: [], mappings };
}

/** A mark holds until the next, so a line that starts under one repeats it after its indentation. */
function segmentsOf(source: Source, code: string, marks: Marks): SourceMapSegment[][] {
  const lines: SourceMapSegment[][] = [];
  const lineEnds = /\r\n?|[\n\u2028\u2029]|$/g;
  let next = 0;
  let current = -1;
  for (let start = 0; start < code.length; start = lineEnds.lastIndex) {
    const end = lineEnds.exec(code)!.index;
    const segments: SourceMapSegment[] = [];
    let offset = start;
    while (code.charCodeAt(offset) === 32) offset++;
    for (let written: number | null = null; offset < end; offset = next < marks.length ? marks[next]! : end) {
      for (; next < marks.length && marks[next]! <= offset; next += 2) current = marks[next + 1]!;
      if (current === written) continue;
      written = current;
      const position = current < 0 ? null : source.position(current);
      segments.push(position ? [offset - start, 0, position.line - 1, position.column - 1] : [offset - start]);
    }
    lines.push(segments);
  }
  return lines;
}

/** Turns the printer's marks into a source map. */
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
  const names: string[] = [];
  const mappings = marks ? encode(linesOf(source, code, marks, names)) : "";
  const [sources, sourcesContent] = [
    source.files.map(({ basename }) => basename),
    source.files.map(({ text }) => text),
  ];
  return { version: 3, sources, sourcesContent, names, mappings };
}

/** A mark holds until the next, so a line that starts under one repeats it after its indentation. */
function linesOf(source: Source, code: string, marks: Marks, names: string[]): SourceMapSegment[][] {
  function segment(column: number, { at, name }: Marks[number]): SourceMapSegment {
    if (at < 0) return [column];
    const [[file], origin] = [source.locate(at), source.position(at)];
    if (!name) return [column, file, origin.line - 1, origin.column - 1];
    return [column, file, origin.line - 1, origin.column - 1, names.push(name) - 1];
  }
  const lines: SourceMapSegment[][] = [];
  const lineEnds = /\r\n?|[\n\u2028\u2029]|$/g;
  let next = 0;
  let current: Marks[number] = { offset: 0, at: -1, name: undefined };
  for (let start = 0; start < code.length; start = lineEnds.lastIndex) {
    const end = lineEnds.exec(code)!.index;
    const line: SourceMapSegment[] = [];
    let offset = start;
    while (code.charCodeAt(offset) === 32) offset++;
    for (let written: typeof current | undefined; offset < end; offset = marks[next]?.offset ?? end) {
      while (next < marks.length && marks[next]!.offset <= offset) current = marks[next++]!;
      if (current.at === written?.at && current.name === written.name) continue;
      line.push(segment(offset - start, (written = current)));
    }
    lines.push(line);
  }
  return lines;
}

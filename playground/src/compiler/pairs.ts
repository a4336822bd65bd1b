/** Turns a source map into pairs of spans. A map gives only where a form starts, so the reader says where it ends. */
import { decode } from "@jridgewell/sourcemap-codec";
import { Reporter } from "../../../src/diagnostics/reporter.ts";
import { Source } from "../../../src/diagnostics/source.ts";
import type { SourceMap } from "../../../src/index.ts";
import { Damage } from "../../../src/syntax/damage.ts";
import { read } from "../../../src/syntax/reader.ts";
import type { Pairs } from "./correspondence.ts";

export function pairsOf(source: string, code: string, map: SourceMap): Pairs {
  const ends = formEnds(source);
  const sourceLines = lineStarts(source);
  const codeLines = lineStarts(code);
  const pairs: number[] = [];
  decode(map.mappings).forEach((segments, line) => {
    const lineStart = codeLines[line]!;
    const lineLength = (codeLines[line + 1] ?? code.length + 1) - 1 - lineStart;
    segments.forEach((segment, index) => {
      if (segment.length === 1) return;
      const start = sourceLines[segment[2]]! + segment[3];
      const until = segments[index + 1]?.[0] ?? lineLength;
      pairs.push(start, ends.get(start) ?? start + 1, lineStart + segment[0], lineStart + until);
    });
  });
  return Int32Array.from(pairs);
}

/** For each offset at which forms start, the end of the longest. */
function formEnds(source: string): Map<number, number> {
  const ends = new Map<number, number>();
  const todo = read(new Reporter(new Source("", source)), new Damage(source)).forms;
  for (let form; (form = todo.pop());) {
    if (!ends.has(form.span.start)) ends.set(form.span.start, form.span.end);
    if (form.kind === "dotted") todo.push(form.object);
    else if ("items" in form) for (const item of form.items) todo.push(item);
  }
  return ends;
}

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
}

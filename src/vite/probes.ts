/**
 * vitest measures JavaScript, in which the optimiser has copied, joined and dropped code. So that code is hidden from
 * it, and the module's counters run *probes*: an empty statement, function or `switch` for each expression, function and
 * choice of the source, and mapped to it.
 */
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { parse } from "acorn";
import type { Span } from "../diagnostics/source.ts";
import type { Code } from "../node/loadable.ts";
import type * as Core from "../resolve/core.ts";
import { placesOf } from "../testing/coverage.ts";

export const COUNTERS = "$nuloopCounters";

/** Both of vitest's providers heed it. */
const IGNORE = "/* istanbul ignore next */";

type Line = readonly [text: string, span?: Span];

export function withProbes({ code, map }: Code, module: Core.Module): Code {
  // At the end of the line before, a comment moves nothing that the map has.
  const { body } = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const ends = body.slice(0, -1).map(({ end }) => end);
  const hidden = [0, ...ends].map((from, index) => code.slice(from, ends[index])).join(IGNORE);
  const before = `${IGNORE}\n${hidden};\n`;

  const segment = (column: number, offset: number): SourceMapSegment => {
    const origin = module.source.position(offset);
    return [column, 0, origin.line - 1, origin.column - 1];
  };
  const lines = probesOf(module);
  const mappings = [[], ...decode(map.mappings)];
  for (let missing = before.split(/\r\n?|[\n\u2028\u2029]/).length - 1 - mappings.length; missing > 0; missing--)
    mappings.push([]);
  for (const [text, span] of lines)
    mappings.push(span ? [segment(0, span.start), segment(text.length - 1, Math.max(span.start, span.end - 1))] : []);
  return { code: before + lines.map(([text]) => `${text}\n`).join(""), map: { ...map, mappings: encode(mappings) } };
}

function probesOf(module: Core.Module): Line[] {
  const { size, lines, functions, choices } = placesOf(module);
  const cases = Array.from({ length: size }, (_, counter): Line[] => [[`case ${counter}:`]]);
  for (const { span, counter } of [...lines.values()].flat()) cases[counter]!.push(["void 0;", span]);
  for (const { span, counter, name } of functions) {
    const key = JSON.stringify(name ?? "lambda");
    cases[counter]!.push(["({"], [`${key}() {}`, span], [`})[${key}]();`]);
  }
  const choosing = choices.flatMap(({ span, branches }, choice): Line[] => {
    branches.forEach(({ counter }, branch) => cases[counter]!.push([`$nuloopChoice${choice}(${branch});`]));
    return [
      [`function $nuloopChoice${choice}(branch) {`],
      ["switch (branch) {", { ...span, end: span.start }],
      ...branches.map((each, branch): Line => [`case ${branch}: break;`, each.span]),
      ["; }", { ...span, start: span.end - 1 }],
      ["}"],
    ];
  });
  return [
    [`function ${COUNTERS}() {`],
    ["return new globalThis.Proxy([], { get: () => 0, set: (_, counter) => ($nuloopProbe(+counter), true) });"],
    ["}"],
    ["function $nuloopProbe(counter) { switch (counter) {"],
    ...cases.flatMap((each): Line[] => [...each, ["break;"]]),
    ["} }"],
    ...choosing,
  ];
}

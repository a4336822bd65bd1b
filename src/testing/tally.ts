/** From the counters of a module to its coverage. */
import type { Source } from "../diagnostics/source.ts";
import type { Counted, Places } from "./coverage.ts";

export interface Tally {
  readonly line: number;
  readonly count: number;
}

export interface Coverage {
  readonly lines: readonly Tally[];
  readonly functions: readonly (Tally & { readonly name: string })[];
  readonly choices: readonly (readonly Tally[])[];
}

/** A module that was never loaded has no counts. */
export function coverageOf(source: Source, places: Places, counts: readonly number[] = []): Coverage {
  const tally = ({ span, counter }: Counted): Tally => ({
    line: source.position(span.start).line,
    count: counts[counter] ?? 0,
  });
  const lines = Array.from(places.lines, ([line, regions]) => ({
    line,
    count: regions.reduce((most, each) => Math.max(most, tally(each).count), 0),
  }));
  const names = new Set<string>();
  const functions = places.functions.map((each) => {
    // lcov tells functions apart by their names alone.
    const name = each.name === null || names.has(each.name) ? `${each.name ?? "lambda"}:${each.counter}` : each.name;
    names.add(name);
    return { ...tally(each), name };
  });
  return {
    lines: lines.sort((one, other) => one.line - other.line),
    functions,
    choices: places.choices.map(({ branches }) => branches.map(tally)),
  };
}

/** Coverage as a table, and in the format that editors and services read. */
import type { Coverage, Tally } from "../../testing/tally.ts";

export type Covered = readonly [path: string, coverage: Coverage];

const kindsOf = ({ lines, choices, functions }: Coverage): (readonly Tally[])[] => [lines, choices.flat(), functions];
const hits = (tallies: readonly Tally[]): number => tallies.filter(({ count }) => count > 0).length;

/** Rounded down, so that only everything is 100%. */
function share(tallies: readonly Tally[]): string {
  return `${tallies.length === 0 ? 100 : Math.floor((100 * hits(tallies)) / tallies.length)}%`;
}

/** The lines on which something has not run. A range passes over those that hold no code. */
function missed(coverage: Coverage): string {
  const lines = new Set(
    kindsOf(coverage).flatMap((all) => all.flatMap(({ line, count }) => (count === 0 ? line : []))),
  );
  const ranges: number[][] = [[]];
  for (const { line } of coverage.lines) {
    if (lines.has(line)) ranges.at(-1)!.push(line);
    else ranges.push([]);
  }
  return ranges.flatMap((range) => (range.length > 1 ? `${range[0]!}-${range.at(-1)!}` : range.map(String))).join(" ");
}

export function coverageTable(files: readonly Covered[]): string {
  const totals = [0, 1, 2].map((kind) => files.flatMap(([, coverage]) => kindsOf(coverage)[kind]!));
  const rows = [
    ["File", "Lines", "Branches", "Functions", "Not run"],
    ...files.map(([path, coverage]) => [path, ...kindsOf(coverage).map(share), missed(coverage)]),
    ["All", ...totals.map(share), ""],
  ];
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  const pad = (cell: string, column: number): string =>
    column % 4 === 0 ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

export function lcov(files: readonly Covered[]): string {
  const records = files.flatMap(([path, { lines, functions, choices }]) => [
    `SF:${path}`,
    ...functions.map(({ line, name }) => `FN:${line},${name}`),
    ...functions.map(({ count, name }) => `FNDA:${count},${name}`),
    `FNF:${functions.length}`,
    `FNH:${hits(functions)}`,
    ...choices.flatMap((all, choice) =>
      all.map(({ line, count }, branch) => `BRDA:${line},${choice},${branch},${count}`),
    ),
    `BRF:${choices.flat().length}`,
    `BRH:${hits(choices.flat())}`,
    ...lines.map(({ line, count }) => `DA:${line},${count}`),
    `LF:${lines.length}`,
    `LH:${hits(lines)}`,
    "end_of_record",
  ]);
  return records.map((record) => `${record}\n`).join("");
}

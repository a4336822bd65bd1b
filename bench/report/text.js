/** How far a program's ratio to itself strays, even in interleaved pairs. */
const NOISE = 1.05;

export const count = (value) => value.toLocaleString("en-US");
export const ratio = (value) => value.toFixed(2);
export const megabytes = (bytes) => `${count(Math.round(bytes / 1e6))} MB`;

export function duration(milliseconds) {
  return milliseconds >= 1000
    ? `${(milliseconds / 1000).toFixed(2)} s`
    : `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;
}

export const verdict = (isMet) => (isMet ? "met" : "**missed**");

/** For a ratio of times, and the most that it may be. */
export function timeVerdict(value, target) {
  return value > target && value <= target * NOISE ? "within noise" : verdict(value <= target);
}

/** A Markdown table, padded to read well on a terminal too. */
export function table(headings, rows) {
  const widths = headings.map((heading, column) =>
    Math.max(3, heading.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [headings, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/**
 * The one renderer of diagnostics.
 *
 *     sum.nul:3:16: error: this call to `sum` is not a tail call [tailrec-not-tail]
 *       3 | | (sum n) (+ n (sum (- n 1))))
 *         |                ^^^^^^^^^^^^^
 *         = `+` is waiting for its result. Pass what is still to be done as a parameter, or drop TAILREC.
 */
import picocolors from "picocolors";
import type { Diagnostic } from "./problem.ts";
import { type Cell, cells, printable } from "./terminal-text.ts";

export interface RenderOptions {
  readonly color?: boolean;
}

/** A longer line is cut down to this many terminal columns, with at most `LEAD_IN` of them before the mark. */
const WIDEST_LINE = 160;
const LEAD_IN = 60;
const ELLIPSIS = "…";

/** The heading, the marked source line and the hint, with no line ending after the last. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { file, line, column, severity, message, code, hint } = diagnostic;
  const { bold, dim, accent } = palette(diagnostic, options);
  const place = bold(`${printable(file)}:${line}:${column}:`);
  const heading = `${place} ${accent(`${severity}:`)} ${bold(printable(message))} ${dim(`[${code}]`)}`;
  const remedy = hint === undefined ? "" : `\n${margin(line)}${dim("=")} ${printable(hint)}`;
  return `${heading}\n${renderFrame(diagnostic, options)}${remedy}`;
}

/** The source line, and under it the marks. A span of several lines is marked to the end of its first. */
export function renderFrame(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { line, column, endLine, endColumn, sourceLine, sourceColumn } = diagnostic;
  const { dim, accent } = palette(diagnostic, options);
  const from = column - sourceColumn;
  const to = endLine === line ? endColumn - sourceColumn : Infinity;

  const all = cells(sourceLine.trimEnd());
  const before = all.filter((cell) => cell.end <= from);
  const fits = sourceColumn === 1 && width(all) <= WIDEST_LINE;
  const lead = fits ? before : take(before.toReversed(), LEAD_IN).reverse();
  const rest = take(all.slice(before.length), WIDEST_LINE - width(lead));
  const opening = sourceColumn > 1 || lead.length < before.length ? ELLIPSIS : "";
  const closing = before.length + rest.length < all.length ? ELLIPSIS : "";

  const text = opening + [...lead, ...rest].map((cell) => cell.text).join("") + closing;
  const marks = "^".repeat(Math.max(1, width(rest.filter((cell) => cell.start < to))));
  const indent = " ".repeat(opening.length + width(lead));
  return `${dim(`  ${line} |`)}${text && ` ${text}`}\n${margin(line)}${dim("|")} ${indent}${accent(marks)}`;
}

type Paint = (text: string) => string;

function palette({ severity }: Diagnostic, { color = false }: RenderOptions): Record<"bold" | "dim" | "accent", Paint> {
  const { bold, dim, red, yellow } = picocolors.createColors(color);
  return { bold, dim, accent: (text) => bold(severity === "error" ? red(text) : yellow(text)) };
}

function margin(line: number): string {
  return " ".repeat(String(line).length + 3);
}

function width(row: readonly Cell[]): number {
  return row.reduce((sum, cell) => sum + cell.width, 0);
}

/** The first cells that fit into `room` columns. */
function take(row: readonly Cell[], room: number): Cell[] {
  let used = 0;
  return row.filter((cell) => (used += cell.width) <= room);
}

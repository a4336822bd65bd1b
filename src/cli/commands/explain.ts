/** `nuloop explain`. */
import picocolors from "picocolors";
import { cells, printable } from "../../diagnostics/terminal-text.ts";
import { explain } from "../../node/index.ts";
import { wantsColor } from "../../node/settings.ts";
import type { RecursionOptions } from "../../options.ts";
import { decode } from "../../syntax/decode.ts";
import { programFor } from "../compilations.ts";
import { filenameOf, readInput } from "../inputs.ts";
import { reportingErrors } from "../report.ts";
import { count, print, printJson } from "../terminal.ts";

export interface ExplainFlags extends RecursionOptions {
  readonly json?: boolean;
  readonly bundle?: boolean;
}

type Call = ReturnType<typeof explain>[number];

const COLORS = {
  jump: "green",
  accumulate: "green",
  "tail-call": "cyan",
  heap: "yellow",
  stack: "red",
  copy: "red",
} as const;

/** Past this column a mark would be lost in a wrapped line, so the column is given as a number. */
const FARTHEST_MARK = 200;

export function printExplained(file: string, { json, bundle, ...options }: ExplainFlags): void {
  const input = readInput(file);
  const filename = filenameOf(file);
  const brief = ({ line, column, callee, kind, reason }: Call) => ({ line, column, callee, kind, reason });
  reportingErrors(() => {
    if (!bundle) {
      const calls = explain(input, { ...options, filename });
      return json ? printJson(calls.map(brief)) : print(annotate(decode(input, filename).text, calls));
    }
    const program = programFor([file], { cache: false });
    const calls = program.explainBundle(filename, options);
    if (json) return printJson(calls.map((call) => ({ file: call.file, ...brief(call) })));
    const byFile = new Map<string, Call[]>(program.modules([filename]).map(({ path }) => [path, []]));
    for (const call of calls) byFile.get(call.file)!.push(call);
    const pages = [...byFile].map(
      ([path, own]) => `${printable(path)}\n${annotate(program.analysis(path)!.source.text, own)}`,
    );
    print(pages.join("\n"));
  });
}

/** The source, with a line under each call, and a count of each kind at the end. */
function annotate(text: string, calls: readonly Call[]): string {
  const colors = picocolors.createColors(wantsColor(process.stdout));
  const lines = text.replace(/\n$/, "").split("\n");
  const digits = String(lines.length).length;
  const gutter = (label: string) => colors.dim(`${label.padStart(digits + 2)} |`);

  const rows = lines.map((line, index) => [`${gutter(String(index + 1))} ${shown(line)}`.trimEnd()]);
  for (const call of calls) {
    const paint = colors[COLORS[call.kind]];
    const place = mark(lines[call.line - 1]!, call);
    rows[call.line - 1]!.push(`${gutter("")} ${paint(`${place} ${call.kind}:`)} ${printable(call.reason)}`);
  }
  return `${rows.flat().join("\n")}\n\n${summary(calls)}\n`;
}

function shown(line: string): string {
  return printable(line.replaceAll("\t", cells("\t")[0]!.text));
}

function mark(line: string, { column, start, end }: Call): string {
  if (column > FARTHEST_MARK) return `column ${column}:`;
  const width = (text: string) => cells(text).reduce((sum, cell) => sum + cell.width, 0);
  const call = line.slice(column - 1, Math.min(column - 1 + end - start, FARTHEST_MARK)).trimEnd();
  return " ".repeat(width(line.slice(0, column - 1))) + "^".repeat(width(call));
}

function summary(reports: readonly Call[]): string {
  const calls = reports.filter(({ kind }) => kind !== "copy");
  const copies = reports.length - calls.length;
  const copied = copies > 0 ? ` ${count(copies, "list")} copied at each step.` : "";
  if (calls.length === 0) return `No tail or recursive calls.${copied}`;
  const kinds = Object.keys(COLORS).flatMap((kind) => {
    const { length } = calls.filter((call) => call.kind === kind);
    return length > 0 ? `${length} ${kind}` : [];
  });
  return `${count(calls.length, "call")}: ${kinds.join(", ")}.${copied}`;
}

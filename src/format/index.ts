/** The formatter. It changes only the white space between tokens. */
import { CompileError } from "../diagnostics/diagnostic.ts";
import { Damage } from "../syntax/damage.ts";
import { parseFile } from "../syntax/index.ts";
import { read } from "../syntax/reader.ts";
import { piecesOf } from "./pieces.ts";
import { print } from "./print.ts";

export interface FormatOptions {
  /** The name that a syntax error shows. */
  readonly filename?: string;
}

/** Lays out a module, and keeps its byte-order mark and line ends. Throws a `CompileError` for a syntax error. */
export function format(text: string, { filename = DEFAULT_FILENAME }: FormatOptions = {}): string {
  const { syntaxErrors, reporter } = parseFile(text, filename);
  if (syntaxErrors.length > 0) throw new CompileError(syntaxErrors);
  const source = reporter.source.text;
  const { forms, comments } = read(reporter, new Damage(source));
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  return mark + print(piecesOf(source, forms, comments)).replaceAll("\n", commonestLineEnd(text));
}

function commonestLineEnd(text: string): string {
  if (!text.includes("\r")) return "\n";
  const counts = new Map<string, number>();
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

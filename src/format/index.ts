/** The formatter. It changes only the white space between tokens. */
import { analyse } from "../analyse.ts";
import { CompileError } from "../diagnostics/diagnostic.ts";
import { DEFAULT_FILENAME } from "../resolve/index.ts";
import { Damage } from "../syntax/damage.ts";
import { markedEncoding } from "../syntax/decode.ts";
import { parseFile } from "../syntax/index.ts";
import { read } from "../syntax/reader.ts";
import { piecesOf } from "./pieces.ts";
import { print } from "./print.ts";

export interface FormatOptions {
  /** The name that a syntax error shows. */
  readonly filename?: string;
}

/**
 * Lays out a module, and keeps its byte-order mark and line ends. Bytes come back in their own encoding.
 * Throws a `CompileError` for a syntax error.
 */
export function format(input: string, options?: FormatOptions): string;
export function format(input: Uint8Array, options?: FormatOptions): Uint8Array;
export function format(input: string | Uint8Array, options: FormatOptions = {}): string | Uint8Array {
  const filename = options.filename ?? DEFAULT_FILENAME;
  const file = parseFile(input, filename);
  // A half-typed binding can parse, and only its names show that it was not meant.
  const { syntaxErrors, reporter } = file.syntax.damage.isSuspect ? analyse(input, { filename }) : file;
  if (syntaxErrors.length > 0) throw new CompileError(syntaxErrors);
  const { text } = reporter.source;
  const { forms, comments } = read(reporter, new Damage(text));
  const formatted = print(piecesOf(text, forms, comments));
  if (typeof input === "string") return savedLike(input, formatted);
  const encoding = markedEncoding(input);
  return encode(savedLike(new TextDecoder(encoding, { ignoreBOM: true }).decode(input), formatted), encoding);
}

function savedLike(original: string, text: string): string {
  const mark = original.startsWith("\ufeff") ? "\ufeff" : "";
  return mark + (original.includes("\r") ? text.replaceAll("\n", commonestLineEnd(original)) : text);
}

function commonestLineEnd(text: string): string {
  const counts = new Map<string, number>();
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

function encode(text: string, encoding: string): Uint8Array {
  if (encoding === "UTF-8") return new TextEncoder().encode(text);
  const bytes = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) bytes.setUint16(at * 2, text.charCodeAt(at), encoding === "UTF-16LE");
  return new Uint8Array(bytes.buffer);
}

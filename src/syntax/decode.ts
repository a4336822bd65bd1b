/** Turns a file's bytes, or a string, into a `Source`. */
import type { Problem } from "../diagnostics/problem.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import { Source } from "../diagnostics/source.ts";
import { encodingBroken, encodingUnsupported, fileTooLarge } from "../diagnostics/syntax-problems.ts";

const LARGEST_MEBIBYTES = 16;
const LARGEST_BYTES = LARGEST_MEBIBYTES * 1024 * 1024;

/** Throws a `CompileError` for input that is too large, or in another encoding. */
export function decode(input: string | Uint8Array, filename: string): Source {
  const refuse = (problem: Problem, text = "", at = 0): never =>
    new Reporter(new Source(filename, text)).fail({ start: at, end: Math.min(at + 1, text.length) }, problem);

  if (isTooLarge(input)) refuse(fileTooLarge(LARGEST_MEBIBYTES));
  let text: string;
  if (typeof input === "string") {
    text = input.charCodeAt(0) === 0xfeff ? input.slice(1) : input;
  } else {
    const encoding = markedEncoding(input);
    if (encoding === "UTF-32") refuse(encodingUnsupported(encoding));
    if (encoding === "UTF-8" && hasWideCharacters(input)) refuse(encodingUnsupported(UNMARKED));
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(input);
    } catch {
      const lossy = withLineFeeds(new TextDecoder(encoding).decode(input));
      const at = withLineFeeds(validStart(input, encoding)).length;
      return refuse(encodingBroken(encoding), lossy, at);
    }
  }
  return new Source(filename, withLineFeeds(text));
}

const UNMARKED = "UTF-16 or UTF-32 without a byte-order mark";

function isTooLarge(input: string | Uint8Array): boolean {
  if (input.length > LARGEST_BYTES) return true;
  // A UTF-16 unit takes at most three bytes of UTF-8, so most strings need no measuring.
  if (typeof input !== "string" || input.length * 3 <= LARGEST_BYTES) return false;
  return new TextEncoder().encode(input).length > LARGEST_BYTES;
}

export function markedEncoding([a, b, c, d]: Uint8Array): string {
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "UTF-32" : "UTF-16LE";
  if (a === 0xfe && b === 0xff) return "UTF-16BE";
  return a === 0 && b === 0 && c === 0xfe && d === 0xff ? "UTF-32" : "UTF-8";
}

/** ASCII in a wide encoding is valid UTF-8, but every other byte is zero. */
function hasWideCharacters(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 256);
  return start.includes(0) && start.filter((byte) => byte === 0).length * 4 > start.length;
}

/** The text before the first bad byte. A decoder does not say where that is, so this halves its way to it. */
function validStart(bytes: Uint8Array, encoding: string): string {
  let text = "";
  for (let good = 0, bad = bytes.length + 1; bad - good > 1;) {
    const middle = (good + bad) >> 1;
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      good = middle;
    } catch {
      bad = middle;
    }
  }
  return text;
}

function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

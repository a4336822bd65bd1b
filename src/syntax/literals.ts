/** The values of number and text tokens. */
import { isDigit } from "./characters.ts";

const DECIMAL = /^\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const WHOLE = /^(?:\d+|0x[\da-f]+|0b[01]+)$/i;
/** An underscore goes between two digits. */
const LOOSE_UNDERSCORE = /(?<!\d)_|_(?!\d)/;
const LOOSE_HEX_UNDERSCORE = /(?<![\da-f])_|_(?![\da-f])/i;

/** Gives `null` for a token that is no number. */
export function numberValue(token: string): number | bigint | null {
  if (isAllDigits(token)) return Number(token);
  const negative = token.startsWith("-");
  const big = token.endsWith("n");
  let digits = token.slice(negative ? 1 : 0, big ? -1 : undefined);
  if (digits.includes("_")) {
    if ((/^0x/i.test(digits) ? LOOSE_HEX_UNDERSCORE : LOOSE_UNDERSCORE).test(digits)) return null;
    digits = digits.replaceAll("_", "");
  }
  if (!WHOLE.test(digits) && (big || !DECIMAL.test(digits))) return null;
  const magnitude = big ? BigInt(digits) : Number(digits);
  return negative ? -magnitude : magnitude;
}

function isAllDigits(token: string): boolean {
  for (let at = 0; at < token.length; at++) if (!isDigit(token.charCodeAt(at))) return false;
  return true;
}

const escapes: Readonly<Record<string, string>> = { '"': '"', "\\": "\\", n: "\n", r: "\r", t: "\t", s: " " };

/** `raw` is what stands between the quotes. */
export function textValue(raw: string, onInvalid: (escape: string, offset: number) => void): string {
  if (!raw.includes("\\")) return raw;
  return raw.replace(/\\(?:u\{([\da-fA-F]+)\}|u\{\w*\}?|.)/gsu, (escape, hex: string | undefined, offset: number) => {
    const code = hex === undefined ? Infinity : parseInt(hex, 16);
    const value = code <= 0x10ffff ? String.fromCodePoint(code) : escapes[escape.slice(1)];
    if (value === undefined) onInvalid(escape, offset);
    return value ?? "";
  });
}

/** The offset after the quote that closes the text at `start`, or -1. */
export function textEnd(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 34) return at + 1;
    if (code === 92) at++;
  }
  return -1;
}

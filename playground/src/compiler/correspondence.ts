/** Finds the code that stands for a place in the source, and the other way round. */
import type { Span } from "../../../src/diagnostics/source.ts";

/**
 * Four offsets for each piece of the code, in its order: the start and end of a form in the source, then of the piece.
 * Being flat, a million of them come from the worker at no cost.
 */
export type Pairs = Int32Array;

export interface Match {
  readonly form: Span;
  readonly pieces: readonly Span[];
}

const MOST_PIECES = 500;

export function matchSource(pairs: Pairs, offset: number): Match | null {
  let form: Span | null = null;
  for (let at = 0; at < pairs.length; at += 4) {
    const start = pairs[at]!;
    const end = pairs[at + 1]!;
    if (start <= offset && offset <= end && start > (form?.start ?? -1)) form = { start, end };
  }
  return form && { form, pieces: piecesOf(pairs, form) };
}

export function matchCode(pairs: Pairs, offset: number): Match | null {
  let form: Span | null = null;
  for (let at = 0; at < pairs.length && pairs[at + 2]! <= offset; at += 4) {
    if (offset <= pairs[at + 3]!) form = { start: pairs[at]!, end: pairs[at + 1]! };
  }
  return form && { form, pieces: piecesOf(pairs, form) };
}

/** Where the first code that stands for any of the source is. */
export function ownCodeStart(pairs: Pairs): number {
  return pairs[2] ?? 0;
}

/** Of spans that nest, the smallest that holds the offset. */
export function innermost<Found extends Span>(spans: readonly Found[], offset: number): Found | undefined {
  let found: Found | undefined;
  for (const span of spans) {
    if (span.start <= offset && offset <= span.end && span.start > (found?.start ?? -1)) found = span;
  }
  return found;
}

/** The code of a form and of all that is inside it, with neighbouring pieces joined. */
function piecesOf(pairs: Pairs, form: Span): Span[] {
  const pieces: { start: number; end: number }[] = [];
  for (let at = 0; at < pairs.length && pieces.length < MOST_PIECES; at += 4) {
    if (pairs[at]! < form.start || pairs[at]! >= form.end) continue;
    const last = pieces.at(-1);
    if (last && last.end === pairs[at + 2]) last.end = pairs[at + 3]!;
    else pieces.push({ start: pairs[at + 2]!, end: pairs[at + 3]! });
  }
  return pieces;
}
